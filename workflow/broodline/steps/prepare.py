"""Check a study, and write a file for each model, the report's inputs and the plan."""

import contextlib
import json
import logging
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import cast

import pandas as pd

from broodline.covariates.build import of_population
from broodline.draws import Data
from broodline.engines.base import Sampler
from broodline.engines.choice import choose_engine
from broodline.errors import InputError
from broodline.models import family_named, name_for
from broodline.models.family import Model, StanFamily
from broodline.models.protocols import ForecastsWithoutFit, PooledPopulation, Refits, RunsTrial
from broodline.notes import Note, distinct, saved_notes
from broodline.outputs.saved import FORMAT_VERSION
from broodline.pipeline import access, limits, renaming
from broodline.pipeline.checking import Unit, check_study
from broodline.pipeline.retrieval import paths_of, retrieve
from broodline.project import drawing, files, stated_goals, wording
from broodline.project.documents import schema
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.records import (
    Extras,
    Inputs,
    Job,
    ModelEntry,
    Needs,
    Overview,
    Plan,
    SamplingJob,
    StudyInputs,
    UnitPlan,
)
from broodline.project.settings import Settings
from broodline.project.study import Study, load_study
from broodline.project.text import slug
from broodline.sources.needs import sources_of
from broodline.sources.store import Copy
from broodline.studies import Replicates, Simulates, adapter_of
from broodline.tables.stock.fish_columns import is_in_fish, populations

log = logging.getLogger(__name__)
MOST_WITH_PDF = 100  # populations


def run(study_file: str, settings_text: str, sources: str, plan_file: str) -> None:
    study, settings = load_study(Path(study_file)), Settings(**json.loads(settings_text))
    study.problems += limits.excesses(study, settings)
    copies = {name: Copy(**copy) for name, copy in files.read_json(sources).items()}
    if not all(copy.is_intact() for copy in copies.values()):
        copies = retrieve(study, settings)
    warnings = [copy.warning for copy in copies.values() if copy.warning]
    try:
        checked = check_study(study, paths_of(copies))
    except InputError as error:  # a download that was refused may be the cause
        raise InputError(*error.records, *warnings) from error
    folder, fish = Folder.holding(plan_file), checked.data.get("fish", pd.DataFrame())
    notes = [*(Note("a download", text) for text in warnings), *checked.notes]
    shared: StudyInputs = {
        "study": drawing.left_out_of(wording.left_out_of(study.values)),
        "seed": settings.seed,
        "sources": _provenance(study, copies),
        "notes": [note.to_json() for note in notes],
        "cautions": [note.to_json() for note in checked.cautions],
        "columns": [use.to_json() for use in checked.uses],
        "in_fish": is_in_fish(fish),
        "pdf": len(populations(fish)) <= MOST_WITH_PDF,
        "truth": adapter.truth() if isinstance(adapter := adapter_of(study.values), Simulates) else {},
    }
    access.require_short_paths(_longest_outputs(folder, checked.units))
    plan: Plan = {}
    for name, unit in checked.units.items():
        inputs = _without_other_goals(shared, unit, list(checked.units)) if name else shared
        plan[slug(name) if name else ""] = _write_unit(
            folder.population(name) if name else folder, name, unit, study, settings, inputs
        )
    pooled = checked.units[""].pooled if "" in checked.units else {}
    for name, population in pooled.items():
        population.hindcasts = [
            year for year in cast(UnitPlan, plan[""])["hindcasts"] if year in population.hindcasts
        ]
        plan[slug(name)] = _write_pooled(
            folder.population(name), name, population, checked.units[""], study, shared
        )
    family, records = family_named(study.family), {}
    if isinstance(family, ForecastsWithoutFit):
        records = family.forecast_records(study, checked.data, checked.populations())
    for name, record in records.items():
        files.update((folder.population(name) if name else folder).ensemble, files.to_json(record))
        cast(UnitPlan, plan[slug(name) if name else ""])["ensemble"] = True
    if "" not in plan:
        plan[""] = Overview(populations=list(checked.units))
        files.update(folder.inputs, files.to_json({**shared, **plan[""], "models": []}))
    drawing.save(folder, study.values)
    wording.save(folder, wording.of(study))
    for name in filter(None, [*checked.units, *pooled]):
        wording.save(folder.population(name), wording.of(study, name))
    files.write(folder.plan, files.to_json(plan))


