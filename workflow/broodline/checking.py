"""From a study file to models ready to fit, or to one list of everything that is wrong."""

from dataclasses import dataclass, field
from pathlib import Path

from broodline.covariates.build import Builder, Covariate, blaming
from broodline.covariates.windows import Window
from broodline.documents import schema
from broodline.errors import InputError, Problems, suggest
from broodline.models import family_named, name_for
from broodline.models.family import Data, Model, TableSource
from broodline.sources.catalog import named
from broodline.sources.needs import outside_source
from broodline.studies import adapter_of
from broodline.study import Study
from broodline.tables.grid import grid_of
from broodline.text import slug

MOST_MODELS = 5_000


@dataclass
class Unit:
    """A study, or one population of it: what is fitted and reported by itself."""

    data: Data
    years: range = range(0)
    covariates: dict[str, Covariate] = field(default_factory=dict)
    models: list[Model] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass
class Checked:
    data: Data
    units: dict[str, Unit]
    notes: list[str]


def read_tables(study: Study, paths: dict[str, Path], problems: Problems, notes: list[str]) -> Data:
    """A study's tidy tables. Problems that leave them usable are added to `problems`."""
    sources: dict[str, TableSource] = {}
    if adapter := adapter_of(study.values):
        given = {key: paths[named(name).name] for key, name in study.get("files", {}).items()}
        try:
            sources = {
                key: table if isinstance(table, Path) else grid_of(f"the {key} table", table)
                for key, table in getattr(adapter, "tidy", dict)(given).items()
            }
        except KeyError as error:
            raise InputError(f"{study.where('files')}: the adapter needs {error} among `files`.") from error
    sources.update(study.tables())
    rules = schema(study.family)["properties"]
    absent = [key for key, rule in rules.items() if rule.get("table") == "required" and key not in sources]
    if absent:
        raise InputError(
            *(
                f'{study.path}: the key "{key}" is missing. Set it to the path of that table.'
                for key in absent
            )
        )
    tables = family_named(study.family).read(study, sources)
    for table in tables.values():
        problems += table.problems
        notes += table.notes
    return {key: table.frame for key, table in tables.items()}


def check_study(study: Study, paths: dict[str, Path]) -> Checked:
    """Covariates whose source is not in `paths` are checked as far as their entries go."""
    problems = Problems(study.problems)
    checked = Checked({}, {}, [])
    family, builder = family_named(study.family), Builder(study, paths)
    with problems.gather():
        checked.data = read_tables(study, paths, problems, checked.notes)
        checked.units = {name: Unit(part) for name, part in family.split(checked.data).items()}
    available = []
    for name, entry in study.covariates.items():
        with problems.gather(), blaming(study, name):
            source = outside_source(entry)
            Window.of(entry)
            available += [name] if source is None or source.name in paths else []
    for unit in checked.units.values():
        family, builder.notes = family_named(name_for(study.family, unit.data)), unit.notes
        with problems.gather():
            unit.years = family.covariate_years(study, unit.data)
        for name in available if unit.years else []:
            with problems.gather():
                unit.covariates[name] = builder.build(name, unit.years)
        with problems.gather():
            unit.models = family.models(study, unit.data, unit.covariates, unit.notes)
            _check_names(study, unit.models)
    problems.raise_any()
    return checked


def _check_names(study: Study, models: list[Model]) -> None:
    names = [model.name for model in models]
    if len(names) > MOST_MODELS:
        raise InputError(f"{study.path} asks for {len(names):,} models, over the limit of {MOST_MODELS:,}.")
    seen: dict[str, str] = {}
    for name in names:
        if (key := slug(name).casefold()) in seen:  # some file systems ignore case
            raise InputError(
                f'{study.path}: the models "{seen[key]}" and "{name}" would share a file. Rename one.'
            )
        seen[key] = name
    if (featured := study.get("featured", names[0])) not in names and not study.refused:
        raise InputError(
            f'{study.where("featured")}: "{featured}" is not a model. {suggest(featured, names)}'
        )
