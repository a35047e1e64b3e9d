"""The driver and the rule of extinction, on populations simple enough to follow on paper."""

from dataclasses import replace

import numpy as np
import pytest

from broodline.covariates.build import Covariate
from broodline.futures import extinction
from broodline.futures.cohorts import Arrivals, Sample, Spawners
from broodline.futures.driver import drive, follow
from broodline.futures.extinction import Criteria, losses, lost_by_step
from broodline.futures.harvest_rule import Rule
from broodline.futures.scenarios import Scenario, scenarios_in
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from support import definition_of, fish_table

EXACT = {"forecast_cv": 0, "implementation_cv": 0}


class Scripted:
    """A draw has its first spawners, then the factor by which each run grows. Half is usually caught."""

    lags = (1,)

    def __init__(self, draws, scenarios, seed):
        self.first, *self.growth = draws["script"].T
        self.usual_rate = np.full(len(self.first), 0.5)

    def at_sea(self):
        return []

    def unbred(self):
        return [self.first]

    def arrive(self, returns):
        return Arrivals.alike(returns)

    def spawners(self, escaped, escaping, step):
        return Spawners.of(escaped)

    def breed(self, spawners, step):
        return np.atleast_2d(spawners * self.growth[min(step + 1, len(self.growth) - 1)])[None]


def scripted(*scripts, last_year=2000, **keys):
    return Sample({"script": np.array(scripts, float)}, Scripted, last_year, **keys)


def test_each_lever_of_the_fishery_takes_its_share():
    stated = {
        "usual": {},
        "rate": {"harvest_rate": 0.25},
        "deaths": {"harvest_rate": 0, "mortality": 0.1},
        "rule": {"harvest_rule": {"escapement": 150, **EXACT}},
    }
    scenarios = list(scenarios_in(stated).values())
    found = follow([scripted([100, 4])], scenarios, 2, 1)
    np.testing.assert_allclose(found.returns[:, 0, :, 0], [[400] * 4, [800, 1200, 1440, 600]])
    np.testing.assert_allclose(found.catch[..., 0], [[200, 100, 0, 250], [400, 300, 0, 450]])
    np.testing.assert_allclose(found.spawners[..., 0], [[200, 300, 360, 150], [400, 900, 1296, 150]])
    assert [x.sets_harvest for x in scenarios] == [False, True, True, True]


def test_a_shared_fishery_begins_when_the_last_populations_data_end():
    """The rule meets runs of 200 and 400, of which 200 + 400 / 2 are available, and takes 100 of them."""
    samples = {"early": scripted([100, 2], last_year=1999), "late": scripted([200, 2], vulnerability=0.5)}
    scenarios = [Scenario(0.2), Scenario(harvest_rule=Rule(escapement=500, **EXACT))]
    found = {
        year: {name: x.catch[:, 0].tolist() for name, x in outcomes.items()}
        for year, outcomes in drive(samples, scenarios, 1, 1)
    }
    assert found == {2000: {"early": [100, 100]}, 2001: {"early": [40, 50], "late": [40, 50]}}


def test_a_line_of_pink_salmon_runs_every_other_year():
    pink = scripted([100, 4], step=2)
    assert [year for year, _ in drive({"": pink}, [Scenario()], 5, 1)] == [2002, 2004]
    assert follow([pink], [Scenario()], 5, 1).spawners.ravel().tolist() == [200, 400, 800]


def test_samples_lie_end_to_end_with_random_numbers_of_their_own():
    rule = [Scenario(harvest_rule=Rule(0.3))]
    samples = [scripted([100, 1], [200, 1]), scripted([100, 1])]
    found = follow(samples, rule, 1, 1)
    assert found.returns.ravel().tolist() == [100, 200, 100] and found.catch[0, 0, 0] != found.catch[0, 0, 2]
    np.testing.assert_array_equal(found.catch, follow(samples, rule, 1, 1).catch)
    assert (found.catch != follow(samples, rule, 1, 2).catch).all()


def test_a_scenario_has_the_same_future_whichever_others_run_beside_it():
    flow = Covariate("flow", {year: 100.0 + 10 * (year - 2003) for year in range(2000, 2009)})
    definition = definition_of(fish_table(10), "ricker", "ar1", {"flow": flow.at(range(2000, 2007))})
    one = {"alpha": 3, "beta": 1e-3, "sigma_process": 0.5, "phi": 0.4, "first_shock": 0, "gamma": [0.3]}
    one |= {"age_precision": 9, "age_shares": [0.2, 0.5, 0.3], "at_sea": [70, 800]}
    one |= {"S": np.full(10, 500), "process_error": np.zeros(7)}
    draws = {name: np.repeat(np.array(x, float)[None], 20, axis=0) for name, x in one.items()}
    samples = [sample_of(definition, draws, {"flow": flow})]
    scenarios = [
        Scenario(),
        Scenario(harvest_rule=Rule(0.3)),
        Scenario(harvest_rule=Rule(escapement=400), p_HOS=0.3),
        Scenario(mortality=0.3, covariates={"flow": {"add": 10}}),
    ]
    together = follow(samples, scenarios, 12, 1).spawners
    for k, scenario in enumerate(scenarios):
        np.testing.assert_allclose(together[:, k], follow(samples, [scenario], 12, 1).spawners[:, 0])
    assert len(np.unique(together[-1])) == 4 * 20


UNFISHED = Scenario(harvest_rate=0)
PATHS = [[9, 1, 1, 6, 1], [5, 1, 2, 0.5, 2], [64, 1, 1, 1 / 8, 1]]  # 9 9 54 54; 5 10 5 10; 64 64 8 8
CRITERIA = Criteria(years=4, quasi_extinction=10, years_below=2, draws=3, runs=2)


@pytest.mark.parametrize("chunk", [5000, 3])
def test_a_future_is_lost_after_so_many_years_running_under_the_threshold(monkeypatch, chunk):
    monkeypatch.setattr(extinction, "CHUNK", chunk)
    found = losses([scripted(*PATHS[:2]), scripted(PATHS[2])], [UNFISHED, Scenario(0.99)], CRITERIA, 1)
    assert found.by_draw.tolist() == [[1, 0, 1], [1, 1, 1]]
    np.testing.assert_allclose(found.by_step, [[0, 1 / 3, 1 / 3, 2 / 3], [0, 1, 1, 1]])
    np.testing.assert_allclose([found.risk, found.error], [[2 / 3, 1], [1 / 3, 0]])


def test_years_under_the_threshold_are_counted_in_runs():
    steps = lost_by_step(scripted(*PATHS, step=2), [UNFISHED], CRITERIA, 1)
    assert [lost[0].tolist() for lost in steps] == [[True, True, False]] * 2


def test_no_two_chunks_or_samples_have_the_same_random_numbers(monkeypatch):
    monkeypatch.setattr(extinction, "CHUNK", 4)
    seeds = []

    def start(draws, scenarios, seed):
        seeds.append(seed)
        return Scripted(draws, scenarios, seed)

    for seed in (1, 2):
        losses([replace(scripted(*PATHS), start=start)] * 2, [UNFISHED], CRITERIA, seed)
    assert len(set(seeds)) == len(seeds) == 8
