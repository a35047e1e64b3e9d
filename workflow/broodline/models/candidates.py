"""Candidate sets of covariates, and the covariates as a program takes them."""

from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

from broodline.covariates.build import Covariate
from broodline.covariates.gaps import neighbours
from broodline.covariates.response import as_terms, square_name
from broodline.draws import Draws
from broodline.errors import InputError, Problem, suggest
from broodline.project.records import CovariateValues, WithCovariates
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


def covariate_entries(
    covariates: Mapping[str, Covariate], names: Sequence[str], brood_years: range
) -> dict[str, CovariateValues]:
    """The covariates of a definition. A curved one has a second entry, for its square."""
    entries: dict[str, CovariateValues] = {}
    for covariate in (covariates[name] for name in names if name in covariates):
        entry: CovariateValues = {"values": [], "known_after": covariate.known_after}
        if parts := covariate.by_population:
            entry["by_population"] = {name: own.at(brood_years).tolist() for name, own in parts.items()}
        else:
            entry["values"] = covariate.at(brood_years).tolist()
        if any(part.estimated for part in covariate.parts()):
            entry["estimated"] = True
        entries[covariate.name] = entry
        if covariate.curved:
            entries[square_name(covariate.name)] = {**entry, "square_of": covariate.name}
    return entries


def with_values(entry: CovariateValues, change: Callable[[list[float]], list[float]]) -> CovariateValues:
    """After a change to its series, or to each population's."""
    if "by_population" in entry:
        return {**entry, "by_population": {name: change(x) for name, x in entry["by_population"].items()}}
    return {**entry, "values": change(entry["values"])}


def as_met_by(entry: CovariateValues, population: str) -> CovariateValues:
    """With one population's values, over all the years of its pool."""
    own = entry.copy()
    if parts := own.pop("by_population", None):
        own["values"] = parts[population]
    return own


def own_covariates(
    definition: WithCovariates, population: str, rows: Sequence[int] | np.ndarray
) -> dict[str, CovariateValues]:
    """Those of one population of a pool, whose broods are these `rows` of the pool's years.

    A series of its own is standardised over its own broods, and a shared one over all the pool's.
    """
    found: dict[str, CovariateValues] = {}
    for name, entry in definition["covariates"].items():
        own = as_met_by(entry, population)
        values = scaling = np.array(own["values"], float)
        if "by_population" in entry:
            scaling = np.where(np.isin(np.arange(len(values)), rows), values, np.nan)
        found[name] = {**own, "values": values[np.asarray(rows)].tolist(), "pooled": scaling.tolist()}
        if entry.get("estimated"):
            found[name]["shared"] = "by_population" not in entry
            found[name]["places"] = np.asarray(rows).tolist()
            if others := [np.array(x) for k, x in entry.get("by_population", {}).items() if k != population]:
                found[name]["neighbours"] = neighbours(scaling, others).tolist()
    return found


def squared(definition: WithCovariates) -> list[bool]:
    """Which of its terms are the squares of curved covariates."""
    return ["square_of" in entry for entry in definition["covariates"].values()]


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
    """Standardised covariates, and the squares of curved ones. A term that is not known is at its mean."""
    values, mean, sd = covariate_scaling(definition, n_broods)
    fitted = (fitted_values(definition, n_broods) - mean) / sd
    return np.nan_to_num(as_terms((values - mean) / sd, fitted, squared(definition)))
