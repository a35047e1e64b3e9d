"""What one population's tidy table says by itself, with no model: wild fish, age at return and harvest."""

import numpy as np
import pandas as pd

from broodline.tables.stock.fish_columns import age_column, ages_in, values_of


def wild_shares(fish: pd.DataFrame) -> pd.Series:
    """Of each year's spawners, where the table gives it. A sample with no wild fish gets half of one."""
    wild, hatchery = values_of(fish, "n_W_obs"), values_of(fish, "n_H_obs").fillna(0)
    sampled = (wild.clip(lower=0.5) / (wild.clip(lower=0.5) + hatchery)).where(wild + hatchery > 0)
    return sampled.fillna(1 - values_of(fish, "p_HOS")).mask(values_of(fish, "fit_p_HOS") == 0, 1)


def mean_age(fish: pd.DataFrame) -> float:
    """Over the years with an age sample, each counting alike; NaN if there are none."""
    ages = ages_in(fish.columns)
    aged = fish[[age_column(age) for age in ages]].astype(float).fillna(0)
    return float((aged @ np.array(ages, float) / aged.sum(axis=1)).mean()) if ages else np.nan


def mean_harvest_rate(fish: pd.DataFrame) -> float:
    """NaN if the table does not show it. Recruits hold the catch, so pairs do."""
    spawners, catch = fish["S_obs"] * wild_shares(fish).fillna(1), values_of(fish, "catch")
    if (paired := values_of(fish, "recruits") > 0).any():
        return float(max(1 - spawners[paired].mean() / fish["recruits"][paired].mean(), 0))
    return float((catch / (catch + spawners)).fillna(values_of(fish, "F_rate")).mean())
