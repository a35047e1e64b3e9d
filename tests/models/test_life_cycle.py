from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats
from scipy.special import expit, logit

from broodline.assessment.predictive import EXTREME
from broodline.densities.likelihood import dirichlet_multinomial_likelihood
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.models import family_named
from broodline.models.life_cycle.assess.checks import pattern_checks, redds_check
from broodline.models.life_cycle.data import Network
from broodline.models.life_cycle.growth import Growth
from broodline.models.life_cycle.posterior import age_shares, poisson_lognormal
from broodline.models.life_cycle.simulate import TRUTH, simulate
from broodline.models.life_cycle.tables import at_scale
from stan_probe import density_gaps
from support import fitter_for, published

FAMILY = family_named("life_cycle")


def define(data, lag=4, scale="unit", **changes):
    options = {
        "return_lag": lag,
        "tag_scale": 1,
        "published_mean": None,
        "barge_survival": 0.98,
        "covariates": {},
        "priors": {},
    }
    return {
        **at_scale(data, {"carcass_scale": "river"}, scale),
        "passage": data["passage"].to_dict("list"),
        **options,
        **changes,
    }


@pytest.fixture(scope="module")
def cycle_fitter(tmp_path_factory):
    return fitter_for("life_cycle", tmp_path_factory.mktemp("build"))


@pytest.mark.parametrize(("lag", "code", "extras"), [(4, False, False), (5, True, False), (4, False, True)])
def test_stan_density_is_the_dissertations(lag, code, extras):
    """The reference moves fish through each stage, a year at a time, as the equations and appendix do."""
    data = simulate(3, range(2000, 2010), np.random.default_rng(1))
    data["redds"].loc[4, "redds"] = np.nan
    n, hindcast = 10 + lag + 2, lag + 2
    x = 5 + np.sin(np.arange(n))
    definition = define(
        data,
        lag,
        published_mean=2.2 if code else None,
        covariates={"x": {"values": list(x), "centred": True}},
        overdispersed_ages=extras,
        count_year_effect=extras,
    )
    redds, carcasses = np.array(definition["redds"]), np.array(definition["carcasses"])
    passage = data["passage"].set_index("year").reindex(range(2010 - n, 2010))
    spreads = ["sigma_b", "sigma_T", "sigma_H", "sigma_M", "sigma_count", "sigma_theta"]
    logits = ["mu_T", "slope_T", "mu_H", "intercept_M", "transport_M", "beta_M"]

    def natural(d):
        parts = [
            np.log(d["b"]),
            np.log(d["b_unit"]),
            np.log(d["S"][:, :hindcast]),
            np.log(d["mu"]),
            d["r_T"],
            d["r_H"],
            d["phi_R"],
        ]
        parts += [d[name] for name in ("age_precision", "sigma_year", "year_effect") if extras]
        parts += [d[name] ** -2 for name in spreads] + [d[name] for name in logits]
        return np.hstack(
            [
                np.ravel(part)
                for part in parts
                + [logit(d[name]) for name in ("delta", "phi_H", "phi_M", "theta4", "theta5")]
            ]
        )

    def log_density(d):
        sd, scale, early = (
            (2**0.25, 2.5, (2.2, 1))
            if code
            else (
                2,
                2.25,
                (np.nanmean(np.log(redds[:, :7] + 0.5)), 2 * np.nanstd(np.log(redds[:, :7] + 0.5), ddof=1)),
            )
        )
        lp = stats.gamma.logpdf(np.log(d["b"]), 64, scale=1 / 14) + stats.beta.logpdf(
            d["phi_R"], *((10, 2) if code else (1, 1))
        )
        lp += stats.norm.logpdf(
            np.hstack([*(d[name] for name in logits), logit(d["theta4"][0]), logit(d["theta5"]) - 2]), 0, sd
        ).sum()
        lp += stats.halfcauchy.logpdf(
            [*(d[name] ** -2 for name in spreads), d["r_T"], d["r_H"]],
            scale=[scale] * 5 + [25 if code else scale] + [scale] * 2,
        ).sum()
        lp += (
            stats.norm.logpdf(np.log(d["S"][:, :hindcast]), *early).sum()
            + stats.norm.logpdf(np.log(d["b_unit"]), np.log(d["b"]), d["sigma_b"]).sum()
        )
        lp += stats.norm.logpdf(np.diff(logit(d["theta4"])), 0, d["sigma_theta"]).sum()
        for name, letter, column, mean in (
            ("delta", "T", "transported", d["slope_T"] * passage["late_era"].fillna(0)),
            ("phi_H", "H", "in_river_survival", 0),
        ):
            lp += stats.norm.logpdf(logit(d[name]), d[f"mu_{letter}"] + mean, d[f"sigma_{letter}"]).sum()
            lp += np.nansum(
                stats.beta.logpdf(
                    passage[column], d[f"r_{letter}"] * d[name], d[f"r_{letter}"] * (1 - d[name])
                )
            )
        lp += stats.norm.logpdf(
            logit(d["phi_M"]),
            d["intercept_M"] + d["transport_M"] * d["delta"] + d["beta_M"] * (x - x.mean()),
            d["sigma_M"],
        ).sum()
        sar = ((1 - d["delta"]) * d["phi_H"] + 0.98 * d["delta"]) * d["phi_M"]
        lp += np.nansum(stats.binom.logpmf(passage["adults_returned"], passage["smolts_tagged"], sar))
        lp += np.nansum(stats.binom.logpmf(passage["adults_passed"], passage["adults_tagged"], d["phi_R"]))
        back, shift = np.zeros((n + 8, 3, 3)), d.get("year_effect", np.zeros(10))
        ours = age_shares(Network.of(definition), {name: np.array([x]) for name, x in d.items()})[0]
        if extras:
            lp += stats.lognorm.logpdf(
                [d["age_precision"], d["sigma_year"]], [1.5, 0.7], scale=[20, 0.25]
            ).sum()
            lp += stats.norm.logpdf(shift, 0, d["sigma_year"]).sum()
        for t in range(n):
            spawners = d["S"][:, t] if t < hindcast else back[t].sum(axis=1)
            if t + lag < n:
                at_sea = spawners * d["b_unit"] * sar[t + 2]
                for a, maturing in enumerate((d["theta4"][t + lag - 1], d["theta5"], 1)):
                    back[t + lag + a, :, a], at_sea = at_sea * maturing * d["phi_R"], at_sea * (1 - maturing)
            if t >= hindcast:
                mu = d["mu"][:, t - hindcast]
                lp += stats.norm.logpdf(
                    np.log(mu), np.log(spawners) + shift[t - hindcast], d["sigma_count"]
                ).sum() + np.nansum(stats.poisson.logpmf(redds[:, t - hindcast], mu))
                for group, pooled in enumerate((back[t, :2].sum(axis=0), back[t, 2])):
                    aged, shares = carcasses[group, t - hindcast], pooled / pooled.sum()
                    np.testing.assert_allclose(ours[group, t - hindcast], shares)
                    if extras:
                        weights = d["age_precision"] * shares
                        term = stats.dirichlet_multinomial.logpmf(aged, weights, aged.sum())
                        assert dirichlet_multinomial_likelihood(aged, weights) == pytest.approx(term)
                    lp += term if extras else stats.multinomial.logpmf(aged, aged.sum(), shares)
        return lp

    assert np.ptp(density_gaps(FAMILY, definition, natural, log_density)) < 1e-3


