"""A project's studies and its tables: listing them, starting one, and taking in a file."""

import contextlib
import re
import time
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from broodline.api.project.study_file import StudyFile, YamlFile, quoted
from broodline.api.project.table import editing, memory
from broodline.api.project.table.memory import PRIVATE as PRIVATE
from broodline.commands import init
from broodline.commands.describe import NO_PDF
from broodline.commands.scaffold import STARTER, add_snakefile
from broodline.errors import InputError, as_yaml
from broodline.project import files, open_files
from broodline.project.layout import RESULTS
from broodline.project.settings import CONFIG, Settings
from broodline.project.study import TABLE_SUFFIXES
from broodline.project.text import DEVICES, listing
from broodline.tables.files.limits import MOST_BYTES as MOST_BYTES

DATA, STUDIES = Path("data"), Path("config/studies")
LONGEST_NAME = 100  # bytes
NEW_STUDY = f"""\
# Paths are relative to the project folder.
title: {{title}}
{NO_PDF}
# How the table is read, this year and next. `broodline check` shows what comes of it.
fish: {{fish}}
"""


class Taken(Exception):
    """Another file has that name. The upload is held until the user says what to do."""


def studies() -> dict[str, StudyFile]:
    """Those of the project in the working directory, by the names of their results."""
    paths = Settings.of_project().study_files() if CONFIG.is_file() else {}
    return {name: StudyFile(path) for name, path in paths.items()}


def file_name(given: str) -> str:
    """The name of an upload, without any folder and without what some system could not store."""
    path = PureWindowsPath(re.sub(r'[\x00-\x1f\x7f<>:"|?*{}]', "_", given))
    if path.suffix.lower() not in TABLE_SUFFIXES:
        raise InputError(
            f'"{path.name}" is not a table. Choose a file that ends in {listing(TABLE_SUFFIXES, 20)}.'
        )
    stem = path.stem.encode()[:LONGEST_NAME].decode(errors="ignore").strip(". ") or "table"
    if re.match(DEVICES, stem):
        stem = f"_{stem}"
    return stem + path.suffix


def in_words(error: Exception) -> str:
    """Why something could not be done, which may be that a file is open in Excel."""
    return open_files.explanation(error) or str(error)


def store(name: str, content: bytes) -> Path:
    """Save an upload under data/, or hold it and raise Taken."""
    if len(content) > MOST_BYTES:
        raise InputError(f"{name} is over the limit of {MOST_BYTES // 10**6} MB for a table.")
    path = DATA / file_name(name)
    if not path.exists():
        files.write(path, content)
    elif not path.is_file() or path.read_bytes() != content:
        files.write(PRIVATE / "held" / path.name, content)
        raise Taken(path.name)
    return path


def settle(name: str, choice: str) -> Path | None:
    """Let a held upload `replace` its namesake, which moves to data/replaced/, or keep `both`, or drop it."""
    held, path = PRIVATE / "held" / file_name(name), DATA / file_name(name)
    if not held.is_file():
        raise InputError(f"{held.name} is no longer waiting. Choose the file again.")
    if choice == "replace" and path.exists():
        (old := unused(DATA / "replaced" / f"{time.strftime('%Y-%m-%d')} {path.name}")).parent.mkdir(
            exist_ok=True
        )
        files.replace(path, old)
    if choice in ("replace", "both"):
        files.write(path := unused(path), held.read_bytes())
    held.unlink()
    return path if choice in ("replace", "both") else None


def store_apart(name: str, content: bytes) -> Path:
    """Save an upload beside any other file of its name. One that is there already is not saved twice."""
    try:
        return store(name, content)
    except Taken as taken:
        path = DATA / str(taken)
    copies = (x for x in DATA.iterdir() if re.fullmatch(rf"{re.escape(path.stem)}_\d+", x.stem))
    same = next(
        (x for x in copies if x.suffix == path.suffix and x.is_file() and x.read_bytes() == content), None
    )
    kept = settle(path.name, "cancel" if same else "both")
    return same or kept or path


def readers_of(table: Path) -> dict[str, StudyFile]:
    """The studies that read this file."""
    found = {}
    for name, file in studies().items():
        with contextlib.suppress(InputError):
            if table in (*file.load().own_files(), *file.load().own_counts()):
                found[name] = file
    return found


def start_study(tables: list[Path]) -> str:
    """A new study of these tables. It names no family, so that the family follows any correction."""
    names = list(dict.fromkeys(table.as_posix() for table in tables))
    text = NEW_STUDY.format(
        title=as_yaml(tables[0].stem), fish=as_yaml(names if len(names) > 1 else names[0])
    )
    return _add(tables[0].stem, text)


def start_example() -> str:
    for name, content in init.example_tables().items():
        if Path(name).exists() and Path(name).read_bytes() != content:
            raise InputError(f"{name} exists already, and nothing was changed. Move it, and try again.")
        files.write(Path(name), content)
    return _add("example_stock", (STARTER / "my_stock.yaml").read_text("utf-8"))


def _add(stem: str, text: str) -> str:
    """The first study has the name that `broodline init` gives it. An untouched twin is reopened instead."""
    taken = studies()
    for name, file in taken.items():
        if memory.load(file).begun == [text, file.text]:
            return name
    file = StudyFile(unused_study(stem if taken else "my_stock"))
    files.write(file.path, text)
    set_listed([*listed(), file.path.stem])
    add_snakefile(Path())
    memory.save(file, memory.Memory(may_guess_age=True))
    if "simulated" not in file.values:
        editing.write_reading(file)
    memory.save(file, replace(memory.load(file), begun=[text, file.text]))
    return file.path.stem


def unused_study(name: str, but_for: str = "") -> Path:
    """A file for a study of about this name, which no study and no results have `but_for` one."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9+-]+", "_", letters).strip("_+-")[:60] or "study"
    if stem.casefold() == but_for.casefold():
        return STUDIES / f"{but_for}.yaml"
    taken = [*studies(), *(x.name for x in RESULTS.glob("*")), *(x.stem for x in STUDIES.glob("*"))]
    return unused(
        STUDIES / f"{stem}_study.yaml" if re.match(DEVICES, stem) else STUDIES / f"{stem}.yaml", taken
    )


def listed() -> list[str]:
    """The entries of `studies` in the project's configuration."""
    return Settings.of_project().studies if CONFIG.is_file() else []


def set_listed(entries: list[str]) -> None:
    if not CONFIG.is_file():
        files.write(CONFIG, (STARTER / "config.yaml").read_bytes())
    with YamlFile(CONFIG).editing() as config:
        if not isinstance(config.get("studies"), list):
            config["studies"] = []
        config["studies"].clear()
        config["studies"].extend(quoted(entries))


def unused(path: Path, stems: Iterable[str] = ()) -> Path:
    """With a number added if need be. Some file systems ignore case."""
    taken = {stem.casefold() for stem in stems}
    choices = (path.with_stem(f"{path.stem}_{k}") if k > 1 else path for k in range(1, 10**6))
    return next(one for one in choices if not one.exists() and one.stem.casefold() not in taken)
