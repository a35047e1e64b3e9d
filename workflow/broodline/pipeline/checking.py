"""From a study file to models ready to fit, or to one list of everything that is wrong."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from broodline.advice import standing
from broodline.covariates.build import Builder, Covariate, blaming, of_population
from broodline.covariates.populations import FishTable
from broodline.covariates.windows import Window
from broodline.draws import Data
from broodline.errors import InputError, Problems, suggest
from broodline.models import (
    covariate_checks,
    daily_counts,
    family_named,
    name_for,
    objective_checks,
    predictors,
)
from broodline.models.family import Model, TableSource
from broodline.models.protocols import FallsBack, PooledPopulation, Pools, Population, Refits, Splits
from broodline.notes import COLUMN_NEARLY_NAMED, Note
from broodline.project.documents import schema
from broodline.project.files import Json
from broodline.project.study import Study, by_source
from broodline.project.text import listing, slug
from broodline.sources.catalog import named
from broodline.sources.needs import outside_source
from broodline.studies import Tidies, adapter_of
from broodline.tables.column_uses import Use, cautions
from broodline.tables.files.grid import grid_of
from broodline.tables.mapping import Mapping
from broodline.tables.stock.fish_columns import populations

MOST_MODELS = 5_000
FISH_KEYS = (
    *("populations", "age_notation", "age_values", "years", "where", "shape", "sum_over", "spread", "scale"),
    *("season_year", "offset", "leave_out", "corrections", "confirmed", "zero_if_blank"),
)


@dataclass
class Unit:
    """A study, or one population of it: what is fitted and reported by itself."""

    data: Data
    years: range = range(0)
    covariates: dict[str, Covariate] = field(default_factory=dict)
    models: list[Model] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    pooled: dict[str, PooledPopulation] = field(default_factory=dict)
    review: list[int] = field(default_factory=list)
    predictors: dict[str, Covariate] = field(default_factory=dict)  # covariates that serve only the forecast


@dataclass
class Checked:
    data: Data
    units: dict[str, Unit]
    notes: list[Note]
    uses: list[Use] = field(default_factory=list)  # of every column of every table
    cautions: list[Note] = field(default_factory=list)  # about data that may be missing from the fit
    population_notes: dict[str, list[Note]] = field(default_factory=dict)
    reading: Json = field(
        default_factory=dict
    )  # the keys that say how the fish table was read, if the study lacks them
    family: str = ""  # which the tables may have settled

    def populations(self) -> dict[str, Population]:
        """Those that get a report of their own."""
        found: dict[str, Population] = {}
        for name, unit in self.units.items():
            own: dict[str, Unit | PooledPopulation] = {**unit.pooled} or {name: unit}
            found |= {
                key: Population(
                    one.data,
                    one.models,
                    of_population(unit.covariates, key),
                    of_population(unit.predictors, key),
                )
                for key, one in own.items()
            }
        return found


def read_tables(study: Study, paths: dict[str, Path], problems: Problems, notes: list[Note]) -> Data:
    """A study's tidy tables. Problems that leave them usable are added to `problems`."""
    checked = Checked({}, {}, notes)
    _read(study, paths, problems, checked)
    return checked.data


