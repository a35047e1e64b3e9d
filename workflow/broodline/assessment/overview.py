"""The answers over several populations, from the assessment of each."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import TypeVar

import numpy as np
import pandas as pd

from broodline.advice.decisions.curve import FittedCurve
from broodline.advice.decisions.forecast import EnsembleForecast, ModelForecast
from broodline.advice.decisions.goal import NoGoal, PercentileGoal, RangeGoal, Rebuild
from broodline.advice.decisions.interval import Interval
from broodline.advice.decisions.risk import PopulationRisk
from broodline.advice.decisions.status import UNDETERMINED, RapidStatus
from broodline.advice.rapid_status import step_of
from broodline.advice.summed_status import summed_status
from broodline.assessment import meanings, saving, stated_goals, status
from broodline.assessment.answers import Answer
from broodline.assessment.forecast import largest_answer
from broodline.assessment.notes import Caution, Rank, Reading
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.layout import without_outside_paths
from broodline.project.text import listing, merged, number, risk, sentence
from broodline.tables.stock.assumptions import statements
from broodline.words import names
from broodline.words.status_reasons import reason
from broodline.words.summaries import whole_percent

Parts = Mapping[str, Assessment]  # by population
Note = TypeVar("Note", Caution, Reading)
# The other rows of overview.csv are forecasts.
OF_THE_CURVE = ("alpha", "K", "S_MSY", "U_MSY", "U_MSY_recent")
ZONES = ("red", "amber", "green", UNDETERMINED)
MOST_YEARS = 4  # whose populations are named
MOST_IN_FULL = 3  # notes of one topic


def assess(assessment: Assessment, analysis: Analysis) -> None:
    """For populations that each have a fitted curve.

    Those that are fished together have already been given their one harvest rate.
    """
    shares_fishery = analysis.study.get("fishery") == "shared"
    parts = saving.load_populations(analysis.folder, analysis.populations)
    curves = {name: own.curve for name, own in parts.items() if own.curve}
    table = pd.DataFrame(
        {
            "pop": name,
            "model": listing(curve.models, 3),
            "converged": curve.converged,
            "quantity": quantity,
            **bounds,
            "assumed": listing(curve.assumed),
        }
        for name, curve in curves.items()
        for quantity, bounds in _estimates(parts[name], curve).items()
    )
    assessment.add_table("overview", table)
    how = "fitted together" if analysis.models else "each fitted alone"
    assessment.assume(f"The {len(parts)} populations were {how}, and each has its own report.")
    assessment.assume_all(statements({name: curve.assumed for name, curve in curves.items()}))
    _goals(assessment, parts)
    stated_goals.summarise(assessment, parts)
    statuses(assessment, parts, shares_fishery)
    if not any(answer.quantity == "harvest_rate" for answer in assessment.answers):
        _harvest_rates(assessment, parts)
    forecasts(assessment, parts)
    _ranges(assessment, table[table["converged"]])
    inside = without_outside_paths(source["path"] for source in analysis.inputs.get("sources", {}).values())
    common = [inside(note.text) for note in (*analysis.notes, *analysis.cautions)]
    if analysis.models:  # they share their fit, and so its cautions, which are given once
        for caution in next(iter(parts.values())).cautions:
            if caution.text not in common and all(caution.text in own.warnings for own in parts.values()):
                assessment.notes.append(caution)
                common.append(caution.text)
    gather(assessment, parts, common)
    zones = [
        {"pop": name, **curve.yield_zones, "identified": not curve.doubt}
        for name, curve in curves.items()
        if curve.yield_zones
    ]
    if zones:
        assessment.add_table("status", pd.DataFrame(zones))


def _estimates(own: Assessment, curve: FittedCurve) -> dict[str, Interval]:
    found = {"alpha": curve.alpha, "K": curve.K, "S_MSY": curve.S_MSY}
    if own.harvest:
        found |= {"U_MSY": own.harvest.U_MSY, "U_MSY_recent": own.harvest.U_MSY_recent}
    if isinstance(own.forecast, EnsembleForecast):
        found[f"Return in {own.forecast.year}"] = own.forecast.fish
    return {quantity: bounds for quantity, bounds in found.items() if bounds}


def form_of(quantity: str) -> Callable[[float], str]:
    """How a row of overview.csv is worded."""
    return whole_percent if quantity.startswith("U_") else number if quantity == "alpha" else names.fish


def goals_of(parts: Parts) -> dict[str, RangeGoal | PercentileGoal]:
    """Of the populations that have one, largest first."""
    found = {
        name: own.goal for name, own in parts.items() if isinstance(own.goal, RangeGoal | PercentileGoal)
    }
    return dict(sorted(found.items(), key=lambda item: -item[1].lower))


def forecasts_of(parts: Parts) -> dict[str, EnsembleForecast | ModelForecast]:
    """Of the populations that have one, largest first."""
    found = {
        name: own.forecast
        for name, own in parts.items()
        if isinstance(own.forecast, EnsembleForecast | ModelForecast)
    }
    return dict(sorted(found.items(), key=lambda item: -item[1].fish["median"]))


def zones_of(parts: Parts) -> dict[str, str]:
    return {name: own.status.zone for name, own in parts.items() if own.status}


def colours_of(parts: Parts) -> dict[str, int]:
    """How many populations have each status, where any do."""
    counted = Counter(zones_of(parts).values())
    return {zone: counted[zone] for zone in ZONES if counted[zone]}


def risk_of(own: Assessment) -> float | None:
    return own.risk.chance if isinstance(own.risk, PopulationRisk) else None


def _goals(assessment: Assessment, parts: Parts) -> None:
    goals, text = goals_of(parts), "None has a goal for yield."
    if goals:
        (largest, high), (smallest, low) = next(iter(goals.items())), next(reversed(goals.items()))
        text = f"The goal of {largest} begins at {names.fish(high.lower)} spawners"
        text += f", and that of {smallest} at {names.fish(low.lower)}." if len(goals) > 1 else "."
    notes = []
    if red := sum(isinstance(own.goal, Rebuild) for own in parts.values()):
        notes.append(
            f"A red stock gets none, which holds for {red} here, and its page says what would rebuild it."
        )
    if unknown := sum(isinstance(own.goal, NoGoal) for own in parts.values()):
        notes.append(f"The data give none for {unknown}, and each page says why.")
    notes += goal_warnings(parts)
    figure = f"{len(goals)} of {len(parts)} have a goal"
    assessment.answer(Answer("goal", "Escapement goals", text, figure, note=" ".join(notes)))


def goal_warnings(parts: Parts) -> list[str]:
    """Whatever the populations' own pages say against their goals, such as that one counts hatchery fish."""
    whose: dict[str, list[str]] = {}
    for name in goals_of(parts):
        for answer in parts[name].answers:
            if answer.quantity == "goal" and answer.note:
                whose.setdefault(answer.note, []).append(name)
    return [
        f"Of the goal for {'each of ' if len(some) > 1 else ''}{listing(some, 6)}: {note}"
        for note, some in whose.items()
    ]


