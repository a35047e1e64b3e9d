"""Advice is from the weighted average of the models, and published figures meet one rule."""

import numpy as np
import pandas as pd
import pytest

import broodline
from broodline.advice.averaging import Average
from broodline.assessment import average
from broodline.assessment.record import Assessment
from broodline.studies.replication import judged, sd_from, with_limits
from support import fish_table


def test_a_disagreement_names_the_models_at_its_ends():
    assessment, both = Assessment(""), Average({"a": 0.6, "b": 0.4})
    average.warn(assessment, both, "S_MSY", {"a": np.array([1500]), "b": np.array([1600])})
    average.warn(assessment, both, "S_MSY", {"a": np.array([2000]), "b": np.array([1500])})
    average.warn_of_chances(assessment, both, "risk", {"a": 0.044, "b": 0.439})
    spawners, risk = assessment.warnings
    assert "from 1,500 in b to 2,000 in a" in spawners and "from 4.4% in a to 44% in b" in risk


@pytest.mark.parametrize(("bad", "words"), [(0, "weighted by how well"), (1, "weighed alike")])
def test_the_report_says_how_the_models_were_weighed(bad, words):
    table = pd.DataFrame({"model": ["a", "b"], "average_weight": 0.5, "converged": True, "n_bad_k": [0, bad]})
    average.state(assessment := Assessment(""), table)
    (stated,) = assessment.assumptions
    assert words in stated.text


def test_a_report_advises_from_both_curves_and_not_from_as_published(project):
    project.configure(sampler={"chains": 2, "draws": 1500})
    project.study(
        table=fish_table(16, ages=(3,), age_shares=(1.0,)).assign(tau_S_obs=0.15),
        recruitment=["ricker", "beverton_holt"],
        errors="independent",
        as_published={"recruitment": "ricker", "errors": "ma1", "covariates": []},
        featured="as_published",
        priors={"beverton_holt": {"alpha": {"dist": "lognormal", "median": 20, "sd_log": 0.2}}},
    )
    project.run("results/creek/report.html")
    result, points = broodline.load("results/creek"), project.table("reference_points")
    medians = points.query("quantity == 'S_MSY' and model.str.endswith('base')")["median"]
    assert medians.min() < result.summary.set_index("quantity")["median"]["S_MSY"] < medians.max()
    assert set(project.table("reference_point_draws")["model"]) == {"ricker-base", "beverton_holt-base"}
    (caution,) = (text for text in result.cautions if "disagree on the spawners for the most yield" in text)
    assert all(f"{float(f'{value:.3g}'):,.0f}" in caution for value in medians)

    priors = project.table("priors")
    assert priors.query("parameter == 'alpha'")["prior"].nunique() == 2
    assert list(priors.query("parameter == 'phi'")["model"]) == ["as_published"]


@pytest.mark.parametrize("sign", [-1, 1])
def test_the_rule_is_the_same_on_both_sides(sign):
    assert judged("x", 10, 10 + sign * 0.99, digit=0.1, sd=2).agrees
    assert not judged("x", 10, 10 + sign * 1.01, digit=0.1, sd=2).agrees
    assert not judged("x", 100, 100 + sign * 10.1, digit=1).agrees
    assert judged("x", 2, 2 + sign * 0.4, digit=1).agrees
    assert not judged("risk", 0.98, 0.98 + sign * 0.01, digit=0.001, chance=True).agrees


def test_an_interval_gives_the_sd_of_each_side():
    assert sd_from(0, -1.96, 9) == pytest.approx(1, abs=1e-3)
    rows = with_limits("x", (-1.96, 0, 19.6), np.array([-2.5, 0.6, 24]), digit=0.01)
    assert [row.agrees for row in rows] == [False, False, True]
