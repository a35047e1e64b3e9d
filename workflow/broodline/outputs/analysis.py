"""A study's results as the report reads them: small things in memory, fits one at a time."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from broodline.compare.ranking import Scored
from broodline.covariates.build import Covariate
from broodline.draws import Data, Posterior
from broodline.notes import Note, saved_notes
from broodline.outputs.saved import load_draws, load_group, load_table
from broodline.project import files, stated_goals
from broodline.project.files import Json
from broodline.project.jobs import read_job
from broodline.project.layout import Folder
from broodline.project.records import Inputs, Verdict


class Analysis:
    def __init__(self, folder: Folder) -> None:
        """Read the inputs. All else is read when it is asked for.

        Args:
            folder: The study's folder, or one population's.
        """
        self.folder = folder
        self.inputs: Inputs = files.read_json(folder.inputs)
        self.models = {model["name"]: model for model in self.inputs["models"]}

    @cached_property
    def study(self) -> Json:
        """The study file. Of goals that it gives by population, only this population's are kept."""
        study = self.inputs["study"]
        if not any(isinstance(study.get("goal", {}).get(kind), dict) for kind in stated_goals.KINDS):
            return study
        own = set(map(str, self.inputs.get("data", {}).get("fish", {}).get("pop", [])))
        everyone = (Analysis(self.folder.study) if self.folder.is_population else self).populations or own
        name = next(iter(own)) if len(own) == 1 else None
        return {**study, "goal": stated_goals.of_population(study["goal"], name, everyone)}

    @property
    def populations(self) -> list[str]:
        """Those that have a report of their own."""
        return self.inputs.get("populations") or self.inputs.get("pages", [])

    @property
    def notes(self) -> list[Note]:
        """On how the data were read."""
        return saved_notes(self.inputs["notes"])

    @property
    def cautions(self) -> list[Note]:
        """Notes on the data that could change the answer."""
        return saved_notes(self.inputs.get("cautions", []))

    @cached_property
    def data(self) -> Data:
        return {name: pd.DataFrame(columns) for name, columns in self.inputs["data"].items()}

    @cached_property
    def covariates(self) -> dict[str, Covariate]:
        return {saved["name"]: Covariate.from_json(saved) for saved in self.inputs["covariates"]}

    @cached_property
    def predictors(self) -> dict[str, Covariate]:
        return {saved["name"]: Covariate.from_json(saved) for saved in self.inputs.get("predictors", [])}

    @cached_property
    def verdict(self) -> Verdict:
        return files.read_json(self.folder.comparison)

    def table(self, name: str) -> pd.DataFrame:
        """A table of the comparison.

        Args:
            name: `comparison`, `parameters`, `convergence` or `points`.
        """
        return pd.DataFrame(self.verdict["tables"][name])

    def file(self, key: str) -> Path:
        """The path of a raw file of a published study.

        Args:
            key: Its key under `files`.
        """
        return Path(self.inputs["sources"][Path(self.study["files"][key]).as_posix()]["path"])

    def definition(self, model: str) -> Any:
        """The `Definition` of the model's family.

        Args:
            model: The name of a model.
        """
        return read_job(self.folder.model(model))["definition"]

    def posterior(self, model: str, variables: list[str] | None = None) -> Posterior:
        """Draws by variable, with the chains joined.

        Args:
            model: The name of a model.
            variables: Those to read. By default, all.
        """
        return load_draws(self.folder.fit(model), "posterior", variables)

    def some(self, model: str, variables: Iterable[str]) -> Posterior:
        """Like `posterior`, but passes over variables that the model lacks.

        Args:
            model: The name of a model.
            variables: Those to read.
        """
        return load_draws(self.folder.fit(model), "posterior", list(variables), if_present=True)

    def refit(self, model: str, year: int) -> Json:
        """What was saved of a fit to the data before a year: its `faults`, and `draws` of that year's return.

        Args:
            model: The name of a model.
            year: The first year that was left out.
        """
        if not self.inputs.get("pooled"):
            return files.read_json(self.folder.hindcast(model, year))
        record = files.read_json(self.folder.study.hindcast(model, year))
        own = record.pop("members")[self.data["fish"]["pop"][0]]
        return {**record, **own, "curve": record["curve"] | own["curve"]}

    def log_likelihood(self, model: str) -> np.ndarray:
        """By draw and point.

        Args:
            model: The name of a model.
        """
        return load_draws(self.folder.fit(model), "log_likelihood", ["y"])["y"]

    def scored(self, model: str) -> Scored:
        """A model's summary and leave-one-out scores.

        Args:
            model: The name of a model.
        """
        path, about = self.folder.fit(model), self.models[model]
        attrs = load_group(path).attrs
        summary, points = load_table(path, "summary", "parameter"), load_table(path, "loo", "point")
        if model in self.inputs.get("rescored", []):
            score = files.read_json(self.folder.rescore(model))
            points, attrs["looic_mcse"] = points.assign(**score["points"]), score["error"]
        folds = [
            files.read_json(fold) for fold in self.folder.folds(model, self.inputs["folds"].get(model, 0))
        ]
        for fold in folds:  # these take the place of importance sampling
            points.loc[fold["points"], "elpd"] = fold["elpd"]
            points.loc[fold["points"], ["k", "method", "reliable"]] = [np.nan, "fold", fold["mixed"]]
            attrs["looic_mcse"] = 2 * np.linalg.norm([fold["error"] for fold in folds])
        return Scored(model, summary, points, attrs, about["about"], about["group"], about["baseline"])

    def seed(self, *purpose: object) -> int:
        """A seed that depends on the run's own.

        Args:
            *purpose: Any labels. The same labels give the same seed.
        """
        return files.seed_for(self.inputs["seed"], *purpose)
