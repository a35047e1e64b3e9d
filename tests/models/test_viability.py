import shutil
import subprocess
import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from broodline.assessment import saving
from broodline.draws import flatten
from broodline.errors import InputError
from broodline.futures.driver import follow
from broodline.futures.extinction import Criteria, losses
from broodline.futures.scenarios import Scenario
from broodline.futures.sharing import Share
from broodline.models import family_named
from broodline.models.viability.predation import expanded_kill, loess, timing_factor, timing_factors
from broodline.models.viability.projection import sample_of
from broodline.models.viability.reconstruction import reconstruct
from broodline.models.viability.surveys import apportion, impute
from broodline.project import files
from broodline.project.layout import Folder
from broodline.studies.willamette_steelhead import RATES, arithmetic, inferred_2017_rate
from stan_probe import density_gaps
from support import fish_table, fitter_for, published

FAMILY = family_named("viability")
CURVE = ("alpha", "beta", "sigma")


def test_a_worked_reconstruction():
    fish = pd.DataFrame(
        {
            "year": range(2000, 2010),
            "S_obs": 100.0 * np.arange(1, 11),
            "p_HOS": 0.2,
            "F_rate": 0.5,
            "predation": 7.0,
        }
    )
    fish = fish.assign(n_age2_obs=[0, 0, 1, 1] + [0] * 6, n_age3_obs=[0, 0, 3, 1] + [0] * 6)
    recruits = reconstruct({"fish": fish}, {}).table["recruits"]
    assert recruits[0] == pytest.approx(0.25 * (300 * 1.6 + 7) + 0.5 * (400 * 1.6 + 7))
    assert recruits[3] == pytest.approx(0.375 * (600 * 1.6 + 7) + 0.625 * (700 * 1.6 + 7))  # mean ages
    assert recruits[7:].isna().all()


def small_run(names="ab"):
    parts = [
        fish_table(26, seed=seed, beta=1 / 300).assign(pop=name, F_rate=0.1)
        for seed, name in enumerate(names)
    ]
    return reconstruct({"fish": pd.concat([part[8:] for part in parts], ignore_index=True)}, {})


@pytest.mark.parametrize(
    ("curve", "shared"), [("ricker", "nothing"), ("ricker", "variance"), ("beverton_holt", "productivity")]
)
def test_stan_density_is_falcys(curve, shared):
    broods = small_run().broods
    bounds = {"alpha_min": 1, "alpha_max": 200, "beta_max": 0.1, "sigma_max": 4}
    definition = {"broods": broods.to_dict("list"), "recruitment": curve, "shared": shared, "bounds": bounds}

    def log_density(draw):
        alpha, beta, sigma = (
            np.broadcast_to(draw[name], 2)[(broods["pop"] == "b").to_numpy(int)] for name in CURVE
        )
        s = broods["spawners"]
        expected = alpha * s / (np.exp(beta * s) if curve == "ricker" else 1 + beta * s)
        return stats.lognorm.logpdf(broods["recruits"], sigma, scale=expected).sum()

    assert (
        np.ptp(
            density_gaps(FAMILY, definition, lambda d: np.hstack([d[name] for name in CURVE]), log_density)
        )
        < 1e-4
    )


POSTERIOR = {"alpha": np.array([1.3, 1.8, 2.5]), "beta": np.full((3, 2), 1 / 300), "sigma": np.ones(3)}


