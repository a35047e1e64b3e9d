import subprocess

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.special import softmax

from broodline.compare.loo import batches
from broodline.compare.ranking import (
    Scored,
    comparison_table,
    featured_model,
    stacking_weights,
    supported_effects,
)
from broodline.report.comparison import verdict
from support import need_r

RNG = np.random.default_rng(1)
ELPD, NOISE = RNG.normal(-3, 1, 40), RNG.normal(0, 1, 40)
NOISE -= NOISE.mean()


def scored(name, gain, noise=0.0, tail=0.5, faults="", reliable=True):
    """A model that is `gain` LOOIC points better than the base."""
    elpd = ELPD + gain / 80 + noise * NOISE
    points = {
        "kind": ["abundance", "age"] * 20,
        "elpd": elpd,
        "lpd": elpd + 0.1,
        "method": "psis",
        "reliable": reliable,
    }
    summary = pd.DataFrame({"p_other_sign": [tail]}, index=["alpha" if name == "base" else f"gamma[{name}]"])
    attrs = {"faults": faults, "looic_mcse": 0.3, "rhat_max": 1.0, "ess_min": 900, "divergences": 0}
    return Scored(
        name, summary, pd.DataFrame({**points, "elpd_plain": elpd, "k_plain": 0.9}), attrs, baseline="base"
    )


def test_differences_are_paired_and_split_by_kind():
    table = comparison_table([scored("base", 0), scored("x", 6, noise=0.1)]).set_index("model")
    assert list(table["d_looic"]) == pytest.approx([0, 6])
    assert table.at["base", "se_diff"] == pytest.approx(2 * np.sqrt(40) * 0.1 * NOISE.std(ddof=1))
    np.testing.assert_allclose(table["looic_abundance"] + table["looic_age"], table["looic"])


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (scored("x", 12, noise=0.1), "X predicts better than every other"),
        (scored("x", 12, noise=1), "cannot be told apart"),
        (scored("x", 3), "cannot be told apart"),
        (scored("x", 12, reliable=False), "unreliable"),
        (scored("x", 50, faults="R-hat"), "one model to rank"),
    ],
)
def test_a_winner_is_named_only_when_the_data_support_one(other, words):
    assert words in verdict(comparison_table([scored("base", 0), other]))


def test_an_unreliable_ranking_rules_out_none_and_names_none():
    table = comparison_table([scored("base", 0), scored("top", 30), scored("y", 9, reliable=False)])
    assert not table["worse_than_best"].any() and "top" not in verdict(table)


@pytest.mark.parametrize(("bound", "tied"), [("", ["bh"]), ("beta_max", ["bh", "ricker"])])
def test_no_verdict_between_curves_where_a_bound_binds(bound, tied):
    fits = [scored(name, gain) for name, gain in {"bh": 60, "bh 2": 40, "ricker": 20, "ricker 2": 0}.items()]
    for fit in fits:
        fit.about, fit.at_bound = {"recruitment": fit.name.split()[0]}, bound * fit.name.startswith("bh")
    table = comparison_table(fits)
    assert list(table["model"][~table["worse_than_best"]]) == tied
    assert ("no verdict" if bound else "Bh predicts better") in verdict(table)


def test_a_claim_allows_for_how_many_covariates_were_tried():
    fits = [scored("base", 0), scored("lucky", 3, tail=0.01), scored("real", 2, tail=1e-4)]
    fits += [scored("worse", -1, tail=1e-4), scored("stuck", 9, tail=1e-4, faults="R-hat")]
    assert [name for name, _ in supported_effects(fits, 1)] == ["lucky", "real"]
    assert supported_effects(fits, 32) == [("real", "real")]
    assert featured_model(comparison_table(fits), fits, supported_effects(fits, 32)) == "real"
    assert featured_model(comparison_table(fits[:2]), fits[:2], []) == "base"


def test_stacking_weights_are_the_optimum():
    elpd = np.random.default_rng(2).normal(0, 1, (4, 60)) - np.array([[0], [0.1], [0.2], [3]])
    best = minimize(lambda z: -np.log(softmax(z) @ np.exp(elpd)).sum(), np.zeros(4))
    np.testing.assert_allclose(stacking_weights(elpd), softmax(best.x), atol=2e-3)


def test_failed_points_share_refits_unless_each_would_lose_too_much():
    points = pd.DataFrame({"year": np.arange(20) // 2, "reliable": np.arange(20) >= 6})
    assert batches(points, 2) == [[0, 2, 4], [1, 3, 5]]
    assert batches(points, 9) == [[k] for k in range(6)]
    assert batches(points, 1) == batches(points, 0) == []


def test_average_weights_are_those_of_rs_loo(tmp_path):
    need_r("loo")
    fits = [scored("base", 0), scored("x", 3, noise=0.2), scored("y", -2, noise=-0.3)]
    np.savetxt(tmp_path / "elpd", np.array([fit.points["elpd"] for fit in fits]).T)
    code = "set.seed(1); cat(loo::pseudobma_weights(as.matrix(read.table('elpd')), BB_n = 20000))"
    theirs = subprocess.run(["Rscript", "-e", code], cwd=tmp_path, capture_output=True, text=True).stdout
    ours = comparison_table(fits).set_index("model")["average_weight"][["base", "x", "y"]]
    assert list(ours) == pytest.approx(list(map(float, theirs.split())), abs=0.015)


def test_a_steady_gain_has_its_closed_form_weight_and_an_unreliable_ranking_weighs_alike():
    def weights(*fits):
        return comparison_table([scored("base", 0), *fits]).set_index("model")["average_weight"]

    assert weights(scored("x", 4))["x"] == pytest.approx(1 / (1 + np.exp(-2)))
    assert weights(scored("x", 20)).to_dict() == {"x": 1, "base": 0}
    assert list(weights(scored("x", 20, reliable=False))) == [0.5, 0.5]
    assert weights(scored("x", 20, faults="R-hat")).fillna(-1).to_dict() == {"base": 1, "x": -1}


def test_curves_weigh_alike_where_a_bound_sets_the_gap_between_them():
    fits = [scored(name, gain) for name, gain in (("base", 0), ("x", 4), ("y", 40))]
    for fit, curve in zip(fits, ("ricker", "ricker", "beverton_holt"), strict=True):
        fit.about, fit.at_bound = {"recruitment": curve}, "alpha_max" * (fit.name == "y")
    assert list(comparison_table(fits)["average_weight"]) == pytest.approx([0.5, 0.4404, 0.0596], abs=1e-4)
