"""Each option of the spawner-recruit model against a separate density, and its LOO against refits."""

from dataclasses import replace

import numpy as np
import pytest
from benchmarks.exact_loo import brute_force
from reference import (
    CASES,
    LIFE,
    PRIORS,
    SPREADS,
    Fish,
    case,
    lognormal,
    with_catches,
    with_hatchery,
    with_indices,
    with_repeats,
)
from scipy import stats
from scipy.special import logit

from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.futures.driver import follow
from broodline.futures.scenarios import Scenario
from broodline.models import family_named
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.inputs.stock import stock_of
from stan_probe import density_gaps
from support import definition_of, fish_table, published


class Alone(Fish):
    def steps(self, d):
        """Of the two random walks: that of the ages has one for each contrast among their logs."""
        contrasts = np.array([[1, -1, 0] / np.sqrt(2), [1, 1, -2] / np.sqrt(6)])
        drift = (
            np.diff(np.log(d["brood_shares"]) @ contrasts.T, axis=0).ravel() if "brood_shares" in d else []
        )
        return np.diff(d.get("walk", [])), drift

    def natural(self, d):
        own = [d["alpha"], 1 / d["beta"], d["phi"], d["age_shares"][:-1], logit(d.get("kelt_survival", []))]
        return np.hstack([super().natural(d), *own, *(d.get(name, []) for name in SPREADS), *self.steps(d)])

    def log_density(self, d):
        lp = super().log_density(d) + sum(lognormal(d[name], *SPREADS[name]) for name in SPREADS if name in d)
        lp += lognormal(d["alpha"], 3, 1.2) + lognormal(
            1 / d["beta"], stats.gmean(self.fish["S_obs"].dropna()), 2
        )
        lp += stats.beta.logpdf((1 + d["phi"]) / 2, 2, 2)
        lp += stats.norm.logpdf(logit(d.get("kelt_survival", [])), -1.5, 1.5).sum()
        for steps, name in zip(self.steps(d), ("sigma_walk", "sigma_age_drift"), strict=True):
            lp += stats.norm.logpdf(steps, 0, d.get(name, 1)).sum()
        parents, sigma, phi = self.parents(d), d["sigma_process"], d["phi"]
        w = np.log(d["R"] / (d["alpha"] * parents)) + d["beta"] * parents - d.get("walk", 0)
        return (
            lp
            + stats.norm.logpdf(w[0], 0, sigma / np.sqrt(1 - phi**2))
            + stats.norm.logpdf(w[1:], phi * w[:-1], sigma).sum()
        )


def defined(name, **changes):
    fish, options = case(name, **changes)
    definition = definition_of(fish, priors=PRIORS, **options)
    return definition, Alone(fish, options, stock_of(definition).harvest)


@pytest.mark.parametrize("name", CASES)
def test_stan_density_is_the_equations(name):
    definition, model = defined(name)
    gaps = density_gaps(
        family_named("spawner_recruit"), definition, model.natural, model.log_density, points=3
    )
    assert np.ptp(gaps) < 1e-3


@pytest.mark.parametrize("name", CASES)
def test_integrated_loo_is_what_refitting_gives(fitter, name):
    """For the last point but two of each kind and series."""
    definition, _ = defined(name)
    quick = replace(fitter, sampler=Sampler(chains=2, draws=1000, adapt_delta=0.9, retries=0))
    points, _ = quick.cross_validate(definition, quick.fit(definition, 1), 1, refits=False)
    chosen = stock_of(definition).points().groupby(["kind", "series"]).nth(-3).index
    exact, errors = brute_force(quick, definition, chosen, 0)
    assert (np.abs(points["elpd"][chosen] - exact) < 0.25 + 3 * errors).all()


