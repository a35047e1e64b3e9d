"""Spawner-recruit pairs with no ages, against the equations, least squares, refits and the truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from broodline.advice.decisions.forecast import NoForecast
from broodline.assessment import saving
from broodline.compare import loo
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.models.spawner_recruit.pairs.family import FAMILY
from broodline.models.spawner_recruit.pairs.series import pairs_definition, pairs_of
from broodline.pipeline.checking import check_study
from broodline.project import files
from broodline.project.layout import PROGRAMS, RESULTS, Folder
from broodline.project.study import load_study
from broodline.report.page import Page
from broodline.steps import assess, compare, fit, prepare, present
from broodline.steps import compile as build
from stan_probe import density_gaps
from support import QUICK, fitter_for, words_of

ALPHA, BETA = 4.0, 1 / 5000


def pairs_table(n=30, seed=1, phi=0.0, sigma=0.35, tau=None):
    rng = np.random.default_rng(seed)
    spawners, w = rng.lognormal(np.log(4000), 0.6, n), rng.normal(0, sigma, n)
    w[0] /= np.sqrt(1 - phi**2)
    for t in range(1, n):
        w[t] += phi * w[t - 1]
    recruits = ALPHA * spawners * np.exp(w - BETA * spawners)
    table = pd.DataFrame({"year": 1980 + np.arange(n), "S_obs": spawners, "recruits": recruits})
    return table.assign(S_obs=spawners * rng.lognormal(0, tau, n), tau_S_obs=tau) if tau else table


def definition_of(table, recruitment="ricker", errors="independent", x=None, priors=None):
    covariates = {} if x is None else {"x": {"values": list(x), "known_after": 1}}
    options = {"recruitment": recruitment, "errors": errors, "covariates": covariates, "priors": priors or {}}
    return {**pairs_definition(table), **options}


@pytest.fixture(scope="module")
def fitter(tmp_path_factory):
    built = fitter_for("spawner_recruit.pairs", tmp_path_factory.mktemp("build"))
    return replace(built, sampler=Sampler(chains=2, warmup=250, draws=1000, thin=1, retries=0))


def draws_of(fitter, definition):
    return flatten(fitter.fit(definition, 1).groups["posterior"])


def error_covariance(errors, draw, n):
    """Of n successive errors; for MA(1), given the shock before them."""
    phi, lags = draw.get("phi", 0.0), np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
    if errors == "ma1":
        weights = np.eye(n) + phi * np.eye(n, k=-1)
        return draw["sigma_process"] ** 2 * weights @ weights.T
    return draw["sigma_process"] ** 2 * phi**lags / (1 - phi**2)


@pytest.mark.parametrize(
    ("curve", "errors", "tau", "held_out"),
    [
        ("ricker", "ar1", 0.3, ()),
        ("beverton_holt", "ma1", 0.3, (0, 5)),
        ("ricker", "ma1", None, ()),
        ("beverton_holt", "independent", None, (3,)),
    ],
)
def test_the_density_is_that_of_the_equations(curve, errors, tau, held_out):
    n, x = 12, np.sin(np.arange(12.0))
    table = pairs_table(n, tau=tau).assign(A=np.linspace(1, 2, n))
    table.loc[[4, 5, 9], "recruits"] = np.nan
    whole = np.flatnonzero(table["recruits"].notna())
    seen = np.delete(whole, held_out)
    count, typical = table["S_obs"][whole], stats.gmean(table["S_obs"][whole])
    priors = {"alpha": {"dist": "half_normal", "sd": 10}, "phi": {"dist": "beta", "a": 3, "b": 2}}
    names = ("alpha", "sigma_process", "gamma", "phi", "first_shock", "spawners_median", "spawners_sd")

    def natural(draw):
        latent = [np.delete(draw["process_error"], seen), np.log(draw["S"]) if tau else []]
        return np.hstack([1 / draw["beta"], *(draw[name] for name in names if name in draw), *latent])

    def log_density(draw):
        spawners = pd.Series(draw["S"], whole)[seen].to_numpy()
        density = draw["beta"] * spawners / (table["A"][seen].to_numpy() / 2)
        median = draw["alpha"] * spawners * (np.exp(-density) if curve == "ricker" else 1 / (1 + density))
        w = draw["process_error"].copy()
        w[seen] = np.log(table["recruits"][seen] / median) - draw["gamma"] * stats.zscore(x, ddof=1)[seen]
        mean = np.eye(n)[0] * draw.get("phi", 0) * draw.get("first_shock", 0)
        lp = stats.multivariate_normal.logpdf(w, mean, error_covariance(errors, draw, n))
        lp += stats.halfnorm.logpdf(draw["alpha"], scale=10) + stats.norm.logpdf(draw["gamma"][0], 0, 0.5)
        lp += stats.lognorm.logpdf(1 / draw["beta"], 2, scale=typical)
        lp += stats.lognorm.logpdf(draw["sigma_process"], 0.6, scale=0.5)
        lp += stats.beta.logpdf(draw.get("phi", 0), 3, 2, -1, 2)
        if errors == "ma1":
            lp += stats.norm.logpdf(draw["first_shock"], 0, draw["sigma_process"])
        if tau:
            lp += stats.lognorm.logpdf(draw["spawners_median"], 2, scale=typical)
            lp += stats.lognorm.logpdf(draw["spawners_sd"], 0.7, scale=0.6)
            centre, log_spawners = np.log(draw["spawners_median"]), np.log(draw["S"])
            lp += stats.norm.logpdf(log_spawners, centre, draw["spawners_sd"]).sum()
            lp += stats.norm.logpdf(np.log(count), log_spawners, tau).sum()
        return lp

    definition = definition_of(table, curve, errors, x, priors)
    assert np.ptp(density_gaps(FAMILY, definition, natural, log_density, held_out)) < 1e-5


def test_exact_spawners_give_least_squares(fitter):
    x = stats.zscore(np.cos(np.arange(60.0)), ddof=1)
    table = pairs_table(60).eval("recruits = recruits * exp(0.3 * @x)", engine="python")
    design = np.column_stack([np.ones(60), -table["S_obs"], x])
    estimates, (squares,), *_ = np.linalg.lstsq(design, np.log(table["recruits"] / table["S_obs"]))
    errors = np.sqrt(squares / 57 * np.diag(np.linalg.inv(design.T @ design)))
    draws = draws_of(fitter, definition_of(table, x=x))
    ours = np.column_stack([np.log(draws["alpha"]), draws["beta"], draws["gamma"]])
    assert np.all(np.abs(ours.mean(axis=0) - estimates) < 0.25 * errors)
    assert ours.std(axis=0) == pytest.approx(errors, rel=0.12)


def test_a_known_cv_removes_the_bias_of_noisy_counts(fitter):
    table = pairs_table(400, sigma=0.25, tau=0.45)
    short = replace(fitter, sampler=replace(fitter.sampler, chains=1, draws=600, retries=0))

    def covered(table):
        draws = draws_of(short, definition_of(table))
        truth = {"alpha": ALPHA, "beta": BETA, "sigma_process": 0.25}
        return [0.005 < np.mean(draws[name] < value) < 0.995 for name, value in truth.items()]

    assert all(covered(table))
    assert not all(covered(table.drop(columns="tau_S_obs")))


@pytest.mark.parametrize(("errors", "tau"), [("ar1", 0.3), ("ma1", None)])
def test_leave_one_out_agrees_with_refits(fitter, errors, tau):
    """The refits are scored by simulating the missing recruits, and not by the density under test."""
    table = pairs_table(24, phi=0.7, tau=tau)
    table.loc[10, "recruits"] = np.nan
    definition, points = definition_of(table, errors=errors), [0, 5, 9, 22]
    fits, pairs = [fitter.fit(definition, seed) for seed in range(10, 90, 10)], pairs_of(definition)
    # One point has a Pareto k near 0.7, and the draws of one fit would score it only to within 0.2.
    estimate = loo.psis(np.vstack([fitter.pointwise(definition, fit, points, False, 1) for fit in fits]))
    longer = replace(fitter, sampler=replace(fitter.sampler, draws=12_000))
    for point, elpd in zip(points, estimate.elpd, strict=True):
        draws = flatten(longer.fit(definition, 2, [point]).groups["posterior"])
        spawners, error = draws["S"][:, point], draws["process_error"][:, pairs.rows[point]]
        simulated = np.log(draws["alpha"] * spawners) - draws["beta"] * spawners + error
        refitted = stats.gaussian_kde(simulated).logpdf(np.log(pairs.recruits[point]))[0]
        assert elpd == pytest.approx(refitted, abs=0.15)


def test_what_is_left_out_or_unused_is_said(project):
    table = pairs_table(16, tau=0.2)
    table.loc[[14, 15], "recruits"], table.loc[3, "recruits"] = np.nan, 0
    table.loc[5, "S_obs"], table.loc[7, "S_obs"], table.loc[9, "tau_S_obs"] = np.nan, 0, np.nan
    keys = {"forecast_years": 3, "hindcast_years": 2, "viability": {}, "scenarios": {"shut": {}}}
    priors = {"ricker": {"age_precision": {"dist": "half_normal", "sd": 10}}}
    checked = check_study(load_study(project.study(table=table, priors=priors, **keys)), {})
    unit = checked.units[""]
    notes = words_of(unit.notes + checked.cautions)
    for said in (
        "no recruits: brood year 1994-1995",
        "zero recruits: brood year 1983",
        "no spawners: brood year 1985",
        "zero spawners: brood year 1987",
        "blank in 1989",
        "the prior for `age_precision`",
        *(f"`{key}`" for key in keys),
    ):
        assert said in notes
    assert unit.years == range(1980, 1994)
    assert FAMILY.stan_data(unit.models[0].definition)["n_pairs"] == 11
    with pytest.raises(InputError, match=r"creek\.csv: the series is too short: it has 5 broods"):
        check_study(load_study(project.study(table=pairs_table(5))), {})


def test_one_line_of_years_is_fitted_as_successive_broods():
    table = pairs_table(10)
    line = table.assign(year=2 * table["year"]).set_index("year").reindex(range(3959, 3980)).reset_index()
    assert files.to_json(FAMILY.stan_data(definition_of(line))) == files.to_json(
        FAMILY.stan_data(definition_of(table))
    )


def run_steps(study):
    """The workflow's steps for a study of several populations, in this process."""
    top, settings = Folder(RESULTS / "creek"), {"engine": "embedded", "sampler": QUICK}
    files.write(RESULTS / "sources.json", "{}")
    prepare.run(str(study), files.to_json(settings), str(RESULTS / "sources.json"), str(top.plan))
    plan = files.read_json(top.plan)
    for name in plan[""]["populations"]:
        folder = top.population(name)
        build.run(str(PROGRAMS / plan[name]["build"]))
        fit.run(str(folder.model("base")), "1", str(folder.fit("base")))
        compare.run(str(folder.comparison))
        assess.run(str(folder.assessment))
        present.run(str(folder.page))
        assert plan[name]["hindcasts"] == []
    assess.run(str(top.assessment))
    present.run(str(top.page))


@pytest.mark.slow
def test_populations_of_pairs_run_to_an_overview(project, monkeypatch):
    monkeypatch.setattr(Page, "figure", lambda *_: None)  # saving figures is most of the cost
    parts = [pairs_table(seed=2).assign(pop="Exact"), pairs_table(seed=3, tau=0.2).assign(pop="Noisy")]
    run_steps(project.study(table=pd.concat(parts), hindcast_years=2))
    alpha = project.table("overview").query("quantity == 'alpha'")
    assert list(alpha["pop"]) == ["Exact", "Noisy"]
    assert ((alpha["lower"] < ALPHA) & (alpha["upper"] > ALPHA)).all()
    exact = saving.load(Folder(project.root / "results/creek/populations/Exact"))
    assert exact.forecast == NoForecast("no_ages")
    assert "no error in the spawner counts" in [assumption.brief for assumption in exact.assumptions]
    broods = project.table("brood_table", "creek/populations/Noisy")
    assert broods["recruits"].to_numpy() == pytest.approx(parts[1]["recruits"], rel=1e-4)
