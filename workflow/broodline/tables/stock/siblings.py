"""Returns by age with no spawners: is a row one year's run, or one brood's returns?

A brood table's last rows lack their older fish, and its siblings share a row. In a run table,
they are a row apart.
"""

import re

import numpy as np
import pandas as pd

from broodline.tables.stock import weighing
from broodline.tables.stock.cells import Cells
from broodline.tables.stock.reading import Options, Reading
from broodline.tables.stock.synonyms import plain
from broodline.tables.stock.weighing import BROODS, FEWEST_YEARS, RUNS, TwoReadings

CLEAR = 2  # standard errors between two correlations
MINOR = 0.02  # of the fish: a rarer age tells nothing


class RunsOrBroods(TwoReadings):
    """The table holds returns alone, but its years could be of either kind."""


def settle(cells: Cells, reading: Reading, options: Options) -> None:
    """Change the reading to the shape that the numbers bear out, or raise RunsOrBroods."""
    stated, year = options.keys.get("shape"), reading.one("year")
    if stated in (RUNS, BROODS):
        weighing.read_as(stated, reading, "as `shape` says")
        return
    if not year or "brood_year" in reading.fields or len({age.total for age in reading.ages}) < 2:
        return
    headers: dict[int, list[str]] = {}
    for age, names in sorted(reading.ages.items(), key=lambda item: item[0].total):
        headers.setdefault(age.total, []).extend(names)
    fish = pd.DataFrame({age: weighing.summed_by_year(cells, reading, year, x) for age, x in headers.items()})
    fish = fish.loc[fish.sum(axis=1) > 0, fish.sum() >= 0.1 * MINOR * fish.sum().sum()].sort_index()
    called_run = bool(re.match("ret|run|cal|spawn|esc", plain(year)))
    if stated != "unknown" and not called_run and _ends_at_sea(fish):
        weighing.overrule(BROODS, cells, reading, "its last rows lack their older fish")
    elif stated == "unknown" or (not called_run and _for_broods(fish) > CLEAR):
        first, (young, old) = fish.index[0][1], fish.columns[[0, -1]]
        raise RunsOrBroods(
            cells.grid.place.problem(
                f'is "{year}" the year of return, or the brood year? The ages of a row rise and fall'
                " together, as those of one brood do. Add one of these lines to the study file.\n  `shape:"
                f" {RUNS}` means: all the fish in the row of {first:.0f} returned in that year.\n  `shape:"
                f" {BROODS}` means: they returned from {first + young:.0f} to {first + old:.0f}.",
                columns=[year],
                answers=weighing.SHAPES,
            )
        )


def _ends_at_sea(fish: pd.DataFrame) -> bool:
    """Whether, in most populations, each older age stops a row or more before the one under it."""
    years = pd.Series(fish.index.get_level_values(1), fish.index)
    regular = fish.loc[:, (fish > 0).mean() > 0.6]
    last = pd.DataFrame({age: years.where(x > 0).groupby(level=0).max() for age, x in regular.items()})
    return last.shape[1] > 1 and (last.diff(axis=1).iloc[:, 1:] < 0).all(axis=1).mean() > 0.5


def _for_broods(fish: pd.DataFrame) -> float:
    """By how many standard errors neighbouring ages agree more within a row than a row apart."""
    logs = np.log(fish.where(fish > 0).loc[:, fish.sum() >= MINOR * fish.sum().sum()])
    logs -= logs.groupby(level=0).transform("mean")
    gaps = []
    for age in (age for age in logs if age + 1 in logs):
        three = pd.concat(
            [logs[age], logs[age + 1], logs[age + 1].groupby(level=0).shift(-1)], axis=1
        ).dropna()
        if len(three) >= FEWEST_YEARS:
            same_row, next_row = np.arctanh(three.corr().to_numpy()[0, 1:].clip(-0.999, 0.999))
            gaps.append((same_row - next_row) * np.sqrt((len(three) - 3) / 2))
    return float(np.sum(gaps) / np.sqrt(len(gaps))) if gaps else 0.0
