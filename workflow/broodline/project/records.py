"""What one stage writes for the next. Each family declares its own models' `Definition`."""

from typing import Any, NotRequired, TypedDict

from broodline.project.files import Json


class CovariateValues(TypedDict):
    """A covariate in a definition."""

    values: list[float]  # by fitted year, in natural units
    known_after: NotRequired[int]
    stage: NotRequired[str]
    centred: NotRequired[bool]
    pooled: NotRequired[list[float]]  # over the years of a pooled fit, which standardise it
    by_population: NotRequired[dict[str, list[float]]]  # in place of `values`, if it differs within a pool
    square_of: NotRequired[str]  # it is the second term of this curved covariate, and has the same values
    estimated: NotRequired[bool]  # a NaN in a fitted year is an unknown of the model
    shared: NotRequired[bool]  # those unknowns are the whole pool's, and not one population's
    places: NotRequired[list[int]]  # with them, where each of `values` is in `pooled`
    neighbours: NotRequired[list[float]]  # beside `pooled`, what populations with like series met


class WithCovariates(TypedDict):
    covariates: dict[str, CovariateValues]


class Job(TypedDict):
    """work/models/<model>.json: everything that decides one model's fit."""

    model: str
    family: str
    definition: Any  # the family's Definition
    simulated: bool
    format_version: int
    pooled_in: NotRequired[str]  # for one population of a pooled study: the family that fitted them all


class SamplingJob(Job):
    seed: int
    study_seed: int
    sampler: Json  # the fields of a Sampler
    engine: str
    engine_version: str
    build: str
    stan_data: str  # a checksum
    loo_refits: NotRequired[bool]


class Needs(TypedDict):
    """What a fit asks of a cluster."""

    threads: int
    mem_mb: int
    minutes: int


class Extras(TypedDict):
    """A unit's jobs beyond its fits."""

    folds: dict[str, int]  # by model
    rescored: NotRequired[list[str]]  # models that were fitted before they had a rival
    hindcasts: list[int]  # years
    review: NotRequired[list[int]]  # the last years of earlier fits
    replicated: bool


class UnitPlan(Extras):
    models: list[str]
    build: str | None
    needs: Needs
    populations: NotRequired[list[str]]  # of a pooled study
    pooled: NotRequired[bool]  # it is one of those
    ensemble: NotRequired[bool]
    trial: NotRequired[bool]  # a fit comes before its models', and may change them


class Overview(TypedDict):
    """In place of a study's own plan, where its populations are each a unit."""

    populations: list[str]


Plan = dict[str, UnitPlan | Overview]  # work/plan.json, by population; "" is the study itself


class ModelEntry(TypedDict):
    name: str
    about: Json
    group: str | None
    baseline: str | None


class StudyInputs(TypedDict):
    """What all the units of a study share."""

    study: Json  # its file, as checked against the schemas, without its wording and drawing
    seed: int
    sources: dict[str, Json]
    notes: list[Json]  # each is a Note; earlier releases saved only its text
    cautions: list[Json]
    columns: list[Json]
    truth: Json
    pdf: NotRequired[bool]  # whether figures are saved as PDF too, unless the study says
    in_fish: NotRequired[bool]  # or else abundances are in a larger unit, such as thousands


class Inputs(StudyInputs, Extras):
    """work/inputs.json: what a unit's report needs beside its fits. An overview has only `populations`."""

    data: dict[str, dict[str, list[Any]]]  # tidy tables, by column
    years: list[int]
    covariates: list[Json]
    predictors: NotRequired[list[Json]]  # covariates that serve only the forecast
    models: list[ModelEntry]
    populations: NotRequired[list[str]]
    pooled: NotRequired[bool]
    pages: NotRequired[list[str]]  # populations whose pages are written by the job that draws the study's


class Verdict(TypedDict):
    """work/comparison.json: what the comparison of a unit's fits found."""

    featured: str
    leading: list[str]
    weighted: NotRequired[list[str]]  # those in the average
    effects: list[tuple[str, str]]  # supported: (covariate, model)
    tables: dict[str, dict[str, list[Any]]]
