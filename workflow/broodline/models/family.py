"""The interface between the workflow and a model family."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import pandas as pd
import xarray as xr

from broodline.compare.convergence import Limits
from broodline.covariates.build import Covariate
from broodline.draws import Data, Draws, Posterior
from broodline.draws import flatten as flatten
from broodline.draws import labelled as labelled
from broodline.draws import point_dataset as point_dataset
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.records import Needs
from broodline.project.study import Study
from broodline.tables.columns import Column, Table
from broodline.tables.files.grid import Grid
from broodline.tables.stock.fish import read_files
from broodline.tables.stock.reading import Options

if TYPE_CHECKING:
    from broodline.outputs.analysis import Analysis

TableSource = Path | Grid
D = TypeVar("D")  # a family's Definition: a TypedDict that JSON can hold


@dataclass
class Model(Generic[D]):
    """One thing to fit. Its draws depend on `definition` and `identity`, and on nothing else here.

    Attributes:
        name: Its name in tables and files.
        definition: Its data, priors and options, in the family's own terms.
        identity: What sets it apart from the other candidates. This seeds it.
        about: Its columns in the comparison table.
        group: Only models of one group, which have the same data, are compared. None stays out.
        baseline: The name of the same model with no covariate.
    """

    name: str
    definition: D
    identity: list[object]
    about: Json = field(default_factory=dict)
    group: str | None = ""
    baseline: str | None = None


@dataclass
class Member:
    """One population of a pooled fit. It is reported as if it had been fitted alone."""

    data: Data
    years: range
    models: list[Model]
    notes: list[Note]
    hindcasts: list[int] = field(default_factory=list)  # the years that it could take from the pool's refits
    review: list[int] = field(default_factory=list)  # and the years that it could be reviewed in


class Part(NamedTuple):
    """A population that gets a report, whether it is fitted alone or pooled."""

    data: Data
    models: Sequence[Model]
    covariates: dict[str, Covariate]
    predictors: Mapping[str, Covariate] = {}  # covariates that serve only the forecast


class Family(ABC, Generic[D]):
    """What every family has. One that fits models is a StanFamily or a LikelihoodFamily."""

    labels: Mapping[str, str] = {}  # parameters in plain words, beyond those in report/parameters.yaml
    writes_pages = False  # whether `report` writes a page for each population of the fish table

    @abstractmethod
    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        """Check the study's tables. Problems that leave a table usable go in its `problems`.

        Args:
            study: The study file.
            sources: Where each table is, by its key.
        """

    def split(self, data: Data) -> dict[str, Data]:
        """The parts that are fitted each by itself, by name; one part has no name.

        Args:
            data: The tidy tables, by their keys in the study file.
        """
        return {"": data}

    def variant(self, data: Data) -> str:
        """The subpackage whose family fits and reports these tidy tables, if it is not this one.

        Args:
            data: The tidy tables, by their keys in the study file.
        """
        return ""

    def covariate_years(self, study: Study, data: Data) -> range:
        """The years for which each covariate needs a value.

        Args:
            study: The study file.
            data: The tidy tables, by their keys in the study file.
        """
        if set(study.covariates) - set(study.predictors):
            raise InputError(
                study.where("covariates").problem(f"the {study.family} family takes no covariates.")
            )
        return range(0)

    @abstractmethod
    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[D]]:
        """Every model to fit, or InputError.

        Args:
            study: The study file.
            data: The tables of one part from `split`.
            covariates: By name. One that was refused is absent.
            notes: Append whatever the user should be told of how the data were taken.
        """

    def members(self, data: Data, models: Sequence[Model[D]]) -> dict[str, Member]:
        """The populations of a pooled fit, by name.

        Args:
            data: The tidy tables, by their keys in the study file.
            models: The pooled models.
        """
        return {}

    def simpler(self, study: Study, data: Data) -> str:
        """The family to use in its place, if the study names none and these data are too few for this one.

        Args:
            study: The study file.
            data: The tidy tables, by their keys in the study file.
        """
        return ""

    def instead(self, study: Study, sources: dict[str, TableSource]) -> str:
        """The family to use in its place, if the study names none and `read` has refused its tables.

        Args:
            study: The study file.
            sources: Where each table is, by its key.
        """
        return ""

    def forecast_records(self, study: Study, data: Data, parts: Mapping[str, Part]) -> dict[str, Json]:
        """For each population that can be forecast without a fit, what its report needs of that.

        Args:
            study: The study file.
            data: The tidy tables, by their keys in the study file.
            parts: Each population's tables, models and covariates.
        """
        return {}

    def needs(self, data: Data, sampler: Sampler) -> Needs:
        """What a fit asks of a cluster.

        Args:
            data: The tidy tables, by their keys in the study file.
            sampler: The numbers of chains and draws.
        """
        return {"threads": 1, "mem_mb": 1000, "minutes": 10}


class StanFamily(Family[D]):
    """Each model is sampled, checked for convergence and scored by leave-one-out."""

    program: str  # stan/<program>.stan
    parameters: tuple[str, ...]  # the rows of parameters.csv, checked for convergence
    states: tuple[str, ...] = ()  # checked too, but not listed
    sampler = Sampler()
    limits = Limits()
    has_waic = False  # WAIC is sound only where points have no latent states of their own
    most_refits = 0  # a model shares the points that importance sampling cannot score among so many refits
    scores_by_moments = False  # whether `integrated_likelihood` rests on the mean and spread of all the draws
    folds = 0  # of the K-fold that ranks its models unless the user says otherwise

    @abstractmethod
    def stan_data(self, definition: D, held_out: Sequence[int] = ()) -> Json:
        """Data for the Stan program.

        Args:
            definition: The model's `definition`.
            held_out: The indices of points whose likelihood is to be left out.
        """

    @abstractmethod
    def label(self, definition: D, raw: xr.Dataset) -> dict[str, xr.Dataset]:
        """The `posterior` in natural units, `observed_data`, and `log_likelihood` (see `point_dataset`).

        Args:
            definition: The model's `definition`.
            raw: The draws, as Stan names them.
        """

    def integrated_likelihood(
        self, definition: D, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
    ) -> Draws | None:
        """Log likelihood (draw, point) with each point's own latent state integrated out, if known.

        Args:
            definition: The model's `definition`.
            posterior: The labelled draws.
            points: The indices of the points to score.
            held_out: Whether the fit was made without those points.
            seed: For any random numbers.
        """
        return None

    def trial(self, study: Study, model: D) -> D | None:
        """A definition to fit before any model, if the way to take the data turns on how they fit.

        Args:
            study: The study file.
            model: The definition of any of the study's models.
        """
        return None

    def after_trial(self, definition: D, posterior: Posterior) -> Json:
        """The keys to change in every model's definition.

        Args:
            definition: The trial's.
            posterior: The trial's draws.
        """
        raise NotImplementedError

    def member_fit(self, definition: D, own: Any, draws: xr.Dataset) -> dict[str, xr.Dataset]:
        """What `label` would give for one of `members`, cut from the posterior of the whole.

        Args:
            definition: That of the pooled model.
            own: The member's own definition.
            draws: The pooled posterior.
        """
        raise NotImplementedError

    def derived(self, analysis: "Analysis", model: str) -> Posterior:
        """Draws of what a study may list under `published`, beyond its parameters.

        Args:
            analysis: The study's fits.
            model: The name of one of them.
        """
        return {}

    def hindcast_years(self, study: Study, data: Data) -> list[int]:
        """The years to forecast from refits to the data before each.

        Args:
            study: The study file.
            data: The tidy tables, by their keys in the study file.
        """
        return []

    def hindcast(self, definition: D, year: int, fit: Callable[[D], Posterior], seed: int) -> Draws:
        """Draws of one year's observed return, from a fit to nothing later than the year before.

        Args:
            definition: The model's `definition`.
            year: The year to forecast.
            fit: Call this with the shortened definition, to get its draws.
            seed: For any random numbers.
        """
        raise NotImplementedError

    def review_years(self, study: Study, data: Data, notes: list[Note]) -> list[int]:
        """The years up to which the study is to be fitted again, to see how its answer has changed.

        Args:
            study: The study file.
            data: The tidy tables, by their keys in the study file.
            notes: Append the reason for any that is left out.
        """
        return []

    def earlier(self, analysis: "Analysis", year: int) -> "Analysis":
        """The results of one of `review_years`, as far as `derived` needs them.

        Args:
            analysis: Today's.
            year: The last year of the earlier fit.
        """
        raise NotImplementedError

    def look_back(self, definition: D, year: int, fit: Callable[[D], Posterior], seed: int) -> Json:
        """What is saved of a refit to the data before a year. Hindcasts and reviews share it.

        Args:
            definition: The model's `definition`.
            year: The first year that is left out.
            fit: Call this with the shortened definition, to get its draws.
            seed: For any random numbers.
        """
        return {"draws": self.hindcast(definition, year, fit, seed)}


class LikelihoodFamily(Family[D]):
    """Fitted by maximum likelihood and ranked by AIC. Such fits are quick, so each `Model` is a batch."""

    @abstractmethod
    def estimate(self, definition: D, data: Data) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Fit a batch of models, and give two tables.

        The first has `model, log_lik, n_parameters, faults`, and what describes each model. The second has
        `model, parameter, estimate, se`.

        Args:
            definition: The batch's `definition`.
            data: The tidy tables, by their keys in the study file.
        """


class UnfittedFamily(Family[None]):
    """It has no models: its report is worked out from the tables."""

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[None]]:
        return []


def read_stock(
    study: Study,
    sources: dict[str, TableSource],
    extra: Sequence[Column] = (),
    unusable: Sequence[str] = (),
    pairs: bool = False,
) -> Table:
    """A study's fish table, from one file or several. The arguments are those of `Options`."""
    return read_files(fish_files(study, sources), Options(study.values, extra, unusable, pairs))


def fish_files(study: Study, sources: dict[str, TableSource]) -> Sequence[TableSource]:
    return study.table_files()["fish"] if isinstance(study.get("fish"), list) else [sources["fish"]]
