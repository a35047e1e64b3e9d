"""Spawner-smolt reference points, goals and futures, on made-up posteriors whose answers are known."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from broodline.advice.averaging import Average
from broodline.advice.decisions.goal import RangeGoal
from broodline.assessment.record import Assessment
from broodline.covariates.build import Covariate
from broodline.errors import InputError
from broodline.futures.driver import drive, follow
from broodline.futures.scenarios import Scenario, scenario_of
from broodline.models import family_named
from broodline.models.spawner_smolt.assess import goal
from broodline.models.spawner_smolt.basin import basin_definition, basin_of
from broodline.models.spawner_smolt.data import stan_data
from broodline.models.spawner_smolt.history import History
from broodline.models.spawner_smolt.samples import sample_of
from broodline.project.study import load_study

YEARS = np.arange(2000, 2030)
SHARES, EGGS = np.array([0.25, 0.75]), np.array([2000.0, 4000.0])  # at ages 3 and 4
SMOLTS, SEA, CROWDED_AT = 100, 0.04, 4000  # a spawner; their survival; 1 / beta
ALPHA, EGGS_EACH = SMOLTS * SEA, SHARES @ EGGS / 2


def smolts_of(curve, spawners):
    crowding = {"ricker": np.exp(spawners / CROWDED_AT), "beverton_holt": 1 + spawners / CROWDED_AT}
    return SMOLTS * spawners / crowding.get(curve, 1)


def fitted(curve="beverton_holt", size=1, pops=("a",), spawners=3000.0, catch=0.0, sea=SEA, covariates=None):
    """Each population's history. Smolts leave at age 2, and `sea` is their survival by year of leaving."""
    n, k = len(YEARS), len(pops)
    spawners, sea = np.resize(spawners, n), np.resize(sea, n)
    smolts = smolts_of(curve, np.roll(spawners, 2))
    returns = np.column_stack([np.roll(smolts * sea, lag + 1) * SHARES[lag] for lag in (0, 1)])
    table = {"year": YEARS, "S_obs": spawners, "M_obs": smolts, "n_age3_obs": 25, "n_age4_obs": 75}
    fish = pd.concat(
        [pd.DataFrame({"pop": name, **table, "catch": catch}) for name in pops], ignore_index=True
    )
    data = {"fish": fish, "fecundity": pd.DataFrame({"age_E": [3, 4], "E_obs": EGGS})}
    definition = basin_definition(data, {"smolt_age": 2, "catch_as": "fish"})
    definition |= {"recruitment": curve, "covariates": covariates or {}, "as_published": False, "priors": {}}
    one = {
        "S": np.tile(spawners, k),
        "M": np.tile(smolts, k),
        "N": np.tile(returns, (k, 1)),
        "q": np.tile(SHARES, (n * k, 1)),
        "at_sea": [smolts[-2] * sea[-2] * SHARES[1]] * k,
        "mu_E": EGGS,
        "mu_p": SHARES,
        "pop_p": np.zeros((k, 1)),
        "sigma_p": [0.0],
        "pop_EM": np.zeros(k),
        "level_EM": logit(SMOLTS / EGGS_EACH),
        "year_EM": np.full(n, logit(SMOLTS / EGGS_EACH)),
        "level_MS": logit(SEA),
        "year_MS": logit(sea),
        **{f"{name}_{stage}": 0.0 for name in ("rho", "sigma", "sigma_year") for stage in ("EM", "MS")},
    }
    if curve != "exponential":
        one["Emax"] = [CROWDED_AT * EGGS_EACH / (np.e if curve == "ricker" else 1)] * k
    draws = {name: np.repeat(np.array([x], float), size, axis=0) for name, x in one.items()}
    return [History(definition, basin_of(definition), draws, j) for j in range(k)]


def ahead(history, *scenarios, years=300, covariates=None, period="long_run"):
    sample = sample_of(history, covariates or {}, period)
    return follow([sample], [scenario_of(keys) for keys in scenarios], years, 1)


@pytest.mark.parametrize("curve", ["beverton_holt", "ricker"])
def test_reference_points_are_those_found_by_fishing_the_two_stages_at_every_rate(curve):
    (history,), rates = fitted(curve), np.arange(0, 0.7, 0.004)
    found = ahead(history, *({"harvest_rate": rate} for rate in rates), years=100)
    catch, spawners = found.catch[-1, :, 0], found.spawners[-1, :, 0]
    points = {name: x[0] for name, x in history.curve().points().items()}

    assert points["U_MSY"] == pytest.approx(rates[catch.argmax()], abs=0.004)
    assert points["MSY"] == pytest.approx(catch.max(), rel=1e-3)
    assert points["S_MSY"] == pytest.approx(spawners[catch.argmax()], rel=0.01)
    assert points["K"] == pytest.approx(CROWDED_AT * (np.log(ALPHA) if curve == "ricker" else ALPHA - 1))
    assert points["K"] == pytest.approx(spawners[0], rel=1e-3)