@pytest.mark.parametrize(
    ("count", "mean", "sd"), [(0, 3.0, 0.8), (0, -2.0, 0.5), (4, 0.0, 1.0), (900, 5.5, 0.4)]
)
def test_the_poisson_lognormal_integral(count, mean, sd):
    exact, _ = integrate.quad(
        lambda x: stats.poisson.pmf(count, np.exp(x)) * stats.norm.pdf(x, mean, sd),
        -10,
        10,
        points=[np.log(count + 1)],
    )
    assert poisson_lognormal(count, np.array([mean]), np.array([sd]))[0] == pytest.approx(
        np.log(exact), abs=0.005
    )


def test_parameters_are_recovered(cycle_fitter):
    definition = define(simulate(6, range(1995, 2017), np.random.default_rng(1)))
    fit = replace(cycle_fitter, sampler=Sampler(2, 250, 400, retries=0)).fit(definition, 1)
    draws = flatten(fit.groups["posterior"])
    ranks = np.array([(draws[name] < value).mean() for name, value in TRUTH.items()])
    assert fit.health.rhat_max < 1.05
    assert ((ranks > 0.025) & (ranks < 0.975)).sum() >= len(TRUTH) - 2
    assert np.median(draws["b"]) == pytest.approx(TRUTH["b"], rel=0.3)


def failed_checks(fitter, data, **options):
    definition, rng = define(data, **options), np.random.default_rng(1)
    draws = flatten(
        replace(fitter, sampler=Sampler(1, 150, 200, retries=0)).fit(definition, 1).groups["posterior"]
    )
    network = Network.of(definition)
    found = [redds_check(network, draws, rng, "unit"), *pattern_checks(network, draws, rng)]
    return {check.name for check in found if check.failed}


def test_the_checks_fire_on_the_misfit_that_each_is_for(cycle_fitter):
    rng = np.random.default_rng(3)
    sound = simulate(6, range(1997, 2017), rng)
    assert failed_checks(cycle_fitter, sound) == set()

    def with_errors(errors):
        counts = (sound["redds"]["redds"] * np.exp(errors).ravel()).round()
        return {**sound, "redds": sound["redds"].assign(redds=counts)}

    waves = np.sin(np.arange(20) / 3 + np.arange(6)[:, None])
    assert "Redd errors, autocorrelation" in failed_checks(cycle_fitter, with_errors(waves))

    clustered = with_errors(np.tile(rng.normal(0, 0.8, 20), (6, 1)))
    aged = sound["carcasses"].filter(like="n_age")
    redrawn = [rng.multinomial(60, rng.dirichlet(3 * (row + 0.3) / row.sum())) for row in aged.to_numpy()]
    clustered["carcasses"] = sound["carcasses"].assign(**dict(zip(aged, np.transpose(redrawn), strict=True)))
    both = {"Redd errors, shared years", "Age samples, Freeman-Tukey"}
    assert both <= failed_checks(cycle_fitter, clustered)
    assert not both & failed_checks(cycle_fitter, clustered, overdispersed_ages=True, count_year_effect=True)


