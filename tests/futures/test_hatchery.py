"""A hatchery in the future, against sums worked by hand."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from broodline.futures.driver import follow
from broodline.futures.harvest_rule import Rule
from broodline.futures.hatchery import Hatchery, HatcheryRecord
from broodline.futures.scenarios import CLOSED, Scenario, closure_in, with_closure
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.viability import projection
from broodline.models.viability.reconstruction import reconstruct
from support import definition_of

# Of 1,000 wild fish, 500 are caught and 100 are broodstock. The other 400 spawn with 1,600 hatchery fish.
FISH = pd.DataFrame({"year": range(2000, 2012), "S_obs": 2000.0, "F_rate": 0.5, "B_take_obs": 100.0})
SCENARIOS = [
    Scenario(),
    Scenario(p_HOS=0),
    Scenario(harvest_rate=0),
    Scenario(harvest_rule=Rule(0.25, forecast_cv=0, implementation_cv=0)),
    Scenario(p_HOS=0.5),
]


def of_a_lone_stock(alpha, **options):
    fish = FISH.assign(n_W_obs=20, n_H_obs=80, n_age1_obs=10)
    one = {"alpha": alpha, "beta": 0, "sigma_process": 0, "S": fish["S_obs"], "p_HOS": np.full(12, 0.8)}
    draws = {name: np.array([x], float) for name, x in (one | {"process_error": np.zeros(11)}).items()}
    return sample_of(definition_of(fish, errors="independent", **options), draws, {})


def of_the_viability_family(alpha):
    run = reconstruct({"fish": FISH.assign(p_HOS=0.8)}, {"age_shares": {1: 1}})
    run.table["recruits"] = 2000 * alpha
    draws = {"alpha": np.array([alpha]), "beta": np.zeros((1, 1)), "sigma": np.zeros(1), "rho": np.zeros(1)}
    return projection.sample_of(run, "all", "ricker", draws, 0)


@pytest.mark.parametrize("sample", [of_a_lone_stock, of_the_viability_family])
def test_broodstock_goes_with_the_hatchery_and_not_with_the_fishery(sample):
    """A run of 400 is under today's, so the broodstock is a fifth of what escapes."""
    found = follow([sample(0.2)], SCENARIOS, 1, 1)
    np.testing.assert_allclose(found.catch.ravel(), [200, 200, 0, 100, 200])
    np.testing.assert_allclose(found.spawners.ravel(), [5 * 160, 200, 5 * 320, 5 * 240, 2 * 160])


@pytest.mark.parametrize("sample", [of_a_lone_stock, of_the_viability_family])
def test_a_hatchery_does_not_grow_with_a_run_that_is_ten_times_todays(sample):
    found = follow([sample(5.0)], SCENARIOS, 1, 1)
    np.testing.assert_allclose(found.spawners.ravel(), [6500, 5000, 11_500, 9000, 4900 + 400])


def test_hatchery_spawners_breed_at_their_stated_success():
    found = follow([of_a_lone_stock(5.0, hatchery_success=0.5)], [Scenario()], 2, 1)
    np.testing.assert_allclose(found.returns.ravel(), [5 * (400 + 800), 5 * (2900 + 800)])


@pytest.mark.parametrize(
    ("sampled", "seen", "expected"),
    [(12, 0, 0), (12, 7, 0), (12, 8, 20), (6, 0, 0), (6, 6, 20), (10, 10, 20)],
)
def test_only_hatchery_fish_that_were_lately_seen_are_carried_on(sampled, seen, expected):
    """They were seen in the first years of those sampled. A fit allows for some in any year."""
    record = HatcheryRecord(np.arange(12) < sampled, np.arange(12) < seen, np.zeros(12))
    p_hos = np.where(record.has_origin, 0.2, 0.5)
    hatchery = Hatchery(record, np.full((1, 12), 100.0), p_hos[None], [Scenario()], {1: 1.0})
    np.testing.assert_allclose(
        np.ravel(hatchery.spawners(np.array([[80.0]]), np.ones((1, 1)), 2012)[:2]), [80, expected]
    )
    assert record.is_running == bool(expected) and replace(record, broodstock=np.ones(12)).is_running


def test_the_closure_is_the_first_scenario_without_its_hatchery():
    first = Scenario(mortality=0.1)
    assert with_closure({"now": first}) == {"now": first, CLOSED: Scenario(mortality=0.1, p_HOS=0)}
    own = {"now": Scenario(), "and no fishing": Scenario(0, p_HOS=0), "shut": Scenario(p_HOS=0)}
    assert with_closure(own) == own and closure_in(own) == "shut"
    misnamed = with_closure({"now": Scenario(), CLOSED: Scenario(p_HOS=0.1)})
    assert misnamed[CLOSED].p_HOS == 0.1 and misnamed[closure_in(misnamed)] == Scenario(p_HOS=0)
    assert closure_in(with_closure({"none": Scenario(p_HOS=0)})) is None
