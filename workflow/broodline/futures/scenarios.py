"""Scenarios, and the levers that they pull."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from broodline.draws import Draws
from broodline.futures.harvest_rule import Rule
from broodline.project.files import Json

BASELINE = "baseline"  # the name of the scenario that keeps today's hatchery and fishery
CLOSED = "hatchery closed"


@dataclass(frozen=True)
class Scenario:
    """Changes that start after the last year of fish data. A lever that is None stays as it has lately been.

    The driver pulls the first three. The others are for a family's `Cohorts`.
    """

    harvest_rate: float | None = None
    harvest_rule: Rule | None = None
    mortality: float = 0.0  # of returning adults, beyond harvest
    p_HOS: float | None = None
    covariates: dict[str, dict[str, float]] = field(default_factory=dict)

    @property
    def sets_harvest(self) -> bool:
        return self.harvest_rate is not None or self.harvest_rule is not None

    @property
    def closes_hatchery(self) -> bool:
        """It then has no spawners, and takes no broodstock."""
        return self.p_HOS == 0


def with_closure(scenarios: Mapping[str, Scenario]) -> dict[str, Scenario]:
    """These and, unless it is among them, the first of them with its hatchery closed."""
    closed = replace(next(iter(scenarios.values())), p_HOS=0.0)
    if closed in scenarios.values():
        return dict(scenarios)
    name = CLOSED
    while name in scenarios:
        name += ", and no other change"
    return {**scenarios, name: closed}


def closure_in(scenarios: Mapping[str, Scenario]) -> str | None:
    """The name of the later scenario that differs from the first only in closing the hatchery."""
    (_, first), *others = scenarios.items()
    closed = replace(first, p_HOS=0.0)
    return next((name for name, scenario in others if scenario == closed != first), None)


def scenarios_in(stated: Mapping[str, Json]) -> dict[str, Scenario]:
    """From the `scenarios` of a study file."""
    return {name: _scenario(**keys) for name, keys in stated.items()}


def _scenario(harvest_rule: Json | None = None, **levers: Any) -> Scenario:
    return Scenario(harvest_rule=None if harvest_rule is None else Rule(**harvest_rule), **levers)


def side_by_side(levers: Iterable[float | None], usual: Draws) -> Draws:
    """(scenario, future): each scenario's value of a lever, or each future's usual one where it has none."""
    return np.array([usual if value is None else np.full(len(usual), value) for value in levers])
