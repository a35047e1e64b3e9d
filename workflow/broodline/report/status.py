"""One population's rapid status: its answer, its figure and its table by year."""

import numpy as np
import pandas as pd
from matplotlib.patches import Patch

from broodline.advice.rapid_status import UNDETERMINED, Criteria, step_of
from broodline.advice.standing import Standing, name_of, stated
from broodline.assessment.answers import Answer
from broodline.assessment.notes import Harm
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent, risk, year_list
from broodline.report import plots, sketches, trends
from broodline.report.page import Page
from broodline.report.status_words import reason
from broodline.words.names import fish

COLUMNS = ["year", "spawners", "long_trend", "short_trend", "zone", "confidence", "reason", "count"]
BY_LIMITS = ("very_few", "few", "few_and_steady")
MANY_STRAYS = 0.05
ASK_GENERATION = (
    "A status needs the length of a generation, and the table has no ages. Add the usual age of the "
    "spawners to"
    " the study file, as in `generation: 4`."
)


def answer(page: Page, found: Standing, note: str = "") -> None:
    """Add the status to the summary, and its row for a table of populations to the page's headline."""
    decline, slope = found.trend("chance_of_decline_30"), found.trend("slope")
    row = {
        "decline": None if decline is None else decline["median"],
        "trend": None if slope is None else np.expm1(slope["median"]),
    }
    page.headline["rapid"] = row
    if not found.criteria or found.by_year.empty:
        text = "There are no counts." if found.counts.total.empty else ASK_GENERATION
        made = Answer("status", "Status", text, UNDETERMINED.capitalize(), verdict=UNDETERMINED)
    else:
        last = found.by_year.iloc[-1]
        made = Answer("status", f"Status in {last.year}", _reasons(found)[-1], last.zone.capitalize())
        made.verdict, made.interval = last.zone, f"{last.confidence} confidence" * bool(last.confidence)
        made.bounds = {"median": last.spawners} if np.isfinite(last.spawners) else {}
        made.note = " ".join(
            filter(None, [note * (last.zone != UNDETERMINED), *_notes(found, found.criteria)])
        )
        row |= {"year": last.year, "spawners": last.spawners, "confidence": last.confidence}
        row["by_limit"] = last.rule in BY_LIMITS
    if found.counts.wild.notna().any():
        zones = dict(found.by_year[["year", "zone"]].to_numpy()) if len(found.by_year) else {}
        wild = _wild(found)
        made.picture = sketches.series("wild spawners and status", wild.index, wild, zones=zones)
    page.assessment.answer(made)


def add_risk(page: Page, chance: float, years: int) -> None:
    """A status is never shown without the risk of extinction, where that is known."""
    page.headline["rapid"]["risk"], status = chance, page.assessment.answer_to("status")
    status.note = f"The risk of quasi-extinction in {years} years is {risk(chance)}. {status.note}".strip()


def _wild(found: Standing) -> pd.Series:
    return found.by_year.set_index("year")["count"] if len(found.by_year) else found.counts.wild


def _reasons(found: Standing) -> list[str]:
    assert found.criteria
    step = step_of(found.counts.total)
    return [reason(row, found.criteria, step) for row in found.by_year.itertuples()]


def _notes(found: Standing, criteria: Criteria) -> list[str]:
    """Only what could change a decision that rests on the colour."""
    last, notes = found.by_year.iloc[-1], []
    known = found.by_year[found.by_year["zone"] != UNDETERMINED]
    if last.zone == UNDETERMINED and len(known):
        notes.append(f"It was {known['zone'].iloc[-1]} in {known['year'].iloc[-1]}.")
    decline = found.trend("chance_of_decline_30")
    if decline is not None and (last.zone == "green" or (last.zone == "amber" and decline["median"] > 0.5)):
        notes.append(trends.chance_of_a_fall(decline))
    if last.rule in BY_LIMITS:
        notes.append("That limit is meant for a whole conservation unit, not for one creek.")
    elif last.zone != "red" and not criteria.absolute and last.spawners < criteria.limits[0]:
        notes.append("If these are all the spawners of a conservation unit, so few would be red.")
    if (strays := found.hatchery_share()) >= MANY_STRAYS:
        notes.append(f"This leaves out the {percent(strays)} of spawners that are of hatchery origin.")
    return notes


