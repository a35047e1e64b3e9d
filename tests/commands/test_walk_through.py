"""The walk-throughs in docs/, run as written."""

import re
import subprocess

import pandas as pd
import pytest
import xarray as xr

import broodline
import tutorials

COMPARISON = (
    "model, looic, se, d_looic, se_diff, p_loo, weight, n_bad_k, looic_plain, rhat_max, ess_min, divergences"
)


def follow(page, tmp_path):
    outputs = tutorials.follow(page, tmp_path)
    assert tutorials.outdated(page, outputs) == [], "If the change is meant, run `make tutorials`."
    return "".join(outputs)


def test_output_that_has_changed_is_caught():
    written = "Goal: 2,200 to 6,270\nspawners.\n...\n"
    assert tutorials.same(written, "Goal: 2,230 to 6,190 spawners. More.")
    assert not tutorials.same(written, "Goal: 2,200 to 9,270 spawners.")
    assert not tutorials.same(written, "Goal: 2,200 to 6,270 fish.")


@pytest.mark.slow
def test_from_a_brood_table_to_a_goal(tmp_path):
    """The table was simulated with alpha 5 and beta 1 / 50,000, whose S_MSY is 31,000."""
    follow("goal.md", tmp_path)
    result = broodline.load(tmp_path / "lake/results/my_stock")
    goal = result.table("goals").query("stated").iloc[0]
    assert 15_000 < goal["lower"] < 31_000 < goal["upper"] < 60_000
    assert "meets the standard only in part" in result.summary.set_index("quantity")["text"]["present_goal"]
    average = (
        result.table("reference_points").query("model == 'model average'").set_index("quantity")["median"]
    )
    assert average["S_gen"] < average["S_MSY"] < average["S_MSY_mean"] < average["S_max"]
    assert result.table("status")[["red", "amber", "green"]].iloc[0].sum() == pytest.approx(1)
    closed = result.table("harvest_rules").set_index("scenario")["years_closed"]
    assert closed["Half the run"] == 0 < closed["Leave 30,000"]


def test_your_own_stock(tmp_path):
    printed, env = follow("own-stock.md", tmp_path), tutorials.ENV
    folder = tmp_path / "cedar/results/cedar"
    assert "Report: results/cedar/report.html" in printed
    assert len(printed.rpartition("Ready to fit")[2].splitlines()) <= 2 * 40  # two runs
    edited = (tmp_path / "cedar/config/studies/cedar.yaml").stat().st_mtime
    assert [path.stat().st_mtime < edited for path in folder.glob("fits/*")] == [True, True]  # no refit
    tables = {path.stem: pd.read_csv(path) for path in folder.glob("tables/*.csv")}
    assert list(tables["model_comparison"])[:12] == COMPARISON.split(", ")
    assert tables["model_comparison"]["converged"].all()
    assert list(tables["parameters"]) == ["model", "parameter", "lower", "median", "upper", "rhat", "ess"]
    assert {"alpha", "K", "gamma[summer_flow]", "phi", "sigma_process", "sigma_obs"} <= set(
        tables["parameters"]["parameter"]
    )
    assert list(tables["covariates"]) == ["year", "summer_flow"]
    assert {"K", "S_MSY", "U_MSY", "U_max"} <= set(tables["reference_points"]["quantity"])
    assert set(tables["forecast"]["scenario"]) == {"baseline", "No harvest", "Drier summers"}
    assert {path.stem for path in folder.glob("figures/*.png")} == {
        path.stem for path in folder.glob("figures/*.pdf")
    }

    page = (folder / "report.html").read_text()
    assert "simulated" in page
    assert not re.search(r'src="(?!data:)', page)
    assert "cedar/report.html" in (folder.parent / "index.html").read_text()
    with xr.open_datatree(folder / "fits/summer_flow.nc") as fit:
        assert {"engine", "versions", "seed", "input_checksums", "format_version"} <= set(fit.attrs)
        assert fit["posterior"]["gamma"].sel(covariate="summer_flow").dims == ("chain", "draw")
        assert list(fit["posterior"]["age"]) == [3, 4]

    again = subprocess.run(
        ["broodline", "run"], cwd=folder.parents[1], env=env, capture_output=True, text=True
    )
    assert "Nothing to be done" in again.stdout + again.stderr
    subprocess.run(["broodline", "run", "--report", "all.html"], cwd=folder.parents[1], env=env, check=True)
    assert "spawner_recruit.png" in (folder.parents[1] / "all.html").read_text()
