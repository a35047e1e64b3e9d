"""A project's studies and its tables: listing them, starting one, and taking in a file."""

import re
import time
from pathlib import Path, PureWindowsPath

from broodline.api.project.study_file import StudyFile, YamlFile
from broodline.commands import init
from broodline.commands.describe import Draft
from broodline.commands.scaffold import STARTER, add_snakefile
from broodline.errors import InputError
from broodline.project import files
from broodline.project.settings import CONFIG, Settings
from broodline.project.study import TABLE_SUFFIXES
from broodline.project.text import listing, slug
from broodline.tables.files.limits import MOST_BYTES as MOST_BYTES

DATA, STUDIES = Path("data"), Path("config/studies")
PRIVATE = Path(".snakemake/app")  # what the pages must remember, and no result needs
LONGEST_NAME = 100  # bytes


class Taken(Exception):
    """Another file has that name. The upload is held until the user says what to do."""


def studies() -> dict[str, StudyFile]:
    """Those of the project in the working directory, by the names of their results."""
    listed = Settings.of_project().study_files() if CONFIG.is_file() else {}
    return {name: StudyFile(path) for name, path in listed.items()}


def file_name(given: str) -> str:
    """The name of an upload, without any folder and without what some system could not store."""
    path = PureWindowsPath(re.sub(r'[\x00-\x1f\x7f<>:"|?*{}]', "_", given))
    if path.suffix.lower() not in TABLE_SUFFIXES:
        raise InputError(
            f'"{path.name}" is not a table. Choose a file that ends in {listing(TABLE_SUFFIXES, 12)}.'
        )
    stem = path.stem.encode()[:LONGEST_NAME].decode(errors="ignore").strip(". ") or "table"
    if re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)", stem):  # Windows keeps these for devices
        stem = f"_{stem}"
    return stem + path.suffix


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
        (old := _unused(DATA / "replaced" / f"{time.strftime('%Y-%m-%d')} {path.name}")).parent.mkdir(
            exist_ok=True
        )
        path.replace(old)
    if choice in ("replace", "both"):
        files.write(path := _unused(path), held.read_bytes())
    held.unlink()
    return path if choice in ("replace", "both") else None


def start_study(table: Path) -> str:
    """A new study of this table. It names no family, so that the family follows any correction."""
    return _add(table.stem, Draft([table], {"fish": table.as_posix()}).text(names_family=False))


def start_example() -> str:
    for name, content in init.example_tables().items():
        if Path(name).exists() and Path(name).read_bytes() != content:
            raise InputError(f"{name} exists already, and nothing was changed. Move it, and try again.")
        files.write(Path(name), content)
    return _add("example_stock", (STARTER / "my_stock.yaml").read_text("utf-8"))


def _add(stem: str, text: str) -> str:
    """The first study has the name that `broodline init` gives it."""
    taken = studies()
    path = _unused(STUDIES / f"{slug(stem) if taken else 'my_stock'}.yaml", set(taken))
    files.write(path, text)
    if not CONFIG.is_file():
        files.write(CONFIG, (STARTER / "config.yaml").read_bytes())
    with YamlFile(CONFIG).editing() as config:
        listed = config.get("studies") if taken else []
        config["studies"] = listed if isinstance(listed, list) else [listed]
        config["studies"].append(path.stem)
    add_snakefile(Path())
    return path.stem


def _unused(path: Path, stems: frozenset[str] | set[str] = frozenset()) -> Path:
    choices = (path.with_stem(f"{path.stem}_{k}") if k > 1 else path for k in range(1, 10**6))
    return next(one for one in choices if not one.exists() and one.stem not in stems)
