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
from broodline.outputs.saved import load_draws, load_group, load_table
from broodline.project import files
from broodline.project.files import Json
from broodline.project.jobs import read_job
from broodline.project.layout import Folder
from broodline.project.records import Inputs, Verdict

FILES = {"comparison": "model_comparison", "points": "loo_points"}  # the names of a verdict's tables on disk


class Results:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.inputs: Inputs = files.read_json(folder.inputs)
        self.study: Json = self.inputs["study"]
        self.models = {model["name"]: model for model in self.inputs["models"]}

    @cached_property
    def data(self) -> Data:
        return {name: pd.DataFrame(columns) for name, columns in self.inputs["data"].items()}

    @cached_property
    def covariates(self) -> dict[str, Covariate]:
        return {saved["name"]: Covariate.from_json(saved) for saved in self.inputs["covariates"]}

    @cached_property
    def verdict(self) -> Verdict:
        return files.read_json(self.folder.comparison)

    def table(self, name: str) -> pd.DataFrame:
        """`comparison`, `parameters`, `convergence` or `points`."""
        return pd.DataFrame(self.verdict["tables"][name])

    def file(self, key: str) -> Path:
        """One of the `files` of a published study."""
        return Path(self.inputs["sources"][self.study["files"][key]]["path"])

    def definition(self, model: str) -> Any:
        """The `Definition` of the model's family."""
        return read_job(self.folder.model(model))["definition"]

    def posterior(self, model: str, variables: list[str] | None = None) -> Posterior:
        return load_draws(self.folder.fit(model), "posterior", variables)

    def some(self, model: str, variables: Iterable[str]) -> Posterior:
        """Those of these variables that the model has."""
        return load_draws(self.folder.fit(model), "posterior", list(variables), if_present=True)

    def log_likelihood(self, model: str) -> np.ndarray:
        return load_draws(self.folder.fit(model), "log_likelihood", ["y"])["y"]

    def scored(self, model: str) -> Scored:
        path, about = self.folder.fit(model), self.models[model]
        attrs = load_group(path).attrs
        summary, points = load_table(path, "summary", "parameter"), load_table(path, "loo", "point")
        folds = [
            files.read_json(fold) for fold in self.folder.folds(model, self.inputs["folds"].get(model, 0))
        ]
        for fold in folds:  # these take the place of importance sampling
            points.loc[fold["points"], "elpd"] = fold["elpd"]
            points.loc[fold["points"], ["k", "method", "reliable"]] = [np.nan, "fold", fold["mixed"]]
            attrs["looic_mcse"] = 2 * np.linalg.norm([fold["error"] for fold in folds])
        return Scored(model, summary, points, attrs, about["about"], about["group"], about["baseline"])

    def seed(self, *purpose: object) -> int:
        return files.seed_for(self.inputs["seed"], *purpose)
