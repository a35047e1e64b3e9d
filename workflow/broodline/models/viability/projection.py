"""Falcy's projection of one population."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial

import numpy as np
import pandas as pd

from broodline.advice.future_productivity import Spell, Swings
from broodline.advice.tradeoff import synchrony
from broodline.draws import Draws, Posterior
from broodline.dynamics.projection import Recruitment
from broodline.futures.cohorts import Arrivals, Sample, Spawners
from broodline.futures.hatchery import Hatchery, HatcheryRecord, Today
from broodline.futures.productivity import Drift, Period, in_synchrony
from broodline.futures.scenarios import Scenario, multipliers
from broodline.models.viability.posterior import autocorrelation, parameters, residuals
from broodline.models.viability.reconstruction import Reconstruction
from broodline.project.files import seed_for
from broodline.tables.stock.fish_columns import values_of


def sample_of(
    run: Reconstruction,
    name: str,
    curve: str,
    posterior: Posterior,
    failure: float,
    period: Period = "long_run",
) -> Sample:
    """Errors go on from the last residual, with the model's own sigma and rho where it has a rho.

    Otherwise they take the variance and autocorrelation of each draw's residuals. Populations with the same
    draws and one seed share their good and bad years, which does not change the future of any one of them.
    """
    rows, broods = (table[table["pop"] == name] for table in (run.table, run.broods))
    alpha, beta, spread = parameters(posterior, list(run.table["pop"].unique()).index(name))
    errors = residuals(curve, alpha, beta, broods)
    if "rho" in posterior:
        rho = posterior["rho"]
    else:
        rho, spread = autocorrelation(errors, broods["year"].to_numpy()), errors.std(axis=1, ddof=1)
    zero, years = np.zeros(len(alpha)), broods["year"].to_numpy()
    swings, drift_sd = Swings(zero, spread * np.sqrt(1 - rho**2), rho, zero, errors[:, -1], zero), zero
    if period != "long_run":
        spell = Spell.of(period, years, errors)
        swings, drift_sd = spell.swings(years, errors, swings), spell.drift_sd
    draws = {"alpha": alpha, "beta": beta, **asdict(swings), "drift": zero, "drift_sd": drift_sd}
    draws["synchrony"] = zero + _synchrony(run, curve, posterior)
    return Sample(draws, partial(Future, run, rows, curve, failure), int(rows["year"].iloc[-1]))


def _synchrony(run: Reconstruction, curve: str, posterior: Posterior) -> Draws | float:
    """The correlation between populations' errors: as fitted, or else that of their residuals."""
    if "year_share" in posterior:
        return posterior["year_share"]
    series = {}
    for k, name in enumerate(run.table["pop"].unique()):
        alpha, beta, _ = (np.median(x, keepdims=True) for x in parameters(posterior, k))
        broods = run.broods[run.broods["pop"] == name]
        series[name] = pd.Series(residuals(curve, alpha, beta, broods)[0], broods["year"].to_numpy())
    return synchrony(pd.DataFrame(series))


def has_hatchery(rows: pd.DataFrame) -> bool:
    """Of one population's rows of the reconstruction."""
    return _hatchery_record(rows).is_running


def todays_hatchery(rows: pd.DataFrame) -> Today | None:
    return Today.of(_hatchery_record(rows), *_past_spawners(rows), _last_harvest_rate(rows))


def _past_spawners(rows: pd.DataFrame) -> tuple[Draws, Draws]:
    """(1, run): the spawners and their hatchery share, in the years that have a count."""
    counted = rows.dropna(subset="spawners")
    p_hos = values_of(counted, "p_HOS").fillna(0)
    return counted["spawners"].to_numpy(float)[None], p_hos.to_numpy(float)[None]


def _last_harvest_rate(rows: pd.DataFrame) -> float:
    """The reconstruction's rate counts the broodstock too, which a future takes apart from the catch."""
    fished = values_of(rows, "wild_return") - values_of(rows, "predation")
    taken = (values_of(rows, "broodstock") / fished).fillna(0)
    return float((rows["harvest_rate"] - taken).dropna().iloc[-1])


def _hatchery_record(rows: pd.DataFrame) -> HatcheryRecord:
    """Of the years that have a count. The reconstruction takes the shares that it filled in as known."""
    rows = rows.dropna(subset="spawners")
    broodstock = values_of(rows, "broodstock").fillna(0).to_numpy()
    return HatcheryRecord(np.ones(len(rows), bool), (values_of(rows, "p_HOS") > 0).to_numpy(), broodstock)


class Future:
    """A population's `Cohorts`. Each brood takes the age composition of a past one, picked at random."""

    def __init__(
        self,
        run: Reconstruction,
        rows: pd.DataFrame,
        curve: str,
        failure: float,
        draws: Posterior,
        scenarios: Sequence[Scenario],
        seed: int,
    ) -> None:
        name = str(rows["pop"].iloc[0]) if run.table["pop"].nunique() > 1 else ""
        self.rng, self.size = (
            np.random.default_rng(seed_for(seed, name) if name else seed),
            len(draws["alpha"]),
        )
        self.seed, self.synchrony = seed, draws["synchrony"]
        self.lags: Sequence[int] = list(run.ages)
        self.compositions, self.counts = run.compositions.T, rows["spawners"].tail(run.ages[-1])
        self.usual_rate = np.full(self.size, _last_harvest_rate(rows))
        ages = dict(zip(self.lags, self.compositions.mean(axis=1), strict=True))
        self.hatchery = Hatchery(_hatchery_record(rows), *_past_spawners(rows), scenarios, ages)
        self.scenarios = scenarios
        self.drift, self.next_year = Drift(draws, seed, name, self.synchrony), int(rows["year"].iloc[-1]) + 1
        self.recruitment = Recruitment(
            curve,
            draws["alpha"],
            draws["beta"],
            draws["sigma"],
            ar=draws["ar"],
            error=draws["error"],
            failure=failure,
        )

    def at_sea(self) -> list[Draws]:
        return []

    def unbred(self) -> list[Draws]:
        return [np.full(self.size, count) for count in self.counts]

    def arrive(self, returns: Draws) -> Arrivals:
        return Arrivals.alike(returns)

    def spawners(self, escaped: Draws, escaping: Draws, step: int) -> Spawners:
        return self.hatchery.spawners(escaped, escaping, self.next_year + step)

    def breed(self, spawners: Draws, step: int) -> Draws:
        year = self.next_year + step
        level, noise = self.drift.next_level(year), self.rng.standard_normal(self.size)
        if self.synchrony.any():
            shared = np.random.default_rng([self.seed, year, 3]).standard_normal(self.size)
            noise = in_synchrony(shared, noise, self.synchrony)
        if step < 0:
            total = self.recruitment.draw(spawners, noise, level)
        else:
            capacity = multipliers(self.scenarios, "capacity", year)
            productivity = multipliers(self.scenarios, "productivity", year)
            total = self.recruitment.draw(spawners, noise, level, capacity, productivity)
            self.hatchery.release(np.exp(self.recruitment.error + self.drift.drift))
        return (
            total * self.compositions[:, None, self.rng.integers(self.compositions.shape[1], size=self.size)]
        )
