"""Advice covers the models that cannot be told apart, and published figures meet one rule."""

import numpy as np
import pandas as pd
import pytest

from broodline.project import files
from broodline.project.layout import Folder
from broodline.report import tied
from broodline.studies.replication import judged, sd_from, with_limits
from support import fish_table

GRID = np.linspace(0, 1, 401)


def test_an_estimate_holds_every_models_interval_and_weighs_them_alike():
    draws = {"a": 1000 + 1000 * GRID, "b": 1500 + 1000 * GRID[::10]}
    assert tied.covering(draws) == pytest.approx({"lower": 1025, "median": 1750, "upper": 2475}, rel=0.01)
    assert tied.disagreement(draws) == "1,500 in a to 2,000 in b"
    assert tied.disagreement({"a": draws["a"], "b": 1.2 * draws["a"]}) == ""


def test_chances_name_their_models_only_where_they_disagree():
    assert tied.chance({"a": 0.044, "b": 0.439, "c": 0.2}) == "4.4% in a to 44% in b"
    assert tied.chance({"a": 0.01, "b": 0.03}) == "1.0% to 3.0%"
    assert tied.chance({"a": 0.0, "b": 1.0}) == "under 0.1% in a to over 99% in b"


def test_worse_and_unconverged_models_give_no_advice():
    table = {"model": list("abcd"), "converged": [1, 1, 1, 0], "worse_than_best": [0, 1, 0, 0]}
    assert tied.models(None, pd.DataFrame(table).astype({"converged": bool, "worse_than_best": bool})) == [
        "a",
        "c",
    ]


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
    findings = files.read_json(Folder(project.root / "results/creek").page)["findings"]
    (advice,) = (text for text in findings if "most yield" in text)
    points = project.table("reference_points").query("quantity == 'S_MSY' and model.str.endswith('base')")
    assert len(points) == 2
    assert "Across the 2 models" in advice
    assert "the models disagree" in advice
    for value in (points["lower"].min(), points["upper"].max(), *points["median"]):
        assert f"{float(f'{value:.3g}'):,.0f}" in advice
    assert not any("as_published" in text for text in findings)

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
