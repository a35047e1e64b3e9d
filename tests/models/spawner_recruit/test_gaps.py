"""Covariates with unmeasured years, against densities and integrals that are written apart."""

import numpy as np
import pandas as pd
import pytest
import stanli
from reference import estimated, gap_prior, standardised, with_holes
from scipy import stats
from scipy.special import logsumexp
from test_density import PRIORS, Paper
from test_pairs import error_covariance, pairs_table

from broodline.covariates.gaps import given_measured
from broodline.engines.choice import program_source
from broodline.models import family_named
from broodline.models.spawner_recruit.pairs.likelihood import integrated_likelihood
from broodline.models.spawner_recruit.pairs.series import pairs_definition
from broodline.models.spawner_recruit.pooled import pool as of_ages
from broodline.models.spawner_recruit.pooled_pairs import pool as of_pairs
from broodline.project import files
from stan_builds import mir_of
from stan_probe import density_gaps
from support import definition_of, fish_table


def test_gaps_have_the_moments_of_series_simulated_from_the_prior():
    series = np.array([-1.4, -1.1, -0.3, np.nan, np.nan, 0.9, 1.3, 0.6, 0.4, -0.2, np.nan])
    rng, n = np.random.default_rng(1), 400_000
    rho, sd = 2 * rng.beta(2, 2, n) - 1, np.sqrt(3 / rng.chisquare(3, n))
    level, log_weights, gaps = rng.normal(0, sd), np.zeros(n), []
    centre, spread = level, sd
    for value in series:
        if np.isnan(value):
            gaps.append(value := rng.normal(centre, spread))
        else:
            log_weights += stats.norm.logpdf(value, centre, spread)
        centre, spread = level + rho * (value - level), sd * np.sqrt(1 - rho**2)
    weights = np.exp(log_weights - log_weights.max())

    mean, covariance = given_measured(series)

    assert mean == pytest.approx(np.average(gaps, axis=1, weights=weights), abs=0.03)
    assert covariance == pytest.approx(np.cov(gaps, aweights=weights), abs=0.04)
    assert covariance[0, 1] > 0.1


@pytest.mark.parametrize("curved", [False, True])
def test_the_lone_stocks_density_is_that_of_the_equations(curved):
    fish, rng = fish_table(13), np.random.default_rng(2)
    heat, flow = with_holes(rng.normal(15, 2, 10), [0, 4, 5]), with_holes(rng.normal(50, 9, 10), [5, 9])
    definition = definition_of(
        fish, priors={**PRIORS, "age_shares": {"dist": "dirichlet", "weights": [3, 4, 5]}}
    )
    definition["covariates"] = estimated("flow", flow) | estimated("heat", heat, curved)
    paper = Paper(fish, (3, 4, 5), "ricker", "ar1", {})

    def unknown(draw):
        return draw["X_filled"][[5, 9], 0], draw["X_filled"][[0, 4, 5], 1]

    def log_density(draw):
        paper.X = [standardised(flow), standardised(heat)]
        mean_square = np.nanmean(paper.X[1] ** 2)
        paper.X[0][[5, 9]], paper.X[1][[0, 4, 5]] = unknown(draw)
        if curved:
            paper.X.append(paper.X[1] ** 2 - mean_square)
        return paper.log_density(draw) + gap_prior(flow, unknown(draw)[0]) + gap_prior(heat, unknown(draw)[1])

    def natural(draw):
        return np.hstack([paper.natural(draw), *unknown(draw)])

    assert np.ptp(density_gaps(family_named("spawner_recruit"), definition, natural, log_density)) < 1e-4


