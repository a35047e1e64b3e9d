"""What only some families do. A family takes one up by naming it among its base classes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

import xarray as xr

from broodline.covariates.build import Covariate
from broodline.draws import Data, Draws, Posterior
from broodline.models.family import D, Model, TableSource
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.study import Study

if TYPE_CHECKING:
    from broodline.outputs.analysis import Analysis


class Population(NamedTuple):
    """One that gets a report, whether it is fitted alone or pooled."""

    data: Data
    models: Sequence[Model]
    covariates: dict[str, Covariate]
    predictors: Mapping[str, Covariate]  # covariates that serve only the forecast


@dataclass
class PooledPopulation:
    """It is reported as if it had been fitted alone."""

    data: Data
    years: range
    models: list[Model]
    notes: list[Note]
    hindcasts: list[int]  # the years that it could take from the pool's refits
    review: list[int]  # and the years that it could be reviewed in


class FallsBack(ABC):
    """Its tables may support only another family, which is used if the study names none."""

    @abstractmethod
    def fallback_family(self, study: Study, sources: dict[str, TableSource], data: Data | None) -> str | None:
        """The name of that family, if it is needed. There are no `data` if `read` refused the tables."""


class Splits(ABC):
    """Its tables may hold populations that are each fitted alone, and not all in the same way."""

    @abstractmethod
    def split(self, data: Data) -> dict[str, Data]:
        """Each population's tables, by its name. Tables that stay whole have the name ""."""

    @abstractmethod
    def variant(self, data: Data) -> str:
        """The subpackage whose family fits and reports these tables, or "" for this one."""


class Pools(ABC, Generic[D]):
    """It fits several populations together, and each gets a report of its own."""

    @abstractmethod
    def populations(self, data: Data, models: Sequence[Model[D]]) -> dict[str, PooledPopulation]:
        """Those of the pooled `models`, by name."""

    @abstractmethod
    def population_fit(self, definition: D, own: Any, draws: xr.Dataset) -> dict[str, xr.Dataset]:
        """What `label` would give for the population whose definition is `own`, cut from the pool's draws."""


class RunsTrial(ABC, Generic[D]):
    """The way to take its data can turn on a short fit that comes before any model."""

    @abstractmethod
    def trial(self, study: Study, model: D) -> D | None:
        """The definition of that fit, if one is needed. `model` is any of the study's."""

    @abstractmethod
    def after_trial(self, definition: D, posterior: Posterior) -> Json:
        """The keys to change in every model's definition, given the trial's draws."""


class Refits(ABC, Generic[D]):
    """Its models can be fitted again to the data before a year, for a hindcast or a review."""

    @abstractmethod
    def hindcast_years(self, study: Study, data: Data) -> list[int]:
        """The years to forecast from the data before each."""

    @abstractmethod
    def review_years(self, study: Study, data: Data, notes: list[Note]) -> list[int]:
        """The years up to which to fit the study again. `notes` gains the reason for any that is left out."""

    @abstractmethod
    def look_back(self, definition: D, year: int, fit: Callable[[D], Posterior], seed: int) -> Json:
        """What is saved of a refit without `year` or any later. `fit` samples the shortened definition."""


class Integrates(ABC, Generic[D]):
    """It can score a point with that point's own latent state integrated out."""

    scores_by_moments = False  # whether such a score rests on the mean and spread of all the draws

    @abstractmethod
    def integrated_likelihood(
        self, definition: D, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
    ) -> Draws | None:
        """Log likelihood (draw, point), or None where the plain one will do.

        `held_out` says whether the fit was made without those points.
        """


class ForecastsWithoutFit(ABC):
    """Some of its forecasts rest on the tables alone."""

    @abstractmethod
    def forecast_records(
        self, study: Study, data: Data, populations: Mapping[str, Population]
    ) -> dict[str, Json]:
        """What is saved of them, for each population that has any."""


class Derives(ABC):
    """A study may list more than its parameters under `published`."""

    @abstractmethod
    def derived(self, analysis: "Analysis", model: str, review: int | None) -> Posterior:
        """Draws of those quantities: from the whole fit, or from the one up to the year of a `review`."""


class TakesCautious(ABC):
    """It may fit two groups of models that the data cannot choose between. Results rest on the less bold.

    The second is a check on the first, so there are no results unless it converges.
    """

    @abstractmethod
    def boldness(self, analysis: "Analysis", model: str) -> float:
        """Any measure of how much the model would allow."""


class Bounded(ABC):
    """Its priors have bounds that can cut a posterior short."""

    @abstractmethod
    def binding_bounds(self, analysis: "Analysis", model: str) -> list[str]:
        """The study keys of those that do."""
