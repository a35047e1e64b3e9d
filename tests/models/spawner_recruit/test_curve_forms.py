"""Larkin's curve and the hockey stick: densities written forward in time, least squares, and equilibria."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from benchmarks.exact_loo import brute_force
from reference import PRIORS, Fish, case, expected_recruits, lag_parts, lag_prior, lognormal
from scipy import stats

from broodline.advice.cycle_lines import lines_of
from broodline.advice.equilibrium import Curve
from broodline.draws import flatten
from broodline.dynamics.projection import Recruitment
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.futures.driver import follow
from broodline.futures.scenarios import Scenario
from broodline.models import family_named
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.pairs.series import pairs_definition
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from stan_probe import density_gaps
from support import definition_of, fish_table, fitter_for

B = np.array([1.0, 0.6, 0.3, 0.1]) * 1e-4
NEW = ["larkin", "hockey_stick"]


@pytest.mark.parametrize("curve", NEW)
def test_stan_density_is_the_equations(curve):
    fish, options = case("life")
    definition = definition_of(fish, curve, "independent", priors=PRIORS, **options)
    model = Fish(fish, options, stock_of(definition).harvest)
    spreads = {"alpha": (3, 1.2), "sigma_process": (0.5, 0.6), "sigma_obs": (0.2, 0.7)}
    spreads |= {"age_precision": (30, 1), "sigma_kelt": (0.5, 0.6)}

    def natural(d):
        own = [1 / d["beta"], d["age_shares"][:-1], np.log(d["kelt_survival"] / (1 - d["kelt_survival"]))]
        return np.hstack([model.natural(d), *own, *(d[name] for name in spreads), lag_parts(d)])

    def log_density(d):
        lp = model.log_density(d) + sum(lognormal(d[name], *prior) for name, prior in spreads.items())
        lp += lognormal(1 / d["beta"], stats.gmean(fish["S_obs"]), 2) + lag_prior(d, fish["S_obs"])
        lp += stats.norm.logpdf(np.log(d["kelt_survival"] / (1 - d["kelt_survival"])), -1.5, 1.5)
        expected = expected_recruits(curve, d, model.parents(d))
        return lp + stats.norm.logpdf(np.log(d["R"]), np.log(expected), d["sigma_process"]).sum()

    gaps = density_gaps(family_named("spawner_recruit"), definition, natural, log_density, points=3)
    assert np.ptp(gaps) < 1e-3


def larkin_pairs(n, seed=1):
    rng = np.random.default_rng(seed)
    spawners = rng.lognormal(np.log(5000), 0.8, n + 3)
    crowding = np.convolve(spawners, B, "valid")
    recruits = [np.nan] * 3 + list(6 * spawners[3:] * np.exp(rng.normal(-crowding, 0.2)))
    return pd.DataFrame({"year": 1900 + np.arange(n + 3), "S_obs": spawners, "recruits": recruits})


def pairs_model(table, curve="larkin"):
    return {
        **pairs_definition(table),
        "recruitment": curve,
        "errors": "independent",
        "covariates": {},
        "priors": {},
    }


@pytest.mark.parametrize("curve", NEW)
def test_the_density_of_pairs_is_the_equations(curve):
    """The three years before the first pair have no count, and nor has 1908."""
    table = larkin_pairs(10)[3:].query("year != 1908")
    counts, rows = table.set_index("year")["S_obs"], table["year"].to_numpy() - 1903

    def natural(d):
        return np.hstack([d["alpha"], 1 / d["beta"], d["sigma_process"], d["process_error"][5], lag_parts(d)])

    def log_density(d):
        outside = d.get("S_outside", np.ones(4))
        expected = expected_recruits(curve, {**d, "S_outside": outside[:3]}, np.insert(d["S"], 5, outside[3]))
        errors = [*np.log(table["recruits"] / expected[rows]), d["process_error"][5]]
        lp = stats.norm.logpdf(errors, 0, d["sigma_process"]).sum() + lognormal(d["alpha"], 3, 1.2)
        lp += lognormal(1 / d["beta"], stats.gmean(counts), 2) + lognormal(d["sigma_process"], 0.5, 0.6)
        return lp + (lognormal(outside, counts[[1904, 1905, 1906, 1904]], 1) if "S_outside" in d else 0)

    family = family_named("spawner_recruit.pairs")
    assert np.ptp(density_gaps(family, pairs_model(table, curve), natural, log_density)) < 1e-4


def test_larkin_on_pairs_is_least_squares(tmp_path):
    table = larkin_pairs(120)
    design = np.column_stack([np.ones(120), *(-table["S_obs"].shift(lag)[3:] for lag in range(4))])
    estimates, (squares,), *_ = np.linalg.lstsq(design, np.log(table["recruits"] / table["S_obs"])[3:])
    errors = np.sqrt(squares / 115 * np.diag(np.linalg.inv(design.T @ design)))
    draws = flatten(
        fitter_for("spawner_recruit.pairs", tmp_path).fit(pairs_model(table), 1).groups["posterior"]
    )
    ours = np.column_stack([np.log(draws["alpha"]), draws["beta"][:, None] * draws["lag_shares"]])
    assert np.all(np.abs(ours.mean(axis=0) - estimates) < 0.25 * errors)
    assert ours.std(axis=0) == pytest.approx(errors, rel=0.12)


def test_integrated_loo_is_what_refitting_gives(fitter):
    fish = fish_table(16, ages=(2,), age_shares=(1.0,), recruitment="larkin", lag_shares=(0.2, 0.6, 0.1, 0.1))
    priors = {
        "sigma_obs": {"dist": "lognormal", "median": 0.4, "sd_log": 0.1},
        "sigma_process": {"dist": "lognormal", "median": 0.15, "sd_log": 0.1},
        "inverse_beta": {"dist": "lognormal", "median": 3000, "sd_log": 0.1},
        "lag_shares": {"dist": "dirichlet", "weights": [20, 60, 10, 10]},
    }
    definition = definition_of(fish, "larkin", "independent", priors=priors)
    longer = replace(fitter, sampler=Sampler(chains=2, draws=1500, adapt_delta=0.9, retries=0))
    points, _ = longer.cross_validate(definition, longer.fit(definition, 1), 1, refits=False)
    exact, errors = brute_force(longer, definition, chosen := [3, 6, 9, 12], 0)
    assert (np.abs(points["elpd"][chosen] - exact) < 0.1 + 3 * errors).all()


@pytest.mark.parametrize("form", NEW)
def test_reference_points_are_where_a_stock_settles(form):
    """A brood a year for 2,000 years, at each of many harvest rates."""
    shares, rates = B / B.sum() if form == "larkin" else [1.0], np.linspace(0, 0.9, 1801)
    history = [np.full(len(rates), 3000.0)] * 4
    for _ in range(2000):
        if form == "larkin":
            run = 4 * history[0] * np.exp(-B @ history)
        else:
            run = 4 * (history[0] ** -20 + 5000.0**-20) ** (-1 / 20)
        history = [np.maximum(run * (1 - rates), 1e-6), *history[:3]]
    best, curve = (run * rates).argmax(), Curve(form, np.array([4.0]), np.array([B.sum()]))
    settled = {
        "K": history[0][0],
        "S_MSY": history[0][best],
        "MSY": (run * rates)[best],
        "U_MSY": rates[best],
    }
    points = {name: x[0] for name, x in curve.points().items()}
    assert {name: points[name] for name in settled} == pytest.approx(settled, rel=0.01)
    assert curve.recruits(points["S_gen"])[0] == pytest.approx(points["S_MSY"])
    stock = Recruitment(form, 4.0, B.sum(), 0.0, lag_shares=shares, earlier=[points["K"]] * (len(shares) - 1))
    assert stock.draw(points["K"], 0.0) == pytest.approx(points["K"])


def test_the_hockey_sticks_corner_is_rounded_by_as_much_as_the_manual_says():
    spawners = np.geomspace(100, 1e6, 4001)
    ratio = Curve("hockey_stick", np.array([4.0]), np.array([1e-4])).recruits(spawners) / (
        4 * np.minimum(spawners, 1e4)
    )
    assert 1 - ratio.min() == pytest.approx(0.034, abs=0.0005) and ratio.max() == pytest.approx(1)


def test_a_future_remembers_the_last_three_escapements():
    definition = definition_of(fish_table(8, ages=(1,), age_shares=(1.0,)), "larkin", "independent")
    past = [1.0, 1.0, 1.0, 1.0, 9000.0, 500.0, 4000.0, 2000.0]
    one = {"alpha": 5, "beta": B.sum(), "lag_shares": B / B.sum(), "sigma_process": 0, "S": past}
    one |= {"S_outside": np.ones(3), "process_error": np.zeros(7)}
    sample = sample_of(definition, {name: np.array([x], float) for name, x in one.items()}, {})
    for spawners in follow([sample], [Scenario()], 6, 1).spawners[:, 0]:
        past.append(5 * past[-1] * np.exp(-B @ past[:-5:-1]))
        assert spawners[0] == pytest.approx(past[-1])


def test_a_cycle_lines_curve_is_lowered_by_the_lines_before_it():
    spawners = pd.Series(np.resize([100.0, 9000.0, 2000.0, 300.0], 23), range(2001, 2024))
    dominant, second, *_ = lines_of(spawners, 4, 3)
    assert (dominant.last_year, second.last_year) == (2022, 2023)
    assert dominant.earlier == pytest.approx([100, 300, 2000]) and second.earlier == pytest.approx(
        [9000, 100, 300]
    )
    curve = Curve("larkin", np.array([6.0]), np.array([B.sum()]), lag_shares=(B / B.sum())[:, None])
    assert curve.after(second.earlier).recruits(2000)[0] == pytest.approx(
        6 * 2000 * np.exp(-B @ [2000, 9000, 100, 300])
    )
    ricker = Curve("ricker", np.array([6.0]), np.array([1e-4]))
    assert ricker.after(second.earlier).points() == ricker.points()


def test_curves_can_be_given_by_population(project):
    table = pd.concat({"Alder": fish_table(), "Birch": fish_table(seed=2)}, names=["pop"]).reset_index(0)
    units = check_study(
        load_study(project.study(table=table, recruitment={"Birch": ["ricker", "larkin"]})), {}
    ).units
    assert [[model.name for model in unit.models] for unit in units.values()] == [
        ["base"],
        ["ricker-base", "larkin-base"],
    ]
    with pytest.raises(InputError, match='"Brich" is not a population'):
        check_study(load_study(project.study(table=table, recruitment={"Brich": "larkin"})), {})
