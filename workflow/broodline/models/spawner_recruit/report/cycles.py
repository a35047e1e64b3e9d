"""Cyclic stocks: benchmarks for each cycle line, which Larkin's curve gives."""

from typing import NamedTuple

import pandas as pd

from broodline.advice.cycle_lines import Line, lines_of
from broodline.advice.goals import why_unidentified
from broodline.advice.rapid_status import Criteria
from broodline.advice.standing import Counts
from broodline.assessment.average import basis
from broodline.assessment.notes import Rank
from broodline.dynamics.recruitment import form_of
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import interval, worded

BENCHMARKS = {"S_gen": "Lower benchmark", "S_MSY_80": "Upper benchmark", "S_MSY": "S_MSY"}


class Fitted(NamedTuple):
    line: Line
    curves: AveragedCurves
    doubt: str  # as `why_unidentified`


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


def write(page: Page, analysis: Analysis, lines: list[Fitted], criteria: Criteria | None) -> None:
    if criteria and criteria.cyclic and not _lagged(analysis):
        page.assessment.warn(
            "This stock is cyclic, and its curve lets no year's spawners affect the broods that follow. Try"
            " `recruitment: [ricker, larkin]`, which does, and gives benchmarks for each cycle line."
        )
    if not (lines and criteria):
        return
    average, lagged = lines[0].curves.average, _lagged(analysis)
    if len(lagged) < len(analysis.table("comparison")):
        weight = sum(average.weights.get(name, 0) for name in lagged)
        page.assessment.add_finding(
            f"Larkin's curve, in which earlier years' spawners crowd a brood too, has {percent(weight)} of "
            "the"
            " weight for this cyclic stock.",
            Rank.IMPORTANT,
        )
    if (goal := page.assessment.answer_to("goal")).bounds:
        goal.note = f"It is for the same escapement every year, but this stock is cyclic. {goal.note}".strip()
    rows = [
        {
            "last_year": line.last_year,
            "typical_spawners": line.typical,
            "quantity": name,
            **interval(curves.mixed(name)),
            "identified": not doubt,
        }
        for line, curves, doubt in lines
        for name in BENCHMARKS
    ]
    page.assessment.add_table("cycle_lines", pd.DataFrame(rows))
    page.section("Cycle lines")
    page.say(
        f"A cycle line is the years that are {criteria.generation} apart. Each line's benchmarks are for a "
        "brood"
        " that follows typical escapements in the other lines, which under Larkin's curve lower its"
        f" productivity. They rest on {basis(average)}. The status uses those of the dominant line."
    )
    shown = pd.DataFrame(
        {
            "Line": f"{line.last_year}{' (dominant)' * (k == 0)}",
            "Typical spawners": fish(line.typical),
            **{
                heading: "" if doubt else worded(interval(curves.mixed(name)), fish)
                for name, heading in BENCHMARKS.items()
            },
            "Why there are none": doubt,
        }
        for k, (line, curves, doubt) in enumerate(lines)
    )
    caption = "Benchmarks by cycle line, with 95% intervals. Each line is named for its latest year."
    page.table(shown.loc[:, (shown != "").any()], caption, "cycle_lines")