def _by_year(years: Mapping[str, int]) -> str:
    """The populations of each year, latest first. It is empty if all have the same year."""
    groups = {
        year: [name for name in years if years[name] == year] for year in sorted(set(years.values()))[::-1]
    }
    if len(groups) < 2:
        return ""
    if len(groups) > MOST_YEARS:
        latest = max(groups)
        return f"from {min(groups)} to {latest}, with {len(groups[latest])} of the {len(years)} in {latest}"
    return "; ".join(f"{year} for {listing(some, 4)}" for year, some in groups.items())


def statuses(assessment: Assessment, parts: Parts, shares_fishery: bool = False) -> None:
    """Add the count of each colour, and join the populations' tables of status and trends."""
    found = {name: own.status for name, own in parts.items() if own.status}
    red, green = ([name for name, own in found.items() if own.zone == zone] for zone in ("red", "green"))
    notes = []
    if by_limit := sum(isinstance(own, RapidStatus) and own.is_by_limit for own in found.values()):
        notes.append(
            f"For {by_limit} of the {len(parts)}, the colour says that the population is too small to be"
            " secure by itself."
        )
    if falling := [name for name in green if (found[name].decline or 0) > 0.5]:
        notes.append(f"Green, but probably down by over 30% in three generations: {listing(falling, 4)}.")
    if risks := [chance for name in green if (chance := risk_of(parts[name])) is not None]:
        notes.append(f"The greatest risk of quasi-extinction among the green is {risk(max(risks))}.")
    rapid = {name: own for name, own in found.items() if isinstance(own, RapidStatus)}
    if years := _by_year({name: own.year for name, own in rapid.items()}):
        notes.append(f"They are judged in different years: {years}.")
    text = f"Red: {listing(red, 6)}." if red else "No population is red."
    figure = ", ".join(f"{n} {zone}" for zone, n in colours_of(parts).items())
    assessment.answer(Answer("status", "Status", text, figure, note=" ".join(notes)))
    join(assessment, parts, ["status_by_year", "trends"])
    small = sum(1 for own in rapid.values() if own.limits and own.spawners < own.limits[1])
    if len(rapid) == len(parts) and (shares_fishery or 2 * small > len(parts)):  # as tributaries would be
        _sum(assessment, rapid)


