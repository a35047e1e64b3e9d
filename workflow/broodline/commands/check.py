"""broodline check"""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

from broodline.errors import InputError, suggest
from broodline.pipeline.checking import Checked, check_study
from broodline.pipeline.retrieval import paths_of, simulated_copies
from broodline.project.layout import WORKFLOW
from broodline.project.settings import Settings, find_study
from broodline.project.study import Study, load_study
from broodline.project.text import count, merged
from broodline.sources.needs import sources_of
from broodline.sources.store import Store, Unavailable, explain_missing
from broodline.tables.column_uses import in_lines
from broodline.tables.export import to_csv
from broodline.tables.stock.assumptions import advice


def examine(study: str) -> tuple[Checked, list[str]]:
    """Check a study as far as can be done without downloading its covariates; and notes on the rest."""
    loaded = load_study(find_study(study))
    with contextlib.chdir(_project_of(loaded)), tempfile.TemporaryDirectory() as scratch:
        settings, notes = Settings.of_project(), []
        store, copies, missing = Store(settings), simulated_copies(loaded, Path(scratch)), {}
        for source in (source for source in sources_of(loaded) if not source.simulated):
            if source.name in loaded.catalogued():
                try:
                    copies[source.name] = store.obtain(source)
                except Unavailable as reason:
                    missing[source] = str(reason)
            elif copy := next(store.copies(source, []), None):
                copies[source.name] = copy
            else:
                notes.append(f"{source.name} has not been retrieved yet, so its values were not checked.")
        if missing:
            raise InputError(explain_missing(missing, settings))
        return check_study(loaded, paths_of(copies)), notes


def notes_of(checked: Checked, first: list[str]) -> list[str]:
    fitted = any(unit.models for unit in checked.units.values())
    notes = [*first, *checked.notes, *advice(checked.data) * fitted]
    notes += merged({pop: unit.notes for pop, unit in checked.units.items()})
    notes += merged({pop: x.notes for unit in checked.units.values() for pop, x in unit.members.items()})
    return list(dict.fromkeys(notes))


def main(study: str, table: str | None = None) -> None:
    checked, notes = examine(study)
    name = table or next(iter(checked.data))
    if name not in checked.data:
        raise InputError(f'This study has no table "{name}". {suggest(name, checked.data)}')
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    print(to_csv(checked.data[name], digits=15), end="")
    models = sum(len(unit.models) for unit in checked.units.values())
    print(
        *in_lines(checked.uses),
        *(f"Caution: {caution}" for caution in checked.cautions),
        *(f"Note: {note}" for note in notes_of(checked, notes)),
        f"Ready to fit {count(models, 'model')}." if models else "Ready to report. Nothing needs fitting.",
        sep="\n",
        file=sys.stderr,
    )


def _project_of(study: Study) -> Path:
    """The folder that a study's paths start from, so that it can be checked from anywhere."""
    folder = study.path.resolve().parent
    if folder.parts[-2:] == ("config", "studies") and folder.parents[1] != WORKFLOW:
        return folder.parents[1]
    tables = [path for paths in study.table_files().values() for path in paths]
    return next((base for base in (Path(), folder) if all((base / path).exists() for path in tables)), Path())
