"""A study file: data, a model family and the candidate models."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from broodline.errors import InputError, Place, Problems, suggest
from broodline.project.documents import Document, read_yaml, schema, violations
from broodline.project.files import Json
from broodline.project.layout import SCHEMAS
from broodline.project.text import listing, slug

CATALOG = "catalog:"  # in front of a name in sources/catalog.yaml
TABLE_SUFFIXES = (
    ".csv",
    ".tsv",
    ".txt",
    ".tab",
    ".dat",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".ods",
    ".rds",
    ".rda",
    ".rdata",
)


@dataclass
class Study:
    """The valid part of a study file. `problems` lists the rest, so that checking can go on."""

    path: Path
    document: Document
    problems: Problems = field(default_factory=Problems)
    refused: set[str] = field(default_factory=set)  # top-level keys with something left out
    retrieved: dict[str, Path] = field(default_factory=dict)  # the catalog's files, once they are in hand

    @property
    def values(self) -> Json:
        return self.document.values

    @property
    def name(self) -> str:
        return slug(self.path.stem)

    @property
    def family(self) -> str:
        return self.values["family"]

    def allows(self, family: str) -> bool:
        """Whether the file names no family, and has no key that this one lacks."""
        known = {*schema("study")["properties"], *schema(family)["properties"], "sampler"}
        return ("family",) not in self.document.lines and set(self.values) <= known

    @property
    def covariates(self) -> dict[str, Json]:
        return self.values.get("covariates", {})

    @property
    def predictors(self) -> list[str]:
        """The covariates that serve only next year's forecast, and enter no fitted model."""
        return list(filter(self.is_predictor, self.covariates))

    def is_predictor(self, name: str) -> bool:
        """Whether a covariate is one of `predictors`."""
        entry = self.covariates[name]
        return (
            self.family == "returns"
            or entry.get("tied_to", "brood") != "brood"
            or bool(entry.get("abundance"))
        )

    def get(self, key: str, default: Any = None) -> Any:
        """The value of a key."""
        return self.values.get(key, default)

    def where(self, *keys: str | int) -> Place:
        """The file and line of a key, to make a problem with. With no key, it is the file."""
        return self.document.where(*keys)

    def choices(self, key: str, default: str) -> list[str]:
        """The values of a key that takes one value or a list."""
        given = self.get(key, default)
        values = given if isinstance(given, list) else [given]
        return [value["file"] if isinstance(value, dict) else value for value in values]

    def tables(self) -> dict[str, Path]:
        """The user's own data tables, by key: the first file of one that is kept in several."""
        return {key: paths[0] for key, paths in self.table_files().items()}

    def table_place(self, key: str) -> Place:
        """A table's files, to make a problem with. If an adapter makes the table, it is the study file."""
        names = self.choices(key, str(self.path))
        return Place(listing(names), str(Path(names[0])) if len(names) == 1 else "")

    def table_files(self) -> dict[str, list[Path]]:
        """Every file of each table, by key."""
        return {
            key: [
                self.retrieved.get(name.removeprefix(CATALOG), Path(name))
                if name.startswith(CATALOG)
                else Path(name)
                for name in names
            ]
            for key, names in self._table_names().items()
        }

    def catalogued(self) -> list[str]:
        """The catalog's files that hold its tables."""
        names = [name for names in self._table_names().values() for name in names if name.startswith(CATALOG)]
        names += [name for name in self._counts() if name.startswith(CATALOG)]
        return [*self.get("files", {}).values(), *(name.removeprefix(CATALOG) for name in names)]

    def own_files(self) -> list[Path]:
        """Every file of the user's that the study reads."""
        tables = [
            name for names in self._table_names().values() for name in names if not name.startswith(CATALOG)
        ]
        sources = [one["source"] for entry in self.covariates.values() for one in by_source(entry)]
        return list(dict.fromkeys(map(Path, [*tables, *filter(is_own_table, sources)])))

    def own_counts(self) -> list[Path]:
        """Any daily counts of the user's. They are not among `own_files`, so a new day refits nothing."""
        return [Path(name) for name in self._counts() if not name.startswith(CATALOG)]

    def season_counts(self) -> Path:
        """The file of daily counts, whether it is the user's or the catalog's."""
        (name,) = self._counts()
        return self.retrieved[name.removeprefix(CATALOG)] if name.startswith(CATALOG) else Path(name)

    def _counts(self) -> list[str]:
        return [self.values["in_season"]["counts"]] if "in_season" in self.values else []

    def _table_names(self) -> dict[str, list[str]]:
        keys = [key for key, rule in schema(self.family)["properties"].items() if rule.get("table")]
        return {key: self.choices(key, "") for key in keys if key in self.values}


def by_source(entry: Json) -> list[Json]:
    """A covariate's entry, once for each source if it has one for each population."""
    sources = entry["source"].values() if isinstance(entry["source"], dict) else [entry["source"]]
    return [entry | {"source": source} for source in dict.fromkeys(sources)]


def is_own_table(source: str) -> bool:
    """Whether a covariate's source is a path, rather than a name such as npgo or usgs:12178100."""
    if source.lower().endswith(TABLE_SUFFIXES):
        return not source.startswith("catalog:")
    return bool(re.search(r"[./\\]", source)) and not re.match(r"\w{2,}:", source)


def families() -> list[str]:
    names = (path.name.removesuffix(".schema.yaml") for path in sorted(SCHEMAS.glob("*.schema.yaml")))
    return [name for name in names if name not in ("config", "study")]


def load_study(path: Path) -> Study:
    document = read_yaml(path)
    values = document.values
    if not isinstance(values, dict):
        raise InputError(
            Place.of_file(path).problem_that(
                "must hold `key: value` lines, such as `family: spawner_recruit`."
            )
        )
    for key in [key for key, value in values.items() if value is None]:
        del values[key]  # as when every line under it is commented out
    study = Study(path, document)
    has_counts_alone = "in_season" in values and values.keys().isdisjoint({"fish", "adapter"})
    if values.setdefault("family", "returns" if has_counts_alone else "spawner_recruit") not in families():
        raise InputError(
            study.where("family").problem(
                f'family is "{values["family"]}". {suggest(values["family"], families())}'
            )
        )
    _apply_covariate_defaults(values)
    common, own = schema("study"), schema(study.family)
    rules = {
        **common,
        "properties": {
            **common["properties"],
            "sampler": schema("config")["properties"]["sampler"],
            **own["properties"],
        },
    }
    for keys, problem in list(violations(document, rules)):
        study.problems.append(problem)
        study.refused.add(str(keys[0]))
        if keys[0] == "covariates" and len(keys) > 1:
            values["covariates"].pop(keys[1], None)
        else:
            values.pop(keys[0], None)
    return study


def _apply_covariate_defaults(values: Json) -> None:
    defaults, covariates = values.get("covariate_defaults"), values.get("covariates")
    if isinstance(defaults, dict) and isinstance(covariates, dict):
        for name, entry in covariates.items():
            if isinstance(entry, dict):
                covariates[name] = {**defaults, **entry}
