"""Candidate sets of covariates, and the covariates as a program takes them."""

from collections.abc import Collection

import numpy as np

from broodline.draws import Draws
from broodline.errors import InputError, Problem, suggest
from broodline.project.records import WithCovariates
from broodline.project.study import Study


def covariate_sets(study: Study) -> dict[str, list[str]]:
    """Named sets of covariates, starting with the empty one."""
    wanted, names = (
        study.get("candidates", "each"),
        [x for x in study.covariates if not study.is_predictor(x)],
    )
    if wanted == "each":
        wanted = {name: [name] for name in names}
    elif wanted == "all":
        wanted = {"all": names} if names else {}
    if wanted.get("base"):
        raise InputError(
            study.where("covariates", "base").problem('"base" names the model with no covariate. Rename it.')
        )
    return wanted if [] in wanted.values() else {"base": [], **wanted}


def unknown_covariates(study: Study, keys: tuple[str, ...], names: Collection[str]) -> list[Problem]:
    """A problem for each name, given at `keys` in the study file, that is not a covariate."""
    return [
        study.where(*keys).problem(f'"{name}" is not a covariate. {suggest(name, study.covariates)}')
        for name in names
        if name not in study.covariates and "covariates" not in study.refused
    ] + [
        study.where(*keys).problem(
            f'"{name}" serves only the forecast, because of its `tied_to` or `abundance`.'
        )
        for name in study.predictors
        if name in names
    ]


def unknown_in_sets(study: Study) -> list[Problem]:
    named = study.get("candidates") if isinstance(study.get("candidates"), dict) else {}
    return [
        problem
        for name, names in named.items()
        for problem in unknown_covariates(study, ("candidates", name), names)
    ]


def covariate_scaling(definition: WithCovariates, n_broods: int) -> tuple[Draws, Draws, Draws]:
    """Covariates (brood, covariate) in natural units, with their means and SDs over the fitted broods."""
    columns = [entry["values"][:n_broods] for entry in definition["covariates"].values()]
    values = np.array(columns, dtype=float).reshape(-1, n_broods).T
    if not columns:
        return values, np.zeros(0), np.ones(0)
    fitted = fitted_values(definition, n_broods)
    sd = np.nanstd(fitted, axis=0, ddof=1)
    return values, np.nanmean(fitted, axis=0), np.where(sd > 0, sd, 1)


def fitted_values(definition: WithCovariates, n_broods: int) -> Draws:
    """The same values or, for one of several pooled populations, those of all their years."""
    columns = [entry.get("pooled", entry["values"][:n_broods]) for entry in definition["covariates"].values()]
    return np.array(columns, dtype=float).T


def design_matrix(definition: WithCovariates, n_broods: int) -> Draws:
    """Standardised covariates. One not yet known, as in a hindcast, is at its mean."""
    values, mean, sd = covariate_scaling(definition, n_broods)
    return np.nan_to_num((values - mean) / sd)
