"""The status and the goal of fitted stocks, where both used to be wrong."""

import numpy as np
import pandas as pd
import pytest

import broodline
from support import fish_table


def pairs(spawners, beta, seed=1):
    noise = np.random.default_rng(seed).lognormal(0, 0.3, len(spawners))
    recruits = 4 * spawners * np.exp(-beta * spawners) * noise
    return pd.DataFrame(
        {"year": range(1990, 1990 + len(spawners)), "S_obs": spawners, "recruits": recruits}
    ).round()


@pytest.mark.slow
def test_pairs_that_collapse_are_red_and_an_unidentified_curve_gives_no_goal(project):
    rng = np.random.default_rng(2)
    collapse = pairs(np.array([*rng.lognormal(np.log(40_000), 0.6, 30), 900, 600, 500, 400]), 2e-5)
    collapse.loc[30:, "recruits"] = np.nan
    tables = {"Collapse": collapse, "Rising": pairs(np.geomspace(20_000, 300_000, 30), 0)}
    project.configure(sampler={})
    project.study(table=pd.concat(tables, names=["pop"]).reset_index(0), counts="index")
    project.run()
    result = broodline.load("results/creek")
    fallen, rising = (result.population(name).summary.set_index("quantity") for name in tables)
    assert fallen["text"]["status"] == "red" and fallen["median"]["S_MSY"] == pytest.approx(29_000, rel=0.2)
    assert result.population("Collapse").table("status")["red"].min() > 0.99
    assert rising["text"]["status"] == "green" and rising["median"]["status"] > 200_000
    assert rising.loc[["goal", "S_MSY"], ["lower", "median", "upper"]].isna().all(axis=None)
    assert np.isnan(fallen["lower"]["goal"]) and fallen["median"]["harvest_rate"] == 0
    assert list(result.table("overview").query("quantity == 'S_MSY'")["pop"]) == ["Collapse"]


@pytest.mark.slow
def test_hatchery_fish_do_not_make_a_stock_green_and_risk_stands_beside_status(project):
    table = fish_table(24, harvest_rate=0.3, sigma_process=0.5).assign(n_W_obs=200, n_H_obs=0)
    table.loc[20:, ["n_W_obs", "n_H_obs", "F_rate"]] = [8, 192, 0.95]
    project.configure(sampler={})
    project.study(
        table=table, hatchery_success=0.1, counts="index", viability={"years": 10, "draws": 50, "runs": 2}
    )
    project.run()
    result = broodline.load("results/creek")
    assert "Red" in result.findings[1] and "leaves out the 96% of spawners" in result.findings[1]
    assert "The risk of quasi-extinction in 10 years" in result.findings[1]
    assert result.table("status")["red"].min() > 0.8
