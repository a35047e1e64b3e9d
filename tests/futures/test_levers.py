"""Productivity, capacity, their years and a hatchery in fish, with no noise and against closed forms."""

import numpy as np
import pandas as pd
import pytest

from broodline.dynamics.recruitment import FORMS, LIMITED, capacity, improved, recruits
from broodline.errors import InputError
from broodline.futures.driver import drive, follow
from broodline.futures.scenarios import Scenario, scenario_of
from broodline.models.spawner_recruit.forecasting.forecast import todays_hatchery
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.viability import projection
from broodline.models.viability.reconstruction import reconstruct
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from support import definition_of, fish_table

ALPHA, BETA = 3.0, 1e-3
FISH = pd.DataFrame({"year": range(2000, 2012), "S_obs": 500.0, "F_rate": 0.2})
SUPPLEMENT = {"broodstock": 200, "returns_each": 4, "stray": 0.25, "wild_share": 0.5, "most_taken": 0.3}


def draws_of(size=1, **values):
    one = {"alpha": ALPHA, "beta": BETA, "sigma_process": 0, "S": FISH["S_obs"]} | values
    return {name: np.repeat(np.array(x, float)[None], size, axis=0) for name, x in one.items()}


def lone(curve="ricker", age=1, fish=FISH, options=None, **values):
    definition = definition_of(fish, curve, "independent", ages=[age], **(options or {}))
    return sample_of(definition, draws_of(process_error=np.zeros(12 - age), **values), {})


def pooled(curve="ricker", name="Elk", **values):
    definition = definition_of(FISH, curve, "independent", ages=[1]) | {
        "pooled_as": name,
        "pooled_from": 2000,
    }
    shared = {"year_effect": np.zeros(11), "sigma_year": 0, "rho_year": 0} | values
    return sample_of(definition, draws_of(process_error=np.zeros(11), **shared), {})


def of_the_viability_family(curve="ricker"):
    run = reconstruct({"fish": FISH}, {"age_shares": {1: 1}})
    run.table["recruits"] = recruits(curve, ALPHA, BETA, 500)
    return projection.sample_of(run, "all", curve, draws_of(beta=[BETA], sigma=0, rho=0), 0)


FAMILIES = [lone, pooled, of_the_viability_family]


def run_of(sample, years, *stated):
    return follow([sample], [scenario_of(keys) for keys in stated], years, 1)


@pytest.mark.parametrize("curve", LIMITED)
def test_each_multiplier_changes_only_what_it_names(curve):
    spawners = np.geomspace(1e-4, 1e10, 200_001)

    def slope_and_limit(*levers):
        made = recruits(curve, *improved(curve, ALPHA, BETA, *levers), spawners)
        limit = spawners[made.argmax()] if FORMS[curve].equilibrium.peak else made.max()
        return np.array([made[0] / spawners[0], limit]), made

    usual, before = slope_and_limit(1, 1)
    for levers in ((1.2, 1), (1, 1.5), (1.2, 1.5)):
        changed, after = slope_and_limit(*levers)
        np.testing.assert_allclose(changed / usual, levers, rtol=1e-3)
        assert (after >= before * (1 - 1e-9)).all()
    roomier = capacity(curve, *improved(curve, ALPHA, BETA, 1, 1.5))
    assert roomier == pytest.approx(1.5 * capacity(curve, ALPHA, BETA))


@pytest.mark.parametrize("sample", FAMILIES)
@pytest.mark.parametrize("curve", ["ricker", "beverton_holt"])
def test_a_stock_settles_where_its_changed_curve_says(sample, curve):
    stated = [{}, {"productivity": 1.2}, {"capacity": 1.5}, {"productivity": 0.8, "capacity": {2015: 2}}]
    p, c = np.array([[1, 1.2, 1, 0.8], [1, 1, 1.5, 2]])
    growth = p * ALPHA * 0.8
    expected = c / BETA * (np.log(growth) if curve == "ricker" else (growth - 1) / p)
    found = run_of(sample(curve), 60, *stated)
    np.testing.assert_allclose(found.spawners[-1, :, 0], expected)
    assert (found.wild == found.spawners).all() and np.isnan(found.PNI).all() and not found.pHOS.any()


def test_a_path_is_one_before_it_begins_and_level_after_it_ends():
    scenario = scenario_of({"capacity": {"2036": 2, "2026": 1.5}, "harvest_rate": 0.1, "until": 2040})
    found = [scenario.in_year(year) for year in (2025, 2026, 2031, 2040, 2041)]
    assert found == [*(Scenario(0.1, capacity=x) for x in (1, 1.5, 1.75, 2)), Scenario()]


