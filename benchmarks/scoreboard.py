"""Our forecasts beside the official ones, a year ahead: python -m benchmarks.scoreboard."""

import time
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.advice.forecasting import scores
from broodline.models.spawner_recruit.forecasting.history import saved_records
from broodline.pipeline.checking import check_study
from broodline.pipeline.retrieval import paths_of, retrieve
from broodline.project.settings import Settings, find_study
from broodline.project.study import Study, load_study

RIVERS = {1: "Wood", 2: "Nushagak", 3: "Igushik", 4: "Kvichak", 5: "Naknek", 7: "Egegik", 8: "Ugashik"}
OFFICIAL = {
    "bristol_bay": "bristol_bay/preseasonForecast.dat",
    "fraser_sockeye": "fraser_sockeye/historical_fc.csv",
}
SCORED = {"bristol_bay": (2000, 2019), "fraser_sockeye": (2009, 2020)}
CAVEAT = "Ours use today's revised returns, which the official forecasters did not have."


def official(study: Study, path: Path) -> pd.Series:
    """Fish by population and year."""
    if study.name == "fraser_sockeye":
        table = pd.read_csv(path)
        names = table["popID"].map(dict(enumerate(study.get("populations"), 1)))
        return table.groupby([names, "retyr"])["fc"].sum()
    table = pd.read_csv(path, sep=r"\s+", skiprows=5, header=None, usecols=[0, 2, 4, 7])
    table = table[table[0] == 1]
    return 1000 * table.groupby([table[4].map(RIVERS), 2])[7].sum()


def hindcasts(name: str) -> pd.DataFrame:
    """Without the population model, which is refitted only for a study's last `hindcast_years`."""
    study = load_study(find_study(name))
    if name in OFFICIAL:
        study.values["files"] = {"official": OFFICIAL[name]}
    paths = paths_of(retrieve(study, Settings.of_project()))
    checked = check_study(study, paths)
    theirs = official(study, paths[OFFICIAL[name]]) if name in OFFICIAL else None
    start, parts = time.process_time(), {}
    for pop, record in saved_records(study, checked.data, checked.parts()).items():
        if theirs is None or pop in theirs:
            given = None if theirs is None else theirs[pop].to_dict()
            parts[pop] = scores.hindcasts(pd.DataFrame(record).set_index("year"), given)
    print(f"\n{name}: {(time.process_time() - start) / len(parts):.2f} CPU seconds a stock")
    return pd.concat(parts, names=["pop"]).reset_index()


def by_year_error(values: pd.Series) -> float:
    """The standard error of a mean, where the stocks of a year err together."""
    sums = (values - values.mean()).groupby("year").sum()
    return float(np.sqrt((sums**2).sum() * len(sums) / (len(sums) - 1)) / len(values))


def board(table: pd.DataFrame) -> pd.DataFrame:
    table = table.assign(miss=np.abs(np.log(table["median"] / table["observed"]))).set_index(["pop", "year"])
    ours, rows = table[table["kind"] == scores.ENSEMBLE]["miss"], {}
    for key, part in table.groupby(["kind", "method"]):
        gap = (part["miss"] - ours).dropna()
        rows[key] = {
            "n": len(part),
            "log error": part["miss"].mean(),
            "SE": by_year_error(part["miss"]),
            "less ours": gap.mean(),
            "its SE": by_year_error(gap),
            "in 90%": part["covered"].mean(),
        }
    return pd.DataFrame(rows).T.sort_values("log error").round(3)


if __name__ == "__main__":
    for name, (first, last) in SCORED.items():
        table = hindcasts(name)
        for low, high in ((first, last), (last + 1, table["year"].max())):
            print(f"{low}-{high}", board(table[table["year"].between(low, high)]).to_string(), sep="\n")
    print(CAVEAT)
    for name in ("willamette", "skagit"):
        print(scores.record_of(hindcasts(name)).round(3).to_string(index=False))
