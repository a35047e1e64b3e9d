"""Which risks a report leads with, and what sparing weak stocks takes, branch by branch."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from broodline.advice import extinction_risk, joint_risk
from broodline.advice.averaging import Average
from broodline.advice.decisions.risk import Case, JointRisk, NoRisk, PopulationRisk
from broodline.advice.tradeoff import Sparing, sparing

ONE, TWO = Average({"a": 1.0}), Average({"a": 0.5, "b": 0.5})
COLUMNS = ["pop", "scenario", "model", "risk"]


def rows(*values, error=0.001):
    return pd.DataFrame(values, columns=COLUMNS).assign(mc_error=error)


def chosen(average, by_model):
    risks = by_model.groupby(["pop", "scenario"], sort=False, as_index=False)["risk"].mean()
    return extinction_risk.choose(average, 50, risks, by_model)


def test_no_risk_is_given_from_a_fit_that_did_not_converge():
    assert chosen(Average({"a": 1.0}, False), rows(("Elk", "now", "a", 0.2))) == NoRisk("unconverged")


def test_one_population_leads_with_its_first_scenario():
    risk = chosen(ONE, rows(("Elk", "now", "a", 0.2), ("Elk", "dam", "a", 0.9)))
    assert risk == PopulationRisk(50, {"Elk": 0.2}, Case("Elk", "now", 0.2)) and risk.chance == 0.2


def test_the_risk_if_the_hatchery_closed_is_given_only_for_a_population_that_has_one():
    table = rows(("Elk", "now", "a", 0.1), ("Elk", "shut", "a", 0.5))
    assert extinction_risk.choose(ONE, 50, table, table, {"Elk": "shut"}).if_closed == 0.5
    assert extinction_risk.choose(ONE, 50, table, table, {"Bear": "shut"}).if_closed is None
    joint = pd.DataFrame({"at_least": [1, 2], "chance": [0.3, 0.1], "lowest_model": 0, "highest_model": 0})
    assert joint_risk.choose(joint, 50, joint.assign(chance=[0.6, 0.4])).if_closed == (0.6, 0.4)


def test_of_several_the_one_most_at_risk_leads_and_the_one_most_raised_follows():
    now = ("Elk", "now", "a", 0.1), ("Bear", "now", "a", 0.6)
    leading = PopulationRisk(50, {"Elk": 0.1, "Bear": 0.6}, Case("Bear", "now", 0.6))
    assert chosen(ONE, rows(*now)) == leading
    risk = chosen(ONE, rows(*now, ("Elk", "dam", "a", 0.5), ("Bear", "dam", "a", 0.7)))
    assert (risk.highest, risk.most_raised) == (leading.highest, Case("Elk", "dam", 0.5))


@pytest.mark.parametrize(
    ("other", "error", "ends"),
    [(0.25, 0.001, (0.0, 0.25)), (0.05, 0.001, (0.0, 0.05)), (0.04, 0.001, None), (0.25, 0.1, None)],
)
def test_models_disagree_only_by_enough_and_beyond_noise(other, error, ends):
    by_model = rows(("Elk", "now", "a", other), ("Elk", "now", "b", 0.0), error=error)
    assert chosen(TWO, by_model).highest == Case("Elk", "now", other / 2, ends)


@pytest.mark.parametrize(("n", "pairs"), [(2, 1), (4, 6)])
def test_risks_differ_beyond_noise_at_one_percent_shared_among_pairs(n, pairs):
    edge, errors = 0.05 * stats.norm.isf(0.005 / pairs), np.array([0.03, *[9] * (n - 2), 0.04])
    assert [extinction_risk.beyond_noise(np.linspace(0, x * edge, n), errors) for x in (0.99, 1.01)] == [
        False,
        True,
    ]
    assert not extinction_risk.beyond_noise(np.array([0.3]), np.zeros(1))


def test_the_widest_disagreement_is_found():
    risks = {("Elk", "now"): (0.5, 0.7), ("Elk", "dam"): (0.4, 0.1), ("Bear", "now"): (0.8, 0.81)}
    by_model = rows(
        *((*case, model, x) for case, pair in risks.items() for model, x in zip("ab", pair, strict=True))
    )
    by_model.loc[1, "mc_error"] = 0.002
    ranges = extinction_risk.ranges(TWO, by_model)
    assert ranges.to_dict("list") == {
        "pop": ["Elk", "Elk", "Bear"],
        "scenario": ["now", "dam", "now"],
        "lowest": [0.5, 0.1, 0.8],
        "highest": [0.7, 0.4, 0.81],
        "mc_error": [0.002, 0.001, 0.001],
        "disagree": [True, True, False],
        "highest_in": ["b", "a", "b"],
    }
    assert extinction_risk.widest(ranges) == ("Elk", "dam") and extinction_risk.widest(ranges[2:]) is None


@pytest.mark.parametrize(("n", "several"), [(2, 2), (4, 2), (5, 3), (6, 3)])
@pytest.mark.parametrize(("highest", "ends"), [(0.04, None), (0.05, (0.0, 0.05))])
def test_the_joint_risk_is_of_losing_any_and_of_losing_half(n, several, highest, ends):
    table = pd.DataFrame({"at_least": range(1, n + 1), "lowest_model": 0.0, "highest_model": highest})
    found = joint_risk.choose(table.assign(chance=0.5 / table["at_least"]), 50)
    assert found == JointRisk(50, n, 0.5, several, 0.5 / several, ends)


@pytest.mark.parametrize(
    ("catch", "overfished", "halving", "expected"),
    [
        (0, 3, (0.0, 0), Sparing("no_yield")),
        (100, 0.4, (0.2, 75), Sparing("none_overfished")),
        (100, 0.5, (0.0, 0), Sparing("only_by_closing", 1)),
        (100, 3, (0.2, 75), Sparing("at_a_cost", 0.25)),
        (100, 3, (0.2, 101), Sparing("at_a_cost", 0)),
    ],
)
def test_what_it_takes_to_spare_the_weak_stocks(catch, overfished, halving, expected):
    best = pd.Series({"catch": catch, "overfished": overfished})
    assert sparing(best, pd.Series(halving, ["rate", "catch"])) == expected
