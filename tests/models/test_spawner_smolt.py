"""The spawner-smolt family: its density against the paper's equations, recovery, and forecasts."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats
from scipy.special import expit, logit

from broodline.advice.averaging import Average
from broodline.advice.decisions.forecast import NoForecast
from broodline.assessment.record import Assessment
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.futures.scenarios import Scenario
from broodline.models import family_named
from broodline.models.spawner_smolt.assess import assess, checks, outlook
from broodline.models.spawner_smolt.basin import basin_definition, basin_of
from broodline.models.spawner_smolt.data import priors_of, stan_data
from broodline.models.spawner_smolt.history import History
from broodline.models.spawner_smolt.posterior import held_out_likelihood
from broodline.models.spawner_smolt.samples import sample_of, wild_spawners
from broodline.models.spawner_smolt.simulate import AGE_SD, MEAN_EGGS, TRUTH, simulate
from broodline.outputs.analysis import Analysis
from broodline.project.layout import Folder
from stan_probe import density_gaps
from support import fitter_for, published

FAMILY = family_named("spawner_smolt")
SCALARS = [
    "sigma_pop_EM",
    "sigma_year_EM",
    "sigma_EM",
    "sigma_year_MS",
    "sigma_MS",
    "mu_tau_S",
    "mu_tau_M",
    "sigma_tau_S",
    "sigma_tau_M",
]


def define(data, curve="beverton_holt", as_published=False, covariates=None, **options):
    shared = basin_definition(data, options)
    return {
        **shared,
        "recruitment": curve,
        "as_published": as_published,
        "covariates": covariates or {},
        "priors": {},
    }


class Paper:
    """The model forward in time, for ages 3-5, as a density of survivals and age ratios."""

    def __init__(self, data, definition):
        self.fish, self.eggs, self.definition = data["fish"], data["fecundity"], definition
        self.basin, self.old = basin_of(definition), definition["as_published"]
        self.priors, self.stan = priors_of(definition, self.basin), stan_data(definition)
        self.pop, self.t = self.basin.pop, self.basin.year
        self.added, self.take = np.zeros(len(self.fish)), self.fish["B_take_obs"].to_numpy(copy=True)
        for move in data["moved"].itertuples() if "moved" in data else ():
            there = ((self.fish["pop"] == move.to_pop) & (self.fish["year"] == move.year)).to_numpy()
            self.added += move.n_moved * there * (move.from_pop != move.to_pop)
            self.take -= move.n_moved * there * (move.from_pop == move.to_pop)
        self.left = self.basin.rows_after
        self.x = {e["stage"]: stats.zscore(e["values"], ddof=1) for e in definition["covariates"].values()}

    def laid(self, d):
        potential = (d["S"] + self.added) * (d["q"] @ d["mu_E"]) / 2
        limit = d["Emax"][self.pop] * self.fish["A"].to_numpy() if "Emax" in d else np.inf
        return (
            potential * np.exp(-potential / (np.e * limit))
            if self.definition["recruitment"] == "ricker"
            else potential / (1 + potential / limit)
        )

    def parts(self, d):
        rows, at_sea = np.arange(len(self.fish)), iter(d["at_sea"])
        bred, cohorts = rows[self.basin.rows_before > 0], rows[self.left >= 2]
        adults = np.array(
            [
                [d["N"][i + k, k - 2] if k <= self.left[i] else next(at_sea) for k in (2, 3, 4)]
                for i in cohorts
            ]
        )
        p_hos = np.zeros(len(rows))
        p_hos[self.fish["n_H_obs"] > 0] = d["p_HOS"]
        early, kept = [], iter(expit(d.get("logit_kept", [])))
        for i in rows[self.basin.rows_before < 4]:
            fish = d["N"][i, max(self.basin.rows_before[i] - 1, 0) :] / (1 - p_hos[i])
            total = fish.sum() / (next(kept) if self.old and len(fish) < 3 else 1)
            early.append((i, total, fish / total))
        taken = self.fish["B_take_obs"].to_numpy() > 0
        removal = (
            1
            - (d["S"] * (1 - p_hos) * d["q"][:, 2] / (d["N"][:, 2] * (1 - self.fish["F_rate"].to_numpy())))[
                taken
            ]
        )
        survivals = logit(d["M"][bred] / self.laid(d)[bred - 1]), logit(adults.sum(axis=1) / d["M"][cohorts])
        return bred, cohorts, *survivals, np.log(adults[:, :2] / adults[:, 2:]), early, p_hos, removal

    def natural(self, d):
        _, _, em, ms, ratios, early, _, removal = self.parts(d)
        names = [
            "mu_E",
            "sigma_E",
            "mu_Emax",
            "sigma_Emax",
            "Emax",
            "gamma",
            "rho_EM",
            "rho_MS",
            "mu_EM",
            "mu_MS",
            "pop_EM",
            "pop_p",
            *SCALARS,
        ]
        names += ["sigma_pop_p", "sigma_p", "R_pop_p", "R_p", "tau", "p_HOS"]
        values = [np.ravel(d[name]) for name in names if name in d]
        values += [
            d["year_EM"] - d["level_EM"],
            d["year_MS"] - d["level_MS"],
            d["mu_p"][:2],
            em,
            ms,
            ratios.ravel(),
        ]
        values += [
            d["M"][self.basin.rows_before == 0],
            *(
                [total, *shares[:2]][: len(shares) + (self.old and len(shares) < 3)]
                for _, total, shares in early
            ),
        ]
        return np.hstack([*values, removal if self.old else []])

    def log_density(self, d):
        bred, cohorts, em, ms, ratios, early, p_hos, removal = self.parts(d)
        lp = sum(self.priors[name].log_density(d[name]).sum() for name in self.priors if name in d)
        if "Emax" in d:
            lp += stats.norm.logpdf(d["mu_Emax"], np.log(self.priors["typical_Emax"].median / 1e6), 2)
            lp += stats.lognorm.logpdf(d["Emax"], d["sigma_Emax"], scale=1e6 * np.exp(d["mu_Emax"])).sum()
        gamma, means = dict(zip(self.x, d.get("gamma", []), strict=True)), {}
        for stage, name in (("EM", "egg_to_smolt"), ("MS", "smolt_to_adult")):
            eta, rho, sd = (
                d[f"year_{stage}"] - d[f"level_{stage}"],
                d[f"rho_{stage}"],
                d[f"sigma_year_{stage}"],
            )
            lp += (
                stats.norm.logpdf(eta[0], 0, sd / np.sqrt(1 - rho**2))
                + stats.norm.logpdf(eta[1:], rho * eta[:-1], sd).sum()
                - (abs(rho) / 0.85) ** 20
            )
            if not self.old:
                mean, prior = d[f"mu_{stage}"], self.priors[f"logit_mu_{stage}"]
                lp += stats.norm.logpdf(logit(mean), prior.mean, prior.sd) - np.log(mean * (1 - mean))
            means[stage] = (
                logit(d[f"mu_{stage}"]) + eta - self.old * eta.mean(),
                gamma.get(name, 0) * self.x.get(name, 0 * eta),
            )
        lp += stats.norm.logpdf(d["pop_EM"], 0, d["sigma_pop_EM"]).sum()
        lp += stats.norm.logpdf(
            em,
            means["EM"][0][self.t[bred] - 1] + means["EM"][1][self.t[bred]] + d["pop_EM"][self.pop[bred]],
            d["sigma_EM"],
        ).sum()
        lp += stats.norm.logpdf(ms, sum(means["MS"])[self.t[cohorts]], d["sigma_MS"]).sum()
        for level, values in (
            ("pop_p", d["pop_p"]),
            ("p", ratios - np.log(d["mu_p"][:2] / d["mu_p"][2]) - d["pop_p"][self.pop[cohorts]]),
        ):
            r = d[f"R_{level}"][0]
            lp += stats.multivariate_normal.logpdf(
                values, cov=np.outer(d[f"sigma_{level}"], d[f"sigma_{level}"]) * [[1, r], [r, 1]]
            ).sum()

        sd = 5 if self.old else 2
        typical = 0 if self.old else np.log(self.fish["S_obs"]).groupby(self.pop).transform("mean").to_numpy()
        lp += stats.lognorm.logpdf(
            d["M"][self.basin.rows_before == 0], sd, scale=np.exp(self.stan["first_mean"])
        ).sum()
        for i, total, shares in early:
            lp += stats.lognorm.logpdf(
                total, sd, scale=len(shares) / 3 * (1 if self.old else np.exp(typical[i]))
            )
            if self.old and len(shares) < 3:
                lp += stats.dirichlet.logpdf(shares, {2: [1 / 2, 1, 1 / 2], 1: [1 / 3, 2 / 3]}[len(shares)])

        imputed, seen = iter(d["tau"]), {"S": d["S"], "M": d["M"].copy()}
        for i, (pop, year) in enumerate(zip(self.fish["pop"], self.fish["year"], strict=True)):
            above = self.fish["pop"].isin(self.definition["upstream"].get(pop, []))
            seen["M"][i] += d["M"][above & (self.fish["year"] == year)].sum()
        for stage in "SM":
            for state, count, tau in zip(
                seen[stage], self.fish[f"{stage}_obs"], self.fish[f"tau_{stage}_obs"], strict=True
            ):
                if np.isfinite(count):
                    tau = tau if np.isfinite(tau) else next(imputed)
                    lp += stats.lognorm.logpdf(tau, d[f"sigma_tau_{stage}"], scale=d[f"mu_tau_{stage}"])
                    lp += stats.lognorm.logpdf(
                        *((state, tau, 0, count) if self.old else (count, tau, 0, state))
                    )
        aged = self.fish.filter(like="n_age").to_numpy()
        lp += stats.multinomial.logpmf(aged, aged.sum(axis=1), d["q"]).sum()
        lp += stats.binom.logpmf(
            self.fish["n_H_obs"], self.fish["n_H_obs"] + self.fish["n_W_obs"], p_hos
        ).sum()
        mean, spread = (d[name][self.eggs["age_E"] - 3] for name in ("mu_E", "sigma_E"))
        lp += stats.truncnorm.logpdf(self.eggs["E_obs"], -mean / spread, np.inf, mean, spread).sum()
        take, wild = self.take, d["S"] * (1 - p_hos)
        if self.old:
            expected = (wild * (1 - d["q"][:, 0]))[take > 0] * removal / (1 - removal)
            return lp + stats.norm.logpdf(np.log(take[take > 0]), np.log(expected), 0.1).sum()
        np.testing.assert_allclose(d["N"].sum(axis=1) * (1 - self.fish["F_rate"]) - take, wild)
        return lp


@pytest.mark.parametrize(
    ("curve", "as_published"), [("beverton_holt", True), ("ricker", False), ("exponential", False)]
)
def test_stan_density_is_the_papers(curve, as_published):
    data = simulate(2, range(2000, 2008), np.random.default_rng(1))
    row = np.arange(16)
    fish = data["fish"].assign(
        n_W_obs=30,
        n_H_obs=3 * (row % 3 == 1),
        B_take_obs=40.0 * (row % 4 == 2),
        F_rate=0.1 * (row % 2),
        A=1 + row / 8,
    )
    fish.loc[5, ["S_obs", "tau_S_obs"]] = np.nan
    fish.loc[[1, 2], "tau_S_obs"] = np.nan
    data["fish"] = fish[:-1]
    stages = [] if as_published else ["egg_to_smolt", "smolt_to_adult"]
    covariates = {
        stage: {"values": list(np.sin(np.arange(8) * (k + 1))), "stage": stage}
        for k, stage in enumerate(stages)
    }
    definition = define(data, curve, as_published, covariates)
    paper = Paper(data, definition)

    assert (0 < paper.stan["n_peaked"] < paper.stan["n_trapped"]) == (curve == "ricker")
    assert np.ptp(density_gaps(FAMILY, definition, paper.natural, paper.log_density)) < 1e-3


def linked_data():
    """pop_000 and pop_002 have traps. Fish go to each of the three, from home, next door and outside."""
    data = simulate(3, range(2000, 2007), np.random.default_rng(1))
    data["fish"] = data["fish"].assign(
        n_W_obs=30, n_H_obs=3 * (np.arange(21) == 4), B_take_obs=400.0, F_rate=0.0, A=1.0
    )
    moves = [
        (2002, "pop_000", "pop_002", 300),
        (2002, None, "pop_002", 150),
        (2003, "pop_002", "pop_002", 250),
        (2004, "pop_002", "pop_001", 400),
        (2005, "pop_001", "pop_000", 100),
    ]
    return {**data, "moved": pd.DataFrame(moves, columns=["year", "from_pop", "to_pop", "n_moved"])}


def test_stan_density_with_a_shared_trap_moved_spawners_and_stated_priors():
    data = linked_data()
    data["fish"].loc[16, ["S_obs", "tau_S_obs"]] = np.nan  # where fish are moved to, and above a trap
    definition = define(data, "ricker", upstream={"pop_000": ["pop_001", "pop_002"]})
    definition["priors"] = {"logit_mu_MS": {"dist": "normal", "mean": -3, "sd": 0.3}}
    paper = Paper(data, definition)

    assert paper.stan["prior_logit_mu_MS"] == [-3, 0.3]
    assert list(paper.stan["walled_row"]) == [17]
    assert np.ptp(density_gaps(FAMILY, definition, paper.natural, paper.log_density, points=3)) < 1e-3


@pytest.mark.parametrize(
    ("upstream", "move", "message"),
    [
        ({"pop_000": ["nowhere"]}, {}, "upstream names nowhere"),
        ({"pop_000": ["pop_000"]}, {}, "upstream of itself"),
        ({"pop_001": ["pop_000"]}, {}, "no smolt count"),
        ({}, {"to_pop": "nowhere"}, "in 2002 names nowhere"),
        ({}, {"n_moved": 401}, "more from pop_000 than its B_take_obs"),
    ],
)
def test_links_that_cannot_be_are_refused(upstream, move, message):
    data = linked_data()
    data["moved"] = data["moved"].assign(**move)
    with pytest.raises(InputError, match=message):
        basin_of(define(data, upstream=upstream))


@pytest.mark.parametrize("name", ["typical_Emax", "capacity"], ids=["as documented", "as stored"])
def test_a_prior_on_the_typical_egg_limit_reaches_stan(name):
    definition = define(linked_data()) | {
        "priors": {name: {"dist": "lognormal", "median": 5e6, "sd_log": 0.4}}
    }
    assert stan_data(definition)["prior_Emax"] == pytest.approx([np.log(5e6), 0.4])


def test_with_no_converged_model_there_is_no_forecast():
    assessment = Assessment("")
    found = outlook.Quantities({("", 2020): {"a": np.ones(9)}}, {"mu_MS": {"a": np.ones(9)}})
    outlook.answers(assessment, Average({"a": 1}, converged=False), found)
    assert assessment.forecast == NoForecast("unconverged")
    assert [answer.bounds for answer in assessment.answers] == [{}]


def test_the_answers_average_the_models_and_say_where_they_differ():
    spread, assessment = np.linspace(0.5, 1.5, 201), Assessment("")
    close, apart = ({"a": 100 * spread, "b": size * spread} for size in (101, 300))
    found = outlook.Quantities(
        {("", 2020): close, ("", 2024): apart},
        dict.fromkeys(outlook.SURVIVALS, close),
        {"creek": {"a": spread}},
    )
    outlook.answers(assessment, Average({"a": 0.6, "b": 0.4}), found)

    assert assessment.forecast.year == 2020
    assert assessment.forecast.fish["median"] == pytest.approx(100.4, abs=0.3)
    (caution,), (egg_limit,) = assessment.warnings, assessment.further
    assert "spawners in 2024: from 100 to 300." in caution
    assert "from 100 in a to 300 in b." in caution
    assert "leaves out b, with no limit at all and 40% of the weight" in egg_limit


@pytest.fixture(scope="module")
def smolt_fitter(tmp_path_factory):
    return replace(
        fitter_for("spawner_smolt", tmp_path_factory.mktemp("build")),
        sampler=Sampler(2, 250, 400, retries=0),
    )


def test_parameters_are_recovered_and_the_future_is_forecast(smolt_fitter):
    data = simulate(6, range(2000, 2020), np.random.default_rng(1))
    past = {**data, "fish": data["fish"].query("year < 2016").reset_index(drop=True)}
    fit = replace(smolt_fitter, sampler=Sampler(2, 250, 800, retries=0)).fit(define(past), 1)
    draws = flatten(fit.groups["posterior"])

    ranks = np.array([(draws[name] < value).mean() for name, value in TRUTH.items()])
    assert fit.health.rhat_max < 1.05
    assert ((ranks > 0.025) & (ranks < 0.975)).sum() >= len(TRUTH) - 2
    assert np.median(draws["mu_E"]) == pytest.approx(MEAN_EGGS, rel=0.05)
    assert np.median(draws["mu_EM"] * draws["mu_MS"]) == pytest.approx(
        TRUTH["mu_EM"] * TRUTH["mu_MS"], rel=0.5
    )

    basin = basin_of(define(past))
    samples = {
        name: sample_of(History(define(past), basin, draws, j), {}) for j, name in enumerate(basin.pops)
    }
    futures = wild_spawners(samples, Scenario(), 4, 1)
    later = data["fish"].query("year >= 2016")
    ranks = np.array([(futures[row.pop, row.year] < row.S_obs).mean() for row in later.itertuples()])
    assert ((ranks > 0.025) & (ranks < 0.975)).mean() > 0.8
    np.testing.assert_allclose(futures["", 2019], sum(futures[name, 2019] for name in basin.pops))


def failed_checks(definition, draws):
    found = checks.predictive(basin_of(definition), draws, np.random.default_rng(1))
    return {check.data.label for check in found if check.failed}


@pytest.mark.parametrize("fault", [None, "Spawner counts", "Smolt counts", "Age samples"])
def test_each_check_fires_on_a_fit_to_data_with_its_misfit(smolt_fitter, fault):
    data = simulate(2, range(2000, 2014), np.random.default_rng(3))
    fish = data["fish"].assign(tau_S_obs=0.15, tau_M_obs=np.where(data["fish"]["M_obs"] > 0, 0.15, np.nan))
    fish = fish if fault else data["fish"]
    if fault == "Spawner counts":  # most of the parents were missed, so the smolts cannot be theirs
        fish.loc[:13:2, "S_obs"] /= 30
        fish["tau_M_obs"] /= 5
    elif fault == "Smolt counts":  # the trap also catches another river's fish
        fish.loc[1:13:2, "M_obs"] *= 30
        fish["tau_S_obs"] /= 5
    elif fault == "Age samples":  # each sample is one school, all of an age
        fish[["n_age3_obs", "n_age4_obs", "n_age5_obs"]] = (
            12 * np.eye(3)[np.random.default_rng(1).integers(3, size=28)]
        )
    definition = define({**data, "fish": fish})
    if fault in (None, "Age samples"):  # left free, the spread among cohorts would absorb the schools
        definition["priors"] = {"sigma_p": {"dist": "lognormal", "median": AGE_SD, "sd_log": 0.02}}
    fit = replace(smolt_fitter, sampler=Sampler(2, 100, 100, max_treedepth=6, retries=0)).fit(definition, 1)

    failed = failed_checks(definition, flatten(fit.groups["posterior"]))
    assert fault in failed if fault else not failed


def test_a_users_own_tables_reach_a_report_with_k_fold(project):
    data = simulate(2, range(2000, 2012), np.random.default_rng(2), ages=(3, 4), smolt_age=2)
    project.write("data/eggs.csv", data["fecundity"])
    project.write("data/sea.csv", pd.DataFrame({"year": range(1990, 2020), "x": np.sin(np.arange(30))}))
    covariates = {"sea": {"source": "data/sea.csv", "lag": 2, "stage": "smolt_to_adult"}}
    project.study(
        table=data["fish"],
        family="spawner_smolt",
        fecundity="data/eggs.csv",
        smolt_age=2,
        covariates=covariates,
        hindcast_years=None,
        scenarios={"Poor sea": {"marine_survival": 0.5}},
        objectives={"Many": {"spawners": float(data["fish"]["S_obs"].median()), "by": 2020, "summed": True}},
    )

    project.run("--config", "folds=2")

    assert set(project.table("loo_points")["method"]) == {"fold"}
    assert np.isfinite(project.table("model_comparison")["looic_smolts"]).all()
    assert list(project.table("forecast").query("pop == 'Total'")["year"]) == list(range(2012, 2017))
    assert {"logit_mu_EM", "logit_mu_MS", "rho_MS", "mu_p"} <= set(project.table("priors")["parameter"])
    assert "gamma[sea]" in set(project.table("parameters")["parameter"])

    analysis, assessment = Analysis(Folder(project.root / "results" / "creek")), Assessment("")
    analysis.verdict["tables"]["comparison"] = (  # chains so short do not converge, and then get no futures
        analysis.table("comparison").assign(converged=True, average_weight=0.5).to_dict("list")
    )
    assess(assessment, analysis)
    chances = assessment.tables["objectives"].set_index("scenario")["chance"]
    assert chances["Poor sea"] < chances["baseline"]
    assert (assessment.tables["scenarios"].query("quantity == 'spawners'")["upper"] < 0).all()


def test_the_chum_tables_meet_every_check_total(mirror):
    data = published("chum", mirror).data
    fish, eggs = data["fish"], data["fecundity"]
    spans = fish.groupby("pop")["year"].agg(lambda years: f"{years.min()}-{years.max() % 100}").to_dict()
    assert spans == {
        **dict.fromkeys(["Cascade_MS", "Ives", "Multnomah", "St_Cloud"], "2002-18"),
        **dict.fromkeys(["Grays_CJ", "Grays_MS"], "2004-19"),
        **dict.fromkeys(["Grays_WF", "Horsetail"], "2004-18"),
        "Duncan_Creek": "2003-19",
        "Hamilton_Channel": "2001-19",
        "Hamilton_Creek": "2003-18",
        "Hardy_Creek": "2001-18",
    }
    assert list(fish[["year", "S_obs", "tau_S_obs", "M_obs", "tau_M_obs"]].count()) == [200, 188, 158, 56, 44]
    summed = [
        "S_obs",
        "M_obs",
        "n_age3_obs",
        "n_age4_obs",
        "n_age5_obs",
        "n_H_obs",
        "n_W_obs",
        "fit_p_HOS",
        "B_take_obs",
    ]
    assert list(fish[summed].sum()) == [212_957, 44_102_974.5, 6325, 16_383, 1928, 1287, 24_659, 130, 6076]
    assert (fish["B_take_obs"] > 0).sum() == 102
    assert list(eggs.groupby("age_E").size()) == [215, 889, 68]
    assert eggs["E_obs"].sum() == 2_959_837


def test_a_far_count_with_no_stated_error_is_scored_over_every_error_that_it_could_have():
    data = simulate(2, range(2000, 2012), np.random.default_rng(1))
    data["fish"].loc[0, ["S_obs", "tau_S_obs"]] = [2, np.nan]
    definition, rng = define(data), np.random.default_rng(2)
    basin = basin_of(definition)
    size = (400, len(basin.rows))
    draws = {"S": rng.lognormal(6, 0.7, size), "M": np.ones(size)}
    draws |= {"mu_tau_S": np.full(400, 0.11), "sigma_tau_S": np.full(400, 0.9)}
    point = np.flatnonzero((basin.points()["kind"] == "abundance") & (basin.points()["place"] == 0))
    logs = np.log(draws["S"][:, 0])

    def density(tau):
        given = stats.norm.pdf(np.log(2), logs.mean(), np.hypot(logs.std(), tau))
        return given * stats.lognorm.pdf(tau, 0.9, scale=0.11)

    exact = np.log(integrate.quad(density, 0, 50, points=[1, 3])[0])
    assert held_out_likelihood(definition, draws, point, True, 1)[0, 0] == pytest.approx(exact, abs=0.02)
    assert stats.norm.logpdf(np.log(2), logs.mean(), logs.std()) < exact - 10
