"""The occurrence family, as the workflow sees it."""

import math

import numpy as np
import pandas as pd

from broodline.covariates.build import Covariate
from broodline.draws import Data
from broodline.errors import InputError, Problems, suggest
from broodline.models.family import LikelihoodFamily, Model, TableSource
from broodline.models.occurrence.definition import Definition
from broodline.models.occurrence.formulas import candidate_set, parse, term_name, terms_of
from broodline.models.occurrence.laplace import fit
from broodline.models.occurrence.survey import Survey, design, variables_of
from broodline.notes import Note
from broodline.project import files
from broodline.project.study import Study
from broodline.tables.columns import Column, Table, key_column, read_columns
from broodline.tables.files.grid import as_grid, header_key

MOST_MODELS = 50_000
TABLES = {
    "records": (key_column("reach"), key_column("year"), Column("redds", "whole", required=True)),
    "reaches": (
        key_column("reach"),
        Column("subbasin", "text", required=True, filled=True),
        Column("length", "positive", required=True, filled=True),
        Column("population", "text", filled=True),
        *(Column(name, "number", filled=True) for name in ("x", "y", "elevation", "distance")),
    ),
}


def _check_hypotheses(study: Study) -> None:
    problems = Problems()
    if "hypotheses" not in study.values:
        raise InputError(study.where().problem_that("needs `hypotheses`: named lists of formulas."))
    for group, formulas in study.get("hypotheses").items():
        for k, formula in enumerate(formulas):
            with problems.gather(study.where("hypotheses", group, k)):
                parse(formula)
    if math.prod(map(len, study.get("hypotheses").values())) > MOST_MODELS:
        problems.append(
            study.where("hypotheses").problem(f"these make more than the limit of {MOST_MODELS:,} models.")
        )
    problems.raise_any()


def fingerprint(survey: Survey) -> str:
    return files.checksum(
        survey.rows[["reach", "subbasin", "redds", *survey.variables]].to_csv(lineterminator="\n")
    )


class Occurrence(LikelihoodFamily[Definition]):
    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        _check_hypotheses(study)
        grids = {
            name: as_grid(sources[name], [c.name for c in columns if c.required], study.get("encoding"))
            for name, columns in TABLES.items()
        }
        columns, problems = {name: list(fixed) for name, fixed in TABLES.items()}, Problems()
        for variable in variables_of(study.values):
            homes = [
                name for name, grid in grids.items() if header_key(variable) in map(header_key, grid.header)
            ]
            if len(homes) != 1:
                hint = (
                    "Remove one."
                    if homes
                    else suggest(variable, [name for grid in grids.values() for name in grid.header])
                )
                problems.append(
                    study.where("hypotheses").problem(
                        f'"{variable}" must be a column of just one table. {hint}'
                    )
                )
            elif variable not in [column.name for column in columns[homes[0]]]:
                columns[homes[0]].append(Column(variable, "number"))
        problems.raise_any()
        tables = {
            name: read_columns(grid, columns[name], study.get("decimal")) for name, grid in grids.items()
        }
        records = tables["records"]
        records.refuse(
            ~records.frame["reach"].isin(tables["reaches"].frame["reach"]),
            "this reach is not in the reaches table.",
        )
        return tables

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Definition]]:
        survey, problems = Survey.of(data, variables_of(study.values), study.get("logged", [])), Problems()
        with problems.gather(study.table_place("records")):
            survey.check()
        for scenario, changes in study.get("scenarios", {}).items():
            problems += [
                study.where("scenarios", scenario).problem(
                    f'"{name}" is in no hypothesis. {suggest(name, survey.variables)}'
                )
                for name in changes
                if name not in survey.variables
            ]
        problems.raise_any()
        if dropped := len(data["records"]) - len(survey.rows):
            notes.append(
                Note(
                    "incomplete records",
                    f"{dropped} records lack a count or a variable, and are left out of every model.",
                )
            )
        shared: Definition = {
            "variables": survey.variables,
            "logged": survey.logged,
            "groups": list(study.get("hypotheses")),
            "records": fingerprint(survey),
            "models": {},
        }
        return [
            Model(f"batch_{next(iter(batch)).split('-')[0]}", {**shared, "models": batch}, [])
            for batch in candidate_set(study.get("hypotheses"))
        ]

    def estimate(self, definition: Definition, data: Data) -> tuple[pd.DataFrame, pd.DataFrame]:
        survey = Survey.of(data, definition["variables"], definition["logged"])
        scores, nesting, models, parameters = survey.scores(survey.rows), survey.nesting(), [], []
        for name, formulas in definition["models"].items():
            terms = terms_of(formulas)
            found = fit(design(scores, terms, len(survey.rows)), survey.present, nesting)
            about = dict(zip(definition["groups"], formulas, strict=True))
            models.append(
                {
                    **about,
                    "model": name,
                    "log_lik": found.log_lik,
                    "n_parameters": len(terms) + 3,
                    "faults": found.fault,
                }
            )
            labels = ["intercept", *map(term_name, terms), "sigma_reach", "sigma_subbasin"]
            values = {
                "estimate": [*found.beta, *found.sds],
                "se": [*np.sqrt(np.diag(found.covariance)), np.nan, np.nan],
            }
            parameters.append(pd.DataFrame({"model": name, "parameter": labels, **values}))
            print(f"{name}: log likelihood {found.log_lik:.2f} {found.fault}")
        return pd.DataFrame(models), pd.concat(parameters, ignore_index=True)


FAMILY = Occurrence()
