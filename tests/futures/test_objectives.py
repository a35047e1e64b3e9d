"""Objectives, on futures that are written out by hand."""

import numpy as np
import pytest

from broodline.futures.extinction import Criteria
from broodline.futures.needed import Reach, cells_of, keys_of, least_change
from broodline.futures.objectives import Course, Objective, Record, Run, best_generation, median_year, met

NAN = float("nan")


def course(wild, past=(), generation=2, goal=NAN, step=1, first=2001, catch=0, strays=0, PNI=NAN):
    """One future. The `past` runs lead up to the `first`."""
    columns = np.broadcast_arrays(0.0, catch, np.add(wild, strays), wild, PNI)
    runs = {first + step * k: Run(*(np.array([[x[k]]], float) for x in columns)) for k in range(len(wild))}
    record = Record({first - step * k: x for k, x in enumerate(past[::-1], 1)}, generation, goal)
    return Course(record, runs, step)


def meets(measure, level, by, *courses):
    criteria = Criteria(quasi_extinction=10, years_below=2)
    return float(met(Objective("", (), measure, level, by), courses, criteria).item())


def is_edge(measure, level, by, *courses):
    return [meets(measure, x * level, by, *courses) for x in (0.999, 1.001)] == [1, 0]


def test_spawners_are_the_geometric_mean_of_the_wild_fish_of_the_generation_that_ends_then():
    stock = course([400, 100, 9], past=[1, 25], strays=1000)
    assert is_edge("spawners", 100, 2001, stock)  # with a year of the data
    assert is_edge("spawners", 200, 2002, stock)
    assert is_edge("spawners", 30, 2003, stock)  # to have had more before is not enough
    assert is_edge("spawners", 400, 2001, course([400]))  # a year with no count is passed over


def test_populations_are_summed_year_by_year_before_the_mean_is_taken():
    assert is_edge("spawners", 100, 2002, course([99, 1]), course([1, 99]))
    assert is_edge("spawners", 20, 2002, course([4, 10]), course([30], past=[6], first=2002))
    odd, even = course([100, 400], step=2), course([25, 1], step=2, first=2002)
    assert is_edge("spawners", 100, 2002, odd)
    assert is_edge("spawners", 100, 2003, odd, even)


def test_a_catch_is_the_mean_of_the_years_until_then():
    stock = course([1, 1, 1], catch=[0, 60, 0])
    assert is_edge("catch", 30, 2002, stock)
    assert is_edge("catch", 20, 2003, stock)
    assert is_edge("catch", 35, 2003, stock, course([1, 1], catch=5, first=2002))


def test_a_goal_is_met_in_a_share_of_years_by_spawners_of_either_origin():
    stock = course([40, 39, 90, 0], strays=10, goal=50)
    assert is_edge("goal_met", 0.5, 2004, stock)
    assert is_edge("goal_met", 0.75, 2004, stock, course([10, 11, 10, 10], goal=10))


def test_a_population_is_lost_for_good_and_a_group_if_any_is():
    stock, safe = course([9, 10, 9, 9, 500]), course([99] * 5)
    assert [meets("extinction_risk", 0.05, by, stock) for by in (2003, 2004, 2005)] == [1, 0, 0]
    assert [meets("extinction_risk", 0.05, 2005, safe, x) for x in (safe, stock)] == [1, 0]


def test_pni_is_whole_with_no_hatchery_and_unknown_for_todays():
    assert is_edge("PNI", 0.6, 2003, course([9] * 3, strays=5, PNI=[0, 0.5, 0.7]), course([9] * 3))
    assert meets("PNI", 1, 2002, course([9, 9])) == 1
    assert np.isnan(meets("PNI", 0.5, 2002, course([9, 9], strays=1)))


def test_a_spell_that_is_over_before_the_objective_is_due_is_not_its_year():
    chances = dict(enumerate([0.9, 0.4, 0.5, 0.6, 0.2, 0.1], 2001))
    assert [median_year(chances, by) for by in chances] == [2001, 2003, 2003, 2003, None, None]


def test_the_best_generation_is_of_the_years_that_all_have():
    one, other = Record({1: 1e6, 2: 1, 3: 10, 4: 80}, 2), Record({2: 1, 3: 15, 4: 20}, 2)
    assert best_generation([one, other]) == pytest.approx(50)
    assert np.isnan(best_generation([Record({}, 2)]))


def test_a_grids_cells_become_scenarios():
    cells = cells_of({"harvest_rate": [0, 0.5], "covariates.a.b.centre": [1, 2], "hatchery.stray": [0.2]})
    assert [cell["covariates.a.b.centre"] for cell in cells] == [1, 2, 1, 2]
    expected = {"harvest_rate": 0.5, "covariates": {"a.b": {"centre": 1}}, "hatchery": {"stray": 0.2}}
    assert keys_of(cells[2]) == expected


@pytest.mark.parametrize(
    ("low", "high", "is_exact", "expected"),
    [
        (0.613, 2, True, 0.613),
        (-1, 0.217, True, 0.217),
        (0.3, 0.7, True, 0.4),
        (0.3, 0.7, False, 0.3),
        (-1, 2, False, 0.4),
        (1.5, 2, True, NAN),
    ],
)
def test_the_least_change_is_the_nearest_value_that_is_enough(low, high, is_exact, expected):
    def is_enough(values):
        return (values >= low) & (values <= high)

    rungs = Reach.between(0.4, 0, 1).rungs
    found = least_change(Reach(0.4, rungs, is_exact), is_enough(rungs), is_enough)
    assert found == pytest.approx(expected, abs=6e-4, nan_ok=True)
    assert np.isnan(found) or is_enough(found)


def test_of_two_ways_the_shorter_is_taken():
    def is_enough(values):
        return (values <= 0.1) | (values >= 0.6)

    reach = Reach.between(0.4, 0, 1)
    assert least_change(reach, is_enough(reach.rungs), is_enough) == pytest.approx(0.6, abs=6e-4)