@pytest.mark.parametrize("curved", [False, True])
def test_a_pair_is_scored_over_every_value_that_its_covariate_could_have(curved):
    table, heat = pairs_table(12), with_holes(np.sin(np.arange(12) / 2), [4, 5, 6])
    model = {"recruitment": "ricker", "errors": "ar1", "priors": {}}
    definition = {**pairs_definition(table), **model, "covariates": estimated("heat", heat, curved)}
    spawners, gamma = table["S_obs"].to_numpy(), np.array([0.6, -0.3][: 1 + curved])
    draw = {"alpha": 4.0, "beta": 2e-4, "phi": 0.4, "sigma_process": 0.3, "gamma": gamma, "S": spawners}
    draw["year_effect"] = shared = np.cos(np.arange(12.0)) / 2  # as a pooled population has

    def design(middle):
        z = standardised(heat)
        mean_square = np.nanmean(z**2)
        z[[4, 5, 6]] = 1.2, middle, -0.1
        return np.column_stack([z, z**2 - mean_square])[:, : 1 + curved]

    def errors(middle):
        excess = np.log(table["recruits"].to_numpy() / spawners / 4) + 2e-4 * spawners
        return excess - shared - design(middle) @ gamma

    def score(middle):
        whole = {**draw, "X_filled": design(middle), "process_error": errors(middle)}
        return integrated_likelihood(definition, {k: np.array([x]) for k, x in whole.items()}, [5], False, 1)[
            0, 0
        ]

    grid, covariance, others = np.linspace(-5, 5, 101), error_covariance("ar1", draw, 12), np.arange(12) != 5
    prior = np.array([gap_prior(heat, np.array([1.2, x, -0.1])) for x in grid])
    joint = stats.multivariate_normal(cov=covariance).logpdf([errors(x) for x in grid])
    rest = stats.multivariate_normal(cov=covariance[others][:, others]).logpdf(errors(0)[others])
    expected = logsumexp(prior + joint) - logsumexp(prior) - rest

    assert [score(-1.0), score(2.0)] == pytest.approx([expected, expected], abs=1e-3)


@pytest.mark.parametrize(("variant", "held_out"), [("pooled", []), ("pooled_pairs", [3])])
def test_a_pools_density_is_that_of_known_covariates_times_the_prior_of_the_gaps(variant, held_out):
    """Both populations have ten broods, two years apart. The pair that is held out lacks a covariate."""
    rng, family = np.random.default_rng(1), family_named(f"spawner_recruit.{variant}")
    tables = {"a": fish_table(13, 1, 1980), "b": fish_table(13, 2, 1982)}
    if variant == "pooled_pairs":
        tables = {"a": pairs_table(10), "b": pairs_table(12, 2)[2:]}
    fish = pd.concat(tables, names=["pop"]).reset_index(0)
    ocean = with_holes(rng.normal(size=12), [1, 5, 6])
    heat = {"a": with_holes(rng.normal(size=10), [3, 4]), "b": with_holes(rng.normal(size=10), [0, 7])}
    own = {"by_population": {"a": [*heat["a"], np.nan, np.nan], "b": [np.nan, np.nan, *heat["b"]]}}
    definition = {
        "populations": of_pairs.population_data(fish) if held_out else of_ages.population_data(fish, {}, []),
        "covariates": {k: x | own for k, x in estimated("heat", [], True).items()} | estimated("sea", ocean),
        "recruitment": "ricker",
        "errors": "ar1",
        "priors": {},
        "slopes": "by_population",
    }

    def density(data, q):
        model = stanli.Model(mir=mir_of(program_source(family.program)), data=files.to_json(data))
        return model.log_prob_grad(np.r_[np.sin(np.arange(model.n_unconstrained - len(q))) / 4, q])[0]

    def difference(u):
        sea, rows = standardised(ocean), []
        sea[[1, 5, 6]] = u[4:]
        for z, unknown, years in zip(
            map(standardised, heat.values()), (u[:2], u[2:4]), (sea[:10], sea[2:]), strict=True
        ):
            mean_square, z[np.isnan(z)] = np.nanmean(z**2), unknown
            rows.append(np.column_stack([z, z**2 - mean_square, years]))
        unflagged = {k: x | {"estimated": False} for k, x in definition["covariates"].items()}
        known = family.stan_data(definition | {"covariates": unflagged}, held_out)
        known["X"] = np.delete(np.vstack(rows), held_out, axis=0)
        prior = gap_prior(heat["a"], u[:2]) + gap_prior(heat["b"], u[2:4]) + gap_prior(ocean, u[4:])
        return density(family.stan_data(definition, held_out), u) - density(known, []) - prior

    assert difference(rng.normal(size=7)) == pytest.approx(difference(rng.normal(size=7)), abs=1e-5)
