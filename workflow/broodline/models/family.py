"""What the workflow asks of every model family. `protocols` has what only some of them do."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

import pandas as pd
import xarray as xr

from broodline.compare.convergence import Limits
from broodline.covariates.build import Covariate
from broodline.draws import Data
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.records import Needs
from broodline.project.study import Study
from broodline.tables.columns import Column, Table
from broodline.tables.files.grid import Grid
from broodline.tables.fish import read_files
from broodline.tables.read.options import Options

TableSource = Path | Grid
D = TypeVar("D")  # a family's Definition: a TypedDict that JSON can hold


@dataclass
class Model(Generic[D]):
    """One thing to fit. Its draws depend on `definition`, `identity` and `sampler`, and on nothing else.

    Attributes:
        name: Its name in tables and files.
        definition: Its data, priors and options, in the family's own terms.
        identity: What sets it apart from the other candidates. This seeds it.
        about: Its columns in the comparison table.
        group: Only models of one group, which have the same data, are compared. None stays out.
        baseline: The name of the same model with no covariate.
        sampler: Any settings in which it differs from its family's. Those that the user states come first.
    """

    name: str
    definition: D
    identity: list[object]
    about: Json = field(default_factory=dict)
    group: str | None = ""
    baseline: str | None = None
    sampler: Json = field(default_factory=dict)


@dataclass(frozen=True)
class Scoring:
    """How a family's models are cross-validated."""

    most_refits: int = 0  # among which a model shares the points that importance sampling cannot score
    folds: int = 0  # of the K-fold that ranks its models unless the user says otherwise
    has_waic: bool = False  # WAIC is sound only where points have no latent states of their own


class Family(ABC, Generic[D]):
    """What every family has. One that fits models is a StanFamily or a LikelihoodFamily."""

    labels: Mapping[str, str] = {}  # parameters in plain words, beyond those in words/parameters.yaml
    writes_pages = False  # whether its own `assess` and `present` report each population of the fish table

    @abstractmethod
    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        """Check the study's tables, by their keys. Problems that leave one usable go in its `problems`."""

    @abstractmethod
    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[D]]:
        """Every model to fit to these tidy tables, or InputError.

        A covariate that was refused is absent. `notes` gains what the user should know of how the data
        were taken.
        """

    def covariate_years(self, study: Study, data: Data) -> range:
        """The years for which each covariate needs a value. By default a family takes none."""
        if set(study.covariates) - set(study.predictors):
            cause = f"the {study.family} family takes no covariates."
            raise InputError(study.where("covariates").problem(cause))
        return range(0)

    def broods_fitted(self, study: Study, data: Data) -> dict[str, list[int]]:
        """Those of the `covariate_years` that each population uses. If none are given, all are needed."""
        return {}

    def needs(self, data: Data, sampler: Sampler) -> Needs:
        """What a fit asks of a cluster."""
        return {"threads": 1, "mem_mb": 1000, "minutes": 10}


class StanFamily(Family[D]):
    """Each model is sampled, checked for convergence and scored by leave-one-out."""

    program: str  # stan/<program>.stan
    parameters: tuple[str, ...]  # the rows of parameters.csv, checked for convergence
    states: tuple[str, ...] = ()  # checked too, but not listed
    sampler = Sampler()
    limits = Limits()
    scoring = Scoring()

    @abstractmethod
    def stan_data(self, definition: D, held_out: Sequence[int] = ()) -> Json:
        """Data for the Stan program, without the likelihood of the points that are `held_out`."""

    @abstractmethod
    def label(self, definition: D, raw: xr.Dataset) -> dict[str, xr.Dataset]:
        """From Stan's draws: the `posterior` in natural units, `observed_data` and `log_likelihood`.

        `draws.point_dataset` makes the last.
        """


class LikelihoodFamily(Family[D]):
    """Fitted by maximum likelihood and ranked by AIC. Such fits are quick, so each `Model` is a batch."""

    @abstractmethod
    def estimate(self, definition: D, data: Data) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Fit a batch of models, and give two tables.

        The first has `model, log_lik, n_parameters, faults`, and what describes each model. The second has
        `model, parameter, estimate, se`.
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
