"""What the numbers say of whether a row's returns are the run of that year, or the offspring of its spawners.

A run is never under its spawners, and they rise and fall with it. A brood table's last rows lack their older
fish, and its siblings share a row. In a run table they are a row apart.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from broodline.tables.guess.survey import earlier

FEWEST_YEARS = 8
RARE = 0.02  # of the fish: a rarer age tells nothing
# Where the table has no ages, the best of these is taken: each age alone, with the next, or with both
# neighbours.
SPREADS = [
    dict(enumerate(shares, age)) for age in range(2, 7) for shares in ([1.0], [0.5, 0.5], [0.25, 0.5, 0.25])
]


@dataclass
class Evidence:
    years: int
    under: int  # years in which the returns are well under the spawners of their own row
    scatter: float  # the SD of the log of that ratio
    for_broods: float  # the gain in log likelihood from reading the rows as broods
    still_at_sea: bool  # the last rows lack their older fish

    @property
    def refutes_runs(self) -> bool:
        return self.under >= max(2, 0.05 * self.years) and self.scatter > 0.3


def _score(spawners: np.ndarray, run: np.ndarray, pop: np.ndarray) -> float:
    """Of logs: how closely spawners follow the run within each population, less a cost for being over it."""
    y, x = (values - (np.bincount(pop, values) / np.bincount(pop).clip(1))[pop] for values in (spawners, run))
    spread = max((y - np.clip(x @ y / max(x @ x, 1e-9), 0, 1) * x).std(ddof=1), 0.03)
    over = np.maximum(spawners - run, 0)
    return float(-len(y) * np.log(spread) - np.minimum((over / 0.15) ** 2 / 2, 3).sum())


def evidence(spawners: pd.Series, returns: pd.Series, by_age: dict[int, pd.Series]) -> Evidence | None:
    """All share one index, of population and year. `by_age` is empty unless the returns are given by age."""
    pops = spawners.index.get_level_values(0)

    @cache
    def later(age: int) -> np.ndarray:
        """The fish of this age that would return in each row's year, if rows were broods."""
        return earlier(by_age.get(age, returns), age).to_numpy()

    def logs(values: pd.Series | np.ndarray) -> np.ndarray:
        return np.log(np.where(values > 0, values, np.nan))

    counted, own, pop = logs(spawners), logs(returns), pd.factorize(pops)[0]
    if len(same := (counted - own)[np.isfinite(counted - own)]) < FEWEST_YEARS:
        return None
    gains = []
    for spread in [dict.fromkeys(by_age, 1.0)] if by_age else SPREADS:
        run = logs(np.sum([share * later(age) for age, share in spread.items()], axis=0))
        if (both := np.isfinite(counted + own + run)).sum() >= FEWEST_YEARS:
            as_broods, as_runs = (_score(counted[both], x[both], pop[both]) for x in (run, own))
            gains.append(as_broods - as_runs)
    oldest = by_age[max(by_age)] if by_age else returns
    last = oldest[spawners > 0].sort_index().groupby(level=0).tail(2)
    at_sea = bool(last.isna().all() and (oldest.notna().mean() > 0.5))
    return Evidence(
        len(same), int((same > np.log(1.1)).sum()), float(same.std(ddof=1)), max(gains, default=0), at_sea
    )


def ends_at_sea(fish: pd.DataFrame) -> bool:
    """Whether, in most populations, each older age stops a row or more before the one under it."""
    years = pd.Series(fish.index.get_level_values(1), fish.index)
    regular = fish.loc[:, (fish > 0).mean() > 0.6]
    last = pd.DataFrame({age: years.where(x > 0).groupby(level=0).max() for age, x in regular.items()})
    return last.shape[1] > 1 and (last.diff(axis=1).iloc[:, 1:] < 0).all(axis=1).mean() > 0.5


def siblings_share_rows(fish: pd.DataFrame) -> float:
    """By how many standard errors neighbouring ages agree more within a row than a row apart."""
    logs = np.log(fish.where(fish > 0).loc[:, fish.sum() >= RARE * fish.sum().sum()])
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
