"""The one model that a report shows in detail."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from broodline.assessment.truth import true_values
from broodline.draws import Draws, Posterior
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.tables.stock.assumptions import Assumed, assumed


@dataclass
class Broods:
    """Spawners and recruits are (draw, brood)."""

    years: NDArray[np.int64]
    spawners: Draws
    recruits: Draws
    complete: NDArray[np.bool_]  # no fish is still at sea


class Shown(ABC):
    """What a report needs of a model, whether or not it has ages."""

    model: str
    definition: Definition
    draws: Posterior
    truth: Json
    assumed: list[Assumed]

    @property
    def ages(self) -> Sequence[int]:
        """Years from a brood's row of the table to the rows that hold its recruits."""
        return [0]

    @property
    @abstractmethod
    def brood_years(self) -> range:
        """Those of the process errors."""

    @property
    @abstractmethod
    def broods(self) -> Broods:
        """Those with spawners and recruits."""

    @property
    def spawners(self) -> tuple[NDArray[np.int64], Draws]:
        """Each year, and its median spawners."""
        return self.broods.years, np.median(self.broods.spawners, axis=0)

    @property
    def curve(self) -> str:
        return self.definition["recruitment"]


@dataclass
class View(Shown):
    model: str
    definition: Definition
    stock: Stock
    draws: Posterior
    truth: Json
    assumed: list[Assumed] = field(default_factory=list)  # for want of data

    @classmethod
    def featured(cls, analysis: Analysis) -> "View":
        model = analysis.verdict["featured"]
        definition = analysis.definition(model)
        stock, draws = stock_of(definition), analysis.posterior(model)
        if not stock.harvest.latent.any():
            lacking = assumed(analysis.data["fish"])
        elif stock.harvest.run_sd.any():
            lacking = assumed(analysis.data["fish"], "from_runs")
        else:
            lacking = assumed(analysis.data["fish"], "estimated")
        return cls(model, definition, stock, draws, true_values(analysis), lacking)

    @property
    def ages(self) -> Sequence[int]:
        return self.stock.ages.tolist()

    @property
    def brood_years(self) -> range:
        return self.stock.brood_years

    @property
    def spawners(self) -> tuple[NDArray[np.int64], Draws]:
        return self.stock.years, np.median(self.draws["S"], axis=0)

    @property
    def broods(self) -> Broods:
        stock, n = self.stock, self.stock.n_broods
        complete = np.arange(n) + stock.lags[-1] < len(stock.years)
        return Broods(stock.years[:n], self.draws["S"][:, :n], self.draws["R"], complete)
