"""stan/plain/spawner_recruit.stan, which the manual prints, against the program that Broodline runs."""

from dataclasses import replace

import numpy as np
import pytest
import stanli
from arviz_stats.base import array_stats

from broodline.engines.base import Sampler
from broodline.engines.choice import program_source
from broodline.models import family_named
from broodline.project import files
from stan_probe import density_gaps
from support import ROOT, definition_of, fish_table

PLAIN = program_source("plain/spawner_recruit")
YEARS = 16
SHARED = ("alpha", "beta", "gamma", "phi", "sigma_process", "sigma_obs", "age_shares", "age_precision")
MOST_ERRORS = 4  # Monte Carlo standard errors, between two estimates of one quantile
LEAST_ESS = 400  # or the errors would be wide enough to hide a fault


def stock(ages, age_shares):
    """A fished stock and a covariate. One year has no count, and another has no age sample."""
    rng = np.random.default_rng(1)
    flow, rates = rng.normal(50, 9, YEARS), rng.uniform(0.3, 0.5, YEARS)
    fish = fish_table(
        YEARS, effect=(50 - flow) / 30, harvest_rate=0.4, ages=ages, age_shares=age_shares, sigma_obs=0.3
    )
    fish.loc[5, "S_obs"] = np.nan
    fish.loc[2, fish.columns.str.startswith("n_age")] = 0
    return fish.assign(F_rate=rates), flow[: YEARS - ages[0]]


def plain_model(source, fish, flow, ages):
    """Its data come straight from the table, through none of Broodline's preparation."""
    counts = fish["S_obs"].dropna()
    data = {
        "n_years": len(fish),
        "n_ages": len(ages),
        "ages": ages,
        "n_counts": len(counts),
        "counted": counts.index.to_numpy() + 1,
        "S_obs": counts.to_numpy(),
        "n_age_obs": fish[[f"n_age{age}_obs" for age in ages]].to_numpy(int),
        "F_rate": fish["F_rate"].to_numpy(),
        "n_covariates": 1,
        "X": ((flow - flow.mean()) / flow.std(ddof=1))[:, None],
    }
    return stanli.Model(stan_code=source, data=files.to_json(data))


def gaps_from(source):
    """With two ages, a brood's fish at sea are all of one age, so the two programs have the same unknowns."""
    ages = (3, 5)
    fish, flow = stock(ages, (0.4, 0.6))
    plain = plain_model(source, fish, flow, ages)

    def position(draw):
        young = draw["N"][ages[0] :, 0] / draw["R"]
        values = {name: draw[name] for name in SHARED if name != "beta"}
        values["log_beta"] = np.log(draw["beta"])
        values["w"] = draw["process_error"]
        values["p"] = np.column_stack([young, 1 - young])
        values["log_early_returns"] = np.log(draw["N"][np.arange(YEARS)[:, None] < ages])
        return plain.unconstrain(files.to_json(values))

    return density_gaps(
        family_named("spawner_recruit"),
        definition_of(fish, covariates={"flow": flow}),
        position,
        lambda draw: plain.log_prob_grad(position(draw))[0],
    )


def test_the_two_log_densities_differ_by_a_constant():
    assert np.ptp(gaps_from(PLAIN)) < 1e-4


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("(1 - F_rate[t])", "(1 - 0.99 * F_rate[t])"), ("lognormal(log(3), 1.2)", "lognormal(log(3), 1.1)")],
)
def test_a_small_fault_in_an_equation_or_a_prior_shows_in_the_densities(right, wrong):
    assert np.ptp(gaps_from(PLAIN.replace(right, wrong))) > 1e-3


def columns(draws):
    """The parameters, and every year's spawners and recruits, as (quantity, chain, draw)."""
    return np.dstack([draws[name] for name in (*SHARED, "S", "R")]).transpose(2, 0, 1)


def errors_apart(first, second):
    """How far the two put each quantity's 10%, 50% and 90% points apart, in Monte Carlo standard errors."""
    apart = []
    for chance in (0.1, 0.5, 0.9):
        points = [np.quantile(draws, chance, axis=(1, 2)) for draws in (first, second)]
        errors = [array_stats.mcse(draws, method="quantile", prob=chance) for draws in (first, second)]
        apart.append(np.abs(points[0] - points[1]) / np.hypot(*errors))
    return np.array(apart)


def test_the_two_programs_give_the_same_posterior(fitter):
    ages = (3, 4, 5)
    fish, flow = stock(ages, (0.25, 0.5, 0.25))
    sampled = plain_model(PLAIN, fish, flow, ages).sample(
        chains=2, warmup=500, samples=2000, delta=0.9, seed=1, refresh=0, parallel_chains=1
    )
    plain = columns({name: sampled.draws(name) for name in sampled.variables})

    def posterior(table):
        longer = replace(fitter, sampler=Sampler(chains=2, draws=2000, retries=0))
        return columns(longer.fit(definition_of(table, covariates={"flow": flow}), 1).groups["posterior"])

    full = posterior(fish)
    assert min(array_stats.ess(plain).min(), array_stats.ess(full).min()) > LEAST_ESS
    assert errors_apart(plain, full).max() < MOST_ERRORS
    # The check can fail: a program that took a tenth too little harvest would not pass.
    assert errors_apart(plain, posterior(fish.assign(F_rate=0.9 * fish["F_rate"]))).max() > MOST_ERRORS


def test_the_manual_prints_the_program_whole():
    assert f"```stan\n{PLAIN}```\n" in (ROOT / "docs/plain-program.md").read_text("utf-8")
