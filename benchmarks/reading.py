"""Simulated stocks in every shape, with shuffled columns and decoys: how many are read, asked about or
misread.
"""

import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.errors import InputError
from broodline.tables.stock.fish import read_files
from broodline.tables.stock.reading import Options

AGES, FIRST, BURN_IN = (4, 5, 6), 1981, 20
SHAPES = {
    "counts": ["spawners"],
    "catch": ["spawners", "catch", "run"],
    "pairs": ["spawners", "recruits"],
    "run by age": ["spawners", "run", "run4", "run5", "run6"],
    "run and shares": ["spawners", "run", "share4", "share5", "share6"],
    "catch and samples": ["spawners", "catch", "aged4", "aged5", "aged6"],
    "brood table": ["spawners", "brood4", "brood5", "brood6"],
    "brood table with total": ["spawners", "recruits", "brood4", "brood5", "brood6"],
}
ORDINARY = {
    "year": ["Year", "year", "Yr"],
    "spawners": ["Escapement", "Spawners", "Total spawners", "Esc", "Adult spawners", "Spawning escapement"],
    "catch": ["Harvest", "Catch", "Total harvest", "hvst"],
    "run": ["Run", "Total run", "Return", "Total return", "Run size"],
    "recruits": ["Recruits", "Return", "Total recruits", "Recruitment", "Brood return"],
}
AGE_NAMES = ["Age {}", "age{}", "Age_{}", "A{}", "Age-{} fish"]
DECOYS = {"Mean flow": 900, "Temperature": 11, "Survey days": 40, "Fork length": 600}


def stock(seed: int) -> pd.DataFrame:
    """A row a year, in whole fish. It is fished at a rate, or down to a goal."""
    rng = np.random.default_rng(seed)
    n, alpha, rate = int(rng.integers(20, 50)), rng.uniform(3, 8), rng.uniform(-1, 0.5)
    broods, rows = 3000 * rng.lognormal(0, 0.5, (n + BURN_IN, 3)), []
    for t in range(6, n + BURN_IN):
        returns = np.array([broods[t - age, k] for k, age in enumerate(AGES)]).round() + 1
        run = returns.sum()
        left = run * (1 - expit(rng.normal(rate, 0.5)))
        spawners = round(min(0.9 * run, 6000 * rng.lognormal(0, 0.3)) if seed % 5 == 4 else left)
        recruits = alpha * spawners * np.exp(rng.normal(0, 0.5) - spawners / 10_000)
        broods[t] = (recruits * rng.dirichlet([9, 15, 6])).round()
        shares = returns / run
        ages = [*returns, *shares.round(3), *rng.multinomial(rng.integers(60, 300), shares), *(broods[t] + 1)]
        rows.append([spawners, run - spawners, run, broods[t].sum() + 3, *ages])
    columns = [f"{kind}{age}" for kind in ("run", "share", "aged", "brood") for age in AGES]
    return pd.DataFrame(
        rows[-n:], range(FIRST, FIRST + n), ["spawners", "catch", "run", "recruits", *columns]
    )


def written(true: pd.DataFrame, shape: str, named: bool, rng: np.random.Generator) -> pd.DataFrame:
    table = true[SHAPES[shape]].rename_axis("year").reset_index()
    pattern = rng.choice(AGE_NAMES)
    names = [rng.choice(ORDINARY[x]) if x in ORDINARY else pattern.format(x[-1]) for x in table]
    if ("pairs" in shape or "brood" in shape) and rng.uniform() < 0.5:
        names[0] = "Brood year"
    table = table.set_axis(names, axis=1)
    for name in rng.choice(list(DECOYS), rng.integers(0, 4), replace=False):
        table[name] = (DECOYS[name] * rng.lognormal(0, 0.3, len(table))).round(1)
    table = table[rng.permutation(list(table))]
    return table if named else table.set_axis([f"V{k + 1}" for k in range(table.shape[1])], axis=1)


def is_right(tidy: pd.DataFrame, true: pd.DataFrame, shape: str) -> bool:
    wanted = {"S_obs": "spawners"} | (
        {} if shape == "counts" else {"recruits": "recruits"} if shape == "pairs" else {"catch": "catch"}
    )
    found = tidy.set_index("year").reindex(true.index[6:], columns=list(wanted))
    has_ages = {f"n_age{age}_obs" for age in AGES} <= set(tidy)
    extra = {"catch", "recruits"} & set(tidy) - set(wanted)
    return (
        np.allclose(found, true[list(wanted.values())][6:])
        and has_ages == (len(SHAPES[shape]) > 3)
        and not extra
    )


def outcomes(seeds: Iterable[int], named: bool, folder: Path) -> pd.DataFrame:
    rows = []
    for seed in seeds:
        shape, true = list(SHAPES)[seed % len(SHAPES)], stock(seed)
        written(true, shape, named, np.random.default_rng(seed)).to_csv(folder / "t.csv", index=False)
        try:
            table = read_files([folder / "t.csv"], Options(pairs=True, asks=True))
            table.problems.raise_any()
            warned = any(use.doubt for use in table.uses)
            outcome = "read" if is_right(table.frame, true, shape) else "warned" if warned else "misread"
        except InputError:
            outcome = "asked"
        rows.append((seed, shape, outcome))
    return pd.DataFrame(rows, columns=["seed", "shape", "outcome"])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for named in (True, False):
            found = outcomes(range(1000, 1500), named, Path(name))
            print("Ordinary headers" if named else "Meaningless headers")
            print(pd.crosstab(found["shape"], found["outcome"], margins=True))
        wide = written(stock(1), "run by age", True, rng := np.random.default_rng(1))
        decoys = pd.DataFrame(rng.lognormal(rng.uniform(2, 9, 200), 0.5, (len(wide), 200)).round())
        wide.join(decoys.add_prefix("other ")).to_csv(path := Path(name) / "wide.csv", index=False)
        start = time.process_time()
        read_files([path], Options(pairs=True))
        print(f"200 more columns: {time.process_time() - start:.1f} s")


if __name__ == "__main__":
    main()
