"""The models that a study file asks for."""

from itertools import product
from typing import Any, Protocol, cast

import numpy as np

from broodline.advice.standing import stated
from broodline.covariates.build import Covariate
from broodline.densities.priors import Prior, with_stated
from broodline.dynamics.recruitment import LIMITED
from broodline.errors import Problems
from broodline.models.candidates import covariate_entries, covariate_sets, unknown_covariates, unknown_in_sets
from broodline.models.change_checks import check_changes
from broodline.models.family import Model
from broodline.models.future_checks import NO_SMOLTS, scenario_problems
from broodline.models.spawner_recruit.capacity import for_population
from broodline.models.spawner_recruit.data import default_priors
from broodline.models.spawner_recruit.definition import Definition, StockData
from broodline.models.spawner_recruit.inputs import fishery
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.options import saved_with
from broodline.project.files import Json
from broodline.project.study import Study

POOLED_PRIORS = ("spread_", "correlation", "rho_year", "sigma_year", "sigma_group_year", "sigma_age_year")
CANNOT_PULL = {"marine_survival": NO_SMOLTS}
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
    problems += scenario_problems(study, CANNOT_PULL)
    if "forecast_ages" in study.values and study.get("hindcast_years"):
        problems.append(
            study.where("hindcast_years").problem(
                "the population model's hindcasts are of all ages, so they cannot be set beside those of"
                " `forecast_ages`. Remove one of these keys."
            )
        )
    if fishery.is_shared(study.values) and ("forecast_ages" in study.values or study.predictors):
        problems.append(
            study.where("fishery").problem(
                "`forecast_ages`, `tied_to` and `abundance` need each population's observed return, which a"
                " shared fishery does not give. Remove them."
            )
        )
    goal = study.get("goal", {})
    changing = "random_walk" in study.choices("productivity", "") or study.get("pooling") == "partial"
    if goal.get("period") == "recent" and not changing:
        problems.append(
            study.where("goal", "period").problem(
                "`recent` needs `productivity: random_walk` or `pooling: partial`."
            )
        )
    if "baseline" in study.get("scenarios", {}):
        problems.append(
            study.where("scenarios", "baseline").problem(
                '"baseline" is the forecast with no change. Rename it.'
            )
        )
    if study.get("pooling") == "partial" and isinstance(study.get("recruitment"), dict):
        problems.append(
            study.where("recruitment").problem("pooled populations all have the same curves. List them.")
        )
    if study.get("pooling") != "partial":
        problems += [
            study.where("priors", name).problem(f"the prior for {name} needs `pooling: partial`.")
            for curve in LIMITED
            for name in stated_priors(study, curve)
            if name.startswith(POOLED_PRIORS)
        ]
    if "groups" in study.values and study.get("pooling") != "partial" and not study.covariates:
        problems.append(study.where("groups").problem("this needs `covariates` or `pooling: partial`."))
    if "vulnerability" in study.values and not fishery.fished_together(study.values):
        problems.append(
            study.where("vulnerability").problem("this needs `fishery: shared` or `tradeoff: true`.")
        )
    problems += [
        study.where(key).problem(
            "in a shared fishery no population's return is observed, so forecasts of it cannot be scored."
            " Remove this key."
        )
        for key in ("hindcast_years", "official_forecasts")
        if study.get(key) and fishery.is_shared(study.values)
    ]
    if stock:
        with problems.gather():
            check_priors(study, default_priors(stock))
    problems.raise_any()


def check_priors(study: Study, defaults: dict[str, Prior]) -> None:
    """Refuse stated priors that cannot replace these defaults."""
    problems = Problems()
    for curve in LIMITED:
        with problems.gather():
            given = {name: prior for name, prior in stated_priors(study, curve).items() if name in defaults}
            with_stated(defaults, given, study.where)
    problems.raise_any()


def candidates(
    study: Study,
    stock: Broods,
    shared: StockData,
    covariates: dict[str, Covariate],
    usual_errors: str = "ar1",
    name: str = "",
) -> list[Model[Definition]]:
    """`name` is the population's, for a study that gives `recruitment` by population."""
    check_changes(study, covariates)
    curves = np.atleast_1d(stated(study.values, "recruitment", name) or "ricker").tolist()
    errors = study.choices("errors", usual_errors)
    sets = covariate_sets(study)
    empty = next(name for name, names in sets.items() if not names)

    def priors_for(curve: str) -> Json:
        """A pool has no name, and keeps the capacities of all its populations."""
        return for_population(stated_priors(study, curve), name) if name else stated_priors(study, curve)

    def model(
        name: str, curve: str, error: str, names: list[str], drift: str = "constant", **place: Any
    ) -> Model[Definition]:
        used = covariate_entries(covariates, names, stock.brood_years)
        options = {"recruitment": curve, "errors": error}
        entry = study.covariates.get(names[0], {}) if len(names) == 1 else {}
        definition: Definition = {
            **shared,
            "recruitment": curve,
            "errors": error,
            "covariates": used,
            "priors": priors_for(curve),
        }
        if drift != "constant":
            definition["productivity"] = drift
        cast(Json, definition).update({key: study.get(key) for key in saved_with("model") if study.get(key)})
        about = {**options, "covariates": " + ".join(names), **{key: entry.get(key) for key in DESCRIBING}}
        return Model(
            name,
            definition,
            identity=[curve, error, names] if drift == "constant" else [curve, error, names, drift],
            about={**about, "productivity": drift} if "productivity" in study.values else about,
            **place,
        )

    models, axes = [], (curves, errors, study.choices("productivity", "constant"))
    for (curve, error, drift), (label, names) in product(product(*axes), sets.items()):
        prefix = "".join(
            f"{x}-" for x, axis in zip((curve, error, drift), axes, strict=True) if len(axis) > 1
        )
        models.append(model(prefix + label, curve, error, names, drift, baseline=prefix + empty))
    if published := study.get("as_published"):
        options = (published["recruitment"], published["errors"], published["covariates"])
        models.append(model("as_published", *options, group=None))
    return models


def stated_priors(study: Study, curve: str) -> Json:
    priors = study.get("priors", {})
    return {
        **{name: prior for name, prior in priors.items() if name not in LIMITED},
        **priors.get(curve, {}),
    }
