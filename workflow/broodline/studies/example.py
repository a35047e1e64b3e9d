"""A simulated river and stock, written in the formats of the Willamette's, with one true flow effect."""

import numpy as np
import pandas as pd

from broodline.covariates.windows import Window
from broodline.dynamics.recruitment import capacity
from broodline.models.spawner_recruit import simulate as stock
from broodline.project.files import Json
from broodline.sources.formats import SIMULATED_GAUGE
from broodline.sources.series import Series
from broodline.studies.willamette import tidy as tidy

SEED = 1
YEARS = range(1998, 2020)
TRUTH = stock.Truth(
    alpha=3.0,
    beta=1 / 9000,
    phi=0.2,
    sigma_process=0.3,
    sigma_obs=0.12,
    ages=(3, 4, 5, 6),
    age_shares=(0.08, 0.47, 0.38, 0.07),
    age_precision=25,
)
CAUSE, GAMMA = "smolt2_feb_apr_max", -0.6
CAUSE_WINDOW = Window("max", "02-01", "04-30", lag=2, mean_days=7, round=0)
HARVEST_RATE = 0.15


def river(years: range, rng: np.random.Generator) -> Series:
    """Daily flow of a rain-fed river: a winter peak, wet and dry years, and storms that recede."""
    days = np.arange(np.datetime64(f"{years[0] - 1}-01-01"), np.datetime64(f"{years[-1] + 1}-01-01"))
    season = np.cos(2 * np.pi * ((days - days.astype("datetime64[Y]")).astype(int) - 25) / 365.25)
    water_year = (days + np.timedelta64(92, "D")).astype("datetime64[Y]").astype(int)
    wetness = rng.normal(0, 0.2, np.ptp(water_year) + 1)[water_year - water_year[0]]
    weather = np.convolve(rng.normal(0, 0.07, len(days)), 0.96 ** np.arange(120))[: len(days)]
    flow = 17_000 * np.exp(0.8 * season + (wetness + weather) * (0.75 + 0.35 * season))
    return Series.of("simulated river", days, flow.round(), "D", "ft3/s")


def _draw() -> tuple[Series, pd.DataFrame, np.ndarray]:
    rng = np.random.default_rng(SEED)
    flow = river(YEARS, rng)
    cause = np.array([CAUSE_WINDOW.value(flow, year) for year in YEARS[: -TRUTH.ages[0]]])
    effect = GAMMA * (cause - cause.mean()) / cause.std(ddof=1)
    early = 14_000 * rng.lognormal(0, 0.4, (TRUTH.ages[-1], 1)) * np.array(TRUTH.age_shares)
    n_aged = rng.integers(200, 600, len(YEARS)) * (np.arange(len(YEARS)) >= 2)
    return flow, *stock.simulate(TRUTH, YEARS, effect, early, n_aged, rng, HARVEST_RATE)


def simulate() -> dict[str, str]:
    flow, fish, spawners = _draw()
    site, column = SIMULATED_GAUGE.site, "0_00060_00003"
    header = [
        "# SIMULATED daily flows: no real river",
        f"agency_cd\tsite_no\tdatetime\t{column}\t{column}_cd",
        "5s\t15s\t20d\t14n\t10s",
    ]
    days = [
        f"SIM\t{site}\t{day}\t{value:.0f}\tA" for day, value in zip(flow.times(), flow.values, strict=True)
    ]
    catch = spawners * HARVEST_RATE / (1 - HARVEST_RATE)
    tables = {
        "escapement": pd.DataFrame(
            {"group": "total", "year": YEARS, "unmarked": fish["S_obs"].round().astype(int)}
        ),
        "ages": pd.DataFrame(
            {"year": YEARS, **{f"age_{age}": fish[f"n_age{age}_obs"] for age in TRUTH.ages}}
        ),
        "harvest": pd.DataFrame({"year": YEARS, "harvest": catch.round().astype(int)}),
    }
    texts = {
        f"simulated/example/{name}.csv": table.to_csv(index=False, lineterminator="\n")
        for name, table in tables.items()
    }
    return {**texts, "simulated/example/river.rdb": "\n".join([*header, *days, ""])}


def truth() -> Json:
    """True values by their names in parameters.csv, and `S`, the true spawners."""
    return {
        "alpha": TRUTH.alpha,
        "K": float(capacity("ricker", np.array(TRUTH.alpha), np.array(TRUTH.beta))),
        f"gamma[{CAUSE}]": GAMMA,
        **{name: getattr(TRUTH, name) for name in ("phi", "sigma_process", "sigma_obs", "age_precision")},
        **{f"age_shares[{age}]": share for age, share in zip(TRUTH.ages, TRUTH.age_shares, strict=True)},
        "S": _draw()[2],
    }