def test_the_projection_is_the_plain_loop():
    run, criteria = (
        small_run("a"),
        Criteria(years=30, quasi_extinction=60, reproductive_failure=40, draws=3, runs=20),
    )
    scenarios = [Scenario(), Scenario(mortality=0.3, harvest_rate=0.2)]
    risk = losses([sample_of(run, "a", "ricker", POSTERIOR, 40)], scenarios, criteria, seed=5)

    rng = np.random.default_rng(files.seed_for(5, 0, 0))
    chance = [(rng.standard_normal(60), rng.integers(len(run.compositions), size=60)) for _ in range(35)]
    broods, lost = run.broods.query("pop == 'a'"), np.zeros((2, 60))
    for k, survival in enumerate([0.9, 0.7 * 0.8]):
        for i in range(60):
            alpha = POSTERIOR["alpha"][i // 20]
            past = np.log(
                broods["recruits"] / (alpha * broods["spawners"] * np.exp(-broods["spawners"] / 300))
            ).to_numpy()
            rho = (
                np.correlate(past - past.mean(), past - past.mean(), "full")[len(past)]
                / past.var()
                / len(past)
            )
            spawners, returns, error = (
                list(run.table.query("pop == 'a'")["spawners"][-5:]),
                np.zeros(45),
                past[-1],
            )
            for t in range(35):
                if t >= 5:
                    spawners.append(returns[t] * survival)
                error = rho * error + past.std(ddof=1) * np.sqrt(1 - rho**2) * chance[t][0][i]
                made = alpha * spawners[t] * np.exp(error - spawners[t] / 300) if spawners[t] >= 40 else 0
                returns[t + 3 : t + 6] += made * run.compositions[chance[t][1][i]]
            lost[k, i] = "1111" in "".join(str(int(s < 60)) for s in spawners[5:])
    assert 0 < lost[0].mean() < lost[1].mean() < 1
    np.testing.assert_allclose(risk.by_draw, lost.reshape(2, 3, 20).mean(axis=2))
    np.testing.assert_allclose(risk.by_step[:, -1], risk.risk)


def test_without_noise_it_settles_at_the_equilibrium():
    run = small_run()
    spawners, run.compositions = run.table["spawners"], run.compositions[:1]
    run.table["recruits"] = 2.5 * spawners * np.exp(-spawners / 300 + 1e-9 * np.sin(spawners))
    found = follow([sample_of(run, "a", "ricker", POSTERIOR, 0)], [Scenario(mortality=0.2)], 400, 1)
    assert found.spawners[-1, 0, 2] == pytest.approx(300 * np.log(2.5 * 0.9 * 0.8))


def test_memory_does_not_grow_with_the_runs():
    run, peaks = small_run(), []
    for runs in (2000, 20_000):
        criteria = Criteria(years=10, draws=3, runs=runs)
        tracemalloc.start()
        losses([sample_of(run, "a", "ricker", POSTERIOR, 100)], [Scenario()], criteria, 1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]


def test_a_worked_imputation():
    y, x1, x2 = np.array([[1.0, 3, 2, 5, 4], [2, 5, 5, 9, 9], [3, 4, 2, 6, 4]])
    lines = [stats.linregress(x, y) for x in (x1, x2)]
    errors = [y - line.intercept - line.slope * x for line, x in zip(lines, (x1, x2), strict=True)]
    weights = np.exp([stats.norm.logpdf(e, 0, e.std()).sum() for e in errors])  # equal k and n cancel
    table = pd.DataFrame({"y": [*y, np.nan, np.nan], "x1": [*x1, 7, np.nan], "x2": [*x2, 1, 5]})
    filled = impute(table)["y"]
    assert filled[5] == pytest.approx(
        np.average(
            [line.intercept + line.slope * x for line, x in zip(lines, (7, 1), strict=True)], weights=weights
        )
    )
    assert filled[6] == pytest.approx(lines[1].intercept + lines[1].slope * 5)  # the filled x1 is not used


def surveys():
    """Two populations with known spawners, and surveys of them with a third of the visits missed."""
    rng, years = np.random.default_rng(1), np.arange(1990, 2015)
    common = rng.lognormal(0, 0.5, 25)
    truth = pd.DataFrame(
        {"a": 900 * common * rng.lognormal(0, 0.25, 25), "b": 300 * common * rng.lognormal(0, 0.25, 25)},
        years,
    )
    facilities = pd.DataFrame({"pop": "a", "year": years, "count": 0.3 * truth["a"].to_numpy()})
    below = {"a": 0.7 * truth["a"] / 30, "b": truth["b"] / 12}
    redds = pd.DataFrame(
        {
            "pop": pop,
            "site": f"s{quality}",
            "year": year,
            "density": density * quality * rng.lognormal(0, 0.05),
        }
        for pop in below
        for quality in (0.2, 0.6, 1.2, 2.0)
        for year, density in below[pop].items()
        if rng.random() > 0.33
    )
    return truth, truth.sum(axis=1) / 0.62, redds, facilities


def test_apportioning_recovers_known_spawners():
    truth, count, redds, facilities = surveys()
    spawners = apportion(count, redds, facilities, {"a": 30, "b": 12}, 0.62)
    np.testing.assert_allclose(spawners.sum(axis=1), truth.sum(axis=1))
    error = np.abs(np.log(spawners["b"] / truth["b"])).mean()
    naive = redds.groupby(["year", "pop"])["density"].mean().unstack() * [30, 12]
    naive_b = naive["b"] / naive.sum(axis=1) * (truth.sum(axis=1) - 0.3 * truth["a"])
    assert error < min(0.1, np.abs(np.log(naive_b / truth["b"])).mean() / 2)
    with pytest.raises(InputError, match="facilities hold more fish"):
        apportion(count / 10, redds, facilities, {"a": 30, "b": 12}, 0.62)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_loess_is_rs():
    script = (
        "x <- (1:40)^1.2; y <- sin(x / 9) + cos(x); cat(predict(loess(y ~ x, span = 0.4, surface ="
        " 'direct')))"
    )
    theirs = subprocess.run(
        ["Rscript", "-e", script], capture_output=True, text=True, check=True
    ).stdout.split()
    x = np.arange(1, 41) ** 1.2
    np.testing.assert_allclose(
        loess(x, np.sin(x / 9) + np.cos(x), x, 0.4), np.array(theirs, float), atol=1e-6
    )


def season():
    dates = pd.date_range("2009-11-01", "2010-06-01")
    day = np.arange(len(dates))
    true = 3 + 25 * np.exp(-(((day - 170) / 35) ** 2))
    counted = np.where((day >= 93) & (day % 7 < 5), np.random.default_rng(1).poisson(true), np.nan)
    return (
        pd.DataFrame(
            {
                "date": dates.strftime("%Y-%m-%d"),
                "fish": (60 * np.exp(-(((day - 130) / 50) ** 2))).round(),
                "predators": counted,
            }
        ),
        true,
    )


def test_expanding_predation():
    assert timing_factor(
        np.full(50, 10.0), np.append(np.full(10, np.nan), np.arange(2.0, 42)), 0.4
    ) == pytest.approx(1 + 10 * 2 / 860)
    daily, true = season()
    meetings = daily["fish"] * true
    factors = timing_factors(daily, [2009, 2010], {})
    assert factors == {2010: pytest.approx(meetings.sum() / meetings[93:].sum(), abs=0.03)}
    passage = pd.DataFrame(
        {"year": [2015, 2016], "predation": [557, 915], "monitored_share": [np.nan, 0.615]}
    )
    assert list(expanded_kill(passage, {2015: 1.14}, 106 / 170).round()) == [396, 928]


def test_his_data_steps_run_from_a_study_file(project):
    truth, count, redds, facilities = surveys()
    fish = pd.DataFrame(
        [(pop, year, np.nan) for pop in truth for year in truth.index], columns=["pop", "year", "S_obs"]
    )
    tables = {"redds": redds, "facilities": facilities, "daily": season()[0]}
    tables["passage"] = pd.DataFrame(
        {"year": truth.index, "count": count, "predation": 100, "monitored_share": 0.5}
    )
    for name, table in tables.items():
        project.write(f"data/{name}.csv", table)
    options = {
        "family": "viability",
        "age_shares": {4: 0.6, 5: 0.4},
        "focal_share": 0.62,
        "habitat_length": {"a": 30, "b": 12},
    }
    options |= {"shared": "productivity", "viability": {"draws": 50, "runs": 10}, "hindcast_years": None}
    options["errors"] = ["independent", "ar1_year"]
    options["objectives"] = {
        "Lasts": {"extinction_risk": 0.05},
        "Both": {"extinction_risk": 0.05, "summed": True},
    }
    project.study(table=fish, **options, **{name: f"data/{name}.csv" for name in tables})

    project.run()

    run = project.table("run_reconstruction")
    direct = apportion(count, redds, facilities, options["habitat_length"], 0.62)
    np.testing.assert_allclose(run["spawners"], direct.unstack())
    kills = run.groupby("year")["predation"].sum()
    assert kills[2009] == pytest.approx(124) and 124 * 1.03 < kills[2010] < 124 * 1.15
    assert list(project.table("viability")["pop"]) == ["a", "b"]
    parts = saving.load_populations(Folder(project.root / "results/creek"), ["a", "b"])
    assert [own.risk.chance for own in parts.values()] == pytest.approx(
        list(project.table("viability")["risk"])
    )
    assert list(project.table("residuals")["Population"]) == ["a", "b"]
    chances = project.table("objectives").set_index("pop")["chance"]
    assert chances["a"] + chances["b"] - 1.001 <= chances["all"] <= min(chances["a"], chances["b"])
    assert "waic" in project.table("model_comparison")
    assert set(project.table("priors")["parameter"]) == set(FAMILY.parameters)


def test_a_spawner_recruit_study_can_ask_for_viability(project):
    project.configure(sampler={"chains": 2})
    scenarios = {"Heavy losses": {"mortality": 0.85}, "The same": {}}
    scenarios["Wetter"] = {"covariates": {"rain": {"add": 1}}}
    project.write("data/rain.csv", pd.DataFrame({"year": range(1950, 2030), "rain": np.sin(range(80))}))
    unused = {"covariates": {"rain": {"source": "data/rain.csv"}}, "candidates": {"plain": []}}
    project.study(viability={"years": 50, "draws": 100, "runs": 5}, scenarios=scenarios, **unused)
    assert "rain, which is in no ranked model" in project.run()
    risk = project.table("viability").set_index("scenario")["risk"]
    assert risk["baseline"] == risk["The same"] < 0.1
    assert risk["Heavy losses"] > 0.7
    own = project.table("viability_by_model").set_index("scenario")["risk"]
    assert own.to_dict() == pytest.approx(risk.to_dict())  # there is one model


def test_the_steelhead_checks_that_are_safe(mirror, tmp_path):
    study = published("willamette_steelhead", mirror)
    run = reconstruct(study.data, {"age_shares": {4: 0.48, 5: 0.41, 6: 0.11}})
    model = next(model for model in study.models if model.name == "ricker-shared_productivity")
    posterior, criteria = (
        flatten(fitter_for("viability", tmp_path).fit(model.definition, 1).groups["posterior"]),
        replace(Criteria(), runs=10),
    )
    scenarios = [Scenario(mortality=rate) for rate in RATES]
    draws = Share(model.name, criteria.draws).of(posterior)
    risk = pd.DataFrame(
        {
            name: losses([sample_of(run, name, "ricker", draws, 100)], scenarios, criteria, 1).risk
            for name in run.table["pop"].unique()
        }
    )
    assert len(run.broods) == 104
    assert (risk.diff()[1:] >= 0).all(axis=None)
    assert set(risk.idxmax(axis=1)) == {"Calapooia"} and risk["Calapooia"].min() > 0.75
    assert risk["Molalla"][0] < 0.01


def test_his_arithmetic():
    ours = {check.quantity: check for check in arithmetic(pd.Series(5000, [2014, 2015, 2016]))}
    assert [round(ours[f"{year} kill, whole season"].ours) for year in (2014, 2015, 2016)] == [535, 396, 1010]
    assert round(ours["yearly kill, 1995-2003"].ours) == 25 and not ours["yearly kill, 1995-2003"].agrees
    assert inferred_2017_rate() == pytest.approx(RATES[-1], abs=0.01)