@pytest.mark.parametrize("sample", FAMILIES)
@pytest.mark.parametrize(
    ("lever", "first_changed"),
    [
        ({"harvest_rate": 0.5}, 2014),
        ({"harvest_rule": {"rate": 0.5}}, 2014),
        ({"mortality": 0.5}, 2014),
        ({"p_HOS": 0.5}, 2014),
        ({"hatchery": SUPPLEMENT}, 2014),
        ({"productivity": 2}, 2015),
        ({"capacity": 2}, 2015),
    ],
)
def test_every_lever_holds_from_and_until_its_years(sample, lever, first_changed):
    spawners = run_of(sample(), 40, {}, lever | {"from": 2014, "until": 2016}).spawners[..., 0]
    assert 2012 + np.flatnonzero(spawners[:, 0] != spawners[:, 1])[0] == first_changed
    assert spawners[-1, 1] == pytest.approx(spawners[-1, 0])


def test_the_broods_that_were_already_spawned_are_not_improved():
    returns = run_of(lone(age=3), 4, {}, {"productivity": 2, "from": 2000}).returns[:, 0, :, 0]
    np.testing.assert_allclose(returns[:, 1] / returns[:, 0], [1, 1, 1, 2])


def test_a_rules_years_do_not_move_the_errors_of_another():
    late = {"harvest_rule": {"rate": 0.5}, "from": 2015}
    alone, beside = (
        run_of(lone(), 6, late, *others).catch for others in ([], [{"harvest_rule": {"rate": 0.1}}])
    )
    np.testing.assert_array_equal(alone[:, 0], beside[:, 0])


def settled(success, strays, taken):
    """Wild spawners W on a Beverton-Holt curve: W + taken = 0.8 alpha P / (1 + beta P), where P = W + h."""
    h = success * strays
    return np.roots([BETA, 1 + BETA * (taken - h) - 0.8 * ALPHA, taken - h]).max() - h


@pytest.mark.parametrize("sample", FAMILIES)
def test_a_hatchery_settles_at_its_closed_form(sample):
    """200 fish return 800, of which 640 escape and 160 stray. Doubled, there are twice as many."""
    doubled = SUPPLEMENT | {"broodstock": 400}
    found = run_of(sample("beverton_holt"), 60, {"hatchery": SUPPLEMENT}, {}, {"hatchery": doubled})
    for k, (strays, taken) in {0: (160, 100), 2: (320, 200)}.items():
        wild = settled(1, strays, taken)
        p_hos = strays / (strays + wild)
        last = [x[-1, k, 0] for x in (found.wild, found.spawners, found.pHOS, found.PNI)]
        np.testing.assert_allclose(last, [wild, wild + strays, p_hos, 0.5 / (0.5 + p_hos)])
    assert np.isnan(found.PNI[:, 1]).all()


def test_PNI_counts_hatchery_spawners_at_their_success():
    fish = FISH.assign(n_W_obs=50, n_H_obs=[5] + [0] * 11)
    sample = lone("beverton_holt", 3, fish, {"hatchery_success": 0.5}, p_HOS=np.zeros(1))
    found, wild = run_of(sample, 150, {"hatchery": SUPPLEMENT}), settled(0.5, 160, 100)
    last = [x[-1, 0, 0] for x in (found.wild, found.pHOS, found.PNI)]
    np.testing.assert_allclose(last, [wild, 160 / (160 + wild), 0.5 / (0.5 + 80 / (80 + wild))])


def test_a_hatchery_is_founded_on_wild_fish_and_its_own_outlast_it():
    """400 wild fish escape in each of the first years, and 30% of them is all that it may take."""
    found = run_of(lone(age=3, alpha=1, beta=0), 7, {"hatchery": SUPPLEMENT, "until": 2014})
    np.testing.assert_allclose(found.wild[:4].ravel(), [280, 280, 280, 224])
    strays = 120 * 4 * 0.8 * 0.25
    np.testing.assert_allclose((found.spawners - found.wild).ravel(), [0, 0, 0, strays, strays, strays, 0])
    np.testing.assert_array_equal(found.PNI.ravel(), [1, 1, 1] + [np.nan] * 4)


def test_no_hatchery_fish_both_spawns_and_is_broodstock():
    keys = {"broodstock": 100, "returns_each": 2, "wild_share": 0}
    found = run_of(lone(), 3, {"hatchery": keys})
    assert (found.spawners - found.wild)[-1].item() == pytest.approx(160 - 100) and found.PNI[-1].item() == 0


