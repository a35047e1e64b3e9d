"""Are a row's returns the run of that year, or the offspring of that year's spawners?

A run is never under its spawners, and they rise and fall with it. Each reading is scored on how well it
meets those two facts.
"""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

from broodline.errors import InputError, WayOut
from broodline.notes import Note
from broodline.tables.stock import identities
from broodline.tables.stock.cells import Cells
from broodline.tables.stock.reading import Options, Reading
from broodline.tables.stock.synonyms import plain

RUNS, BROODS = "run_table", "brood_table"
SHAPES = (
    WayOut("A row holds the fish that returned in its year", {"shape": RUNS}),
    WayOut("A row holds the fish from its year's brood", {"shape": BROODS}),
)
FEWEST_YEARS = 8
CLEAR = 6  # in log likelihood
# Where the table has no ages, the best of these is taken: each age alone, with the next, or with both
# neighbours.
SPREADS = [
    dict(enumerate(shares, age)) for age in range(2, 7) for shares in ([1.0], [0.5, 0.5], [0.25, 0.5, 0.25])
]


class TwoReadings(InputError):
    """The numbers do not settle which it is."""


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
    pops, years = (spawners.index.get_level_values(level) for level in (0, 1))

    @cache
    def later(age: int) -> np.ndarray:
        """The fish of this age that would return in each row's year, if rows were broods."""
        broods = spawners.index.get_indexer(pd.MultiIndex.from_arrays([pops, years - age]))
        return np.append(by_age.get(age, returns), np.nan)[broods]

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


def settle(cells: Cells, reading: Reading, options: Options) -> None:
    """Change the reading to the shape that the numbers bear out, or raise TwoReadings."""
    fields, stated = reading.fields, options.keys.get("shape")
    if len({"year", "brood_year"} & set(fields)) != 1 or "S_obs" not in fields:
        return
    if stated in (RUNS, BROODS):
        read_as(stated, reading, "as `shape` says")
    year, total = (
        reading.one("year") or reading.one("brood_year"),
        reading.one("run") or reading.one("recruits"),
    )
    spawners, returns, by_age = _series(cells, reading, year, total)
    if returns is None or not (found := evidence(spawners, returns, by_age)):
        return
    name = f'"{total}"' if total else "the sum of the ages"
    shape, why = (
        (stated, "")
        if stated in (RUNS, BROODS)
        else _verdict(found, cells, reading, options, name, bool(by_age))
    )
    if not shape:
        question, columns = _question(name, spawners, returns), [total] if total else reading.age_headers
        raise TwoReadings(cells.grid.place.problem(question, columns=columns, answers=SHAPES))
    if shape != (BROODS if "brood_year" in fields else RUNS):
        overrule(shape, cells, reading, why)
    reading.ages_are_fish = (
        shape == RUNS and bool(by_age) and not total and (returns > 1.05 * spawners).mean() > 0.2
    )


def overrule(shape: str, cells: Cells, reading: Reading, why: str) -> None:
    """Read the table as the shape that its headers do not suggest, and say so."""
    year = reading.one("year") or reading.one("brood_year")
    years, other = ("the brood year", RUNS) if shape == BROODS else ("the year of return", BROODS)
    read_as(shape, reading, why)
    reading.cautions.append(
        Note(
            "the shape of the table",
            f'{cells.grid.name}: {why}, so "{year}" was read as {years}. Confirm that with `shape: {shape}`,'
            f" or overrule it with `shape: {other}`.",
            cells.grid.place.file,
            columns=[year],
            answers=SHAPES,
        )
    )


def summed_by_year(cells: Cells, reading: Reading, year: str, headers: list[str]) -> pd.Series:
    """The sum of some columns, by population and year."""
    pops = list(zip(*map(cells.raw, reading.fields.get("pop", [])), strict=True))
    index = pd.MultiIndex.from_arrays(
        [list(map(str, pops or [()] * len(cells.grid.rows))), cells.numbers(year)]
    )
    kept = ~index.duplicated() & np.isfinite(cells.numbers(year))
    return pd.DataFrame({x: cells.numbers(x) for x in headers}, index)[kept].sum(axis=1, min_count=1)