def _without_other_goals(shared: StudyInputs, unit: Unit, everyone: list[str]) -> StudyInputs:
    """So that a goal for one population does not have the others assessed again."""
    own = set(map(str, unit.data["fish"]["pop"]))
    return {**shared, "study": stated_goals.without_others(shared["study"], own, everyone)}


def _longest_outputs(study: Folder, units: Mapping[str, Unit]) -> Iterator[Path]:
    for name, unit in units.items():
        folders = [study.population(name) if name else study, *map(study.population, unit.pooled)]
        yield from (folder.table("model_comparison") for folder in folders)
        yield from (folders[0].hindcast(model.name, 2000) for model in unit.models)


def _pages(study: Study, data: Data) -> list[str]:
    names = list(populations(data["fish"])) if family_named(study.family).writes_pages else []
    return names if len(names) > 1 else []


def _write_unit(
    folder: Folder, name: str, unit: Unit, study: Study, settings: Settings, shared: StudyInputs
) -> UnitPlan:
    family_name = name_for(study.family, unit.data)
    family = family_named(family_name)
    stan = family if isinstance(family, StanFamily) else None
    stated = {**study.get("sampler", {}), **settings.sampler}
    sampler = replace(stan.sampler if stan else Sampler(), **stated)
    engine = choose_engine(settings.engine)
    build = engine.build_name(stan.program) if stan else None
    group_sizes = Counter(model.group for model in unit.models)

    def job_of(model: Model) -> Job:
        job: Job = {
            "model": model.name,
            "family": family_name,
            "definition": model.definition,
            "simulated": bool(study.get("simulated")),
            "format_version": FORMAT_VERSION,
        }
        if not (stan and build):
            return job
        sampled: SamplingJob = {
            **job,
            "seed": files.seed_for(settings.seed, model.identity),
            "study_seed": settings.seed,
            "sampler": asdict(replace(sampler, **{**model.sampler, **stated})),
            "engine": engine.name,
            "engine_version": engine.version,
            "build": build,
            "stan_data": files.checksum(files.to_json(stan.stan_data(model.definition))),
        }
        return sampled

    unclaimed, rescored = renaming.fitted(folder, (model.name for model in unit.models)), []
    for model in unit.models:
        if not stan:
            files.update(folder.model(model.name), files.to_json(job_of(model)))
            continue
        has_rival = model.group is not None and group_sizes[model.group] > 1
        if not _write_job(folder, cast(SamplingJob, job_of(model)), has_rival, unclaimed) and has_rival:
            rescored.append(model.name)
    trial = family.trial(study, unit.models[0].definition) if isinstance(family, RunsTrial) else None
    if trial:
        files.update(folder.trial, files.to_json(job_of(Model("trial", trial, ["trial"], group="trial"))))
    published = "as_published" in study.values or "as_published" not in schema(study.family)["properties"]
    extras: Extras = {
        "folds": {
            model.name: settings.folds
            or study.get("folds", stan.scoring.folds if group_sizes[model.group] > 1 else 0)
            for model in unit.models
            if stan and model.group is not None
        },
        "hindcasts": family.hindcast_years(study, unit.data) if isinstance(family, Refits) else [],
        "review": unit.review,
        "replicated": bool(study.get("published"))
        or (published and isinstance(adapter_of(study.values), Replicates)),
    }
    if rescored:
        extras["rescored"] = rescored
    pooled = list(unit.pooled)
    inputs = _inputs(unit, shared, extras)
    plan: UnitPlan = {
        "models": [model.name for model in unit.models],
        "build": build,
        **extras,
        "needs": family.needs(unit.data, sampler),
    }
    if trial:
        plan["trial"] = True
    if pages := _pages(study, unit.data):
        inputs["pages"] = pages
    for page in pages:  # the study's own page has its description
        wording.save(folder.population(page), {**wording.of(study, page), "description": ""})
    if pooled:
        inputs["populations"] = plan["populations"] = pooled
    if name:
        inputs = _as_before_if_alike(folder, inputs, study)
    files.update(folder.inputs, files.to_json(inputs))
    log.info("%s: %d models", folder.root, len(unit.models))
    return plan


