"""The populations of a study that are fished together, with their draws paired for summing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from broodline.advice import tradeoff
from broodline.advice.equilibrium import Curve
from broodline.advice.yield_zones import in_zones, latest_generation
from broodline.draws import Draws, Posterior
from broodline.dynamics.extinction import spread_over
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.forecast import Future, Scenario
from broodline.models.spawner_recruit.forecasting.together import fish_together
from broodline.models.spawner_recruit.inputs.fishery import vulnerability_of
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.posterior import shocks
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json

DRAWS = 2000
BATCHES = 20  # so a model's weight is met to within 5 points


@dataclass
class Mixture:
    study: Analysis
    parts: dict[str, Analysis]
    curves: dict[str, AveragedCurves]
    unconverged: list[str]  # these are in neither of the above

    @classmethod
    def of(cls, study: Analysis) -> "Mixture":
        parts = {name: Analysis(study.folder.population(name)) for name in study.inputs["populations"]}
        curves = {name: AveragedCurves.for_goal(part) for name, part in parts.items()}
        kept = {name: x for name, x in curves.items() if x.average.converged}
        return cls(study, {name: parts[name] for name in kept}, kept, [x for x in parts if x not in kept])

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
            for name, (model, rows) in batch.items():
                curves[name].append(self.curves[name].curves[model].picked(rows))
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

    def futures(self, scenarios: dict[str, Json], years: int) -> dict[str, tuple[Draws, dict[str, Draws]]]:
        """By scenario: the catch (year, future), and how many stocks end in each zone of yield (future)."""
        found: dict[str, list] = {}
        for k, batch in enumerate(self._batches(self.aged)):
            seed, draws = (
                self.study.seed("fishery", k),
                {name: self._draws(name, *own) for name, own in batch.items()},
            )
            for label, keys in scenarios.items():
                apart = Scenario(**{key: x for key, x in keys.items() if not key.startswith("harvest_")})
                futures = {
                    name: Future(
                        self.parts[name].definition(model),
                        draws[name],
                        self.parts[name].covariates,
                        apart,
                        seed,
                        name=name,
                        synchrony=self.synchrony,
                    )
                    for name, (model, _) in batch.items()
                }
                fished = fish_together(futures, self.vulnerability, Scenario(**keys), years, seed)
                zones = [
                    in_zones(
                        latest_generation(np.maximum(fished.spawners[name], 1e-300), years),
                        {key: x[rows] for key, x in self.curves[name].points[model].items()},
                    )
                    for name, (model, rows) in batch.items()
                ]
                counts = {zone: np.sum([own[zone] for own in zones], axis=0) for zone in zones[0]}
                found.setdefault(label, []).append((fished.catch, counts))
        return {
            label: (
                np.hstack([catch for catch, _ in parts]),
                {zone: np.hstack([counts[zone] for _, counts in parts]) for zone in parts[0][1]},
            )
            for label, parts in found.items()
        }

    def _draws(self, name: str, model: str, rows: np.ndarray) -> Posterior:
        return {key: x[rows] for key, x in self.parts[name].posterior(model).items() if key != "N"}

    def _batches(self, names: list[str]) -> list[dict[str, tuple[str, np.ndarray]]]:
        """DRAWS in all, in batches that each take one model of every population, and some of its draws.

        Pooled populations take the same model and draws. Those fitted alone take theirs at random.
        """
        if self.study.models:
            first = self.curves[names[0]]
            return [
                dict.fromkeys(names, (model, spread_over(len(first.curves[model].alpha), size)))
                for model, size in first.average.sizes(DRAWS).items()
            ]
        rng = np.random.default_rng(self.study.seed("mixture"))
        n = BATCHES if any(len(self.curves[name].average.models) > 1 for name in names) else 1
        batches: list[dict[str, tuple[str, np.ndarray]]] = [{} for _ in range(n)]
        for name in names:
            sizes = self.curves[name].average.sizes(n)
            for batch, model in zip(
                batches, rng.permutation(np.repeat(list(sizes), list(sizes.values()))), strict=True
            ):
                batch[name] = (
                    str(model),
                    rng.integers(len(self.curves[name].curves[model].alpha), size=DRAWS // n),
                )
        return batches
