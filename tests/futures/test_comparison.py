"""Scenarios beside the baseline, on made-up models whose answers are known."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from broodline.assessment.record import Assessment
from broodline.assessment.scenarios import compare
from broodline.assessment.support import Support
from broodline.covariates.build import Covariate
from broodline.futures.scenarios import scenario_of, scenarios_in
from broodline.futures.sharing import share_out
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from support import definition_of, fish_table

BROODS = range(2000, 2007)
FLOW = Covariate("flow", dict(zip(BROODS, [5200.0, 6000, 6500, 7900, 7000, 6100, 6800], strict=True)))
SD, GAMMA = FLOW.at(BROODS).std(ddof=1), 0.3
WEIGHTS = {"base": 0.8, "flow": 0.2}


def definition(model):
    return definition_of(
        fish_table(10), "ricker", "independent", {"flow": FLOW.at(BROODS)} if model == "flow" else {}
    )


def analysis(weights=WEIGHTS):
    table = pd.DataFrame(
        {"model": list(weights), "average_weight": weights.values(), "converged": True, "n_bad_k": 0}
    )
    return SimpleNamespace(
        study={},
        inputs={"years": list(BROODS)},
        covariates={"flow": FLOW},
        verdict={"effects": []},
        table=lambda name: table,
        definition=definition,
        seed=lambda purpose: 1,
    )


def samples(weights):
    """Noisy, with no crowding, and all but a trace return at age 3."""
    one = {"alpha": 1.0, "beta": 1e-15, "sigma_process": 0.8, "gamma": [GAMMA], "age_precision": 1e15}
    one |= {
        "age_shares": [1, 1e-9, 1e-9],
        "S": np.full(10, 500.0),
        "process_error": np.zeros(7),
        "at_sea": [1e-9, 1e-9],
    }
    for share in share_out(weights, 100):
        draws = {name: np.repeat(np.array(x)[None], share.size, axis=0) for name, x in one.items()}
        yield sample_of(definition(share.model), draws, {"flow": FLOW})


def compared(**scenarios):
    assessment = Assessment("")
    found = compare(assessment, analysis(), scenarios_in(scenarios), samples, 4, 3)
    return found, found.table.set_index(["scenario", "model", "quantity"]), assessment


def test_the_effect_if_a_covariate_matters_is_not_muted_by_models_that_lack_it():
    _, table, _ = compared(wet={"covariates": {"flow": {"add": 500}}})
    own, average = (table.loc["wet", model, "spawners"] for model in ("flow", "model average"))
    gain = GAMMA * 500 / SD
    np.testing.assert_allclose(list(own[["lower", "median", "upper"]]), 100 * np.expm1(gain), rtol=1e-4)
    assert (own["weight"], own["supported"], own["outside_data"]) == (0.2, False, False)
    assert average["mean"] == pytest.approx(100 * np.expm1(0.2 * gain), rel=1e-4)
    assert average["chance_higher"] == 0.2


def test_each_scenario_is_compared_in_a_year_that_shows_it_with_no_noise():
    _, table, _ = compared(
        late={"productivity": 1.2, "from": 2030},
        brief={"productivity": 1.5, "from": 2010, "until": 2010},
        fished={"harvest_rate": 0.9},
        same={},
    )
    rows = table.xs(("model average", "spawners"), level=[1, 2])
    assert rows["year"].to_dict() == {"brief": 2013, "fished": 2013, "late": 2033}
    np.testing.assert_allclose(
        rows.loc[["brief", "late"], ["lower", "upper"]], [[50, 50], [20, 20]], rtol=1e-4
    )
    assert table.loc["fished", "model average", "catch"]["units"] == "fish"


def test_a_scenario_far_outside_the_data_is_marked_and_has_no_figure_in_its_sentence():
    found, table, assessment = compared(flood={"covariates": {"flow": {"set": 10_000}}})
    assert found.outside == ["flood"] and table["outside_data"].all()
    assert not any("%" in finding.text for finding in assessment.findings)


@pytest.mark.parametrize(
    ("change", "is_outside"),
    [
        ({"centre": 7900 + 0.4 * SD}, False),
        ({"centre": 7900 + 0.6 * SD}, True),
        ({"multiply": 0.8}, False),
        ({"at_least": 7000}, False),
        ({"at_most": 4000}, True),
    ],
)
def test_outside_is_half_an_sd_beyond_the_fitted_range(change, is_outside):
    bearing = Support(analysis()).of(scenario_of({"covariates": {"flow": change}}))
    assert (bearing.outside is not None) == is_outside


def test_a_model_with_no_weight_still_shows_the_effect_and_a_cap_never_reached_has_none():
    support = Support(analysis({"base": 1.0, "flow": 0.0}))
    bearing = support.of(scenario_of({"covariates": {"flow": {"at_most": 7000}}}))
    assert (bearing.weights, bearing.share) == ({"flow": 1.0}, 0)
    assert not support.of(scenario_of({"covariates": {"flow": {"at_most": 8000}}})).changed


def test_a_covariate_that_is_barely_changed_does_not_lead_for_being_in_the_best_model():
    two = analysis({"flow": 0.5, "heat": 0.3, "base": 0.2})
    two.covariates["heat"] = Covariate("heat", FLOW.values)
    two.definition = lambda model: {"covariates": {model} - {"base"}}
    scenario = scenario_of({"covariates": {"flow": {"at_most": 7800}, "heat": {"at_most": 6000}}})
    bearing = Support(two).of(scenario)
    assert [x.covariate for x in bearing.changed] == ["heat", "flow"]
    assert bearing.weights == pytest.approx({"flow": 0.625, "heat": 0.375})
    two.verdict["effects"] = [["flow", "flow"]]
    assert Support(two).of(scenario).changed[0].covariate == "flow"