def test_the_redds_check_fires_on_counts_that_stray_from_their_rates():
    network = Network.of(define(simulate(6, range(1997, 2017), np.random.default_rng(1))))
    rng = np.random.default_rng(1)
    rates = np.broadcast_to(network.redds + 1, (200, 6, 20))
    draws = {"S": rates, "mu": rates * rng.lognormal(0, 0.5, (6, 20)), "sigma_count": np.full(200, 0.1)}
    assert redds_check(network, draws, rng, "unit").p < EXTREME


def test_dam_removal_is_equation_17():
    definition = define(simulate(2, range(2000, 2010), np.random.default_rng(1)))
    draws = {
        "delta": np.full((1, 16), 0.3),
        "phi_H": np.full((1, 16), 0.5),
        "phi_M": expit(np.sin(np.arange(16.0)) - 4)[None],
    }
    growth = Growth(
        definition,
        {**draws, "phi_R": np.array([0.81]), "b": np.array([100]), "b_unit": np.array([[50, 150]])},
        dams=4,
    )
    marine = stats.gmean(draws["phi_M"][0, 8:])  # smolt years 2002-2009
    assert growth.basin() == pytest.approx(100 * (0.7 * 0.5 + 0.3 * 0.98) * marine * 0.81)
    assert growth.basin(2) == pytest.approx(100 * (0.7 * 0.5**0.5 + 0.3 * 0.98) * marine * 0.9)
    assert growth.since(2004).basin() == pytest.approx(
        growth.basin() * stats.gmean(draws["phi_M"][0, 12:]) / marine
    )
    assert (growth.growing(0), growth.growing(4)) == (1, 1 + (50 * 0.994 * marine > 1))


def test_a_sum_with_an_unsurveyed_part_is_missing_unless_stated():
    data = simulate(4, range(2000, 2010), np.random.default_rng(1))
    data["redds"].loc[0, "redds"] = np.nan
    options = {"carcass_scale": "river"}
    assert np.isnan(at_scale(data, options, "river")["redds"][0][0])
    assert (
        at_scale(data, {**options, "unsurveyed_as_zero": True}, "river")["redds"][0][0]
        == data["redds"]["redds"][10]
    )
    data["units"]["bank"] = ["left", "right"] * 2
    with pytest.raises(InputError, match="cut across"):
        at_scale(data, options, "bank")


def test_a_users_own_tables_reach_a_report(project):
    data = simulate(4, range(2000, 2013), np.random.default_rng(2))
    for name, table in data.items():
        project.write(f"data/{name}.csv", table)
    study = {
        "family": "life_cycle",
        "scales": ["unit", "river"],
        "carcass_scale": "river",
        "return_lags": [4, 5],
        "dams": 3,
    }
    project.write("config/studies/creek.yaml", {**study, **{name: f"data/{name}.csv" for name in data}})
    project.configure(sampler={"chains": 2, "warmup": 100, "draws": 150, "retries": 0})

    project.run()

    assert list(project.table("model_comparison")["scale"]) == ["unit", "unit", "river", "river"]
    assert set(project.table("dam_removal")["dams_removed"]) == {0, 1, 2, 3}
    assert len(project.table("growth_rates")) == 4 * 11


def test_the_middle_fork_study(mirror, cycle_fitter):
    study = published("middle_fork", mirror)
    redds = study.data["redds"].merge(study.data["units"])
    totals = {
        "BEA": 6758,
        "BIG": 2916,
        "CAM": 978,
        "LMA": 413,
        "LOO": 1708,
        "MAR": 3389,
        "SUL": 869,
        "UMA": 821,
    }
    assert redds.groupby("population")["redds"].sum().to_dict() == totals
    assert list(study.data["carcasses"].filter(like="n_age").sum()) == [1120, 1080, 27]
    tags = {
        model.name: pd.DataFrame(model.definition["passage"]).filter(regex="adults|smolts").sum()
        for model in study.models
    }
    assert list(tags["as_published"]) == [240_446, 2763, 2725, 2148]
    assert tags["unit-lag4"]["smolts_tagged"] == 240_446 + 22_613
    assert any("leaves out the 22,613 smolts" in note.text for note in study.notes)

    definition = next(model.definition for model in study.models if model.name == "as_published-population")
    fit = cycle_fitter.fit(definition, 1)
    growth = Growth(definition, flatten(fit.groups["posterior"]), 8)
    medians = pd.Series({name: np.median(growth.draws[name]) for name in ("b", "phi_R", "sigma_M")})
    assert not fit.faults
    assert (abs(medians - [116, 0.81, 1.5]) <= [11.6, 0.03, 0.25]).all()
    assert 20 <= np.median(growth.gain(4)) <= 50
    assert np.median(growth.gain(1, late_era=True)) == pytest.approx(7.3, abs=1)
