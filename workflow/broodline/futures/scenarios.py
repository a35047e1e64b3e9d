"""Scenarios, and the levers that they pull."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from broodline.draws import Draws
from broodline.futures.harvest_rule import Rule
from broodline.project.files import Json

BASELINE = "baseline"  # the name of the scenario that keeps today's hatchery and fishery
CLOSED = "hatchery closed"

Multiplier = Literal["productivity", "capacity", "marine_survival"]
MULTIPLIERS: tuple[Multiplier, ...] = ("productivity", "capacity", "marine_survival")


@dataclass(frozen=True)
class Path:
    """A multiplier that changes: 1 before the first of its years, then straight lines, then level."""

    years: tuple[int, ...]
    values: tuple[float, ...]

    @classmethod
    def of(cls, by_year: Mapping[Any, float]) -> "Path":
        years, values = zip(*sorted((int(year), value) for year, value in by_year.items()), strict=True)
        return cls(years, values)

    def at(self, year: int) -> float:
        return float(np.interp(year, self.years, self.values, left=1))


@dataclass(frozen=True)
class Programme:
    """A hatchery in fish: the keys of a scenario's `hatchery`."""

    broodstock: float  # fish a year, of either origin
    returns_each: float  # adults before harvest for each of those, in a median brood
    stray: float = 1.0  # the share of those adults that make for the river, if they escape the fishery
    wild_share: float = 1.0  # of the broodstock: the pNOB that is aimed at
    most_taken: float = 1.0  # of the wild fish that escape the fishery


@dataclass(frozen=True)
class Scenario:
    """Changes that start after the last year of fish data. A lever that is None stays as it has lately been.

    The driver pulls the first three. The others are for a family's `Cohorts`. Read each through `in_year`.
    """

    harvest_rate: float | None = None
    harvest_rule: Rule | None = None
    mortality: float = 0.0  # of returning adults, beyond harvest
    p_HOS: float | None = None  # a study's `hatchery: none` is 0 here
    covariates: dict[str, dict[str, float]] = field(default_factory=dict)
    productivity: float | Path = 1.0
    capacity: float | Path = 1.0
    marine_survival: float | Path = 1.0
    hatchery: Programme | None = None  # in place of today's
    flow: list[Json] = field(default_factory=list)  # changes to the daily records of gauges
    start: int | None = None  # the first year in which it holds: a study's `from`
    until: int | None = None  # the last

    def in_year(self, year: int) -> "Scenario":
        """The plain scenario that holds in a year: the baseline outside its years, and each path a number."""
        if (self.start is not None and year < self.start) or (self.until is not None and year > self.until):
            return Scenario()
        now: Json = {name: x.at(year) for name in MULTIPLIERS if isinstance(x := getattr(self, name), Path)}
        return replace(self, start=None, until=None, **now) if now or self.has_years else self

    @property
    def has_years(self) -> bool:
        return self.start is not None or self.until is not None

    @property
    def sets_harvest(self) -> bool:
        return self.harvest_rate is not None or self.harvest_rule is not None

    @property
    def closes_hatchery(self) -> bool:
        """It then has no spawners, and takes no broodstock."""
        return self.p_HOS == 0


def with_closure(scenarios: Mapping[str, Scenario]) -> dict[str, Scenario]:
    """These and, unless it is among them, the first of them with its hatchery closed."""
    closed = _closed(next(iter(scenarios.values())))
    if closed in scenarios.values():
        return dict(scenarios)
    name = CLOSED
    while name in scenarios:
        name += ", and no other change"
    return {**scenarios, name: closed}


def closure_in(scenarios: Mapping[str, Scenario]) -> str | None:
    """The name of the later scenario that differs from the first only in closing the hatchery."""
    (_, first), *others = scenarios.items()
    return next((name for name, scenario in others if scenario == _closed(first) != first), None)


def _closed(scenario: Scenario) -> Scenario:
    return replace(scenario, p_HOS=0.0, hatchery=None)


def scenarios_in(stated: Mapping[str, Json]) -> dict[str, Scenario]:
    """From the `scenarios` of a study file."""
    return {name: scenario_of(keys) for name, keys in stated.items()}


def scenario_of(keys: Json) -> Scenario:
    """From the keys of one scenario, as a study file has them."""
    levers = dict(keys)
    levers["start"] = levers.pop("from", None)
    levers |= {name: Path.of(keys[name]) for name in MULTIPLIERS if isinstance(keys.get(name), Mapping)}
    if "harvest_rule" in keys:
        levers["harvest_rule"] = Rule(**keys["harvest_rule"])
    if keys.get("hatchery") == "none":
        levers |= {"hatchery": None, "p_HOS": 0.0}
    elif "hatchery" in keys:
        levers["hatchery"] = Programme(**keys["hatchery"])
    if isinstance(keys.get("flow"), Mapping):
        levers["flow"] = [keys["flow"]]
    return Scenario(**levers)


def multipliers(scenarios: Sequence[Scenario], lever: Multiplier, year: int) -> Draws:
    """(scenario, 1): a lever in a year. It has one row if the scenarios agree."""
    values = [getattr(scenario.in_year(year), lever) for scenario in scenarios]
    return np.array(values if len(set(values)) > 1 else values[:1], float)[:, None]


def side_by_side(levers: Iterable[float | None], usual: Draws) -> Draws:
    """(scenario, future): each scenario's value of a lever, or each future's usual one where it has none."""
    values = np.array(list(levers), float)[:, None]
    return np.where(np.isnan(values), usual, values)
