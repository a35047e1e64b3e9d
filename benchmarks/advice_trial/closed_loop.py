"""Forty years of following the advice, with a new assessment every ten."""

from collections.abc import Callable
from copy import deepcopy
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.advice_trial.advice import Advice, advised, unguarded
from benchmarks.advice_trial.assessing import assessed
from benchmarks.advice_trial.simulated import SETTLING, River
from benchmarks.advice_trial.stock import Ricker
from broodline.project.layout import Folder

ALPHA, BETA = 5, 1e-5
WORLDS = {"steady": 5, "alpha falls to 2": 2, "alpha falls to 1.3": 1.3}  # over the first ten years
PAST, ROUNDS, YEARS, RIVERS = 35, 4, 10, 6
MOST_TAKEN, FORECAST_SD = 0.9, 0.3


def _by_rate(advice: Advice, forecast: float) -> float:
    return advice.rate


def _by_goal(advice: Advice, forecast: float) -> float:
    """It aims at the middle of the goal. With no goal, it takes the advised rate."""
    if np.isnan(advice.lower):
        return advice.rate
    aim = (advice.lower + advice.upper) / 2 if np.isfinite(advice.upper) else advice.lower
    return 1 - aim / forecast


POLICIES: dict[str, tuple[Callable[[Folder], Advice], Callable[[Advice, float], float]]] = {
    "U_MSY": (unguarded, _by_rate),
    "the advised rate": (advised, _by_rate),
    "the goal": (advised, _by_goal),
}


def _past(number: int) -> River:
    river = River(Ricker(ALPHA, BETA), 0.45, 0.5, 0.3, np.random.default_rng([99, number]))
    for _ in range(SETTLING + PAST):
        river.advance(river.rng.beta(11, 14))
    return river


def _pairs(river: River) -> pd.DataFrame:
    """The last five broods have counts, but are not yet back."""
    years = river.history()
    return pd.DataFrame(
        {"year": years["year"], "S_obs": years["spawners"], "recruits": years["recruits"][:-5]}
    ).round()


def _fish(river: River, world: str, rule: Callable[[float, Ricker], float]) -> None:
    """For one round. `rule` gives a rate from a forecast of the run and the true curve."""
    for _ in range(YEARS):
        shift = np.log(WORLDS[world] / ALPHA) * min((len(river.years) - SETTLING - PAST + 1) / 10, 1)
        rate = rule(river.run * river.rng.lognormal(0, FORECAST_SD), Ricker(ALPHA * np.exp(shift), BETA))
        river.advance(float(np.clip(np.nan_to_num(rate), 0, MOST_TAKEN)), shift)


def closed_loop(project: Path, cores: int) -> pd.DataFrame:
    """The catch, as a share of that of a manager who knows the curve, and the share of years under S_gen."""
    pasts = {f"river_{k}": _past(k) for k in range(RIVERS)}
    rivers = {
        (world, policy, name): deepcopy(x)
        for world in WORLDS
        for policy in (*POLICIES, "informed")
        for name, x in pasts.items()
    }
    managed = {key: f"loop_{k}" for k, key in enumerate(rivers) if key[1] in POLICIES}
    for round_ in range(ROUNDS):
        names = managed if round_ else {key: key[2] for key in managed}  # at first they share a past
        folders = assessed(
            project, f"loop_{round_}", {name: _pairs(rivers[key]) for key, name in names.items()}, cores
        )
        for key, river in rivers.items():
            if key in managed:
                read, rule = POLICIES[key[1]]
                advice = read(folders[names[key]])
                _fish(river, key[0], lambda forecast, _, a=advice, r=rule: r(a, forecast))  # type: ignore[misc]
            else:
                _fish(river, key[0], lambda forecast, curve: 1 - curve.s_msy / forecast)
    years = pd.concat(
        {key: river.history()[PAST:] for key, river in rivers.items()}, names=["world", "policy", "river"]
    )
    years["under"] = years["spawners"] < Ricker(ALPHA, BETA).s_gen
    means = years.groupby(["policy", "world"], sort=False)[["catch", "under"]].mean()
    catch, under = (means[name].unstack(sort=False).loc[:, list(WORLDS)] for name in means)
    cells = (catch / catch.loc["informed"]).map("{:.0%}".format) + " / " + under.map("{:.0%}".format)
    return cells.loc[list(POLICIES)]
