"""The workflow's configuration: config/config.yaml, with the command line on top."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from broodline.errors import InputError, suggest
from broodline.project.documents import Document, read_yaml, schema, violations
from broodline.project.files import Json
from broodline.project.layout import WORKFLOW
from broodline.project.text import slug

CONFIG = Path("config/config.yaml")
PROGRAM_CACHE = "BROODLINE_PROGRAM_CACHE"  # the default of `program_cache`, and how a job is told of it
STUDY_SUFFIXES = (".yaml", ".yml")


@dataclass(frozen=True)
class Settings:
    """The keys of config.schema.yaml, with their defaults."""

    studies: list[str] = field(default_factory=list)
    engine: str = "auto"
    program_cache: str | None = None
    seed: int = 1
    sampler: Json = field(default_factory=dict)
    folds: int = 0
    offline: bool = False
    mirrors: list[str] = field(default_factory=lambda: ["resources/mirror", "../shared/data"])
    usgs_url: str | None = None
    calibration: Json = field(default_factory=dict)
    download_url: str | None = None

    @classmethod
    def from_config(cls, config: Json) -> "Settings":
        values: Json = {key: _typed(value) for key, value in config.items()}
        for key in ("studies", "mirrors"):
            if key in config:  # names stay text, even "2024"
                given = config[key] if isinstance(config[key], list) else [config[key]]
                values[key] = [str(item) for item in given if item is not None]
        if type(config.get("program_cache")) in (str, int):  # and so does a folder's
            values["program_cache"] = str(config["program_cache"])
        problems = [problem for _, problem in violations(Document("config", values), schema("config"))]
        if problems:
            raise InputError(*problems)
        if mirror := os.environ.get("BROODLINE_MIRROR"):
            values["mirrors"] = [mirror, *values.get("mirrors", cls().mirrors)]
        values.setdefault("program_cache", os.environ.get(PROGRAM_CACHE))
        return cls(**values)

    @classmethod
    def of_project(cls) -> "Settings":
        return cls.from_config(read_yaml(config_file()).values or {})

    def study_files(self) -> dict[str, Path]:
        """Each study's file, by the name of its folder under results/."""
        found: dict[str, Path] = {}
        for entry in self.studies:
            path = find_study(entry)
            if found.setdefault(slug(path.stem), path) != path:
                raise InputError(f'config: two studies are called "{path.stem}". Rename one file.')
        return found


def _typed(value: object) -> object:
    """Numbers and flags from `--config`, which leaves nested values and "true" as text."""
    if isinstance(value, dict):
        return {key: _typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item) for item in value]
    if isinstance(value, str):
        for kind in (int, float):
            try:
                return kind(value)
            except ValueError:
                continue
        return {"true": True, "false": False}.get(value.lower(), value)
    return value


def config_file() -> Path:
    return CONFIG if CONFIG.is_file() else WORKFLOW / CONFIG


def known_studies() -> dict[str, Path]:
    """Study files by name: those that ship with the workflow, then the project's own."""
    folders = [WORKFLOW / "config" / "studies", Path("config/studies")]
    paths = (path for folder in folders for path in sorted(folder.glob("*")))
    return {path.stem: path for path in paths if path.suffix.lower() in STUDY_SUFFIXES}


def find_study(entry: str) -> Path:
    """The file for an entry of `studies`, which is a name or a path."""
    if entry.lower().endswith(STUDY_SUFFIXES):
        return Path(entry)
    known = known_studies()
    if entry not in known:
        raise InputError(f"config: there is no config/studies/{entry}.yaml. {suggest(entry, known)}")
    return known[entry]
