"""broodline check"""

import contextlib
import io
import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from broodline.errors import InputError, Problem, as_yaml, suggest
from broodline.notes import Note, distinct
from broodline.pipeline import limits
from broodline.pipeline.checking import Checked, check_study
from broodline.pipeline.retrieval import paths_of, simulated_copies
from broodline.project import files
from broodline.project.layout import WORKFLOW
from broodline.project.settings import Settings, find_study
from broodline.project.study import Study, load_study
from broodline.project.text import count, listing
from broodline.sources.needs import sources_of
from broodline.sources.store import Store
from broodline.sources.unavailable import NotDownloaded, Unavailable
from broodline.tables.column_uses import in_lines
from broodline.tables.export import to_csv
from broodline.tables.stock.assumptions import advice


def examine(study: str) -> tuple[Checked, list[Note]]:
    """Check a study as far as can be done without downloading its covariates; and notes on the rest."""
    loaded = load_study(find_study(study))
    with contextlib.chdir(_project_of(loaded)), tempfile.TemporaryDirectory() as scratch:
        settings, notes = Settings.of_project(), []
        loaded.problems += limits.excesses(loaded, settings)
        store, copies, missing = Store(settings), simulated_copies(loaded, Path(scratch)), {}
        for source in (source for source in sources_of(loaded) if not source.simulated):
            if source.name in loaded.catalogued():
                try:
                    copies[source.name] = store.obtain(source)
                except Unavailable as reason:
                    missing[source] = reason
            elif copy := next(store.copies(source, []), None):
                copies[source.name] = copy
            else:
                notes.append(
                    Note(
                        "not retrieved",
                        f"{source.name} has not been retrieved yet, so its values were not checked.",
                    )
                )
        if missing:
            raise NotDownloaded(missing, settings)
        return check_study(loaded, paths_of(copies)), notes


def notes_of(checked: Checked, first: list[Note]) -> list[Note]:
    fitted = any(unit.models for unit in checked.units.values())
    notes = [*first, *checked.notes]
    if fitted:
        notes += advice(checked.data)
    notes += _under_names({name: unit.notes for name, unit in checked.units.items()})
    notes += _under_names(
        {name: x.notes for unit in checked.units.values() for name, x in unit.pooled.items()}
    )
    return distinct(notes)


def _under_names(by_population: dict[str, list[Note]]) -> list[Note]:
    """Each population's notes under its name, with those that several share given once."""
    shared: dict[str, dict[str, Note]] = {}
    for population, notes in by_population.items():
        for note in notes:
            shared.setdefault(note.text, {})[population] = note
    found = []
    for text, own in shared.items():
        note = next(iter(own.values()))
        found.append(replace(note, text=f"{listing(own)}: {text}") if any(own) else note)
    return found


def main(study: str, table: str | None = None, as_json: bool = False, tidy: Path | None = None) -> None:
    if as_json:
        _print_records(study, tidy)
    else:
        _print_table(study, table, tidy)


def _examined(study: str, tidy: Path | None) -> tuple[Checked, list[Note]]:
    checked, notes = examine(study)
    if tidy:
        loaded = load_study(find_study(study))
        inputs = [
            loaded.path,
            *(_project_of(loaded) / path for path in (*loaded.own_files(), *loaded.own_counts())),
        ]
        if tidy.exists() and any(path.exists() and tidy.samefile(path) for path in inputs):
            raise InputError(f"{tidy} is one of the study's own files, and was left as it is. Name another.")
        files.write(tidy, to_csv(checked.data.get("fish", next(iter(checked.data.values()))), digits=15))
    return checked, notes


def _print_records(study: str, tidy: Path | None) -> None:
    """Problems that block the study or, if there are none, its cautions and notes."""
    try:
        checked, notes = _examined(study, tidy)
    except (InputError, OSError) as error:
        problems = error.records if isinstance(error, InputError) else [Problem(str(error))]
        print(json.dumps([_record(problem) for problem in problems], indent=2))
        raise
    print(json.dumps([_record(note) for note in (*checked.cautions, *notes_of(checked, notes))], indent=2))


def _record(found: Problem | Note) -> dict[str, object]:
    return {
        "blocking": isinstance(found, Problem),
        "file": found.file or None,
        "rows": list(found.rows),
        "columns": list(found.columns),
        "key": found.key or None,
        "text": found.text,
        "answers": [{"label": answer.in_words, "keys": answer.keys} for answer in found.answers],
    }


def _print_table(study: str, table: str | None, tidy: Path | None) -> None:
    checked, notes = _examined(study, tidy)
    name = table or next(iter(checked.data))
    if name not in checked.data:
        raise InputError(f'This study has no table "{name}". {suggest(name, checked.data)}')
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    print(to_csv(checked.data[name], digits=15), end="")
    models = sum(len(unit.models) for unit in checked.units.values())
    print(
        *in_lines(checked.uses),
        *(f"Caution: {caution.text}" for caution in checked.cautions),
        *(f"Note: {note.text}" for note in notes_of(checked, notes)),
        *_unwritten(checked.reading),
        f"Ready to fit {count(models, 'model')}." if models else "Ready to report. Nothing needs fitting.",
        sep="\n",
        file=sys.stderr,
    )


def _unwritten(reading: files.Json) -> list[str]:
    """A table whose columns all have our own names needs nothing written down."""
    if reading.keys() <= {"shape", "age_values"}:
        return []
    lines = [f"  {key}: {as_yaml(value)}" for key, value in reading.items()]
    return ["To have next year's table read the same way, put these lines in the study file:", *lines]


def _project_of(study: Study) -> Path:
    """The folder that a study's paths start from, so that it can be checked from anywhere."""
    folder = study.path.resolve().parent
    if folder.parts[-2:] == ("config", "studies") and folder.parents[1] != WORKFLOW:
        return folder.parents[1]
    tables = [path for paths in study.table_files().values() for path in paths]
    return next((base for base in (Path(), folder) if all((base / path).exists() for path in tables)), Path())
