"""Summaries of a fit, and whether it can be trusted."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtr

from broodline.draws import Draws
from broodline.engines.base import Sampler

INTERVAL = (0.025, 0.5, 0.975)


@dataclass(frozen=True)
class Limits:
    """What a fit must reach to count as converged."""

    rhat: float = 1.01
    ess: float = 400
    divergent_share: float = 0.001


class Mixing(NamedTuple):
    """Each has a value for each quantity."""

    mean: Draws
    mcse_mean: Draws
    r_hat: Draws
    ess_bulk: Draws


def diagnose(draws: Draws) -> Mixing:
    """Split R-hat, bulk ESS (Vehtari et al. 2021) and Monte Carlo errors of (chain, draw, quantity).

    R-hat needs two chains. Both it and ESS are NaN for a quantity that is constant or not finite.
    """
    from arviz_stats.base import array_stats

    axes = {"chain_axis": 0, "draw_axis": 1}
    with np.errstate(all="ignore"):
        usable = np.isfinite(draws).all(axis=(0, 1)) & (np.ptp(draws, axis=(0, 1)) > 0)
        r_hat, ess = np.where(
            usable, [array_stats.rhat(draws, **axes), array_stats.ess(draws, **axes)], np.nan
        )
        ess_of_mean = array_stats.ess(draws, method="identity", **axes)  # of whole chains, as in Stan
        mcse_mean = draws.std(axis=(0, 1), ddof=1) / np.sqrt(ess_of_mean)
        return Mixing(draws.mean(axis=(0, 1)), mcse_mean, r_hat, ess)


def summarise(posterior: xr.Dataset, names: Iterable[str]) -> pd.DataFrame:
    """A row for each scalar, named as in gamma[npgo]. `p_other_sign` is its smaller tail about zero."""
    labels, columns = [], []
    for name in (name for name in names if name in posterior):
        variable = posterior[name]
        for index in product(*(variable[dim].to_numpy() for dim in variable.dims[2:])):
            labels.append(f"{name}[{','.join(map(str, index))}]" if index else name)
        columns.append(variable.to_numpy().reshape(*variable.shape[:2], -1))
    draws = np.empty((len(labels), *columns[0].shape[:2]))
    np.concatenate([np.moveaxis(column, 2, 0) for column in columns], out=draws)
    lower, median, upper = np.quantile(draws, INTERVAL, axis=(1, 2))
    positive = (draws > 0).mean(axis=(1, 2))
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        # A few thousand draws cannot resolve a far tail, so a normal's tail is the floor.
        normal_tail = ndtr(-np.abs(draws.mean(axis=(1, 2))) / draws.std(axis=(1, 2)))
    tail = np.maximum(np.minimum(positive, 1 - positive), normal_tail)
    mixing = diagnose(np.moveaxis(draws, 0, 2))
    values = {"lower": lower, "median": median, "upper": upper, "rhat": mixing.r_hat, "ess": mixing.ess_bulk}
    return pd.DataFrame({**values, "p_other_sign": tail}, index=pd.Index(labels, name="parameter"))


@dataclass(frozen=True)
class Health:
    rhat_max: float
    ess_min: float
    divergences: int
    draws: int

    @classmethod
    def of(cls, summary: pd.DataFrame, diverging: xr.DataArray) -> "Health":
        """A diagnostic that could not be computed counts as failed."""
        rhat, ess = summary["rhat"].fillna(np.inf).max(), summary["ess"].fillna(0).min()
        return cls(float(rhat), float(ess), int(diverging.sum()), diverging.size)

    def faults(self, limits: Limits) -> list[str]:
        checks = {
            f"R-hat {self.rhat_max:.3f} is over {limits.rhat}": self.rhat_max > limits.rhat,
            f"bulk ESS {self.ess_min:.0f} is under {limits.ess:.0f}": self.ess_min < limits.ess,
            f"{self.divergences} of {self.draws} draws diverged": self.diverged(limits),
        }
        return [fault for fault, failed in checks.items() if failed]

    def diverged(self, limits: Limits) -> bool:
        return self.divergences > limits.divergent_share * self.draws

    def shortfall(self, limits: Limits) -> float:
        """About how many times as long the chains must be: ESS and 1 / (R-hat - 1) grow with length."""
        by_rhat = (self.rhat_max - 1) / max(limits.rhat - 1, 1e-9)
        return max(1.25, by_rhat, 1.15 * limits.ess / max(self.ess_min, 1))

    def stricter(self, sampler: Sampler, limits: Limits) -> Sampler:
        """Smaller steps against divergences, and longer chains against poor mixing."""
        sampler = replace(sampler, warmup=int(1.5 * sampler.warmup))
        if self.diverged(limits):
            delta = 1 - (1 - sampler.adapt_delta) / 5
            sampler = replace(sampler, adapt_delta=delta, max_treedepth=sampler.max_treedepth + 1)
        if self.rhat_max > limits.rhat or self.ess_min < limits.ess:
            sampler = replace(sampler, draws=2 * sampler.draws)
        return sampler