def write(page: Page, analysis: Analysis, found: Standing, rows: pd.DataFrame) -> None:
    """`rows` are the population's part of the fish table."""
    page.section("Status")
    if found.counts.guessed_origin:
        page.assessment.warn(
            f"The wild share of spawners is not given for {year_list(found.counts.guessed_origin)}. For "
            "status and"
            " trends it was taken from the nearest years that give it.",
            Harm.NOTE,
        )
    if not (criteria := found.criteria) or found.by_year.empty:
        page.assessment.add_table("status_by_year", pd.DataFrame(columns=COLUMNS))
        page.say("There are no counts." if found.counts.total.empty else ASK_GENERATION)
    else:
        if not stated(analysis.study, "counts", name_of(rows)):
            page.assessment.assume(_kind_of_counts(criteria))
        page.say(_method(found, criteria, bool(stated(analysis.study, "benchmarks", name_of(rows)))))
        page.assessment.add_table(
            "status_by_year", table := found.by_year.assign(reason=_reasons(found))[COLUMNS]
        )
    if found.counts.wild.notna().any():
        page.figure("status_by_year", _figure(found), "Wild spawners, over the colour of each year's status.")
    if len(found.by_year):
        headings = [
            "Year",
            "Spawners judged",
            "Long trend (%)",
            "Short trend (%)",
            "Status",
            "Confidence",
            "Reason",
        ]
        shown = table[COLUMNS[:-1]].set_axis(headings, axis=1)[::-1]
        places = {"Spawners judged": "fish", **dict.fromkeys(headings[2:4], 0)}
        page.table(shown, "The status in each year.", "status_by_year", places=places, folded=True)


def _kind_of_counts(criteria: Criteria) -> str:
    if not criteria.absolute:
        return "For status, the counts are taken as an index. If they are complete, add `counts: absolute`."
    red, amber = (f"{limit:,.10g}" for limit in criteria.limits)
    return (
        "For status, the counts are taken as all the spawners of a conservation unit, which is red under "
        f"{red}"
        f" fish and cannot be green under {amber}. For one creek, or counts in thousands, add `counts: "
        "index`."
    )


def _method(found: Standing, criteria: Criteria, own_benchmarks: bool) -> str:
    judged = (
        "This stock is cyclic, so each year is judged by the dominant year of the generation that it ends."
        if criteria.cyclic
        else "Each year is judged by the geometric mean of the generation that it ends."
    )
    against = "With no benchmarks, it is set against the stock's own past."
    if criteria.benchmarks:
        whose = (
            "those of the study file"
            if own_benchmarks
            else "S_gen and 80% of S_MSY, as fitted to all the years"
        )
        against = f"The benchmarks are {whose}: {' and '.join(map(fish, criteria.benchmarks))} spawners."
    filled = f" The model's estimates stand in for counts in {year_list(found.estimated)}." * bool(
        found.estimated
    )
    return (
        f"This is the rapid status of Canada's Wild Salmon Policy, for a generation of {criteria.generation} "
        "years."
        f" {judged} {against}{filled}"
    )


def _figure(found: Standing) -> plots.Figure:
    """Laid out by hand, which is quicker where there are hundreds to draw."""
    figure = plots.Figure(figsize=(plots.WIDTH, 3.3))
    axes, wild, total = figure.add_axes((0.115, 0.09, 0.875, 0.8)), _wild(found), found.counts.total
    if not total.equals(found.counts.wild):
        axes.plot(total.index, total, color=plots.GREY, linewidth=0.8, label="all spawners")
    axes.plot(wild.index, wild, "o-", color="black", markersize=3, linewidth=0.5, label="wild spawners")
    patches = []
    if found.criteria and len(table := found.by_year):
        judged = "dominant year" if found.criteria.cyclic else "geometric mean"
        axes.plot(table["year"], table["spawners"], color=plots.BLUE, linewidth=2, label=judged)
        step = step_of(wild)
        for zone, colour in plots.ZONES.items():
            spans = [(year - step / 2, step) for year in table["year"][table["zone"] == zone]]
            axes.broken_barh(
                spans, (0, 1), transform=axes.get_xaxis_transform(), color=colour, alpha=0.25, lw=0
            )
            patches.append(Patch(color=colour, alpha=0.4, label=zone))
        for level, label in zip(found.criteria.benchmarks or (), ("benchmarks", None), strict=False):
            axes.axhline(level, color=plots.GREY, linestyle="--", linewidth=1, label=label)
    axes.set(ylabel="Spawners", ylim=(0, None))
    plots.plain_ticks(axes.yaxis, 5)
    plots.year_ticks(axes)
    handles = [*axes.get_legend_handles_labels()[0], *patches]
    axes.legend(
        handles=handles, loc="lower left", bbox_to_anchor=(0, 1), ncols=7, borderaxespad=0, columnspacing=1
    )
    return figure
