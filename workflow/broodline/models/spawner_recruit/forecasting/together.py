"""The futures of several populations that pass through one fishery."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from broodline.advice.harvest_rules import Rule
from broodline.draws import Draws
from broodline.dynamics.projection import Pending
from broodline.models.spawner_recruit.forecasting.forecast import Future, Scenario


class Fished(NamedTuple):
    catch: Draws  # (year, future), of all the populations
    spawners: dict[str, Draws]  # (future, year), over each one's last generation


def fish_together(
    futures: Mapping[str, Future],
    vulnerability: Mapping[str, float],
    scenario: Scenario,
    years: int,
    seed: int,
) -> Fished:
    """The scenario's rule or rate acts on the summed run. Each future is to have none of its own.

    It begins after the last year of any population. One that ends earlier keeps its recent rate until then.
    """
    pending = {
        name: Pending(list(x.stock.lags), x.at_sea(), x.unbred(), x.breed) for name, x in futures.items()
    }
    ends, size = [int(x.stock.years[-1]) for x in futures.values()], next(iter(futures.values())).size
    rule, rng = Rule(**scenario.harvest_rule) if scenario.harvest_rule else None, np.random.default_rng(seed)
    generations = {name: _generation(x) for name, x in futures.items()}
    steps, catches = dict.fromkeys(futures, 0), []
    spawners: dict[str, list[Draws]] = {name: [] for name in futures}
    for year in range(min(ends) + 1, max(ends) + years + 1):
        runs = {
            name: x.arrive(pending[name].returns())
            for name, x in futures.items()
            if x.year_of(steps[name]) == year
        }
        rate: Draws | float | None = scenario.harvest_rate if year > max(ends) else None
        if rule and runs and year > max(ends):
            available = np.sum([vulnerability[name] * run.available for name, run in runs.items()], axis=0)
            total = np.sum([run.fish for run in runs.values()], axis=0)
            rate = rule.harvest(total, available, rng.standard_normal((2, size)))
        for name, run in runs.items():
            future = futures[name]
            escaped = future.fish(run, future.removal if rate is None else vulnerability[name] * rate)
            pending[name].spawn(escaped, steps[name])
            steps[name] += 1
            spawners[name] = [*spawners[name], escaped][-generations[name] :]
        if runs and year > max(ends):
            catches.append(np.sum([futures[name].catch for name in runs], axis=0))
    return Fished(np.array(catches), {name: np.column_stack(x) for name, x in spawners.items()})


def _generation(future: Future) -> int:
    """In runs."""
    shares = future.posterior.get("age_shares", np.ones((1, 1))).mean(axis=0)
    return max(round(float(shares @ future.stock.lags)), 1)
