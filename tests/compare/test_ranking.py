import subprocess

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize
from scipy.special import expit, softmax

from broodline.assessment.comparison import verdict
from broodline.compare.ranking import (
    Scored,
    claim_level,
    clear_effects,
    comparison_table,
    featured_model,
    leading_models,
    plainest,
    pseudo_bma_weights,
    stacking_weights,
    supported_effects,
)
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


def test_every_figure_of_a_models_row():
    base, other = scored("base", 0), scored("x", 0)
    other.points = other.points.assign(
        elpd=ELPD + np.log([0.5] * 10 + [2] * 30),
        lpd=ELPD + 1,
        method=["refit"] * 3 + ["psis"] * 37,
        k_plain=[0.69, 0.7, 0.71, 5] + [0] * 36,
        elpd_plain=-1,
        elpd_waic=-2,
    )
    table = comparison_table([base, other])
    assert table.iloc[0].drop(["looic_abundance", "looic_age", "average_weight"]).to_dict() == pytest.approx(
        {
            "model": "x",
            "looic": -2 * ELPD.sum() - 40 * np.log(2),
            "se": 2 * 40 * other.points["elpd"].sem(),
            "d_looic": 0,
            "se_diff": 0,
            "p_loo": 40 - 20 * np.log(2),
            "weight": 1,
            "n_bad_k": 0,
            "looic_plain": 80,
            "rhat_max": 1,
            "ess_min": 900,
            "divergences": 0,
            "converged": True,
            "worse_than_best": False,
            "mcse": 0.3,
            "n_refits": 3,
            "n_bad_k_plain": 2,
            "waic": 160,
        }
    )


def test_each_model_gets_its_own_stacking_weight():
    """The weight w of x makes 16 log(1 - w / 2) + 24 log(1 + w) greatest at 0.8."""
    other = scored("x", 0)
    other.points["elpd"] += np.log([0.5] * 16 + [2] * 24)
    table = comparison_table([scored("base", 0), other, scored("stuck", 9, faults="R-hat")]).set_index(
        "model"
    )
    assert list(table["weight"][["x", "base"]]) == pytest.approx([0.8, 0.2], abs=1e-4)
    assert table.loc["stuck", ["d_looic", "se_diff", "weight"]].isna().all()
    assert comparison_table([scored("stuck", 9, faults="R-hat")])["weight"].isna().all()


@pytest.mark.parametrize(("noise", "mcse", "gap"), [(0, 0.3, 4), (0.3, 0.3, None), (0, 5, 2 * np.sqrt(50))])
def test_a_model_is_worse_beyond_four_and_twice_either_error(noise, mcse, gap):
    gap = gap or 2 * 2 * 40 * pd.Series(noise * NOISE).sem()
    for factor in (0.99, 1.01):
        fits = [scored("base", 0), scored("x", factor * gap, noise)]
        for fit in fits:
            fit.attrs["looic_mcse"] = mcse
        assert list(comparison_table(fits)["worse_than_best"]) == [False, factor > 1]


def test_pseudo_bma_of_two_points_is_an_integral_over_their_shares():
    exact = quad(lambda share: expit(2 * (3 * share - (1 - share))), 0, 1)[0]
    assert pseudo_bma_weights(np.array([[3.0, -1], [0, 0]]))[0] == pytest.approx(exact, abs=0.01)


def test_the_level_of_a_claim_and_the_models_worth_a_hindcast():
    assert [claim_level(n) for n in (0, 1, 2, 5)] == [0.05, 0.05, 0.05, 0.02]
    summary = pd.DataFrame({"p_other_sign": [0, 0.0099, 0.0101]}, ["alpha", "gamma[in]", "gamma[out]"])
    assert clear_effects(summary, 5) == ["in"]
    fits = [scored(name, gain) for gain, name in enumerate(["a", "base", "b", "c", "d"])]
    fits += [scored("stuck", 9, faults="R-hat")]
    assert leading_models(comparison_table(fits), fits) == ["base", "d", "c"]
    assert leading_models(comparison_table(fits[:2]), fits[:2]) == ["base", "a"]
    assert leading_models(comparison_table(fits[-1:]), fits[-1:]) == []
    assert plainest({"flow": "base", "base": "base"}) == "base" and plainest({"a": None, "b": None}) == "a"
