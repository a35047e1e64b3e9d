"""Growth and dam removal, from the weighted average of the models of one scale."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED, basis, warn
from broodline.assessment.notes import Rank
from broodline.draws import Draws
from broodline.models.life_cycle.growth import Growth
from broodline.project.text import count, number
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import hdi, hdi_in_words, signed_percent, worded

FEWEST_BROODS = 10  # in an average, unless that is over half of them


@dataclass
class AveragedGrowth:
    average: Average
    models: dict[str, Growth]

    def each(self, measure: Callable[[Growth], Draws]) -> dict[str, Draws]:
        return {name: measure(growth) for name, growth in self.models.items()}

    def mixed(self, measure: Callable[[Growth], Draws]) -> Draws:
        return self.average.mix(self.each(measure))

    def since(self, year: int) -> "AveragedGrowth":
        return AveragedGrowth(
            self.average, {name: growth.since(year) for name, growth in self.models.items()}
        )

    def growing(self, removed: int = 0) -> int:
        """The median number of units above replacement."""
        return round(float(np.median(self.mixed(partial(Growth.growing, removed=removed)))))


def start_years(growth: Growth) -> list[int]:
    n = len(growth.broods)
    return growth.broods[: n + 1 - min(FEWEST_BROODS, -(-n // 2))].tolist()


def answers(page: Page, averaged: AveragedGrowth, most: int) -> None:
    """`most` dams can be removed."""
    if not averaged.average.converged:
        page.assessment.answer(Answer("growth_rate", "Growth rate", UNCONVERGED, NO_ANSWER))
        return
    one = next(iter(averaged.models.values()))
    rates = {year: hdi(averaged.since(year).mixed(Growth.basin)) for year in start_years(one)}
    first, units = int(one.broods[0]), len(one.network.units)
    low, high = (pick(rates, key=lambda year: rates[year]["median"]) for pick in (min, max))
    shown = {f"broods from {year}": rates[year] for year in sorted({first, low, high})}
    growth = Answer.estimate(
        "growth_rate",
        f"Growth rate, {first}-{one.broods[-1]}",
        "A redd in the median unit left this many redds a generation later.",
        rates[first],
        picture=sketches.intervals("redds a redd", shown, 1),
    )
    far = max((low, high), key=lambda year: abs(rates[year]["median"] - rates[first]["median"]))
    if not rates[first]["lower"] <= rates[far]["median"] <= rates[first]["upper"]:
        growth.note = f"It turns on the first brood counted: from {far} it is {number(rates[far]['median'])}."
    page.assessment.answer(growth)
    warn(page.assessment, averaged.average, "the growth rate", averaged.each(Growth.basin))
    for year in sorted({low, high} - {first}):
        page.assessment.add_finding(
            f"From the brood of {year} on, the growth rate is {worded(rates[year], number)}, with"
            f" {count(averaged.since(year).growing(), 'unit')} above replacement.",
            Rank.LEADING,
        )

    growing = {
        count(n, "dam") + " out": averaged.mixed(partial(Growth.growing, removed=n)) for n in range(most + 1)
    }
    page.assessment.answer(
        Answer.estimate(
            "units_growing",
            "Units above replacement",
            "This many units more than replaced themselves, with every dam in place.",
            hdi(averaged.mixed(Growth.growing)),
            "{:.0f}".format,
            f"of {units}",
            sketches.intervals("units growing", {k: hdi(x) for k, x in growing.items()}, 0, "{:.0f}".format),
        )
    )
    if most:
        gains = {n: averaged.each(partial(Growth.gain, removed=n)) for n in range(1, most + 1)}
        bounds = {count(n, "dam") + " out": hdi(averaged.average.mix(x)) for n, x in gains.items()}
        page.assessment.answer(
            Answer.estimate(
                "dam_removal",
                f"Removing {count(most, 'dam')}",
                f"The growth rate would rise by this much, and {count(averaged.growing(most), 'unit')} would"
                " grow.",
                next(reversed(bounds.values())),
                signed_percent,
                picture=sketches.intervals("gain in growth rate", bounds, 0, signed_percent),
            )
        )
        warn(page.assessment, averaged.average, "the gain from removing dams", gains[most], signed_percent)


def by_start_year(page: Page, every: dict[str, Growth], shown: list[str]) -> None:
    table = pd.DataFrame(
        {
            "model": name,
            "first_brood": year,
            **hdi(growth.since(year).basin()),
            "units_growing": np.median(growth.since(year).growing()),
        }
        for name, growth in every.items()
        for year in start_years(growth)
    )
    page.assessment.add_table("growth_by_start_year", table)
    figure, (left, right) = plots.panels(2, 2, 2.9)
    for k, name in enumerate(shown):
        rows = table[table["model"] == name]
        x, bounds = rows["first_brood"] + 0.15 * k, rows[["lower", "median", "upper"]].to_numpy().T
        left.errorbar(
            x,
            bounds[1],
            np.diff(bounds, axis=0),
            fmt="os^D"[k % 4],
            markersize=4,
            label=names.model(name, short=True),
        )
        right.plot(x, rows["units_growing"], "os^D"[k % 4], markersize=4)
    left.axhline(1, color=plots.GREY, linestyle="--", linewidth=0.8)
    for panel, label in ((left, "Redds a redd"), (right, "Units above replacement")):
        panel.set(xlabel="First brood in the average", ylabel=label)
        plots.year_ticks(panel)
    plots.legend_above(figure, left)
    page.figure("growth_by_start_year", figure, "Average growth from each start year on, with 90% HDIs.")


def dam_table(page: Page, averaged: AveragedGrowth, removals: range) -> None:
    units = len(next(iter(averaged.models.values())).network.units)
    rows = [
        [
            n,
            hdi_in_words(averaged.mixed(partial(Growth.basin, removed=n))),
            hdi_in_words(averaged.mixed(partial(Growth.gain, removed=n)), 2),
            f"{averaged.mixed(partial(Growth.growing, removed=n)).mean() / units:.0%}",
        ]
        for n in removals
    ]
    columns = ["Dams removed", "Growth rate", "Gain, percent", "Mean share of units growing"]
    caption = f"Dam removal in {basis(averaged.average)}, with 90% HDIs."
    page.table(pd.DataFrame(rows, columns=columns), caption, "dam_removal")
