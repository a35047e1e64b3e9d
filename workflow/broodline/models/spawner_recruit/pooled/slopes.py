"""Where slopes may differ by population, each set of covariates is fitted that way and with one slope."""

from dataclasses import replace

from broodline.advice.slopes import BY_POPULATION, SHARED, SLOPES, varying_twin
from broodline.errors import InputError
from broodline.models.family import Model
from broodline.models.spawner_recruit.definition import Pooled
from broodline.project.study import Study


def shared_and_varying(study: Study, models: list[Model[Pooled]]) -> list[Model[Pooled]]:
    """A model with shared slopes stays as it would be without the other, and so keeps its fit."""
    if study.get(SLOPES) == SHARED and "groups" in study.values:
        raise InputError(
            study.where(SLOPES).problem(
                "with `groups`, slopes vary about their group's mean, and shared slopes are fitted beside"
                " those. Remove one of these keys."
            )
        )
    if study.get(SLOPES) != BY_POPULATION and "groups" not in study.values:
        return models
    if SLOPES in study.values and not any(model.about["covariates"] for model in models):
        raise InputError(
            study.where(SLOPES).problem("no model has a covariate. Give `covariates`, or remove this key.")
        )
    return [way for model in models for way in (_ways(model) if model.about["covariates"] else [model])]


def _ways(model: Model[Pooled]) -> list[Model[Pooled]]:
    varying = replace(
        model,
        name=varying_twin(model.name),
        definition={**model.definition, "slopes": BY_POPULATION},
        identity=[*model.identity, BY_POPULATION],
        about={**model.about, SLOPES: BY_POPULATION},
    )
    return [replace(model, about={**model.about, SLOPES: SHARED}), varying]