def test_a_fall_in_productivity_is_recovered_and_carried_forward(fitter):
    fall = np.interp(np.arange(50), [15, 35], [0, -1])
    fish = fish_table(50, effect=fall, phi=0, sigma_process=0.25, alpha=5).assign(tau_S_obs=0.15)
    medians = {}
    for productivity in ("constant", "random_walk"):
        definition = definition_of(fish, errors="independent", productivity=productivity)
        draws = flatten(fitter.refit(definition, 1).groups["posterior"])
        spawners = follow([sample_of(definition, draws, {})], [Scenario()], 15, 1).spawners[-1]
        medians[productivity] = np.median(spawners)
    lower, upper = np.quantile(curve_of(definition, draws, recent=True).alpha, [0.025, 0.975])
    assert lower < 5 / np.e < upper < 5 / np.sqrt(np.e)
    lower, upper = np.quantile(draws["walk"][:, -8] - draws["walk"][:, 5], [0.025, 0.975])
    assert lower < -1 < upper < 0
    settled = 4000 * np.log(5 / np.e)  # the true capacity after the fall
    assert abs(medians["random_walk"] - settled) < abs(medians["constant"] - settled)


def test_options_that_change_nothing_leave_the_model_as_it_was():
    fish, data = fish_table(harvest_rate=0.3), family_named("spawner_recruit").stan_data
    same = definition_of(fish.assign(n_repeat_obs=0), selectivity={"3": 1, "4": 1}, hatchery_success=1)
    np.testing.assert_equal(data(same), data(definition_of(fish)))


def test_a_run_that_is_a_sum_is_not_counted_twice():
    fish = fish_table().assign(catch=500.0, cv_catch=0.1, cv_run=0.2)
    stock = stock_of(definition_of(fish.assign(run=fish["S_obs"] + 500)))
    cv = np.sqrt((0.2 * (fish["S_obs"] + 500)) ** 2 - 50**2) / fish["S_obs"]
    assert not stock.harvest.run_sd.any()
    np.testing.assert_allclose(stock.known_sd, np.sqrt(np.log1p(cv**2)))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "chilkat",
            {
                "alpha": (2.9, 0.5),
                "q": ([1.6, 0.74], 0.08),
                "S_MSY": (83_400, 12_500),
                "mean": (96_300, 14_400),
            },
        ),
        ("fraser_pink", {"S_gen": (1.72e6, 0.258e6), "S_MSY_80": (4.6e6, 0.69e6), "U_MSY": (0.56, 0.04)}),
    ],
)
def test_the_agencies_figures(mirror, fitter, name, expected):
    definition = published(name, mirror).models[0].definition
    fit = fitter.fit(definition, 1)
    draws = flatten(fit.groups["posterior"])
    draws |= {
        **curve_of(definition, draws).points(),
        "mean": curve_of(definition, draws, True).points()["S_MSY"],
    }
    assert not fit.faults
    for quantity, (value, tolerance) in expected.items():
        assert np.median(draws[quantity], axis=0) == pytest.approx(value, abs=tolerance), quantity


def test_every_option_at_once_reaches_a_report(project):
    fish = with_hatchery(with_indices(with_catches(with_repeats(fish_table(16)))))
    names = {
        "index_weir": "Weir",
        "cv_index_weir": "Weir CV",
        "index_air": "Air",
        "n_repeat_obs": "n_age6K_obs",
    }
    project.study(
        table=fish.rename(columns=names),
        indices={"weir": {"column": "Weir", "cv": "Weir CV"}, "air": {"column": "Air"}},
        **{**LIFE, "productivity": "random_walk", "age_drift": True, "overdispersed_ages": True},
        hindcast_years=1,
        goal={"period": "recent"},
        viability={"years": 20, "draws": 50, "runs": 4},
        scenarios={"ramp": {"harvest_rule": {"rate": 0.5, "ramp": [1000, 5000]}}},
        published={"q[weir]": {"median": 0.7, "lower": 0.4}, "S_gen": {"median": 1}},
    )
    project.configure(sampler={"chains": 2, "adapt_delta": 0.95})
    project.run()
    assert {"q[air]", "sigma_index[air]", "sigma_walk", "kelt_survival"} <= set(
        project.table("parameters")["parameter"]
    )
    assert list(project.table("replication")["agrees"]) == [True, False]
    assert "repeats" in set(project.table("forecast")["quantity"])
    assert "S_MSY_recent" in set(project.table("reference_points")["quantity"])
    assert np.isfinite(project.table("hindcasts")["crps"]).all() and len(project.table("viability")) == 3
