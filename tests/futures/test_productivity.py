"""The productivity that futures start from, against the errors that it was given."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from broodline.advice.future_productivity import Spell, Swings
from broodline.covariates.build import Covariate
from broodline.errors import InputError
from broodline.futures.driver import follow
from broodline.futures.productivity import Drift
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.viability import projection
from broodline.models.viability.reconstruction import reconstruct
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from support import definition_of, fish_table

SIZE = 20_000
FISH = pd.DataFrame({"year": range(2000, 2031), "S_obs": 100.0, "n_age1_obs": 10})


def steps(*levels):
    """A level for each decade of broods."""
    return np.repeat(np.array(levels, float), 10)


def growth(sample, years=60):
    """With one age, no crowding and an alpha of 1, each brood's log growth is its departure."""
    spawners = follow([sample.picked(np.zeros(SIZE, int))], [Scenario()], years, 1).spawners[:, 0]
    return np.diff(np.log(spawners), axis=0, prepend=np.log(100))


def lone(departures, period, covariates=None, pooled=False, **parts):
    one = {"alpha": 1, "beta": 0, "sigma_process": 0, "S": FISH["S_obs"], "R": 100 * np.exp(departures)}
    one |= {"process_error": np.zeros(30) if parts else departures, **parts}
    fitted = {name: x.at(range(2000, 2030)) for name, x in (covariates or {}).items()}
    definition = definition_of(FISH, errors="independent", covariates=fitted)
    definition |= {"pooled_as": "Elk", "pooled_from": 2000} if pooled else {}
    draws = {name: np.array([x], float) for name, x in one.items()}
    return sample_of(definition, draws, covariates or {}, period=period)


def pooled(departures, period):
    return lone(departures, period, pooled=True, year_effect=departures, rho_year=0, sigma_year=0)


def explained(departures, period):
    ocean = Covariate("ocean", dict(enumerate(departures, 2000)))
    return lone(departures, period, {"ocean": ocean}, gamma=[departures.std(ddof=1)])


def reconstructed(departures, period):
    run = reconstruct({"fish": FISH}, {})
    run.table["recruits"] = [*100 * np.exp(departures), np.nan]
    draws = {"alpha": np.ones(1), "beta": np.zeros((1, 1)), "sigma": np.zeros(1), "rho": np.zeros(1)}
    return projection.sample_of(run, "all", "ricker", draws, 0, period)


@pytest.mark.parametrize("sample", [lone, pooled, explained, reconstructed])
@pytest.mark.parametrize(
    ("levels", "period", "expected"),
    [
        ((0.5, 0.1, -0.6), "recent", -0.6),
        ((-0.6, 0.1, 0.5), "recent", 0),
        ((0.5, 0.1, -0.6), "long_run", 0),
        ((0.5, 0.1, -0.6), (2000, 2014), 5.5 / 15),
    ],
)
def test_futures_keep_the_level_of_their_broods_whatever_made_it(sample, levels, period, expected):
    found = growth(sample(steps(*levels), period), 12)
    np.testing.assert_allclose(found.mean(axis=1), expected, atol=0.02)


def test_drift_builds_for_ten_broods_and_then_dies_away():
    spread = growth(lone(steps(0.3, 0.3, -0.6), "recent")).std(axis=1)
    np.testing.assert_allclose(spread[:10], 0.15 * np.sqrt(np.arange(1, 11)), rtol=0.02)
    np.testing.assert_allclose(spread[10:], spread[9] * 0.9 ** np.arange(1, 51))
    assert growth(lone(steps(0.3, 0.3, -0.6), (2020, 2029))).std(axis=1).max() < 1e-9


@pytest.mark.parametrize(
    ("last", "period", "first", "in_the_end"),
    [(-0.6, "recent", -0.6, -0.6), (0.6, "recent", 0.6, 0), (-0.6, "long_run", -0.6, 0)],
)
def test_a_fitted_walk_goes_on_from_its_last_level_but_not_for_ever(last, period, first, in_the_end):
    walk = np.linspace(-last, last, 30)
    found = growth(lone(walk, period, walk=walk, sigma_walk=0.05))
    np.testing.assert_allclose(found[[0, -1]].mean(axis=1), [first, in_the_end], atol=0.01)
    np.testing.assert_allclose(found[[8, -1]].std(axis=1), [0.15, 0], atol=0.005)