def test_mean_recruitment_averages_each_survival_over_its_years():
    (history,), rng = fitted(), np.random.default_rng(1)
    history.draws.update(sigma_EM=np.array([1.5]), sigma_year_MS=np.array([0.6]), rho_MS=np.array([0.8]))
    river, sea = (
        expit(rng.normal(logit(x), sd, 400_000)).mean() for x, sd in ((SMOLTS / EGGS_EACH, 1.5), (SEA, 1))
    )
    assert history.curve(mean=True).alpha == pytest.approx(EGGS_EACH * river * sea, rel=0.01)


def test_each_lever_acts_on_its_own_stage():
    levers = [{}, {"productivity": 2}, {"capacity": 2}, {"marine_survival": 2}, {"productivity": 100}]
    spawners = ahead(*fitted(), *levers).spawners[:, :, 0]

    def equilibrium(smolts=SMOLTS, limit=SMOLTS * CROWDED_AT, sea=SEA):
        return limit * (sea - 1 / smolts)

    assert spawners[-1] == pytest.approx(
        [
            equilibrium(),
            equilibrium(smolts=2 * SMOLTS),
            equilibrium(limit=2 * SMOLTS * CROWDED_AT),
            equilibrium(sea=2 * SEA),
            equilibrium(smolts=EGGS_EACH),  # every egg lives
        ],
        rel=1e-3,
    )
    first_changed = (~np.isclose(spawners, spawners[:, :1])).argmax(axis=0)
    assert list(first_changed[1:4]) == [3, 3, 1]  # the sea acts on smolts of broods that have already spawned


def test_fish_at_sea_return_first_and_a_catch_in_fish_goes_on_as_a_rate():
    run = smolts_of("beverton_holt", 3000) * SEA
    found = ahead(*fitted(catch=run - 3000), {}, years=20)
    assert found.returns.sum(axis=1) == pytest.approx(run)
    assert found.spawners == pytest.approx(3000)


@pytest.mark.parametrize("curve", ["beverton_holt", "exponential"])
def test_fish_of_one_age_need_no_age_shares(curve):
    (history,) = fitted(curve)
    fish = {name: x for name, x in history.definition["fish"].items() if name != "n_age4_obs"}
    definition = history.definition | {"fish": fish}
    draws = {
        name: x for name, x in history.draws.items() if name not in ("mu_p", "pop_p", "sigma_p", "at_sea")
    }
    draws |= {"q": np.ones((1, 30, 1)), "N": draws["N"].sum(axis=2, keepdims=True)}
    draws["mu_E"] = np.array([[2 * EGGS_EACH]])
    spawners = ahead(History(definition, basin_of(definition), draws), {}, years=4).spawners.ravel()
    first = smolts_of(curve, 3000) * SEA
    assert spawners == pytest.approx([first, first, first, smolts_of(curve, first) * SEA])


def test_populations_share_their_year_effects_and_not_their_own_errors():
    def correlation(**sds):
        histories = fitted(size=3000, pops=("a", "b"))
        histories[0].draws.update({name: np.full(3000, sd) for name, sd in sds.items()})
        *_, (_, last) = drive({x.pop: sample_of(x, {}) for x in histories}, [Scenario()], 4, 1)
        return np.corrcoef([np.log(x.spawners[0]) for x in last.values()])[0, 1]

    assert correlation(sigma_year_EM=0.3, sigma_year_MS=0.3) == pytest.approx(1)
    assert correlation(sigma_year_MS=0.3, sigma_MS=0.3) == pytest.approx(0.5, abs=0.05)
    assert correlation(sigma_EM=0.3) == pytest.approx(0, abs=0.06)


def test_futures_keep_a_poor_sea_unless_the_long_run_is_asked_for():
    (history,) = fitted(size=500, sea=np.where(YEARS < 2015, SEA, SEA / 2))

    def settled(period):
        return np.median(ahead(history, {"harvest_rate": 0}, years=120, period=period).spawners[-1])

    assert settled("recent") == pytest.approx(CROWDED_AT * (ALPHA / 2 - 1), rel=0.01)
    assert settled("long_run") == settled((2000, 2010)) == pytest.approx(CROWDED_AT * (ALPHA - 1))


