"""The small picture beside an escapement goal."""

from numpy.typing import ArrayLike

from broodline.advice.decisions.goal import PercentileGoal, RangeGoal
from broodline.report import plots, sketches
from broodline.report.page import Page


def sketch(page: Page, years: ArrayLike, spawners: ArrayLike) -> None:
    if isinstance(goal := page.assessment.goal, RangeGoal | PercentileGoal):
        bands = [(goal.lower, goal.upper, plots.SKY)]
        page.sketches["goal"] = sketches.series("spawners and the goal", years, spawners, bands)
    else:
        page.sketches["goal"] = sketches.series("spawners", years, spawners)