def _sum(assessment: Assessment, every: Mapping[str, RapidStatus]) -> None:
    """A population that lacks a count in its last generation is left out of every year's sum."""
    missed = [name for name, own in every.items() if np.isnan(own.spawners)]
    parts = [own for name, own in every.items() if name not in missed]
    if len(parts) < 2 or not (found := summed_status(parts)):
        return
    table, criteria = found
    noun = "wild spawners" if all(part.is_wild for part in parts) else "spawners"
    step = step_of(table.set_index("year")["count"])
    table = table.assign(reason=[reason(row, criteria, step, noun) for row in table.itertuples()])
    last = table.iloc[-1]
    if np.isnan(last.spawners):
        return
    assessment.add_table("summed_status_by_year", table[status.COLUMNS])
    made = Answer("summed_status", f"Status of the sum in {last.year}", last.reason, last.zone.capitalize())
    made.verdict, made.bounds = last.zone, {"median": last.spawners}
    made.note = (
        f"This takes {len(parts)} populations as one unit, as the tributaries of a river are. It rests on"
        " numbers and trends, with no benchmarks."
    )
    if missed:
        made.note += f" It leaves out {listing(missed, 4)}, for want of recent counts."
    if criteria.absolute and last.spawners >= criteria.limits[1]:
        made.note += " Together they are over the limits for a small population."
    assessment.answer(made)


def _harvest_rates(assessment: Assessment, parts: Parts) -> None:
    if not (rates := {name: own.harvest.rate for name, own in parts.items() if own.harvest}):
        return
    closed, low, high = [name for name, x in rates.items() if not x], min(rates.values()), max(rates.values())
    figure = " to ".join(dict.fromkeys(map(whole_percent, (low, high)))) if high else "No fishing"
    text = "Each population has its own, which allows for its recent productivity."
    made = Answer("harvest_rate", "Harvest rates", text, figure)
    made.bounds = {"lower": low, "median": float(np.median(list(rates.values()))), "upper": high}
    if closed and high:
        made.note = f"No fishing is advised for {len(closed)}: {listing(closed, 6)}."
    assessment.answer(made)


def join(assessment: Assessment, parts: Parts, tables: Iterable[str]) -> None:
    """Put the populations' tables of each name one under another."""
    for table in tables:
        if found := {name: own.tables[table] for name, own in parts.items() if table in own.tables}:
            filled = {name: rows for name, rows in found.items() if len(rows)} or found
            assessment.add_table(table, pd.concat(filled, names=["pop"]).reset_index(0))


