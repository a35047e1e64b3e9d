import numpy as np
import pandas as pd
import pytest
from benchmarks.against_lme4 import lme4
from benchmarks.spatial_check import intercepts
from scipy import stats
from scipy.optimize import approx_fprime
from scipy.special import expit
from sklearn.metrics import roc_auc_score

from broodline.errors import InputError
from broodline.models.occurrence import diagnostics, spatial
from broodline.models.occurrence.formulas import candidate_set, parse, term_name, terms_of
from broodline.models.occurrence.laplace import Likelihood, fit
from broodline.models.occurrence.survey import Survey, design
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from broodline.studies import redds
from support import ROOT, need_r

VARIABLES = ["D50", "F5", "N_basin", "Q", "S", "T", "V", "dT"]


@pytest.fixture(scope="module")
def data():
    return redds.draw()


@pytest.fixture(scope="module")
def few(data):
    reaches = data["reaches"][:240:2]
    return {"reaches": reaches, "records": data["records"][data["records"]["reach"].isin(reaches["reach"])]}


def arrays(data, formula):
    survey = Survey.of(data, VARIABLES, redds.LOGGED)
    return (
        design(survey.scores(survey.rows), parse(formula), len(survey.rows)),
        survey.present,
        survey.nesting(),
    )


@pytest.mark.parametrize(
    ("formula", "terms"),
    [
        ("none", []),
        ("b + a:b", ["b", "a:b"]),
        ("(T + T^2) * dT", ["T", "T^2", "dT", "T:dT", "T^2:dT"]),
        ("a + b * c + a", ["a", "b", "c", "b:c"]),
    ],
)
def test_formulas_expand(formula, terms):
    assert [term_name(term) for term in parse(formula)] == terms


@pytest.mark.parametrize("formula", ["", "a +", "(a", "a b", "a^3", "a - b", "log(a)", "(" * 500 + "a"])
def test_other_formulas_are_refused(formula):
    with pytest.raises(InputError, match="cannot be read"):
        parse(formula)


def test_the_candidate_set_is_the_dissertations():
    batches = candidate_set(load_study(ROOT / "config/studies/redds.yaml").get("hypotheses"))
    assert [len(batch) for batch in batches] == [45] * 24
    assert set(terms_of(batches[9]["m10-3-1-4"])) == set(terms_of(list(redds.EFFECTS)))
    assert sum(map(len, candidate_set({"one": ["a", "a + b"], "two": ["none", "b"]}))) == 2


def test_the_gradient_is_exact(few):
    likelihood, at = Likelihood(*arrays(few, "D50 * V")), np.array([-0.5, 0.3, 0.2, -0.4, 1.1, 0.7])
    numerical = approx_fprime(at, lambda values: likelihood.negative(values)[0], 1e-6)
    np.testing.assert_allclose(likelihood.negative(at)[1], numerical, atol=0.01)


@pytest.mark.parametrize("formula", ["none", "S + Q + Q^2", "D50 * V + N_basin + T"])
@pytest.mark.slow
def test_estimates_are_lme4s(few, formula):
    need_r("lme4")
    ours = fit(*arrays(few, formula))
    assert not ours.fault
    np.testing.assert_allclose(
        [ours.log_lik, *ours.beta, *ours.sds], lme4(*arrays(few, formula))[1], atol=0.01
    )


def test_true_values_are_recovered_and_residuals_pass(data):
    x, y, nesting = arrays(data, " + ".join(redds.EFFECTS))
    found = fit(x, y, nesting)
    errors = (found.beta - [redds.INTERCEPT, *redds.EFFECTS.values()]) / np.sqrt(np.diag(found.covariance))
    assert np.abs(errors).max() < 3
    np.testing.assert_allclose(found.sds, list(redds.SDS.values()), rtol=0.25)
    residuals = diagnostics.reach_residuals(x, y, nesting, found, np.random.default_rng(1))
    np.testing.assert_allclose(np.quantile(residuals, [0.1, 0.5, 0.9]), [0.1, 0.5, 0.9], atol=0.05)


def test_a_model_with_no_maximum_is_flagged(few):
    x, y, nesting = arrays(few, "D50")
    assert "redundant" in fit(np.column_stack([x, 2 * x[:, 1]]), y, nesting).fault
    assert fit(np.column_stack([x, y]), y, nesting).fault