def _read(study: Study, paths: dict[str, Path], problems: Problems, checked: Checked) -> None:
    sources: dict[str, TableSource] = {}
    study.retrieved = {name: paths[named(name).name] for name in study.catalogued()}
    if adapter := adapter_of(study.values):
        given = {key: paths[named(name).name] for key, name in study.get("files", {}).items()}
        try:
            tidied = adapter.tidy(given) if isinstance(adapter, Tidies) else given
            sources = {
                key: table if isinstance(table, Path) else grid_of(f"the {key} table", table)
                for key, table in tidied.items()
            }
        except KeyError as error:
            raise InputError(
                study.where("files").problem(f"the adapter needs {error} among `files`.")
            ) from error
    rules, mapping = schema(study.family)["properties"], Mapping(study)
    for key, path in study.tables().items():
        sources[key] = path if rules[key].get("shapes") else mapping.renamed(path)
    if not any(rule.get("shapes") for rule in rules.values()):
        problems += [
            study.where(key).problem(f"the {study.family} family has no fish table for `{key}` to describe.")
            for key in (*FISH_KEYS, *standing.KEYS)
            if key in study.values
        ]
    if daily_counts.KEY in study.values and "fish" not in sources and study.family == "returns":
        sources["fish"] = daily_counts.sums_as_returns(study)
    absent = [key for key, rule in rules.items() if rule.get("table") == "required" and key not in sources]
    if absent:
        raise InputError(
            *(
                study.where(key).problem(f'the key "{key}" is missing. Set it to the path of that table.')
                for key in absent
            )
        )
    try:
        tables = family_named(study.family).read(study, sources)
        fallback = _fallback_family(study, sources, {key: table.frame for key, table in tables.items()})
    except InputError:
        if not (fallback := _fallback_family(study, sources, None)):
            raise
    if fallback:
        study.values["family"] = fallback
        tables = family_named(fallback).read(study, sources)
        checked.notes.append(
            Note(
                "another family",
                f"The table supports only the {fallback} family, so that was used.",
                key="family",
            )
        )
    checked.family = study.family
    checked.data = {key: table.frame for key, table in tables.items()}
    unasked = [
        use for key, table in tables.items() if not rules.get(key, {}).get("shapes") for use in table.uses
    ]
    checked.uses = mapping.account([use for table in tables.values() for use in table.uses], unasked)
    checked.reading = tables["fish"].reading if "fish" in tables else {}
    checked.cautions = cautions(checked.uses)
    problems += mapping.problems(checked.uses)
    settled = {use.column for use in checked.uses if use.taken_as or use.remark}
    for table in tables.values():
        problems += table.problems
        checked.notes += [
            note
            for note in table.notes
            if note.topic != COLUMN_NEARLY_NAMED or settled.isdisjoint(note.columns)
        ]
        checked.cautions += table.cautions
        checked.population_notes |= table.population_notes


def _fallback_family(study: Study, sources: dict[str, TableSource], data: Data | None) -> str | None:
    family = family_named(study.family)
    name = family.fallback_family(study, sources, data) if isinstance(family, FallsBack) else None
    return name if name and study.allows(name) else None


def check_study(study: Study, paths: dict[str, Path]) -> Checked:
    """Covariates whose source is not in `paths` are checked as far as their entries go."""
    problems = Problems(study.problems)
    checked = Checked({}, {}, [])
    with problems.gather():
        _read(study, paths, problems, checked)
        family = family_named(study.family)
        apart = family.split(checked.data) if isinstance(family, Splits) else {"": checked.data}
        checked.units = {
            name: Unit(data, notes=_notes_on(name, data, checked.population_notes))
            for name, data in apart.items()
        }
        problems += _status_problems(study, checked.data)
        if daily_counts.KEY in study.values:
            daily_counts.check(study, checked.data, len(checked.units))
    available = []
    for name, entry in study.covariates.items():
        with problems.gather(), blaming(study, name):
            sources = filter(None, [outside_source(one) for one in by_source(entry)])
            Window.of(entry)
            covariate_checks.check_response(study, name)
            covariate_checks.check_gaps(study, name)
            available += [name] if all(source.name in paths for source in sources) else []
    names = list(populations(checked.data.get("fish", pd.DataFrame())))
    builder = Builder(study, paths, FishTable(names, checked.uses))
    for unit in checked.units.values():
        family, builder.notes = family_named(name_for(study.family, unit.data)), unit.notes
        with problems.gather():
            unit.years = family.covariate_years(study, unit.data)
        needed = family.broods_fitted(study, unit.data) if unit.years and available else {}
        for name in available:
            with problems.gather():
                if study.is_predictor(name):
                    years = predictors.years_for(study, name, unit.data)
                    unit.predictors[name] = _build(builder, name, unit, years, {})
                    for part in unit.predictors[name].parts():
                        predictors.check(study, part, unit.data["fish"], unit.notes)
                elif unit.years:
                    unit.covariates[name] = _build(builder, name, unit, unit.years, needed)
        with problems.gather():
            unit.models = family.models(study, unit.data, unit.covariates, unit.notes)
            _check_names(study, unit.models)
            if isinstance(family, Pools):
                unit.pooled = family.populations(unit.data, unit.models)
            if isinstance(family, Refits):
                unit.review = family.review_years(study, unit.data, unit.notes)
        if unit.pooled:
            _share_out(unit, checked.population_notes)
    if checked.units:
        built = next(iter(checked.units.values())).covariates
        with problems.gather():
            problems += objective_checks.problems(study, checked.data.get("fish", pd.DataFrame()), built)
    problems.raise_any()
    return checked