def forecasts(assessment: Assessment, parts: Parts) -> None:
    if not (made := forecasts_of(parts)):
        return
    latest = max(own.year for own in made.values())
    name, largest = next((name, own) for name, own in made.items() if own.year == latest)
    answer, notes = largest_answer(largest, name), []
    if years := _by_year({name: own.year for name, own in made.items()}):
        notes.append(
            f"The forecasts are for different years, because the data end in different years: {years}."
        )
    if beaten := [name for name, own in made.items() if isinstance(own, EnsembleForecast) and own.rival]:
        notes.append(f"Another method has forecast clearly better for {listing(beaten, 6)}.")
    answer.note = " ".join(notes)
    assessment.answer(answer)


def _ranges(assessment: Assessment, table: pd.DataFrame) -> None:
    for quantity, part in table.groupby("quantity", sort=False):
        if len(part) > 1:
            low, high = (part.loc[pick] for pick in (part["median"].idxmin(), part["median"].idxmax()))
            form = form_of(quantity)
            assessment.add_finding(
                f"{sentence(names.parameter(quantity))}: from {form(low['median'])} in {low['pop']} to"
                f" {form(high['median'])} in {high['pop']}.",
                Rank.SUPPORTING if quantity in ("alpha", "K", "U_MSY_recent") else Rank.IMPORTANT,
            )
    rates = table.pivot_table("median", "pop", "quantity").reindex(columns=["U_MSY", "U_MSY_recent"]).dropna()
    for quantity, lead in zip(rates, ("In the long run", "At recent productivity"), strict=True):
        if len(rates) == table["pop"].nunique() > 0:
            rate = rates[quantity].median()
            text = (
                f"{lead}, the median population's harvest rate for the most yield is {whole_percent(rate)}."
            )
            assessment.answer(Answer(quantity, quantity, text, bounds={"median": rate}, is_detail=True))


def gather(assessment: Assessment, parts: Parts, common: Collection[str]) -> None:
    """Add the populations' cautions and readings, but for the `common` texts, and what they all assume.

    No population's figures are given as if they held for another.
    """
    for assumption in next(iter(parts.values())).assumptions:
        if all(assumption.text in (other.text for other in own.assumptions) for own in parts.values()):
            assessment.notes.append(assumption)
    cautions = {name: [x for x in own.cautions if x.text not in common] for name, own in parts.items()}
    for topic, said in _by_topic(cautions).items():
        harm = min(caution.harm for own in said.values() for caution in own)
        if len(texts := _in_short(said)) == 1:
            assessment.notes.append(Caution(topic, texts[0], harm, meanings.of_populations(said)))
            continue
        plain = {x.text: x.meaning or x.text for own in said.values() for x in own}
        for text, meaning in plain.items():
            whose = listing(name for name, own in said.items() if any(x.text == text for x in own))
            assessment.notes.append(Caution(topic, f"{whose}: {text}", harm, f"{whose}: {meaning}"))
    readings = {name: [x for x in own.readings if x.text not in common] for name, own in parts.items()}
    for topic, read in _by_topic(readings).items():
        for text in _in_short(read):
            assessment.note_reading(text, topic=topic)


def _by_topic(notes: Mapping[str, list[Note]]) -> dict[str, dict[str, list[Note]]]:
    """From notes by population, those by topic and then by population."""
    topics: dict[str, dict[str, list[Note]]] = {}
    for name, own in notes.items():
        for note in own:
            topics.setdefault(note.topic, {}).setdefault(name, []).append(note)
    return topics


def _in_short(notes: Mapping[str, list[Note]]) -> list[str]:
    """The notes of one topic: each in full if they are few, or else one as an example."""
    said = {name: [note.text for note in own] for name, own in notes.items()}
    texts, (first, *others) = merged(said), said
    if len(texts) <= MOST_IN_FULL or not others:
        return texts
    return [
        f"{first}: {said[first][0]} The reports of {listing(others)} have a note of this kind, with their own"
        " figures."
    ]
