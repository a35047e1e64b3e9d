"""Simulated stocks in every shape, with blanks, decoys and odd headers: is each read rightly?"""

import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.errors import InputError, Problem
from broodline.models.spawner_recruit.inputs.reading import options_for
from broodline.project.files import Json
from broodline.tables.fish import read_files
from broodline.tables.read.options import mapped_columns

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
    "brood ages beside the run": ["spawners", "catch", "run", "brood4", "brood5", "brood6"],
    "recruits and their shares": ["spawners", "recruits", "part4", "part5", "part6"],
    "two fisheries": ["spawners", "sport", "net", "run"],
    "two origins": ["wild", "hatchery", "spawners"],
    "long by brood": ["spawners", "brood4", "brood5", "brood6"],
    "years across": ["spawners", "catch"],
}
ROLES = {"spawners": "S_obs", "wild": "S_wild", "hatchery": "S_hatchery", "sport": "catch", "net": "catch"}
ORDINARY = {
    "year": ["Year", "year", "Yr"],
    "spawners": ["Escapement", "Spawners", "Total spawners", "Esc", "Adult spawners", "Spawning escapement"],
    "catch": ["Harvest", "Catch", "Total harvest", "hvst"],
    "run": ["Run", "Total run", "Return", "Total return", "Run size"],
    "recruits": ["Recruits", "Return", "Total recruits", "Recruitment", "Brood return"],
    "sport": ["Sport", "Sport catch"],
    "net": ["Commercial", "Net harvest"],
    "wild": ["Wild spawners", "Natural-origin spawners"],
    "hatchery": ["Hatchery spawners", "Hatchery-origin spawners"],
}
ODD = ["Alpha", "Bravo", "Delta", "Echo", "Foxtrot", "Golf", "Hotel", "India", "Kilo", "Lima"]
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


@dataclass
class Written:
    """A table, and what its keeper knows of it."""

    shape: str
    true: pd.DataFrame
    table: pd.DataFrame
    roles: dict[str, str] = field(default_factory=dict)  # by header

    @property
    def by_brood(self) -> bool:
        return any(name.startswith(("brood", "recruits")) for name in SHAPES[self.shape])

    def agrees_with(self, keys: Json) -> bool:
        """Whether the keeper would give this answer."""
        columns = [(name, header) for name, headers in mapped_columns(keys).items() for header in headers]
        spare = ("", "run") if self.shape == "brood ages beside the run" else ("",)
        kind = SHAPES[self.shape][-1][:-1]
        return (
            set(keys) <= {"columns", "ignore", "shape", "age_values"}
            and all(self.roles.get(header) == name for name, header in columns)
            and all(self.roles.get(header, "") in spare for header in keys.get("ignore", []))
            and keys.get("shape") in (None, "brood_table" if self.by_brood else "run_table")
            and keys.get("age_values")
            in (None, {"aged": "sample", "share": "shares", "part": "shares"}.get(kind, "fish"))
        )


def written(seed: int, shape: str, odd: bool) -> Written:
    """With its columns shuffled, up to three decoys, and a count that is missing."""
    rng, true = np.random.default_rng(seed), stock(seed)
    true["sport"], true["hatchery"] = (
        (true[["catch", "spawners"]] * rng.uniform(0.1, 0.4, (len(true), 2))).round().T.to_numpy()
    )
    true["net"], true["wild"] = true["catch"] - true["sport"], true["spawners"] - true["hatchery"]
    for age in AGES:
        true[f"part{age}"] = (true[f"brood{age}"] / true["recruits"]).round(4)
    true.loc[rng.choice(true.index[8:], rng.integers(0, 3)), ["spawners", "wild"]] = np.nan
    table = true[SHAPES[shape]].rename_axis("year").reset_index()
    if rng.uniform() < 0.5:  # the last broods are still at sea
        for name in table.columns.intersection(
            ["recruits", *(f"{x}{age}" for x in ("brood", "part") for age in AGES)]
        ):
            table.loc[table.index[-(int(name[-1]) if name.startswith("brood") else 6) :], name] = np.nan
    found, pattern, strange = Written(shape, true, table), rng.choice(AGE_NAMES), list(rng.permutation(ODD))
    names = {x: rng.choice(ORDINARY[x]) if x in ORDINARY else pattern.format(x[-1]) for x in table}
    if found.by_brood and (shape == "long by brood" or rng.uniform() < 0.5):
        names["year"] = "Brood year"
    names |= {
        x: strange.pop() for x in table if odd and x in ORDINARY and x != "year" and rng.uniform() < 0.7
    }
    found.roles = {str(header): ROLES.get(x, x) for x, header in names.items()}
    table = table.rename(columns=names)
    if shape == "years across":
        found.table = table.set_index(names["year"]).T.rename_axis("Series").reset_index()
        return found
    for name in rng.choice(list(DECOYS), rng.integers(0, 4), replace=False):
        header = strange.pop() if odd and rng.uniform() < 0.3 else name
        table[header] = (DECOYS[name] * rng.lognormal(0, 0.3, len(table))).round(1)
    if shape == "long by brood":
        ages = {names[f"brood{age}"]: age for age in AGES}
        table = table.rename(columns=ages).melt(
            [x for x in table if x not in ages], var_name="Age", value_name="Recruits"
        )
    found.table = table[rng.permutation(list(table))]
    return found


