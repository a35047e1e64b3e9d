"""The advice to stocks whose long run is no guide, from the table to the summary."""

import numpy as np
import pandas as pd
import pytest

import broodline
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit.recent import departures
from broodline.outputs.analysis import Analysis
from broodline.project.layout import Folder
from support import ROOT

SAVED = ROOT / "tests/release/ab985ad/project/results"


@pytest.mark.parametrize("unit", ["lone", "pairs/populations/Alder", "pool/populations/North"])
def test_a_broods_departure_is_all_that_stan_added_to_the_curve(unit):
    analysis = Analysis(Folder(SAVED / unit))
    for model in analysis.models:
        definition, draws = analysis.definition(model), analysis.posterior(model)
        years, found = departures(definition, draws)
        added = draws["process_error"][:, : len(years)]
        if "gamma" in draws:
            added = added + draws["gamma"] @ design_matrix(definition, draws["R"].shape[1])[: len(years)].T
        if "year_effect" in draws:
            added = added + draws["year_effect"][:, years - definition["pooled_from"]]
        assert found == pytest.approx(added, abs=0.01) and found.std() > 0.1


def pairs(alphas, rates, seed, lag_shares=(1, 0, 0, 0), first=(30_000,) * 4):
    """Larkin's curve, or by default Ricker's, for fish that all return at age 4."""
    spawners, recruits, rng = list(first), [], np.random.default_rng(seed)
    for k, (alpha, rate) in enumerate(zip(alphas, rates, strict=True)):
        crowders = np.dot(lag_shares, [spawners[(k - lag) if k >= lag else k - lag + 4] for lag in range(4)])
        recruits.append(alpha * spawners[k] * np.exp(rng.normal(0, 0.3) - 1e-5 * crowders))
        spawners.append(recruits[-1] * (1 - rate))
    years = range(1970, 1970 + len(recruits))
    return pd.DataFrame({"year": years, "S_obs": spawners[:-4], "recruits": recruits}).round()


@pytest.mark.slow
def test_a_fall_in_productivity_overfishing_and_a_cycle(project):
    tables = {
        "Healthy": pairs([5] * 45, np.tile([0.2, 0.6, 0.4], 15), 1),
        "Fell": pairs([8] * 33 + [1.5] * 12, [0.5, 0.7, 0.3] * 11 + [0.05] * 12, 2),
        "Overfished": pairs([1.8] * 35, [0.37] * 35, 3, first=(13_000,) * 4),
        "Cycle": pairs([6] * 60, [0.55] * 60, 4, (0.24, 0.3, 0.24, 0.22), (3e5, 2e4, 1e4, 5e4)),
    }
    project.configure(sampler={})
    curves = {"Cycle": "larkin"}
    project.study(table=pd.concat(tables, names=["pop"]).reset_index(0), recruitment=curves)
    project.run("tables")
    result = broodline.load("results/creek")
    healthy, fell, overfished, cycle = (result.population(x).summary.set_index("quantity") for x in tables)
    assert (
        healthy["text"]["status"] == "green" and healthy["lower"]["goal"] >= tables["Healthy"]["S_obs"].min()
    )
    assert 0.75 * 0.63 < healthy["median"]["harvest_rate"] < 0.63  # its U_MSY
    assert fell["median"]["harvest_rate"] < 1 - 1 / 1.5 < fell["median"]["U_MSY"]
    assert overfished["text"]["status"] != "green"
    assert overfished.loc[["goal", "S_MSY"], ["lower", "upper"]].isna().all(axis=None)
    assert cycle["upper"]["goal"] > cycle["median"]["S_MSY"] == pytest.approx(66_000, rel=0.25)
    assert result.summary.set_index("quantity")["upper"]["harvest_rate"] == max(
        x["median"]["harvest_rate"] for x in (healthy, fell, overfished, cycle)
    )
