"""Growth and dam removal, from the weighted average of the models of one scale."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from broodline.advice.averaging import Average
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED, warn
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.life_cycle.growth import Growth
from broodline.project.text import count, number
from broodline.words.summaries import hdi, signed_percent, worded

FEWEST_BROODS = 10  # in an average, unless that is over half of them

Bounds = dict[str, float]  # a median and its HDI


@dataclass
class AveragedGrowth:
    average: Average
    models: dict[str, Growth]

    @property
    def heaviest(self) -> Growth:
        """Its units and broods are those of every other."""
        return next(iter(self.models.values()))

    def each(self, measure: Callable[[Growth], Draws]) -> dict[str, Draws]:
        return {name: measure(growth) for name, growth in self.models.items()}

    def mixed(self, measure: Callable[[Growth], Draws]) -> Draws:
        return self.average.mix(self.each(measure))

    def since(self, year: int) -> "AveragedGrowth":
        return AveragedGrowth(
            self.average, {name: growth.since(year) for name, growth in self.models.items()}
        )


@dataclass
class Removal:
    """What would follow if so many dams were out."""

    dams: int
    growth_rate: Bounds
    gain: Bounds  # percent
    units_growing: Bounds
    share_growing: float  # of the units: the mean over the draws


def removal(averaged: AveragedGrowth, dams: int) -> Removal:
    rate, gain, growing = (
        averaged.mixed(partial(measure, removed=dams))
        for measure in (Growth.basin, Growth.gain, Growth.growing)
    )
    share = float(growing.mean() / len(averaged.heaviest.network.units))
    return Removal(dams, hdi(rate), hdi(gain), hdi(growing), share)


def start_years(growth: Growth) -> list[int]:
    n = len(growth.broods)
    return growth.broods[: n + 1 - min(FEWEST_BROODS, -(-n // 2))].tolist()


def answers(assessment: Assessment, averaged: AveragedGrowth, removals: list[Removal]) -> dict[int, Bounds]:
    """Returns the growth rates from the first brood on, and from those that give the least and the most."""
    if not averaged.average.converged:
        assessment.answer(Answer("growth_rate", "Growth rate", UNCONVERGED, NO_ANSWER))
        return {}
    rates = _answer_growth(assessment, averaged)
    assessment.answer(
        Answer.estimate(
            "units_growing",
            "Units above replacement",
            "This many units more than replaced themselves, with every dam in place.",
            removals[0].units_growing,
            "{:.0f}".format,
            f"of {len(averaged.heaviest.network.units)}",
        )
    )
    if (most := removals[-1]).dams:
        text = f"The growth rate would rise by this much, and {_units(most)} would grow."
        title = f"Removing {count(most.dams, 'dam')}"
        assessment.answer(Answer.estimate("dam_removal", title, text, most.gain, signed_percent))
        gains = averaged.each(partial(Growth.gain, removed=most.dams))
        warn(assessment, averaged.average, "the gain from removing dams", gains, signed_percent)
    return rates


def _answer_growth(assessment: Assessment, averaged: AveragedGrowth) -> dict[int, Bounds]:
    rates = {year: hdi(averaged.since(year).mixed(Growth.basin)) for year in start_years(averaged.heaviest)}
    first = min(rates)
    low, high = (pick(rates, key=lambda year: rates[year]["median"]) for pick in (min, max))
    answer = Answer.estimate(
        "growth_rate",
        f"Growth rate, {first}-{averaged.heaviest.broods[-1]}",
        "A redd in the median unit left this many redds a generation later.",
        rates[first],
    )
    far = max((low, high), key=lambda year: abs(rates[year]["median"] - rates[first]["median"]))
    if not rates[first]["lower"] <= rates[far]["median"] <= rates[first]["upper"]:
        answer.note = f"It turns on the first brood counted: from {far} it is {number(rates[far]['median'])}."
    assessment.answer(answer)
    warn(assessment, averaged.average, "the growth rate", averaged.each(Growth.basin))
    for year in sorted({low, high} - {first}):
        assessment.add_finding(
            f"From the brood of {year} on, the growth rate is {worded(rates[year], number)}, with"
            f" {_units(removal(averaged.since(year), 0))} above replacement.",
            Rank.LEADING,
        )
    return {year: rates[year] for year in sorted({first, low, high})}


def _units(found: Removal) -> str:
    return count(round(found.units_growing["median"]), "unit")