@pytest.mark.parametrize(("stage", "usual"), [("egg_to_smolt", SMOLTS / EGGS_EACH), ("smolt_to_adult", SEA)])
def test_a_covariate_moves_the_logit_of_its_own_stage(stage, usual):
    values = np.resize([9.0, 11.0], len(YEARS))
    (history,) = fitted(covariates={"x": {"values": list(values), "stage": stage}})
    history.draws["gamma"] = np.array([[0.5]])
    covariates = {"x": Covariate("x", dict(zip(YEARS - 2, values, strict=True)))}
    found = ahead(history, {"covariates": {"x": {"set": 12}}}, covariates=covariates)
    gain = expit(logit(usual) + 0.5 * 2 / values.std(ddof=1)) / usual
    assert found.spawners[-1, 0, 0] == pytest.approx(CROWDED_AT * (gain * ALPHA - 1))


def advised(weights, spread):
    """`spread` is the SD of the log of the egg limit among draws."""
    fits = {curve: fitted(curve, 400, spawners=[1700, 7000, 12_000, 5000, 9000])[0] for curve in weights}
    for history in fits.values():
        history.draws["N"] = history.draws["S"][..., None] * SHARES
        if "Emax" in history.draws:
            history.draws["Emax"] *= np.random.default_rng(1).lognormal(0, spread, (400, 1))
    fish = pd.DataFrame(fits["beverton_holt"].definition["fish"])
    assessment, analysis = Assessment(""), SimpleNamespace(study={}, data={"fish": fish}, seed=lambda *_: 1)
    return assessment, goal.assess(assessment, analysis, Average(weights), fits)


def test_a_known_curve_gives_the_range_for_yield_and_the_benchmarks():
    assessment, found = advised({"beverton_holt": 1}, 1e-6)
    assert isinstance(assessment.goal, RangeGoal)
    # 4x / (1 + x) - x is at least 80% of its greatest value, 1, between these roots.
    ends = CROWDED_AT * np.sort(np.roots([1, -2.2, 0.8]))
    assert [assessment.goal.lower, assessment.goal.upper] == pytest.approx(ends, rel=0.02)
    assert found.standing.criteria.benchmarks == pytest.approx((CROWDED_AT / 3, 0.8 * CROWDED_AT), rel=1e-3)


@pytest.mark.parametrize(
    ("weights", "spread"), [({"beverton_holt": 1}, 1.5), ({"beverton_holt": 0.6, "exponential": 0.4}, 1e-6)]
)
def test_a_curve_that_is_in_doubt_or_may_have_no_limit_gives_no_range_for_yield(weights, spread):
    assessment, found = advised(weights, spread)
    assert found.doubt == "no_bend" and not isinstance(assessment.goal, RangeGoal)
    assert not assessment.answer_to("S_MSY").bounds and not found.standing.criteria.benchmarks


def test_with_no_fecundity_table_the_prior_is_on_smolts_a_spawner():
    definition = fitted()[0].definition | {"fecundity": None}
    definition["priors"] = {"smolts_per_spawner": {"dist": "lognormal", "median": 80, "sd_log": 0.3}}
    data = stan_data(definition)
    mean, sd = data["prior_logit_mu_EM"]
    smolts = expit(mean + np.array([-2, 0, 2]) * sd) * data["mean_eggs"][0] / 2
    assert smolts == pytest.approx(80 * np.exp([-0.6, 0, 0.6]), rel=0.005)


@pytest.mark.parametrize(
    ("pops", "keys", "named"),
    [
        ("ab", {"goal": {"present": 5000}}, "goal"),
        ("ab", {"scenarios": {"Rule": {"harvest_rule": {"rate": 0.2}}}}, "harvest_rule"),
        ("a", {"goal": {"present": 5000}, "recruitment": "exponential"}, "goal"),
        ("a", {"scenarios": {"Room": {"capacity": 2}}, "recruitment": "exponential"}, "capacity"),
        ("a", {"priors": {"logit_mu_EM": {"dist": "normal", "mean": 0, "sd": 1}}}, "logit_mu_EM"),
        ("a", {"future": {"productivity": [1950, 1960]}}, "productivity"),
    ],
)
def test_what_the_tables_cannot_answer_is_refused_by_its_key(project, pops, keys, named):
    fish = pd.DataFrame(fitted(pops=pops)[0].definition["fish"])
    study = load_study(project.study(table=fish, family="spawner_smolt", hindcast_years=None, **keys))
    with pytest.raises(InputError) as refusal:
        family_named("spawner_smolt").models(study, {"fish": fish}, {}, [])
    (problem,) = refusal.value.records
    assert named in problem.key