def test_auc_is_scikit_learns_with_ties():
    rng = np.random.default_rng(1)
    present = 1.0 * (rng.random(300) < 0.3)
    scores = (present + rng.normal(size=300)).round()
    assert diagnostics.auc(present, scores) == pytest.approx(roc_auc_score(present, scores))


def surveyed(data, effects):
    """Ten years of every reach, whose intercepts are effects(nesting, places, rng)."""
    rng, places = np.random.default_rng(1), data["reaches"][["x", "y"]].to_numpy()
    x, _, nesting = arrays({**data, "records": data["records"].query("year < 2005")}, "none")
    y = 1.0 * (rng.random(len(x)) < expit(effects(nesting, places, rng)[nesting.reach]))
    return x, y, nesting, fit(x, y, nesting), places, rng


@pytest.mark.parametrize("reach", [0, 3, 10])
def test_the_spatial_check_fires_on_patches_and_not_on_subbasins(data, reach):
    x, y, nesting, found, places, rng = surveyed(data, lambda n, at, rng: intercepts(n, at, reach, rng))
    null = spatial.null(x, nesting, found, places, rng, 39)
    assert (spatial.p_value(spatial.likeness(x, y, nesting, found, places), null) <= 0.05) == bool(reach)


def test_either_spatial_statistic_can_fire_and_a_constant_one_is_ignored():
    null = np.random.default_rng(1).normal(size=(99, 2)) * [1, 100]
    assert spatial.p_value([5, 0], null) == spatial.p_value([0, 500], null) == 0.01
    assert spatial.p_value([5, 0], null * [1, 0]) == 0.01
    assert spatial.p_value([0, 0], null * 0) == 1


@pytest.mark.parametrize("barren", [0, 0.3])
def test_the_residual_check_fires_on_reaches_that_fish_cannot_reach(data, barren):
    def effects(nesting, places, rng):
        return np.where(rng.random(len(places)) < barren, -20, rng.normal(0.5, 0.7, len(places)))

    x, y, nesting, found, _, rng = surveyed(data, effects)
    residuals = diagnostics.reach_residuals(x, y, nesting, found, rng)
    assert (stats.kstest(residuals, "uniform").pvalue <= 0.05) == bool(barren)


def own_study(project, data, **values):
    for name, table in data.items():
        project.write(f"data/{name}.csv", table)
    study = {"family": "occurrence", **{name: f"data/{name}.csv" for name in data}, "logged": ["Q"]}
    study["hypotheses"] = {"habitat": ["S", "Q + Q^2"], "returns": ["none", "N_basin"]}
    return project.write("config/studies/creek.yaml", {**study, **values})


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"hypotheses": {"a": ["Q + N_basn"]}}, "N_basin"),
        ({"scenarios": {"warm": {"T": {"add": 1}}}}, "in no hypothesis"),
        ({"logged": ["V"]}, "not a variable above zero"),
    ],
)
def test_a_mistaken_study_is_refused(project, few, values, cause):
    with pytest.raises(InputError, match=cause):
        check_study(load_study(own_study(project, few, **values)), {})


def test_a_users_own_tables_reach_a_report(project, few):
    records = few["records"].assign(N_basin=few["records"]["N_basin"].mask(lambda x: x.index < 3))
    scenarios = {"same": {"Q": {"multiply": 1}}, "fewer": {"N_basin": {"multiply": 0.5}}}
    own_study(project, {**few, "records": records}, scenarios=scenarios)
    assert "3 records lack" in project.run()

    table = project.table("model_comparison")
    assert len(table) == 4
    assert table["model"][0] == "m2-2"
    pd.testing.assert_series_equal(
        table["aic"], 2 * (table["n_parameters"] - table["log_lik"]), check_names=False
    )
    assert table["weight"].sum() == pytest.approx(1)
    index = project.table("habitat_index").set_index("scenario")
    assert index.at["same", "change_upper"] == 0
    assert index.at["fewer", "change_upper"] < 0
    assert set(project.table("habitat_change_by_model")["model"]) == set(table.query("weight > 0")["model"])
    assert project.table("confidence_set")["p_spatial"].between(0.01, 1).all()
