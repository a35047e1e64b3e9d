"""Cyclic stocks: benchmarks for each cycle line, which Larkin's curve gives."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from broodline.advice.averaging import REAL_WEIGHT
from broodline.advice.cycle_lines import Line, gain_from_one_line, lines_of
from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import RangeGoal
from broodline.advice.decisions.interval import Interval
from broodline.advice.goals import why_unidentified
from broodline.advice.rapid_status import Criteria
from broodline.advice.standing import Counts
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.dynamics.recruitment import form_of
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.outputs.analysis import Analysis
from broodline.project.text import number, percent
from broodline.words.summaries import interval, worded

BENCHMARKS = ("S_gen", "S_MSY_80", "S_MSY")


class Fitted(NamedTuple):
    line: Line
    curves: AveragedCurves
    doubt: Doubt | None


@dataclass
class LineBenchmarks:
    last_year: int
    typical: float  # spawners
    benchmarks: dict[str, Interval]
    doubt: Doubt | None


def _lagged(analysis: Analysis) -> dict[str, int]:
    """The compared models that have lags, and how many."""
    compared = analysis.table("comparison")["model"]
    lags = {name: form_of(analysis.models[name]["about"]["recruitment"]).lags for name in compared}
    return {name: n for name, n in lags.items() if n}


def by_line(analysis: Analysis, averaged: AveragedCurves, criteria: Criteria | None) -> list[Fitted]:
    """The dominant line first. There are none unless the stock is cyclic and a curve with lags was fitted."""
    if not (criteria and criteria.cyclic and (lagged := _lagged(analysis)) and averaged.average.converged):
        return []
    lines = lines_of(Counts.of(analysis.data["fish"]).total, criteria.generation, max(lagged.values()))
    return [
        Fitted(line, own := averaged.after(line.earlier), why_unidentified(own.mixed("S_MSY"), line.spawners))
        for line in lines
    ]


def _say_that_the_goal_is_constant(assessment: Assessment, curves: AveragedCurves, cyclic: bool) -> None:
    lagged = {name: x.lag_shares for name, x in curves.curves.items() if len(x.lag_shares) > 1}
    is_larkin = sum(curves.average.weights[name] for name in lagged) >= REAL_WEIGHT
    if not (isinstance(assessment.goal, RangeGoal) and (cyclic or is_larkin)):
        return
    notes = ["This is the best constant escapement, and its yield is the most that a constant one gives."]
    if is_larkin:
        gain = interval(curves.average.mix({name: gain_from_one_line(x) for name, x in lagged.items()}))
        if gain["median"] > 1:
            notes.append(
                f"Under Larkin's curve, a cycle of one strong year in four would yield"
                f" {worded(gain, lambda x: number(x, 2))} times as much. That would empty the other three"
                " lines, and is not advised."
            )
    answer = assessment.answer_to("goal")
    answer.note = " ".join([*notes, answer.note]).strip()


def assess(
    assessment: Assessment,
    analysis: Analysis,
    curves: AveragedCurves,
    lines: list[Fitted],
    criteria: Criteria | None,
) -> list[LineBenchmarks]:
    _say_that_the_goal_is_constant(assessment, curves, bool(criteria and criteria.cyclic))
    if criteria and criteria.cyclic and not _lagged(analysis):
        assessment.warn(
            "This stock is cyclic, and its curve lets no year's spawners affect the broods that follow.",
            topic="a cyclic stock has no curve with lags",
            for_analyst="Try `recruitment: [ricker, larkin]`, which does, and gives benchmarks for each"
            " cycle line.",
        )
    if not lines:
        return []
    average, lagged = lines[0].curves.average, _lagged(analysis)
    if len(lagged) < len(analysis.table("comparison")):
        weight = sum(average.weights.get(name, 0) for name in lagged)
        assessment.add_finding(
            f"Larkin's curve, in which earlier years' spawners crowd a brood too, has {percent(weight)} of"
            " the weight for this cyclic stock.",
            Rank.IMPORTANT,
        )
    found = [
        LineBenchmarks(
            line.last_year, line.typical, {x: interval(curves.mixed(x)) for x in BENCHMARKS}, doubt
        )
        for line, curves, doubt in lines
    ]
    rows = [
        {
            "last_year": line.last_year,
            "typical_spawners": line.typical,
            "quantity": name,
            **bounds,
            "identified": not line.doubt,
        }
        for line in found
        for name, bounds in line.benchmarks.items()
    ]
    assessment.add_table("cycle_lines", pd.DataFrame(rows))
    return found
