"""The populations of a study that are fished together, with their draws paired for summing."""

from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from broodline.advice import tradeoff
from broodline.advice.averaging import Average
from broodline.advice.equilibrium import Curve
from broodline.advice.yield_zones import in_zones, latest_generation
from broodline.draws import Draws
from broodline.futures.cohorts import Sample
from broodline.futures.driver import drive
from broodline.futures.scenarios import Scenario
from broodline.futures.sharing import Share, paired
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.starting_point import StartingPoint
from broodline.models.spawner_recruit.inputs.fishery import vulnerability_of
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.posterior import shocks
from broodline.models.spawner_recruit.recent import RecentProductivity
from broodline.outputs.analysis import Analysis

DRAWS = 2000


class Fished(NamedTuple):
    catch: Draws  # (year, future), of all the stocks
    zones: dict[str, Draws]  # (future): how many stocks end in each zone of yield


def _joined(parts: list[Fished]) -> Fished:
    zones = {zone: np.hstack([own.zones[zone] for own in parts]) for zone in parts[0].zones}
    return Fished(np.hstack([own.catch for own in parts]), zones)


@dataclass
class Mixture:
    study: Analysis
    parts: dict[str, Analysis]
    curves: dict[str, AveragedCurves]
    unconverged: list[str]  # these are in neither of the above

    @classmethod
    def of(cls, study: Analysis, average: Average | None = None) -> "Mixture":
        """`average` picks other models of a pool than those on which the results rest."""
        parts = {name: Analysis(study.folder.population(name)) for name in study.inputs["populations"]}
        curves = {name: AveragedCurves.for_goal(part, average) for name, part in parts.items()}
        kept = {name: x for name, x in curves.items() if x.average.converged}
        return cls(study, {name: parts[name] for name in kept}, kept, [x for x in parts if x not in kept])

    def cautious(self) -> "Mixture":
        """With each stock at the productivity from which its own harvest rate is advised."""
        curves = {}
        for name, part in self.parts.items():
            long_run = AveragedCurves.of(part, average=self.curves[name].average)
            curves[name] = long_run.times(RecentProductivity.of(part, long_run).cautious_shifts)
        return replace(self, curves=curves)

    @property
    def vulnerability(self) -> dict[str, float]:
        return {name: vulnerability_of(self.study.study, name) for name in self.parts}

    @property
    def aged(self) -> list[str]:
        """Those that can be projected."""
        return [name for name, part in self.parts.items() if "recruits" not in part.data["fish"]]

    def trade_off(self) -> tradeoff.TradeOff:
        curves: dict[str, list[Curve]] = {name: [] for name in self.parts}
        for batch in self._batches(list(self.parts)):
            for name, share in batch.items():
                curve = self.curves[name].curves[share.model]
                curves[name].append(curve.picked(share.rows(len(curve.alpha))))
        return tradeoff.TradeOff.of(curves, self.vulnerability)

    def past_spawners(self) -> Draws:
        """The summed spawners of each year, where a population's median stands in for years that it lacks."""
        series = {name: part.data["fish"].set_index("year")["S_obs"] for name, part in self.parts.items()}
        table = pd.DataFrame(series).dropna(how="all")
        return table.fillna(table.median()).sum(axis=1).to_numpy()

    @cached_property
    def synchrony(self) -> float:
        """Of populations that were fitted alone. Pooled ones have their year effects in its place."""
        if self.study.models:
            return 0.0
        series = {}
        for name in self.aged:
            model = self.curves[name].average.models[0]
            definition = self.parts[name].definition(model)
            stock, draws = (
                stock_of(definition),
                self.parts[name].some(model, ["process_error", "phi", "first_shock"]),
            )
            mean = pd.Series(shocks(definition["errors"], draws).mean(axis=0), stock.brood_years)
            series[name] = mean.iloc[: len(stock.years) - stock.lags[-1]]
        return tradeoff.synchrony(pd.DataFrame(series))

    def futures(self, scenarios: dict[str, Scenario], years: int) -> dict[str, Fished]:
        parts: dict[str, list[Fished]] = {label: [] for label in scenarios}
        for k, batch in enumerate(self._batches(self.aged)):
            samples = {name: self.sample(name, share) for name, share in batch.items()}
            for label, scenario in scenarios.items():  # one at a time, since the stocks may be many
                parts[label].append(
                    self._fished(batch, samples, scenario, years, self.study.seed("fishery", k))
                )
        return {label: _joined(own) for label, own in parts.items()}

    def _fished(
        self, batch: dict[str, Share], samples: dict[str, Sample], scenario: Scenario, years: int, seed: int
    ) -> Fished:
        spawners: dict[str, deque[Draws]] = {
            name: deque(maxlen=self._generation(name, batch[name], sample))
            for name, sample in samples.items()
        }
        last_year, catches = max(sample.last_year for sample in samples.values()), []
        for year, outcomes in drive(samples, [scenario], years, seed):
            for name, outcome in outcomes.items():
                spawners[name].append(outcome.spawners[0])
            if year > last_year:
                catches.append(np.sum([outcome.catch[0] for outcome in outcomes.values()], axis=0))
        zones = []
        for name, share in batch.items():
            levels = latest_generation(np.maximum(np.column_stack(spawners[name]), 1e-300), years)
            zones.append(in_zones(levels, share.of(self.curves[name].points[share.model])))
        counts = {zone: np.sum([own[zone] for own in zones], axis=0) for zone in zones[0]}
        return Fished(np.array(catches), counts)

    @cached_property
    def _starts(self) -> dict[str, StartingPoint]:
        return {name: StartingPoint.saved(self.parts[name]) for name in self.aged}

    def sample(self, name: str, share: Share, failure: float = 0.0) -> Sample:
        sample = self._starts[name].sample(share, failure, name, self.synchrony)
        return replace(sample, vulnerability=self.vulnerability[name])

    def _generation(self, name: str, share: Share, sample: Sample) -> int:
        """In runs."""
        lags = stock_of(self.parts[name].definition(share.model)).lags
        age_shares = sample.draws.get("age_shares", np.ones((1, 1))).mean(axis=0)
        return max(round(float(age_shares @ lags)), 1)

    def _batches(self, names: list[str]) -> list[dict[str, Share]]:
        weights = {name: self.curves[name].average.weights for name in names}
        rng = None if self.study.models else np.random.default_rng(self.study.seed("mixture"))
        return paired(weights, DRAWS, rng)