def test_todays_hatchery_in_fish_gives_todays_spawners():
    """Of 250 wild fish, 50 are caught and 100 are broodstock. The other 100 spawn with 400 hatchery fish."""
    fish = FISH.assign(B_take_obs=100.0, n_W_obs=20, n_H_obs=80)
    values = {"alpha": 0.5, "beta": 0, "p_HOS": np.full(12, 0.8)}
    today = todays_hatchery(stock_of(definition_of(fish, ages=[3])), draws_of(**values)).programme
    assert [today.broodstock, today.returns_each, today.most_taken] == pytest.approx([100, 5, 0.5])
    stated = [vars(today), vars(today) | {"broodstock": 0}, "none"]
    found = run_of(lone(age=3, fish=fish, **values), 9, {}, *({"hatchery": x} for x in stated))
    of_hatchery = (found.spawners - found.wild)[..., 0].T
    np.testing.assert_allclose(of_hatchery, [[400] * 9, [400] * 9, [400] * 3 + [0] * 6, [0] * 9], atol=1e-9)
    np.testing.assert_allclose(found.wild[:, :2], 100)


def test_hatchery_fish_have_the_luck_of_their_wild_brood():
    sample = pooled(size=50, alpha=50, beta=0, sigma_process=0.3, sigma_year=0.5)
    found = run_of(sample, 2, {"hatchery": {"broodstock": 10, "returns_each": 4}})
    luck = found.returns[1, 0, 0] / (50 * found.spawners[0, 0])
    np.testing.assert_allclose((found.spawners - found.wild)[1, 0], 32 * luck)
    assert np.log(luck).std() > 0.4


def correlation_of(samples):
    *_, (_, before), (_, last) = drive(samples, [scenario_of({"productivity": 1.2})], 4, 1)
    return np.corrcoef([np.log(last[name].returns[0, 0] / before[name].spawners[0]) for name in samples])[
        0, 1
    ]


def test_pooled_populations_keep_their_shared_years():
    values = {"size": 5000, "beta": 0, "sigma_process": 0.3, "sigma_year": 0.4}
    found = correlation_of({name: pooled(name=name, **values) for name in "ab"})
    assert found == pytest.approx(0.16 / 0.25, abs=0.04)


@pytest.mark.parametrize("fitted", [{"year_share": 0.3}, {}])
def test_populations_of_the_viability_family_share_their_years(fitted):
    rng = np.random.default_rng(1)
    shared = rng.normal(size=40)
    counts = {name: 500 * np.exp(0.3 * (shared + rng.normal(size=40))) for name in "ab"}
    fish = (
        pd.DataFrame(counts).assign(year=range(1980, 2020)).melt("year", var_name="pop", value_name="S_obs")
    )
    run = reconstruct({"fish": fish}, {"age_shares": {1: 1}})
    draws = draws_of(5000, beta=[0, 0], sigma=0.5, rho=0, **fitted)
    found = correlation_of({name: projection.sample_of(run, name, "ricker", draws, 0) for name in "ab"})
    growth = np.diff(np.log(list(counts.values())))
    assert found == pytest.approx(fitted.get("year_share", np.corrcoef(growth)[0, 1]), abs=0.04)


PAIRS = pd.DataFrame({"year": range(1990, 2010), "S_obs": np.linspace(300, 900, 20), "recruits": 1200.0})


@pytest.mark.parametrize(
    ("keys", "scenario", "place"),
    [
        ({}, {"marine_survival": 1.2}, ".marine_survival"),
        ({"family": "viability"}, {"marine_survival": 1.2}, ".marine_survival"),
        ({"family": "viability"}, {"flow": {"source": "usgs:1", "at_most": 5}}, ".flow"),
        ({"table": PAIRS}, {"capacity": 1.2}, ".capacity"),
        ({}, {"capacity": 0}, ".capacity"),
        ({}, {"capacity": {1: 1, 10: 1.5}}, ".capacity"),
        ({}, {"capacity": {"soon": 1.5}}, ".capacity"),
        ({}, {"hatchery": {"broodstock": 200}}, ".hatchery"),
        ({}, {"hatchery": "double"}, ".hatchery"),
        ({}, {"hatchery": "none", "p_HOS": 0.1}, ""),
        ({}, {"from": 2030, "until": 2029}, ""),
    ],
)
def test_a_lever_that_cannot_be_pulled_is_refused_at_its_key(project, keys, scenario, place):
    project.write("data/creek.csv", keys.get("table", fish_table()))
    study = {"fish": "data/creek.csv", "family": keys.get("family", "spawner_recruit")}
    path = project.write("config/studies/creek.yaml", study | {"scenarios": {"Try": scenario}})
    with pytest.raises(InputError) as refusal:
        check_study(load_study(path), {})
    assert [problem.key for problem in refusal.value.records] == [f"scenarios.Try{place}"]


def test_pairs_with_an_age_of_return_take_the_levers(project):
    scenarios = {"Try": {"capacity": {2015: 1.2}, "productivity": 1.1, "hatchery": SUPPLEMENT, "from": 2015}}
    checked = check_study(load_study(project.study(table=PAIRS, ages=[3], scenarios=scenarios)), {})
    assert stock_of(checked.units[""].models[0].definition).lags.tolist() == [3]
