"""The models that a study file asks for."""

from itertools import product
from typing import Protocol

from broodline.covariates.build import Covariate
from broodline.densities.priors import Prior, with_stated
from broodline.errors import Problems
from broodline.models.candidates import covariate_sets, unknown_covariates, unknown_in_sets
from broodline.models.family import Model
from broodline.models.spawner_recruit.data import default_priors
from broodline.models.spawner_recruit.definition import Definition, StockData
from broodline.models.spawner_recruit.stock import Stock
from broodline.project.files import Json
from broodline.project.records import CovariateValues
from broodline.project.study import Study

BY_CURVE = ("ricker", "beverton_holt")
DESCRIBING = ("stage", "stat", "begin", "end", "lag")


class Broods(Protocol):
    """Data of any shape, as far as the candidates need to know them."""

    @property
    def brood_years(self) -> range: ...


def check_options(study: Study, stock: Stock | None) -> None:
    """Refuse names that refer to nothing, and priors that do not suit their parameter."""
    problems = Problems(unknown_in_sets(study))
    problems += unknown_covariates(
        study, ("as_published",), study.get("as_published", {}).get("covariates", [])
    )
    for name, scenario in study.get("scenarios", {}).items():
        problems += unknown_covariates(study, ("scenarios", name), scenario.get("covariates", {}))
    if "baseline" in study.get("scenarios", {}):
        problems.append(
            f'{study.where("scenarios", "baseline")}: "baseline" is the forecast with no change. Rename it.'
        )
    if stock:
        with problems.gather():
            check_priors(study, default_priors(stock))
    problems.raise_any()


def check_priors(study: Study, defaults: dict[str, Prior]) -> None:
    """Refuse stated priors that cannot replace these defaults."""
    problems = Problems()
    for curve in BY_CURVE:
        with problems.gather():
            stated = {name: prior for name, prior in stated_priors(study, curve).items() if name in defaults}
            with_stated(defaults, stated, study.where)
    problems.raise_any()


def candidates(
    study: Study, stock: Broods, shared: StockData, covariates: dict[str, Covariate]
) -> list[Model[Definition]]:
    curves, errors = study.choices("recruitment", "ricker"), study.choices("errors", "ar1")
    sets = covariate_sets(study)
    empty = next(name for name, names in sets.items() if not names)

    def model(name: str, curve: str, error: str, names: list[str], **place: str | None) -> Model[Definition]:
        used: dict[str, CovariateValues] = {
            name: {
                "values": covariates[name].at(stock.brood_years).tolist(),
                "known_after": covariates[name].known_after,
            }
            for name in names
            if name in covariates
        }
        options = {"recruitment": curve, "errors": error}
        entry = study.covariates.get(names[0], {}) if len(names) == 1 else {}
        return Model(
            name,
            {
                **shared,
                "recruitment": curve,
                "errors": error,
                "covariates": used,
                "priors": stated_priors(study, curve),
            },
            identity=[curve, error, names],
            about={**options, "covariates": " + ".join(names), **{key: entry.get(key) for key in DESCRIBING}},
            **place,
        )

    models = []
    for curve, error, (label, names) in product(curves, errors, sets.items()):
        prefix = (f"{curve}-" if len(curves) > 1 else "") + (f"{error}-" if len(errors) > 1 else "")
        models.append(model(prefix + label, curve, error, names, baseline=prefix + empty))
    if published := study.get("as_published"):
        options = (published["recruitment"], published["errors"], published["covariates"])
        models.append(model("as_published", *options, group=None))
    return models


def stated_priors(study: Study, curve: str) -> Json:
    priors = study.get("priors", {})
    return {
        **{name: prior for name, prior in priors.items() if name not in BY_CURVE},
        **priors.get(curve, {}),
    }
