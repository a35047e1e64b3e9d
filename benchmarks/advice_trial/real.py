"""Every long real series in the mirror, as spawner-recruit pairs that are cut ten broods short.

A series needs known catches and ages, since its recruits are otherwise unknown. One that two sources hold is
taken from the longer.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.advice_trial.stock import HELD_BACK, Stock
from broodline.pipeline.checking import check_study
from broodline.pipeline.retrieval import paths_of, retrieve
from broodline.project.settings import Settings
from broodline.project.study import load_study
from broodline.project.text import slug
from broodline.tables.stock.fish_columns import age_column, ages_in, populations, values_of
from broodline.tables.stock.summaries import wild_shares

STUDIES = (
    "fraser_sockeye",
    "bristol_bay",
    "interior_columbia",
    "washington_steelhead",
    "chilkat",
    "fraser_pink",
    "skagit",
)
FEWEST_BROODS = 15  # before the cut


def _pairs(fish: pd.DataFrame, only_age: int) -> pd.DataFrame:
    """Each year's wild run is shared among its ages, and summed by brood."""
    fish = fish.set_index("year").reindex(range(fish["year"].min(), fish["year"].max() + 1))
    spawners = fish["S_obs"].fillna(values_of(fish, "index_weir"))
    wild = spawners * wild_shares(fish).astype(float).interpolate().fillna(1) + values_of(
        fish, "B_take_obs"
    ).fillna(0)
    run = (wild + values_of(fish, "catch")).fillna(wild / (1 - values_of(fish, "F_rate")))
    ages = ages_in(fish.columns) or [only_age]
    aged = (
        fish.reindex(columns=[age_column(age) for age in ages]).astype(float).set_axis(ages, axis=1).fillna(0)
    )
    shares = aged.div(aged.sum(axis=1), axis=0).where(aged.sum(axis=1) >= 10)
    shares = shares.fillna(shares.mean()).fillna(1)
    shares = shares.loc[:, shares.mean() >= 0.02]  # or a brood would wait years for a few old fish
    shares = shares.div(shares.sum(axis=1), axis=0)
    recruits = sum((run * shares[age]).shift(-age) for age in shares)
    return pd.DataFrame({"spawners": spawners, "recruits": recruits}).reset_index()


def _series(mirror: Path, root: Path) -> Iterator[tuple[str, str, pd.DataFrame]]:
    for name in STUDIES:
        study = load_study(root / "config" / "studies" / f"{name}.yaml")
        copies = retrieve(study, Settings(offline=True, mirrors=[str(mirror)]))
        for population, fish in populations(check_study(study, paths_of(copies)).data["fish"]).items():
            yield name, population or name, _pairs(fish, study.get("ages", [0])[0])
    coastal = pd.read_csv(mirror / "sockeye_ocean/master_brood_table_covar.csv")
    coastal = coastal[
        (coastal["Region"] != "Fraser River") & ~coastal["Region"].str.startswith("Bristol")
        | (coastal["Stock"] == "Togiak")
    ]
    for population, rows in coastal.groupby("Stock"):
        yield (
            "sockeye_ocean",
            str(population),
            rows.rename(columns={"BY": "year", "S": "spawners", "R": "recruits"}),
        )
    sample = pd.read_csv(mirror / "agency_tables/Sample_SR_data.csv")
    yield (
        "agency_tables",
        "Alaska's sample",
        sample.iloc[:, :3].set_axis(["year", "spawners", "recruits"], axis=1),
    )


def _later_alpha(pairs: pd.DataFrame) -> float:
    """From least squares on all the broods, in which those held back have a productivity of their own."""
    is_later, growth = (
        np.arange(len(pairs)) >= len(pairs) - HELD_BACK,
        np.log(pairs["recruits"] / pairs["spawners"]),
    )
    design = np.column_stack([is_later, ~is_later, -pairs["spawners"]])
    beta = max(np.linalg.lstsq(design, growth, rcond=None)[0][2], 0)
    return float(np.exp((growth + beta * pairs["spawners"])[is_later].mean()))


def real(root: Path) -> list[Stock]:
    mirror = next(
        Path(name) for name in Settings.of_project().mirrors if Path(name, "fraser_sockeye").is_dir()
    )
    found = []
    for source, name, rows in _series(mirror, root):
        pairs = rows[["year", "spawners", "recruits"]].round().query("spawners > 0 and recruits > 0")
        if len(pairs) >= FEWEST_BROODS + HELD_BACK:
            table = pairs[:-HELD_BACK].rename(columns={"spawners": "S_obs"})
            found.append(
                Stock(slug(name).partition("-")[0], source, table, pairs[-HELD_BACK:], _later_alpha(pairs))
            )
    return found
