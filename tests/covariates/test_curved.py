"""A curved response: its density, its best value, its support and its scenarios."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from broodline.advice.curved_response import best_values
from broodline.advice.scenarios import furthest_year, is_far
from broodline.assessment.slopes import with_means
from broodline.compare.ranking import clear_effects
from broodline.covariates.build import Covariate
from broodline.errors import InputError
from broodline.futures.conditions import Conditions
from broodline.futures.scenarios import scenario_of
from broodline.models.candidates import covariate_entries
from broodline.models.spawner_recruit.pairs.family import FAMILY
from broodline.models.spawner_recruit.pairs.series import pairs_definition
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from stan_probe import density_gaps
from support import QUICK

YEARS = range(1980, 2010)
HEAT = 12 + 2 * np.sin(1.7 * np.arange(30)) + np.linspace(0, 1, 30) ** 2
Z = stats.zscore(HEAT, ddof=1)
COVARIATE = Covariate("heat", dict(zip(YEARS, HEAT, strict=True)), curved=True)


def pairs(effect, seed=1):
    rng = np.random.default_rng(seed)
    spawners = rng.lognormal(7.2, 0.5, 30).round()
    recruits = 4 * spawners * np.exp(effect - spawners / 5000 + rng.normal(0, 0.15, 30))
    return pd.DataFrame({"year": YEARS, "S_obs": spawners, "recruits": recruits.round()})


@pytest.mark.slow
def test_the_density_is_that_of_a_quadratic():
    table = pairs(0)
    definition = pairs_definition(table) | {"recruitment": "ricker", "errors": "independent", "priors": {}}
    definition["covariates"] = covariate_entries({"heat": COVARIATE}, ["heat"], YEARS)

    def natural(draw):
        return np.hstack([draw["alpha"], 1 / draw["beta"], draw["sigma_process"], draw["gamma"]])

    def log_density(draw, centre=29 / 30):
        effect = draw["gamma"][0] * Z + draw["gamma"][1] * (Z**2 - centre)
        mean = np.log(draw["alpha"] * table["S_obs"]) - draw["beta"] * table["S_obs"] + effect
        return (
            stats.norm.logpdf(np.log(table["recruits"]), mean, draw["sigma_process"]).sum()
            + stats.norm.logpdf(draw["gamma"], 0, 0.5).sum()
            + stats.lognorm.logpdf(draw["alpha"], 1.2, scale=3)
            + stats.lognorm.logpdf(1 / draw["beta"], 2, scale=stats.gmean(table["S_obs"]))
            + stats.lognorm.logpdf(draw["sigma_process"], 0.6, scale=0.5)
        )

    assert np.ptp(density_gaps(FAMILY, definition, natural, log_density)) < 1e-4
    assert np.ptp(density_gaps(FAMILY, definition, natural, lambda draw: log_density(draw, 1))) > 1e-2


@pytest.mark.parametrize(
    ("slope", "bend", "best"),
    [(0.3, -0.3, 0.5), (0, -0.3, 0), (0.3, 0.3, None), (0.9, -0.2, None), (0, -0.01, None), (0.3, 0, None)],
)
def test_a_best_value_needs_a_rise_and_a_fall_inside_the_data(slope, bend, best):
    draws = np.random.default_rng(1).normal([[slope], [bend]], 0.02, (2, 2000))
    found = best_values(*draws, Z)
    assert found is None if best is None else np.median(found) == pytest.approx(best, abs=0.01)


def test_one_far_year_does_not_make_a_peak():
    assert best_values(np.full(9, 0.8), np.full(9, -0.2), np.r_[Z, 5]) is None


def test_either_term_supports_a_curve_at_half_the_level():
    tails = {"gamma[a]": 0.4, "gamma[a^2]": 0.01, "gamma[b]": 0.02, "gamma[b^2]": 0.02, "gamma[c]": 0.02}
    summary = pd.DataFrame({"p_other_sign": tails})
    assert clear_effects(summary, 1, {"a^2": "a", "b^2": "b"}) == ["a", "c"]


@pytest.mark.parametrize(
    ("change", "after"),
    [({"add": 0}, HEAT), ({"centre": 13}, HEAT - HEAT.mean() + 13), ({"at_most": 12}, np.minimum(HEAT, 12))],
)
def test_a_scenario_changes_the_value_before_it_is_squared(change, after):
    scenario, past = scenario_of({"covariates": {"heat": change}}), np.column_stack([HEAT, HEAT])
    conditions = Conditions([COVARIATE] * 2, past, YEARS, [scenario], 2009, 2000, 1, squared=[False, True])
    (found,), z = conditions.of_brood(2015), np.unique((after - HEAT.mean()) / HEAT.std(ddof=1))
    assert np.unique(found[:, 0]) == pytest.approx(z)
    assert found[:, 1] == pytest.approx(found[:, 0] ** 2 - 29 / 30)


def test_wider_swings_take_a_curve_outside_the_data_though_the_mean_stays():
    assert not is_far(Z, 2 * Z)
    assert furthest_year(Z, 2 * Z) == 2 * Z.max()
    assert furthest_year(Z, Z + 0.4) is None


def test_a_predictor_cannot_be_curved(project):
    project.write("data/heat.csv", pd.DataFrame({"year": YEARS, "heat": HEAT}))
    entry = {"source": "data/heat.csv", "response": "curved", "tied_to": "return"}
    with pytest.raises(InputError) as error:
        check_study(load_study(project.study(covariates={"heat": entry})), {})
    assert [problem.key for problem in error.value.records] == ["covariates.heat"]


def test_a_mean_of_lone_slopes_takes_their_draws_as_independent():
    draws = np.random.default_rng(1).normal(0, 1, 4000)
    own = {"A": draws, "B": draws + 2, "C": draws + 7}
    found = with_means(own, {"A": "south", "B": "south", "C": "north"}, np.random.default_rng(2))
    assert (found.overall.mean(), found.overall.std()) == pytest.approx((3, 3**-0.5), abs=0.05)
    assert [x.mean() for x in found.groups.values()] == pytest.approx([1, 7], abs=0.05)


def test_two_rivers_in_one_table_give_their_own_curves(project):
    peaked = pairs(-0.4 * (Z - 0.5) ** 2).assign(pop="Bear", heat=HEAT)
    falling = pairs(-0.4 * Z, 2).assign(pop="Elk", heat=10 * HEAT).query("year != 1990")
    covariates = {"heat": {"source": "data/creek.csv", "response": "curved"}}
    curves = {"Bear": ["ricker", "beverton_holt"]}  # heavily fished, with a goal from two models
    table = pd.concat([peaked, falling])
    project.study(table=table, covariates=covariates, errors="independent", recruitment=curves)
    project.configure(sampler=QUICK | {"draws": 1500})
    project.run("tables")
    bear, elk = (project.table("effects", f"creek/populations/{name}").iloc[0] for name in ("Bear", "Elk"))
    assert bear["best_median"] == pytest.approx(HEAT.mean() + 0.5 * HEAT.std(ddof=1), abs=0.25)
    assert bear["fall_median"] == pytest.approx(100 * np.expm1(-0.8), abs=8)
    assert elk["supported"] and np.isnan(elk["best_median"])
    slopes = project.table("effects_by_population").set_index(["covariate", "name"])["median"]
    assert list(slopes["heat"][["Bear", "Elk", "all"]]) == pytest.approx([0.4, -0.4, 0], abs=0.1)
    assert list(slopes["heat^2"][["Bear", "Elk"]]) == pytest.approx([-0.4, 0], abs=0.12)
