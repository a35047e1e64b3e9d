"""A prior on capacity: its density, what the report then shows, and stocks that have no capacity."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from reference import PRIORS, SPREADS, Fish, case, check_beta, lognormal, with_latents
from scipy import stats
from scipy.special import logsumexp

from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.models import family_named
from broodline.models.spawner_recruit import capacity
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.pairs.series import pairs_definition
from broodline.pipeline.checking import check_study
from broodline.project import files
from broodline.project.study import load_study
from stan_probe import density_gaps
from support import definition_of, fish_table, fitter_for

TIGHT = {"dist": "lognormal", "median": 1000, "sd_log": 0.05}
CROWDING = {
    "ricker": np.exp,
    "beverton_holt": lambda density: 1 + density,
    "hockey_stick": lambda density: (1 + density**20) ** (1 / 20),
}


def pairs(alpha, beta, typical, seed=1):
    rng = np.random.default_rng(seed)
    spawners = rng.lognormal(np.log(typical), 0.6, 30)
    recruits = alpha * spawners * np.exp(rng.normal(0, 0.5, 30) - beta * spawners)
    return pd.DataFrame({"year": 1980 + np.arange(30), "S_obs": spawners, "recruits": recruits})


def pairs_model(table, curve="ricker", **keys):
    return pairs_definition(table) | {"recruitment": curve, "errors": "independent", "covariates": {}} | keys


@pytest.fixture(scope="module")
def pairs_fitter(tmp_path_factory):
    built = fitter_for("spawner_recruit.pairs", tmp_path_factory.mktemp("build"))
    return replace(built, sampler=Sampler(draws=2000, adapt_delta=0.95, retries=0))


@pytest.mark.parametrize("curve", CROWDING)
def test_the_density_with_jacks_repeats_and_selective_harvest_is_the_equations(curve):
    fish, options = case("life", 9)
    priors = PRIORS | {"capacity": {"dist": "normal", "mean": 5000, "sd": 2000}}
    definition = definition_of(fish, curve, "independent", priors=priors, **options)
    definition["data_alone"] = [0.0, 0.5, 0.2, -1e6, 1e6]
    stock, kinds = stock_of(definition), set()
    model = Fish(fish, options, stock.harvest)
    usual = {"alpha": (3, 1.2), "sigma_process": (0.5, 0.6), "sigma_obs": (0.2, 0.7)}
    usual |= {name: SPREADS[name] for name in ("age_precision", "sigma_kelt")}

    def natural(d):
        own = [
            d["stated_K"],
            1 / d["free_beta"],
            stats.logistic.ppf(d["kelt_survival"]),
            d["age_shares"][:-1],
        ]
        return np.hstack([*own, *(d[name] for name in usual), model.natural(d)])

    def log_density(d, sd=2000):
        stated_k, parents = d["stated_K"][0] * stock.scale, model.parents(d)
        growth = d["alpha"] * d["age_shares"][1:].sum() / (1 - d["kelt_survival"])
        kinds.add(check_beta(d, stated_k, d["free_beta"] / stock.scale, growth))
        errors = np.log(d["R"] / (d["alpha"] * parents / CROWDING[curve](d["beta"] * parents)))
        lp = stats.norm.logpdf(stated_k, 5000, sd) + lognormal(1 / d["free_beta"], 1, 0.5)
        lp += sum(lognormal(d[name], *prior) for name, prior in usual.items())
        lp += stats.norm.logpdf(stats.logistic.ppf(d["kelt_survival"]), -1.5, 1.5)
        return lp + stats.norm.logpdf(errors, 0, d["sigma_process"]).sum() + model.log_density(d)

    family = with_latents(family_named("spawner_recruit"))
    assert np.ptp(density_gaps(family, definition, natural, log_density, points=6)) < 1e-3
    assert kinds == {True, False}
    assert np.ptp(density_gaps(family, definition, natural, lambda d: log_density(d, 1500), points=3)) > 0.01


def test_a_doubtful_stock_has_the_posterior_of_brute_force(pairs_fitter):
    table, rng, n = pairs(1.05, 2e-4, 500), np.random.default_rng(1), 400_000
    priors = {"capacity": {"dist": "lognormal", "median": 400, "sd_log": 0.3}}
    ours = flatten(pairs_fitter.fit(pairs_model(table, priors=priors), 1).groups["posterior"])

    spawners, excess = table["S_obs"].to_numpy(), np.log(table["recruits"] / table["S_obs"]).to_numpy()
    alpha, k, x, sd = (
        rng.lognormal(np.log(median), sd_log, (n, 1))
        for median, sd_log in ((3, 1.2), (400, 0.3), (stats.gmean(spawners), 0.5), (0.5, 0.6))
    )
    beta = np.where(alpha > 1, np.log(alpha) / k, (1 - alpha) / x)
    logs = (-0.5 * ((excess - np.log(alpha) + beta * spawners) / sd) ** 2 - np.log(sd)).sum(axis=1)
    kept = rng.choice(n, 20_000, p=np.exp(logs - logsumexp(logs)))
    alpha, k = alpha[kept, 0], k[kept, 0]

    assert 0.1 < np.mean(alpha < 1) < 0.9
    assert np.mean(ours["K"] <= 0) == pytest.approx(np.mean(alpha < 1), abs=0.05)
    chances = [0.1, 0.5, 0.9]
    assert np.quantile(ours["alpha"], chances) == pytest.approx(np.quantile(alpha, chances), rel=0.03)
    assert np.quantile(ours["K"][ours["K"] > 0], chances) == pytest.approx(
        np.quantile(k[alpha > 1], chances), rel=0.05
    )


@pytest.mark.parametrize("curve", [*CROWDING, "larkin"])
def test_a_tight_prior_is_the_capacity_of_every_curve(pairs_fitter, curve):
    """The stock is fished so hard that the data say little of its capacity."""
    model = pairs_model(pairs(4, 5e-4, 200), curve, priors={"capacity": TIGHT})
    short = replace(pairs_fitter, sampler=Sampler(chains=2, draws=300, retries=0))
    found = flatten(short.fit(model | {"data_alone": [1.4, 0.15, 0, 500, 1e5]}, 1).groups["posterior"])["K"]
    assert np.quantile(found, [0.16, 0.5, 0.84]) == pytest.approx([951, 1000, 1051], rel=0.04)


@pytest.mark.parametrize(
    ("failing", "most_capacity", "is_used"),
    [(0, 5000, True), (0, 500, True), (0.1, 5000, True), (0.1, 500, False), (0.25, 5000, False)],
)
def test_a_capacity_is_set_aside_where_it_would_settle_a_doubt(failing, most_capacity, is_used):
    family, table = family_named("spawner_recruit.pairs"), pairs(1.2, 2e-4, 500)
    stated = pairs_model(table, priors={"capacity": TIGHT}, data_alone=[0.2, 0.2, failing, -1, most_capacity])
    default = pairs_model(table, priors={})
    assert (files.to_json(family.stan_data(stated)) != files.to_json(family.stan_data(default))) == is_used


def test_a_study_shows_its_stated_capacity_unless_the_stock_is_failing(project):
    """Held to a capacity of 1,000, the failing stock would have an alpha of about 1.3."""
    tables = {"Fished": pairs(4, 5e-4, 200), "Failing": pairs(0.6, 1e-5, 3000)}
    table = pd.concat(tables, names=["pop"]).reset_index(0)
    project.study(table=table, priors={"capacity": TIGHT})
    project.configure(sampler={"draws": 1000})
    project.run("tables")

    def median(name, quantity, table="reference_points"):
        rows = project.table(table, f"creek/populations/{name}").query("quantity == @quantity")
        return rows["median"].iloc[-1]

    assert median("Fished", "K") == pytest.approx(1000, rel=0.04)
    assert median("Fished", "harvest_rate", "summary") > 0
    assert median("Fished", "U_MSY") == pytest.approx(0.59, abs=0.1)  # that of an alpha of 4
    assert median("Failing", "K") < 0
    assert median("Failing", "harvest_rate", "summary") == 0
    for name, prior in (("Fished", "capacity"), ("Failing", "inverse_beta")):
        listed = set(project.table("priors", f"creek/populations/{name}")["parameter"])
        assert listed & {"capacity", "inverse_beta"} == {prior}


def two_populations():
    return pd.concat({"Elk": fish_table(14), "Bear": fish_table(14, 2)}, names=["pop"]).reset_index(0)


@pytest.mark.parametrize("pooling", ["none", "partial"])
def test_each_population_gets_its_own_capacity_or_none(project, pooling):
    study = project.study(table=two_populations(), pooling=pooling, priors={"capacity": {"Bear": TIGHT}})
    units = check_study(load_study(study), {}).units
    parts = units[""].pooled if pooling == "partial" else units
    found = {name: capacity.stated_prior(part.models[0].definition) for name, part in parts.items()}
    assert found["Elk"] is None
    assert found["Bear"].median == 1000


@pytest.mark.parametrize("tradeoff", [False, True])
def test_the_trial_of_a_pool_is_without_the_capacity_and_unpooled_if_fished_together(project, tradeoff):
    keys = {"pooling": "partial", "tradeoff": tradeoff, "priors": {"capacity": TIGHT}}
    study = load_study(project.study(table=two_populations(), **keys))
    model = check_study(study, {}).units[""].models[0].definition
    family = family_named("spawner_recruit.pooled")
    trial = family.stan_data(family.trial(study, model))
    assert (family.stan_data(model)["n_capacities"], trial["n_capacities"]) == (2, 0)
    assert trial["pools_alpha"] == (not tradeoff)


@pytest.mark.parametrize(
    ("priors", "cause"),
    [
        ({"capacity": TIGHT, "inverse_beta": TIGHT}, "inverse_beta"),
        ({"capacity": TIGHT, "ricker": {"inverse_beta": TIGHT}}, "inverse_beta"),
        ({"ricker": {"capacity": TIGHT}, "inverse_beta": TIGHT}, "inverse_beta"),
        ({"capacity": {"Baer": TIGHT}}, "Baer"),
        ({"capacity": {"dist": "lognormal", "sd_log": 0.3}}, "median"),
        ({"capacity": {"Elk": {"dist": "uniform"}}}, "uniform"),
        ({"capacity": {"dist": "normal", "mean": -5, "sd": 3}}, "above zero"),
        ({"capacity": 1000}, "capacity"),
    ],
)
def test_a_capacity_that_cannot_be_used_is_refused(project, priors, cause):
    with pytest.raises(InputError, match=cause):
        check_study(load_study(project.study(table=two_populations(), priors=priors)), {})