def test_populations_share_their_drift_as_they_are_told():
    draws = {"level": np.zeros(SIZE), "drift": np.zeros(SIZE), "drift_sd": np.ones(SIZE)}
    elk, bear = (Drift(draws, 1, name, 0.6).next_level(2020) for name in ("Elk", "Bear"))
    np.testing.assert_allclose(np.cov(elk, bear), [[1, 0.6], [0.6, 1]], atol=0.03)


@pytest.mark.parametrize("fall", [0, 1.5])
def test_a_shift_is_not_counted_again_as_autocorrelation(fall):
    """Least squares takes the shift for autocorrelation. The truth is 0.3, with shocks of 0.4."""
    years, shocks = np.arange(400), np.random.default_rng(1).normal(0, 0.4, (200, 400))
    errors = lfilter([1], [1, -0.3], shocks) - fall * ((years >= 200) - 0.5)
    ar = (errors[:, 1:] * errors[:, :-1]).sum(axis=1) / (errors**2).sum(axis=1)
    sigma, zero = (errors[:, 1:] - ar[:, None] * errors[:, :-1]).std(axis=1), np.zeros(200)
    fitted = Swings(zero, sigma, ar, zero, errors[:, -1], zero)
    found = Spell.of("recent", years, errors).swings(years, errors, fitted)
    assert (np.median(ar) > 0.75) == bool(fall)
    assert np.median(found.ar) == pytest.approx(0.3, abs=0.05)
    assert np.median(found.sigma) == pytest.approx(0.4, abs=0.02)
    np.testing.assert_allclose(found.level + found.error, errors[:, -1])


@pytest.mark.parametrize("keys", [{}, {"family": "viability"}, {"pooling": "partial"}])
@pytest.mark.parametrize("stated", [[2016, 2019], [2010, 2005], "lately", [2010]])
def test_broods_that_the_table_lacks_are_refused(project, keys, stated):
    table = pd.concat({name: fish_table(20) for name in ("Elk", "Bear")}, names=["pop"]).reset_index(0)
    project.write("data/creek.csv", table)

    def check(period):
        values = {"fish": "data/creek.csv", "future": {"productivity": period}, **keys}
        check_study(load_study(project.write("config/studies/creek.yaml", values)), {})

    check([2014, 2019])
    with pytest.raises(InputError) as refused:
        check(stated)
    assert {problem.key for problem in refused.value.records} == {"future.productivity"}


def test_after_a_fall_in_productivity_half_the_run_is_a_small_catch(project):
    """Alpha falls from 8 to 1.5. At a rate of a half, the true stock then dwindles to nothing."""
    effect = np.log(1.5 / 8) * (np.arange(60) >= 42)
    truth = {"alpha": 8, "beta": 1e-5, "phi": 0, "sigma_process": 0.3, "sigma_obs": 0.1}
    fish = fish_table(60, 1, 1960, effect, 0.4, ages=(4, 5), age_shares=(0.6, 0.4), **truth)
    keys = {"table": fish.assign(tau_S_obs=0.1), "scenarios": {"Half": {"harvest_rule": {"rate": 0.5}}}}
    project.configure(sampler={"chains": 2, "draws": 1000})
    catches = {}
    for period in ("long_run", "recent"):
        project.study(**keys, **({} if period == "recent" else {"future": {"productivity": period}}))
        project.run("tables")
        catches[period] = project.table("harvest_rules").set_index("scenario")["median_catch"]["Half"]
    assert catches["recent"] < 15_000 < catches["long_run"]

    first = project.table("forecast").query("year == 2020 and quantity != 'spawners'")
    card = project.table("next_year").set_index("quantity")[["lower_95", "median", "upper_95"]]
    np.testing.assert_allclose(first[["lower", "median", "upper"]], card.loc[first["quantity"]])
    escaped = project.table("forecast").query("year == 2020 and quantity == 'spawners'")["median"].iloc[0]
    assert escaped == pytest.approx(0.6 * card["median"]["return"], rel=0.01)