def _series(
    cells: Cells, reading: Reading, year: str, total: str
) -> tuple[pd.Series, pd.Series | None, dict[int, pd.Series]]:
    column = partial(summed_by_year, cells, reading, year)
    spawners, returns = column(reading.fields["S_obs"]), column([total]) if total else None
    totals = {age.total for age in reading.ages}
    by_age = {
        t: column([x for age, names in reading.ages.items() if age.total == t for x in names]) for t in totals
    }
    if not by_age:
        return spawners, returns, {}
    parts, summed = [x.to_numpy() for x in by_age.values()], pd.DataFrame(by_age).sum(axis=1, min_count=1)
    by_age = {age: x for age, x in by_age.items() if x.sum() >= 0.02 * summed.sum()}
    if identities.are_shares(parts):
        return (
            spawners,
            returns,
            {} if returns is None else {age: returns * x / summed for age, x in by_age.items()},
        )
    if returns is not None:
        return spawners, returns, by_age if identities.adds_up(parts, returns.to_numpy()) else {}
    is_sample = not (summed / spawners).median() >= 1 or summed.std() < 0.1 * summed.mean()
    return spawners, None if is_sample else summed, by_age


def _verdict(
    found: Evidence, cells: Cells, reading: Reading, options: Options, name: str, aged: bool
) -> tuple[str, str]:
    """The shape and the reason, or nothing if both remain."""
    fields, run = reading.fields, reading.one("run")
    total = run or reading.one("recruits")
    removed = [cells.numbers(x) for key in ("S_obs", "catch", "B_take_obs") for x in fields.get(key, [])]
    ages = np.nansum([cells.numbers(x) for x in reading.age_headers], axis=0)
    if (
        len(removed) > 1
        and identities.adds_up(removed, cells.numbers(total) if total else ages)
        and "brood_year" not in options.mapped
    ):
        return RUNS, f"the spawners and the harvest add up to {name}"
    if "brood_year" in fields or "recruits" in fields:
        return BROODS if "brood_year" in fields else RUNS, ""
    spawners = reading.one("S_obs")
    called_run = (
        plain(run).startswith("run")
        or plain(reading.one("year")).startswith(("ret", "run", "cal"))
        or "cv_run" in fields
    )
    by_sample = bool(reading.ages) and not aged
    if not by_sample and found.refutes_runs and found.for_broods > (CLEAR if called_run else -CLEAR):
        return BROODS, f'{name} is under "{spawners}" in {found.under} of {found.years} years'
    if (
        not by_sample
        and not called_run
        and found.for_broods + CLEAR * found.still_at_sea > 2 * CLEAR - CLEAR * aged
    ):
        return BROODS, f'"{spawners}" follows {name} of a generation earlier, and not that of its own row'
    sampled_run = by_sample and not (found.refutes_runs and found.for_broods > CLEAR)
    said = "run" in options.mapped or options.keys.get("age_values") or called_run or sampled_run
    clear = found.for_broods < -CLEAR and not found.still_at_sea and (aged or "ages" in options.keys)
    harvested = "catch" in fields or "F_rate" in fields
    is_runs = options.keys.get("shape") != "unknown" and (
        said or ((clear or harvested) and not found.refutes_runs)
    )
    return RUNS if is_runs else "", ""


def read_as(shape: str, reading: Reading, why: str) -> None:
    pairs = (("year", "brood_year"), ("run", "recruits"))
    for old, new in pairs if shape == BROODS else map(reversed, pairs):
        if old in reading.fields and new not in reading.fields:
            reading.take(new, reading.fields.pop(old), why)
    reading.ages_are_fish = False


def _question(name: str, spawners: pd.Series, returns: pd.Series) -> str:
    rows = pd.concat([spawners, returns], axis=1).dropna().head(3).reset_index().to_numpy()[:, 1:]
    runs = "; ".join(
        f"in {year:.0f}, {total:,.10g} returned and {s:,.10g} of them spawned" for year, s, total in rows
    )
    broods = "; ".join(
        f"the {s:,.10g} spawners of {year:.0f} left {total:,.10g} recruits" for year, s, total in rows
    )
    return (
        f"is {name} the run of that year, or the later return from that year's brood? The numbers do "
        "not settle it."
        f" Add one of these lines to the study file.\n  `shape: {RUNS}` means: {runs}.\n  `shape: {BROODS}` "
        f"means: {broods}."
    )