def is_right(tidy: pd.DataFrame, found: Written) -> bool:
    true, shape = found.true.iloc[6:], found.shape
    read = tidy.set_index("year").reindex(true.index)
    wanted = {"S_obs": true["spawners"]}
    if shape == "two origins":
        wanted["p_HOS"] = true["hatchery"] / true["spawners"]
    elif shape == "pairs":
        wanted["recruits"] = true["recruits"].where(
            read.get("recruits", true["recruits"]).notna() | (true.index < true.index[-6])
        )
    elif shape != "counts":
        wanted["catch"] = true["catch"]
    if has_ages := SHAPES[shape][-1][-1].isdigit():
        kind = "aged" if shape == "catch and samples" else "run"
        wanted["share"] = true[f"{kind}5"] / true.filter(regex=rf"^{kind}\d").sum(axis=1)
        read["share"] = read.get("n_age5_obs", np.nan) / read.filter(like="n_age").sum(axis=1)
    known = true["spawners"].notna() & (
        true.index < true.index[-4] if shape == "recruits and their shares" else True
    )
    expected = pd.DataFrame(wanted)[known]
    slack = {"share": 0.005, "p_HOS": 1e-6, "catch": 0.002 * true["run"][known]}
    return (
        set(wanted) <= set(read)
        and not {"catch", "recruits", "p_HOS"} & set(read) - set(wanted)
        and has_ages == ("n_age5_obs" in read)
        and read["S_obs"][true["spawners"].isna()].isna().all()
        | ("catch" in SHAPES[shape] or "sport" in SHAPES[shape])
        and all(
            np.allclose(read[x][known], expected[x], atol=np.asarray(slack.get(x, 0)), equal_nan=True)
            for x in wanted
        )
    )


def outcome(found: Written, folder: Path) -> tuple[str, int]:
    """Whether it is right, misread or stuck when its keeper chooses among the answers, and after how many."""
    found.table.to_csv(path := folder / "t.csv", index=False)
    keys: Json = {}
    for asked in range(10):
        try:
            table = read_files([path], options_for(keys))
            problems: list[Problem] = table.problems
        except InputError as error:
            problems = error.records
        if not problems:
            return "right" if is_right(table.frame, found) else "misread", asked
        offered = [x.keys for x in problems[0].answers if "confirmed" in x.keys or found.agrees_with(x.keys)]
        if not offered:
            break
        keys |= max(offered, key=lambda x: len(str(x)))
    return "stuck", asked


def outcomes(seeds: Iterable[int], odd: bool, folder: Path) -> pd.DataFrame:
    shapes = {seed: list(SHAPES)[seed % len(SHAPES)] for seed in seeds}
    rows = [(seed, shape, *outcome(written(seed, shape, odd), folder)) for seed, shape in shapes.items()]
    return pd.DataFrame(rows, columns=["seed", "shape", "outcome", "questions"])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for odd, size in ((False, 280), (True, 70)):
            found = outcomes(range(1000, 1000 + size), odd, Path(name))
            print("Odd headers" if odd else "Ordinary headers")
            print(pd.crosstab(found["shape"], [found["outcome"], found["questions"]], margins=True))
            print(found[found["outcome"] != "right"].to_string())


if __name__ == "__main__":
    main()
