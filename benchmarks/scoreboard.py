"""Our forecasts beside the official ones, a year ahead: python -m benchmarks.scoreboard."""

import time
from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd

from broodline.advice.forecasting import scores, shared_errors
from broodline.models.returns.history import histories
from broodline.models.spawner_recruit.forecasting.history import saved_records
from broodline.pipeline.checking import check_study
from broodline.pipeline.retrieval import paths_of, retrieve
from broodline.project.settings import Settings, find_study
from broodline.project.study import load_study
from broodline.sources.catalog import named
from broodline.sources.store import Store

RIVERS = {1: "Wood", 2: "Nushagak", 3: "Igushik", 4: "Kvichak", 5: "Naknek", 7: "Egegik", 8: "Ugashik"}
# The Technical Advisory Committee's forecasts of 2005 to 2022, in thousands.
COLUMBIA = [254.1, 88.4, 78.5, 269.3, 298.9, 470.0, 198.4, 314.2, 141.4]
COLUMBIA += [227.0, 232.5, 188.8, 160.4, 166.7, 99.3, 81.7, 75.2, 122.9]
PRIZE = "salmon_prize_2025/Sockeye_International_2025_{}.csv"
CAVEAT = "But for the Salmon Prize, ours use today's revised returns, which the official forecasters lacked."


def table_of(name: str, **keys: object) -> pd.DataFrame:
    return pd.read_csv(Store(Settings.of_project()).obtain(named(name)).path, **keys)


def bristol(agency: int) -> pd.Series:
    """Fish by population and year, as are the others."""
    table = table_of(
        "bristol_bay/preseasonForecast.dat", sep=r"\s+", skiprows=5, header=None, usecols=[0, 2, 4, 7]
    )
    table = table[table[0] == agency]
    return 1000 * table.groupby([table[4].map(RIVERS), 2])[7].sum()


def fraser() -> pd.Series:
    table, study = table_of("fraser_sockeye/historical_fc.csv"), load_study(find_study("fraser_sockeye"))
    return table.groupby([table["popID"].map(dict(enumerate(study.get("populations"), 1))), "retyr"])[
        "fc"
    ].sum()


def columbia() -> pd.Series:
    return pd.Series({("Upriver_spring_Chinook", year): 1000 * x for year, x in enumerate(COLUMBIA, 2005)})


def prize(file: str = "AgencyForecasts", column: str = "Forecast") -> pd.Series:
    table = table_of(PRIZE.format(file), skiprows=4)
    names = table["Stock"].str.removesuffix(" River").replace({"All of Columbia": "Bonneville Lock & Dam"})
    return table.groupby([names, pd.Series(2025, table.index)])[column].sum()


SERIES: dict[str, tuple[str, int, int, Callable[[], pd.Series] | None]] = {
    "Bristol Bay, against the University of Washington": ("bristol_bay", 2000, 2019, lambda: bristol(1)),
    "Bristol Bay, against the Department": ("bristol_bay", 2000, 2009, lambda: bristol(2)),
    "Fraser": ("fraser_sockeye", 2009, 2020, fraser),
    "Columbia spring Chinook": ("columbia_spring", 2005, 2022, columbia),
    "Salmon Prize": ("salmon_prize_2025", 2025, 2025, prize),
    "Bristol Bay, later": ("bristol_bay", 2020, 9999, None),
    "Fraser, later": ("fraser_sockeye", 2021, 9999, None),
    "Willamette": ("willamette", 0, 9999, None),
    "Skagit": ("skagit", 0, 9999, None),
}


@cache
def records(name: str) -> dict[str, pd.DataFrame]:
    """Without the population model, which is refitted only for a study's last `hindcast_years`."""
    study = load_study(find_study(name))
    checked = check_study(study, paths_of(retrieve(study, Settings.of_project())))
    start = time.process_time()
    if study.family == "returns":
        found = shared_errors.records(histories(study.values, checked.data["fish"], {}))
    else:
        saved = saved_records(study, checked.data, checked.populations())
        found = {pop: pd.DataFrame(record).set_index("year") for pop, record in saved.items()}
    print(f"{name}: {(time.process_time() - start) / len(found):.2f} CPU seconds a stock")
    if name == "salmon_prize_2025":
        for (pop, year), run in prize("ObservedRuns", "Run").items():
            found[pop].loc[year, "observed"] = np.log(run)
    return found


def hindcasts(name: str, first: int, last: int, official: Callable[[], pd.Series] | None) -> pd.DataFrame:
    """Where there are official forecasts, only the stocks and years that have one."""
    theirs = official() if official else None
    parts = {
        pop: scores.hindcasts(record, None if theirs is None else theirs[pop].to_dict())
        for pop, record in records(name).items()
        if theirs is None or pop in theirs
    }
    table = pd.concat(parts, names=["pop"]).reset_index()
    table = table[table["year"].between(first, last)]
    return table if theirs is None else table.merge(table.query("kind == 'official'")[["pop", "year"]])


def by_year_error(values: pd.Series) -> float:
    """The standard error of a mean, where the stocks of a year err together. One year cannot show that."""
    sums = (values - values.mean()).groupby("year").sum()
    if len(sums) < 2:
        return float(values.sem())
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
            "percent error": 100 * (part["error"] / part["observed"]).abs().mean(),
            "in 90%": part["covered"].mean(),
        }
    return pd.DataFrame(rows).T.sort_values("log error").round(3)


if __name__ == "__main__":
    for title, series in SERIES.items():
        print(f"\n{title}", board(hindcasts(*series)).to_string(), sep="\n")
    print(CAVEAT)
