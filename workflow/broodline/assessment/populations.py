"""The populations of a study that each have results of their own."""

from collections.abc import Callable

import pandas as pd

from broodline.advice.standing import Standing, criteria_of, name_of, standing_of
from broodline.assessment import overview, question, saving, stated_goals, status, trends
from broodline.assessment.evidence import FAMILY, save_evidence
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.tables.stock.fish_columns import populations

More = Callable[[Assessment, pd.DataFrame, Standing], None]  # adds to a population's answers, given its rows


def part(assessment: Assessment, name: str) -> Assessment:
    """An empty assessment for one population of a study that is assessed in a single job."""
    return Assessment(f"{assessment.title}: {name}", assessment.simulated)


def save_part(analysis: Analysis, name: str, own: Assessment, evidence: object) -> None:
    folder = analysis.folder.population(name)
    inputs = {"study": {"family": analysis.study["family"]}, "models": []}
    files.update(folder.inputs, files.to_json(inputs))
    question.lead(own, analysis.study, is_part=True)
    save_evidence(folder, {FAMILY: evidence})
    saving.save(folder, own)


def assess(
    assessment: Assessment, analysis: Analysis, fish: pd.DataFrame, absolute: bool, more: More | None = None
) -> Standing | None:
    """The status and trends of each population. It gives those of a lone one, and saves those of several.

    `absolute` is whether counts are all the spawners, if the study does not say.
    """
    tables, end = populations(fish), int(fish["year"][fish["S_obs"].notna()].max())

    def one(own: Assessment, rows: pd.DataFrame) -> Standing:
        criteria = criteria_of(rows, analysis.study, absolute)
        found = standing_of(rows, criteria, analysis.seed("trends", name_of(rows)), end=end)
        status.decide(own, found)
        own.answer(trends.answer(found))
        if more:
            more(own, rows, found)
        status.tabulate(own, analysis.study, found, rows)
        return found

    if len(tables) == 1:
        return one(assessment, *tables.values())
    parts = {name: part(assessment, name) for name in tables}
    for name, rows in tables.items():
        save_part(analysis, name, parts[name], one(parts[name], rows))
    overview.statuses(assessment, parts)
    stated_goals.summarise(assessment, parts)
    for text in overview.goal_warnings(parts):
        assessment.warn(text, topic="a goal has a warning")
    overview.gather(assessment, parts, [])
    return None
