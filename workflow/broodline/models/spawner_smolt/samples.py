"""A fit's populations, as the driver of futures takes them."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from broodline.advice.future_productivity import Spell, Swings
from broodline.covariates.build import Covariate
from broodline.draws import Draws, Posterior
from broodline.futures.cohorts import Sample
from broodline.futures.driver import drive
from broodline.futures.hatchery import RECENT, SIZED_BY
from broodline.futures.productivity import Period
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_smolt.basin import basin_of
from broodline.models.spawner_smolt.forecast import Future
from broodline.models.spawner_smolt.history import STAGES, History, Stage, hatchery_record
from broodline.outputs.analysis import Analysis

FEWEST_BROODS = 3  # a population with fewer has no productivity of its own to keep


def histories_of(analysis: Analysis, model: str) -> dict[str, History]:
    """By population."""
    definition, draws = analysis.definition(model), analysis.posterior(model)
    basin = basin_of(definition)
    return {name: History(definition, basin, draws, pop) for pop, name in enumerate(basin.pops)}


def sample_of(
    history: History, covariates: dict[str, Covariate], period: Period = "long_run", failure: float = 0.0
) -> Sample:
    """By default the model goes on as it was fitted. Fewer spawners than `failure` have no smolts."""
    spell = None
    if period != "long_run" and len(history.brood_years) >= FEWEST_BROODS:
        spell = Spell.of(period, history.brood_years, history.departures())
    zero, fitted = np.zeros(history.size), history.draws
    draws: Posterior = {
        **_latest_fish(history),
        **{key: x for stage in STAGES for key, x in _survival(history, stage, spell).items()},
        **{key: x for key, x in fitted.items() if key in ("gamma", "sigma_p", "R_p")},
        "age_shares": history.age_shares,
        "eggs_each": history.eggs_each,
        "egg_limits": history.egg_limits[:, -history.basin.ages[0] :],
        "level": zero,
        "drift": zero,
        "drift_sd": spell.drift_sd if spell else zero,
        "in_spell": spell.applies.astype(float) if spell else zero,
    }
    start = partial(
        Future,
        history.definition,
        history.basin,
        history.basin.pops[history.pop],
        covariates,
        spell.years.tolist() if spell else (),
        failure,
    )
    return Sample(draws, start, int(history.years[-1]))


def wild_spawners(
    samples: Mapping[str, Sample], scenario: Scenario, years: int, seed: int
) -> dict[tuple[str, int], Draws]:
    """By population and year. The population "" is their total, for the years after all the data."""
    found: dict[str, dict[int, Draws]] = {name: {} for name in [*samples, ""]}
    for year, outcomes in drive(samples, [scenario], years, seed):
        for name, outcome in outcomes.items():
            found[name][year] = outcome.wild[0]
        if len(outcomes) == len(samples):
            found[""][year] = np.sum([outcome.wild[0] for outcome in outcomes.values()], axis=0)
    return {(name, year): fish for name, by_year in found.items() for year, fish in by_year.items()}


def has_hatchery(history: History) -> bool:
    return hatchery_record(history.table).is_running


def _latest_fish(history: History) -> Posterior:
    """A series that is shorter than a generation has its first year repeated, and no earlier fish at sea."""
    basin, last = history.basin, len(history.rows) - 1
    unbred = np.maximum(np.arange(last + 1 - basin.ages[0], last + 1), 0)
    n_at_sea = basin.ages[-1] - basin.ages[0]
    adults = np.pad(history.adults, ((0, 0), (n_at_sea, 0), (0, 0)))
    return {
        "S": history.spawners[:, -SIZED_BY:],
        "p_HOS": history.p_hos[:, -SIZED_BY:],
        "usual_rate": history.harvest_rates[:, -RECENT:].mean(axis=1),
        "at_sea": adults[:, adults.shape[1] - n_at_sea :],
        "unbred": history.parents[:, unbred],
        "unbred_ages": history.draws["q"][:, history.rows[unbred]],
        "smolts": history.smolts[:, unbred],
    }


def _survival(history: History, stage: Stage, spell: Spell | None) -> Posterior:
    """The level of a survival's logit and the swings about it: those that are shared, and its own."""
    draws, zero = history.draws, np.zeros(history.size)
    years, effects = history.year_effects(stage)
    shared = Swings(zero, draws[f"sigma_year_{stage}"], draws[f"rho_{stage}"], zero, effects[:, -1], zero)
    own = Swings(zero, draws[f"sigma_{stage}"], zero, zero, zero, zero)
    if spell:
        shared = spell.swings(years, effects, shared)
        own = spell.swings(history.brood_years, history.own_errors(stage), own)
    found: dict[str, Draws] = {
        "usual": history.usual_logit(stage),
        "shift": shared.level + own.level,
        "year": effects - shared.level[:, None],
        "rho": shared.ar,
        "sigma_year": shared.sigma,
        "sigma": own.sigma,
    }
    return {f"{name}_{stage}": values for name, values in found.items()}
