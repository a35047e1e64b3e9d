"""Growth and dam removal, over the models of one scale that cannot be told apart."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from broodline.draws import Draws
from broodline.models.life_cycle.growth import Growth
from broodline.project.text import listing
from broodline.report import names, plots, tied
from broodline.report.page import Page
from broodline.report.summaries import hdi

FEWEST_BROODS = 10  # in an average, unless that is over half of them
Rivals = dict[str, Growth]


def _words(rivals: Rivals, of: Callable[[Growth], Draws], digits: int = 3) -> str:
    draws = {name: of(growth) for name, growth in rivals.items()}
    gap = tied.disagreement(draws, digits)
    return tied.estimate(draws, digits, hdi) + (f" [the models disagree: {gap}]" if gap else "")


def _units(rivals: Rivals, removed: int = 0) -> str:
    counts = sorted({round(float(np.median(growth.growing(removed)))) for growth in rivals.values()})
    return " to ".join(map(str, dict.fromkeys([counts[0], counts[-1]])))


def start_years(growth: Growth) -> list[int]:
    n = len(growth.broods)
    return growth.broods[: n + 1 - min(FEWEST_BROODS, -(-n // 2))].tolist()


def findings(rivals: Rivals, most: int, assumed: str) -> list[str]:
    any_one = next(iter(rivals.values()))
    since = {year: {name: g.since(year) for name, g in rivals.items()} for year in start_years(any_one)}
    rates = pd.Series(
        {y: np.median(tied.pooled({k: g.basin() for k, g in r.items()})) for y, r in since.items()}
    )
    others = [
        f"{_words(since[year], Growth.basin)} with {_units(since[year])} from {year}"
        for year in sorted({int(rates.idxmin()), int(rates.idxmax())} - {any_one.broods[0]})
    ]
    return [
        f"{tied.basis(list(rivals))}, a redd in the median unit left {_words(rivals, Growth.basin)} redds"
        f" over the broods of {any_one.broods[0]}-{any_one.broods[-1]}, with {_units(rivals)} of"
        f" {len(any_one.network.units)} units above replacement"
        + (f"; but that depends on the first brood counted, and is {listing(others)}." if others else "."),
        "If every death in the corridor is due to the dams, removing one raises that rate by"
        f" {_words(rivals, lambda g: g.gain(1), 2)} percent and removing {most} by"
        f" {_words(rivals, lambda g: g.gain(most), 2)} percent, when {_units(rivals, most)} units would grow"
        f" over all the broods{assumed}.",
    ]


def by_start_year(page: Page, every: Rivals, shown: list[str]) -> None:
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
    page.export("growth_by_start_year", table)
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


def dam_table(page: Page, rivals: Rivals, removals: range) -> None:
    rows = [
        [
            n,
            _words(rivals, partial(Growth.basin, removed=n)),
            _words(rivals, partial(Growth.gain, removed=n), 2),
            f"{np.mean([g.growing(n).mean() / len(g.network.units) for g in rivals.values()]):.0%}",
        ]
        for n in removals
    ]
    columns = ["Dams removed", "Growth rate", "Gain, percent", "Mean share of units growing"]
    caption = f"Dam removal in {names.models(rivals)}, with intervals that hold each one's 90% HDI."
    page.table(pd.DataFrame(rows, columns=columns), caption, "dam_removal")