def _build(builder: Builder, name: str, unit: Unit, years: range, needed: dict[str, list[int]]) -> Covariate:
    """`needed` is from `Family.broods_fitted`."""
    study, names = builder.study, list(populations(unit.data.get("fish", pd.DataFrame()))) or [""]
    if len(names) == 1 or not builder.differs(name):
        return builder.build(name, years, names[0], sorted(set().union(*needed.values())))
    if not isinstance(family_named(name_for(study.family, unit.data)), Pools):
        raise InputError(covariate_checks.cannot_differ(study, name))
    return builder.build_each(name, needed or dict.fromkeys(names, list(years)))


def _share_out(pool: Unit, population_notes: dict[str, list[Note]]) -> None:
    """Give each population of a pool its own notes, which an overview gathers, and its years of review."""
    for name, population in pool.pooled.items():
        population.notes = [*population_notes.get(name, []), *population.notes]
        if lacking := [year for year in pool.review if year not in population.review]:
            text = (
                f"There is no review of {listing(lacking)}, because this population has too few years before"
                " it, or none after."
            )
            population.notes.append(Note("no review", text, key="review"))
        population.review = [year for year in pool.review if year in population.review]
    own = _notes_on("", pool.data, population_notes)
    pool.notes = [note for note in pool.notes if note not in own]


def _status_problems(study: Study, data: Data) -> Problems:
    names, problems = list(populations(data.get("fish", pd.DataFrame()))), Problems()
    known = {*names, *(name.removesuffix(" odd").removesuffix(" even") for name in names)}
    for key in (
        key
        for key in (*standing.KEYS, "recruitment", "vulnerability")
        if standing.is_by_population(study.get(key))
    ):
        problems += [
            study.where(key, name).problem(
                f'"{name}" is not a population of this study. {suggest(name, filter(None, names))}'
            )
            for name in study.get(key)
            if name not in known
        ]
    if any(
        (x := standing.stated(study.values, "benchmarks", name)) and x["lower"] > x["upper"] for name in names
    ):
        problems.append(
            study.where("benchmarks").problem("a lower benchmark is above its upper one. Swap them.")
        )
    return problems


def _notes_on(unit: str, data: Data, by_population: dict[str, list[Note]]) -> list[Note]:
    """The notes on a unit's populations, each under its name if the unit has several."""
    names = [unit] if unit else list(populations(data["fish"])) if by_population else []
    return [
        note.naming(name) if len(names) > 1 else note
        for name in names
        for note in by_population.get(name, [])
    ]


def _check_names(study: Study, models: list[Model]) -> None:
    names = [model.name for model in models]
    if len(names) > MOST_MODELS:
        raise InputError(
            study.where().problem_that(f"asks for {len(names):,} models, over the limit of {MOST_MODELS:,}.")
        )
    seen: dict[str, str] = {}
    for name in names:
        if (key := slug(name).casefold()) in seen:  # some file systems ignore case
            raise InputError(
                study.where().problem(
                    f'the models "{seen[key]}" and "{name}" would share a file. Rename one.'
                )
            )
        seen[key] = name
    if names and (featured := study.get("featured", names[0])) not in names and not study.refused:
        raise InputError(
            study.where("featured").problem(f'"{featured}" is not a model. {suggest(featured, names)}')
        )
