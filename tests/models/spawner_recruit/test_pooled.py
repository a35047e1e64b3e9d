"""The pooled model against a separate density, its shared futures, and a table's way to the reports."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from benchmarks import fishery
from reference import (
    PRIORS,
    SPREADS,
    Fish,
    case,
    check_beta,
    expected_recruits,
    lag_parts,
    lag_prior,
    lognormal,
    sd_of,
    with_latents,
)
from scipy import stats
from scipy.special import logit, softmax

import broodline
from broodline.advice.joint_risk import at_least
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.futures.driver import follow
from broodline.futures.extinction import Criteria, lost_by_step
from broodline.futures.scenarios import Scenario
from broodline.models import family_named
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.pooled.pool import Pool, population_data
from broodline.models.spawner_recruit.pooled.posterior import population_draws
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from stan_probe import density_gaps
from support import fish_table, fitter_for, published

FAMILY = family_named("spawner_recruit.pooled")
MODEL = ("recruitment", "errors", "covariates", "priors")
CONTRASTS = np.array([[1, -1, 0] / np.sqrt(2), [1, 1, -2] / np.sqrt(6)])
COMMON = {
    "mean_alpha": (3, 1.2),
    "mean_sigma_process": (0.5, 0.6),
    "mean_sigma_obs": (0.2, 0.7),
    "sigma_year": (0.35, 0.7),
    "sigma_age_year": (0.3, 0.7),
    "sigma_group_year": (0.2, 0.7),
    "spread_gamma": (0.1, 0.7),
    "spread_capacity": (0.8, 0.7),
    **{f"spread_{name}": (0.3, 0.7) for name in ("alpha", "process", "obs", "ages", "kelt")},
    **{name: SPREADS[name] for name in ("age_precision", "sigma_kelt")},
}


def defined(tables, options, errors="independent", covariates=None):
    own = population_data(pd.concat(tables, names=["pop"]).reset_index(0), options, [])
    used = {name: {"values": list(x), "known_after": 1} for name, x in (covariates or {}).items()}
    return {
        "populations": own,
        "recruitment": "beverton_holt",
        "errors": errors,
        "covariates": used,
        "priors": PRIORS,
    }


@pytest.mark.parametrize(
    ("name", "errors", "curve"),
    [
        ("repeats", "independent", "beverton_holt"),
        ("life", "ar1", "larkin"),
        ("repeats", "ar1", "hockey_stick"),
        ("indices", "independent", "beverton_holt"),
    ],
)
def test_stan_density_is_the_equations(name, errors, curve):
    """The series start in 2000 and 2003, and have areas of 2 and 5 at last."""
    (first, options), (second, _) = case(name, 9), case(name, 10, seed=2)
    tables = {"a": first.assign(A=2.0), "b": second.assign(year=second["year"] + 3, A=[3.0] * 3 + [5.0] * 7)}
    x = np.random.default_rng(1).normal(size=10)
    definition = defined(tables, options, errors, {"x": x}) | {"recruitment": curve}
    assert np.ptp(gaps(definition, tables, options, x)) < 1e-3


@pytest.mark.parametrize("name", ["walk", "life"], ids=["plain", "by class"])
def test_a_shared_catch_is_the_sum_of_what_one_rate_takes(name):
    """One year had no fishery and one has no figure. Stock b is less vulnerable and misses three counts."""
    options = case(name)[1] if name == "life" else {}
    tables = {
        k: case(name, 11, seed)[0].drop(columns=["catch", "cv_catch"], errors="ignore").assign(A=area)
        for k, seed, area in (("a", 1, 2.0), ("b", 2, 5.0))
    }
    tables["b"].loc[[0, 4, 5], "S_obs"] = np.nan
    catch, x = np.array([3000, 2500, np.nan, 0, *range(1000, 4500, 500)]), np.arange(8.0) ** 2
    fish = pd.concat({k: rows.assign(catch=catch, cv_catch=0.1) for k, rows in tables.items()}, names=["pop"])
    definition = fishery.defined(
        fish.reset_index(0).reset_index(drop=True), vulnerability={"b": 0.6}, **options
    )
    definition |= {key: defined(tables, options, "ar1", {"x": x})[key] for key in MODEL}
    assert np.ptp(gaps(definition, tables, options, x, catch, {"a": 1, "b": 0.6})) < 1e-3
    assert np.ptp(gaps(definition, tables, options, x, catch * 1.1, {"a": 1, "b": 0.6})) > 0.1


def test_slopes_vary_about_their_groups_mean_and_each_group_has_its_own_years():
    (first, options), (second, _) = case("repeats", 9), case("repeats", 9, seed=2)
    tables = {"a": first.assign(A=2.0, group="south"), "b": second.assign(A=5.0, group="north")}
    x = np.arange(6.0) ** 2
    definition = defined(tables, options, "ar1", {"x": x}) | {"slopes": "by_population"}
    assert np.ptp(gaps(definition, tables, options, x)) < 1e-3


def test_independent_productivities_each_have_a_lone_stocks_prior():
    (first, options), (second, _) = case("repeats", 9), case("repeats", 9, seed=2)
    tables, x = {"a": first.assign(A=2.0), "b": second.assign(A=5.0)}, np.arange(6.0) ** 2
    definition = defined(tables, options, "ar1", {"x": x}) | {"independent_productivity": True}
    assert np.ptp(gaps(definition, tables, options, x)) < 1e-3


@pytest.mark.filterwarnings("error:stanli:RuntimeWarning")  # it warns where it falls to its slow interpreter
@pytest.mark.parametrize(
    "found", [[0.8, 0.3, 0.0, 1, 1e6], [-0.7, 0.1, 0.1, 1, 1e6]], ids=["sure", "failing"]
)
def test_one_population_of_a_pool_may_have_a_stated_capacity(found):
    (first, options), (second, _) = case("life", 9), case("life", 9, seed=2)
    tables, x = {"a": first.assign(A=2.0), "b": second.assign(A=5.0)}, np.arange(6.0) ** 2
    definition = defined(tables, options, "ar1", {"x": x})
    definition["priors"] = PRIORS | {"capacity": {"b": {"dist": "lognormal", "median": 5000, "sd_log": 0.4}}}
    definition["populations"]["b"]["data_alone"] = found
    assert np.ptp(gaps(definition, tables, options, x)) < 1e-3


def gaps(definition, tables, options, x, catch=None, vulnerability=None):
    curve = definition["recruitment"]
    pool = Pool.of(definition["populations"])
    models = {
        k: Fish(tables[k], options, stock.harvest) for k, stock in zip(tables, pool.stocks, strict=True)
    }
    for model in models.values() if vulnerability else []:
        model.shared, model.latent = True, catch != 0
    typical = stats.gmean(
        [s.scale / fish["A"].iloc[-1] for s, fish in zip(pool.stocks, tables.values(), strict=True)]
    )

    priors = COMMON | ({"spread_process": (0.01, 0.1)} if vulnerability else {})

    def parts(d):
        batch = {key: value[None] for key, value in d.items()}
        found = {
            k: {key: value[0] for key, value in population_draws(pool, batch, k).items()} for k in tables
        }
        shift = d["age_effect"] - d["age_effect"].mean(axis=0)
        for k, part in found.items():
            rows = tables[k]["year"][: models[k].B] - 2000
            part["brood_shares"] = softmax(np.log(part["age_shares"]) + shift[rows], axis=1)
            if vulnerability:
                part["harvest_rate"] = vulnerability[k] * d["fishery_rate"]
        return found

    def own(d):
        """By population: log alpha, log 1 / beta an area, the log SDs, logit kelt survival and age
        contrasts.
        """
        inverse_beta = typical / d["free_beta"] if "free_beta" in d else 1 / d["beta"] / [2, 5]
        logs = np.log([d["alpha"], inverse_beta, d["sigma_process"], d["sigma_obs"]])
        return np.vstack(
            [
                logs,
                *([logit(d["kelt_survival"])] if "repeats" in d else []),
                CONTRASTS @ np.log(d["age_shares"]).T,
            ]
        ).T

    def natural(d):
        names = (*COMMON, "mean_inverse_beta", "correlation", "rho_year", "phi", "year_effect")
        slopes = ("gamma_group", "gamma_pop", "group_year_effect") if "gamma_pop" in d else ("gamma",)
        common = [
            *(d[key].ravel() for key in slopes),
            (d["age_effect"] @ CONTRASTS.T).ravel(),
            *(d.get(key, []) for key in ("fishery_rate", "q", "sigma_index", "stated_K")),
            *(d.get(key, []) for key in names),
            logit(d.get("mean_kelt_survival", [])),
            d["mean_age_shares"][:-1],
        ]
        return np.hstack(
            [
                *common,
                own(d).ravel(),
                *(x for k, part in parts(d).items() for x in (models[k].natural(part), lag_parts(part))),
            ]
        )

    def ar1(values, phi, sd):
        lags = np.abs(np.subtract.outer(*[np.arange(len(values))] * 2))
        return stats.multivariate_normal.logpdf(values, cov=sd**2 / (1 - phi**2) * phi**lags)

    def log_density(d):
        lp = sum(lognormal(d[key], *prior) for key, prior in priors.items() if key in d) + lognormal(
            d["mean_inverse_beta"], typical, 2
        )
        lp += sum(
            stats.beta.logpdf((1 + d.get(key, 0)) / 2, 2, 2) for key in ("correlation", "rho_year", "phi")
        )
        kelts = np.atleast_1d(logit(d.get("mean_kelt_survival", [])))
        lp += (
            stats.norm.logpdf(kelts, -1.5, 1.5).sum()
            + stats.norm.logpdf(d.get("gamma_group", d["gamma"]), 0, 0.5).sum()
        )
        lp += sum(lognormal(d[key], *SPREADS[key]) for key in ("q", "sigma_index") if key in d)
        lp += stats.norm.logpdf(d["age_effect"] @ CONTRASTS.T, 0, d["sigma_age_year"]).sum()
        lp += stats.invweibull.logcdf(d["sigma_process"], 4, scale=0.15).sum()
        lp += stats.weibull_min.logsf(d["age_precision"], 4, scale=150)
        means = np.log([d[f"mean_{key}"] for key in ("alpha", "inverse_beta", "sigma_process", "sigma_obs")])
        means = [*means, *kelts, *CONTRASTS @ np.log(d["mean_age_shares"])]
        varying = ("alpha", "capacity", "process", "obs", *["kelt"] * len(kelts), "ages", "ages")
        sd = np.array([d[f"spread_{key}"] for key in varying])
        covariance = np.diag(sd**2)
        if definition.get("independent_productivity"):
            means[0], covariance[0, 0] = np.log(3), 1.2**2
        else:
            covariance[0, 1] = covariance[1, 0] = d["correlation"] * sd[0] * sd[1]
        lp += stats.multivariate_normal.logpdf(own(d), means, covariance).sum()
        lp += ar1(d["year_effect"], d["rho_year"], d["sigma_year"])
        for p, (k, part) in enumerate(parts(d).items()):
            slope, years = d["gamma"][0], d["year_effect"]
            if "gamma_pop" in d:  # a is in the second group, and b in the first
                slope, regional = d["gamma_pop"][p, 0], d["group_year_effect"][1 - p]
                lp += stats.norm.logpdf(slope, d["gamma_group"][1 - p, 0], d["spread_gamma"][0])
                lp += ar1(regional, d["rho_year"], d["sigma_group_year"])
                years = years + regional
            shared = years + slope * (x - x.mean()) / x.std(ddof=1)
            model, area = models[k], tables[k]["A"].to_numpy()
            expected = expected_recruits(curve, part, model.parents(part), area[: model.B] / area[-1])
            lp += lag_prior(part, tables[k]["S_obs"])
            w = np.log(part["R"] / expected) - shared[tables[k]["year"][: model.B] - 2000]
            lp += model.log_density(part) + ar1(w, d.get("phi", 0), part["sigma_process"])
        if "stated_K" in d:
            b, stated_k = parts(d)["b"], d["stated_K"][0] * pool.stocks[1].scale
            growth = b["alpha"] * b["age_shares"][1:].sum() / (1 - b["kelt_survival"])
            check_beta(b, stated_k, d["free_beta"][1] / typical / 5, growth)
            lp += lognormal(stated_k, 5000, 0.4)
        if vulnerability:
            taken = sum(models[k].year(part)[2].sum(axis=1) for k, part in parts(d).items())
            rate, prior = d["fishery_rate"][2], pool.stocks[0].fishery.harvest  # of the year with no figure
            lp += lognormal(catch[catch > 0], taken[catch > 0], sd_of(0.1))
            lp += stats.norm.logpdf(logit(rate), prior.rough[2], prior.spread) - np.log(rate * (1 - rate))
        return lp

    def label(definition, raw):
        """With no repeat spawners, `spread_kelt` is sampled from its prior and not saved.

        Nor are the common mean and spread of productivities that are independent.
        """
        definition = definition | {"independent_productivity": False}
        spread = ("chain", "draw"), np.exp(raw["log_spread"].to_numpy()[..., -1])
        return {"posterior": FAMILY.label(definition, raw)["posterior"].assign(spread_kelt=spread)}

    probed = SimpleNamespace(stan_data=FAMILY.stan_data, program=FAMILY.program, label=label)
    if "capacity" in definition["priors"]:
        probed = with_latents(probed)
    return density_gaps(probed, definition, natural, log_density, points=3, spread=0.3)


@pytest.mark.parametrize("shared", [True, False])
def test_populations_fail_together_only_if_they_share_their_years(shared):
    tables = {name: fish_table(12, ages=(1,), age_shares=(1.0,)) for name in "ab"}
    definition, size = defined(tables, {}), 4000
    pool = Pool.of(definition["populations"])
    one = {
        "alpha": 1.6,
        "beta": 1e-3,
        "rho_year": 0.0,
        "S": np.full(12, 300.0),
        "process_error": np.zeros(11),
    }
    one |= {"year_effect": np.zeros(11), "sigma_year": 0.6 * shared, "sigma_process": 0.6 * (not shared)}
    draws = {name: np.repeat(np.array(value)[None], size, axis=0) for name, value in one.items()}
    samples = [sample_of(pool.definition_of(definition, name), draws, {}) for name in tables]
    gone = np.vstack([list(lost_by_step(x, [Scenario()], Criteria(30, 100, 2), 1))[-1] for x in samples])
    (_, both), (_, if_apart), risk = *at_least(gone), gone.mean()
    assert 0.1 < risk < 0.9 and if_apart == pytest.approx(risk**2, abs=0.001)
    assert both == pytest.approx(risk if shared else risk**2, abs=0.02)


def three():
    tables = {
        f"Creek {k}": fish_table(n, k, first)
        for k, (n, first) in enumerate([(16, 2000), (12, 2002), (7, 2009)], 1)
    }
    tables["Creek 2"].loc[:, tables["Creek 2"].columns.str.startswith("n_age")] = 0
    return pd.concat(tables, names=["pop"]).reset_index(0)


@pytest.mark.parametrize("keys", [{"productivity": "random_walk"}, {"age_drift": True}, {"errors": "ma1"}])
def test_an_option_that_cannot_be_pooled_is_refused_by_name(project, keys):
    with pytest.raises(InputError, match=f"`{next(iter(keys))}.* does not work with `pooling: partial`"):
        check_study(load_study(project.study(table=three(), pooling="partial", **keys)), {})


def test_a_short_series_and_one_with_no_ages_get_their_own_reports(project):
    project.configure(sampler={})
    viability = {"years": 20, "draws": 50, "runs": 4}
    keys = {"viability": viability, "hindcast_years": 1, "review": [2014]}
    keys["scenarios"] = {"Bred": {"hatchery": {"broodstock": 50, "returns_each": 8}, "until": 2030}}
    project.study(table=three(), pooling="partial", shared_count_error=True, **keys)
    project.run()
    result = broodline.load("results/creek")
    assert result.populations == ["Creek 1", "Creek 2", "Creek 3"]
    assert list(result.table("joint_risk")["at_least"]) == [1, 2, 3] * 2
    for name in result.populations:
        own = result.population(name)
        hatchery = own.table("hatchery").set_index(["scenario", "quantity", "year"])["median"].sort_index()
        assert hatchery["Bred", "PNI"].index[-1] == 2030
        assert hatchery["Bred", "pHOS", 2030] > hatchery["baseline", "pHOS", 2030] == 0
        assert {"parameters", "reference_points", "forecast", "viability", "goals"} <= set(own.tables)
        np.testing.assert_allclose(own.draws()["alpha"], result.draws()["alpha"].sel(pop=name))
        assert own.table("forecast")["year"].min() == own.draws()["year"].max() + 1
    assert result.table("model_comparison")["converged"].all() and "tradeoff" not in result.tables
    assert {"hindcasts", "review"} <= set(result.population("Creek 1").tables)
    assert "review" not in result.population("Creek 2").tables  # it ends in 2013
    widths = result.table("pooling").query("pop == 'Creek 3' and quantity == 'alpha'").eval("upper / lower")
    assert widths.iloc[0] < widths.iloc[1]


@pytest.fixture(scope="module")
def fitted_pool(tmp_path_factory):
    definition = defined({name: rows.drop(columns="pop") for name, rows in three().groupby("pop")}, {})
    fitter = fitter_for("spawner_recruit.pooled", tmp_path_factory.mktemp("pool"))
    fitter.sampler = Sampler(chains=2, warmup=20, draws=10, max_treedepth=3, retries=0)
    return definition, Pool.of(definition["populations"]), fitter.fit(definition, 1).groups["posterior"]


@pytest.mark.parametrize("name", ["Creek 1", "Creek 2"])  # the second ends two years before the pool
def test_a_population_keeps_all_of_the_age_effect_that_its_forecast_needs(fitted_pool, name):
    definition, pool, whole = fitted_pool
    own = pool.definition_of(definition, name)
    cut = FAMILY.population_fit(definition, own, whole)["posterior"]
    assert cut["late_brood_year"][0] == cut["open_brood_year"][0] > whole["pooled_year"][0]
    kept, full = (
        follow([sample_of(own, draws, {})], [Scenario()], 12, 1).returns
        for draws in (flatten(cut), population_draws(pool, flatten(whole), name))
    )
    np.testing.assert_allclose(kept, full)


@pytest.mark.parametrize("has_owners", [True, False])
def test_a_population_is_cut_from_its_own_rows_of_the_pool(fitted_pool, has_owners):
    definition, pool, whole = fitted_pool
    whole = whole if has_owners else whole.reset_coords(drop=True)
    cut = FAMILY.population_fit(definition, pool.definition_of(definition, "Creek 2"), whole)["posterior"]
    np.testing.assert_array_equal(cut["S"], whole["S"].sel(year=[f"Creek 2 {y}" for y in range(2002, 2014)]))
    np.testing.assert_array_equal(cut["at_sea"], whole["at_sea"][..., 2:4])
    np.testing.assert_array_equal(cut["pooled_year"], whole["pooled_year"])


def test_recent_productivity_in_a_pool_is_the_year_effect_since_its_shift(project):
    study = project.study(table=three(), pooling="partial", goal={"period": "recent"})
    definition = check_study(load_study(study), {}).units[""].pooled["Creek 1"].models[0].definition
    effect = np.repeat([[1.1, -0.5, 3.0]], [12, 14, 2], axis=1)  # the last two broods are still at sea
    draws = {"alpha": np.array([3.0]), "beta": np.array([1e-3]), "year_effect": effect}
    assert curve_of(definition, draws).alpha == pytest.approx(3)
    assert curve_of(definition, draws, recent=True).alpha == pytest.approx(3 * np.exp(-0.5))


def test_the_steelheads_repeats_are_read(mirror):
    pool = Pool.of(published("washington_steelhead", mirror).models[0].definition["populations"])
    queets = pool.stocks[pool.names.index("Queets")]
    assert queets.repeats_aged.sum() / (queets.repeats_aged.sum() + queets.aged.sum()) == pytest.approx(
        0.16, abs=0.005
    )
