"""Fitting from Python: write a project, then check and run it as the commands do."""

import dataclasses
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
import yaml

from broodline.api.result import Result, load
from broodline.commands.check import examine
from broodline.commands.scaffold import add_snakefile
from broodline.errors import InputError
from broodline.pipeline.outcome import failures_since
from broodline.project import files
from broodline.project.documents import schema
from broodline.project.layout import LAUNCH, RESULTS
from broodline.project.settings import CONFIG, Settings
from broodline.project.study import CATALOG, families, is_own_table
from broodline.project.text import slug

Table: TypeAlias = str | os.PathLike[str] | pd.DataFrame
MARK = "# Written by broodline.fit, which will write it again.\n"
SETTINGS = {field.name for field in dataclasses.fields(Settings)} - {"studies", "sampler"}


def fit(
    fish: Table | list[Table],
    folder: str | os.PathLike[str] = "broodline_project",
    *,
    name: str = "my_stock",
    cores: int | None = None,
    quiet: bool = False,
    **study_keys: Any,
) -> Result:
    """Fit a fish table, and return the result.

    Bad input raises InputError, in the words of `broodline check`.

    Args:
        fish: The table, as a path or a DataFrame, or a list of tables to join.
        folder: Where to write the project. `broodline run` can also run it, and a second call refits only
            what has changed.
        name: The name of the study, and so of its folder under results/.
        cores: How many to use. By default, all.
        quiet: Print no progress.
        **study_keys: Any keys of a study file or of config.yaml, such as `recruitment="ricker"`.
    """
    root, name = Path(folder), slug(name)
    study_file = root / "config" / "studies" / f"{name}.yaml"
    for path in (root / CONFIG, study_file):
        if path.is_file() and not path.read_bytes().startswith(MARK.encode()):
            raise InputError(
                f"{path} was not written by broodline.fit, so is left alone. Give another folder."
            )
    config = {key: study_keys.pop(key) for key in sorted(SETTINGS & set(study_keys))}
    if isinstance(config.get("mirrors"), list):
        config["mirrors"] = [str(Path(mirror).resolve()) for mirror in config["mirrors"]]
    for path, values in (
        (root / CONFIG, {"studies": [name], **config}),
        (study_file, _on_disk({"fish": fish, **study_keys}, root, name)),
    ):
        files.update(path, MARK + yaml.safe_dump(_plain(values), sort_keys=False, allow_unicode=True))
    add_snakefile(root)
    examine(str(study_file.resolve()))
    _run(root, name, cores, quiet)
    return load(root / RESULTS / name)


def _on_disk(study: files.Json, root: Path, name: str) -> files.Json:
    """The study with each DataFrame saved in the project, and each path made to work from there."""

    def placed(table: Any, label: str) -> Any:
        if isinstance(table, list):
            return [placed(part, f"{label}{k}") for k, part in enumerate(table, 1)]
        if isinstance(table, dict) and "file" in table:
            return {**table, "file": placed(table["file"], label)}
        if isinstance(table, pd.DataFrame):
            stored = Path("data", "from_python", name, f"{slug(label)}.csv")
            files.update(root / stored, table.to_csv(index=any(table.index.names), lineterminator="\n"))
            return stored.as_posix()
        is_path = isinstance(table, str | os.PathLike) and not str(table).startswith(CATALOG)
        return str(Path(table).absolute()) if is_path else table

    def covariate(entry: Any, label: str) -> Any:
        source = entry.get("source") if isinstance(entry, dict) else None
        if isinstance(source, dict):  # one for each population
            each = {key: covariate({"source": x}, f"{label}_{key}")["source"] for key, x in source.items()}
            return {**entry, "source": each}
        outside = source is None or (isinstance(source, str) and not is_own_table(source))
        return entry if outside else {**entry, "source": placed(source, f"covariate_{label}")}

    tables = {
        key
        for family in families()
        for key, rule in schema(family)["properties"].items()
        if rule.get("table")
    }
    study = {key: placed(value, key) if key in tables else value for key, value in study.items()}
    if isinstance(study.get("covariates"), dict):
        study["covariates"] = {key: covariate(entry, key) for key, entry in study["covariates"].items()}
    if "covariate_defaults" in study:
        study["covariate_defaults"] = covariate(study["covariate_defaults"], "defaults")
    return study


def _plain(value: Any) -> Any:
    """As YAML can hold it: tuples, arrays and NumPy's numbers become Python's own."""
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _run(root: Path, name: str, cores: int | None, quiet: bool) -> None:
    """In a process of its own: Snakemake changes folder, and cannot share a notebook's event loop."""
    started, lines = time.time(), []
    command = [
        sys.executable,
        "-P",
        str(LAUNCH),
        "--",
        "run",
        "--cores",
        str(cores or "all"),
    ]
    with subprocess.Popen(
        command,
        cwd=root,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PYTHONUTF8": "1"},
    ) as process:
        for line in process.stdout or []:
            lines.append(line)
            if not quiet:
                print(line, end="", file=sys.stderr, flush=True)
    if process.returncode:
        raise InputError(*failures_since(root / RESULTS / name, started) or ["".join(lines[-20:]).strip()])