def _as_before_if_alike(folder: Folder, inputs: Inputs, study: Study) -> Inputs:
    """If only others' rows differ, a population keeps the fish table's old checksum, and so its results."""
    with contextlib.suppress(OSError, InputError, KeyError, TypeError):
        earlier, tables = files.read_json(folder.inputs), set(study.table_files()["fish"])
        kept = {x.as_posix(): earlier["sources"][x.as_posix()] for x in study.own_files() if x in tables}
        as_before: Inputs = {**inputs, "sources": inputs["sources"] | kept}
        if files.to_json(as_before) == files.to_json(earlier):
            return as_before
    return inputs


def _write_pooled(
    folder: Folder, name: str, population: PooledPopulation, whole: Unit, study: Study, shared: StudyInputs
) -> UnitPlan:
    """Its jobs sample nothing: each cuts its part from the pooled fit."""
    for model in population.models:
        job = Job(
            model=model.name,
            family=name_for(study.family, population.data),
            definition=model.definition,
            simulated=bool(study.get("simulated")),
            format_version=FORMAT_VERSION,
            pooled_in=name_for(study.family, whole.data),
        )
        files.update(folder.model(model.name), files.to_json(job))
    names = [model.name for model in population.models]
    extras = Extras(
        folds=dict.fromkeys(names, 0),
        hindcasts=population.hindcasts,
        review=population.review,
        replicated=False,
    )
    unit = Unit(
        population.data,
        population.years,
        of_population(whole.covariates, name),
        population.models,
        population.notes,
        predictors=of_population(whole.predictors, name),
    )
    files.update(folder.inputs, files.to_json({**_inputs(unit, shared, extras), "pooled": True}))
    return {
        "models": names,
        "build": None,
        **extras,
        "needs": Needs(threads=1, mem_mb=1000, minutes=10),
        "pooled": True,
    }


def _inputs(unit: Unit, shared: StudyInputs, extras: Extras) -> Inputs:
    return {
        **shared,
        "notes": [note.to_json() for note in distinct([*saved_notes(shared["notes"]), *unit.notes])],
        "data": {key: table.to_dict("list") for key, table in unit.data.items()},
        "years": list(unit.years),
        "covariates": [asdict(covariate) for covariate in unit.covariates.values()],
        "predictors": [asdict(covariate) for covariate in unit.predictors.values()],
        "models": [
            ModelEntry(name=m.name, about=m.about, group=m.group, baseline=m.baseline) for m in unit.models
        ],
        **extras,
    }


def _write_job(folder: Folder, job: SamplingJob, has_rival: bool, unclaimed: dict[str, SamplingJob]) -> bool:
    """Returns whether its fit has leave-one-out refits. A model with no rival needs none.

    A fit that is in hand is kept as it is, with or without them, even if it was made under another name.
    """

    def scored(in_full: bool) -> SamplingJob:
        return job if in_full else {**job, "loo_refits": False}

    own, identity = renaming.job_with_fit(folder, job["model"]), renaming.identity(job)
    in_full = has_rival
    if own and renaming.identity(own) == identity:
        in_full = own.get("loo_refits", True)
    elif other := unclaimed.get(identity):
        had_refits = other.get("loo_refits", True)
        if renaming.carry_over(folder, other["model"], scored(had_refits)):
            in_full = had_refits
    files.update(folder.model(job["model"]), files.to_json(scored(in_full)))
    return in_full


def _provenance(study: Study, copies: dict[str, Copy]) -> Json:
    outside = {
        source.name: {**asdict(copies[source.name]), "url": source.url, "credit": source.credit}
        for source in sources_of(study)
    }
    own = {
        path.as_posix(): {
            "path": path.as_posix(),
            "origin": "your file",
            "sha256": files.checksum(path.read_bytes()),
        }
        for path in study.own_files()
    }
    return {**own, **outside}
