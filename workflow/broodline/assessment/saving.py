"""An assessment on disk.

work/assessment.json and the tables are the result, which every later release must open. work/evidence.json
holds what the report shows beyond them, in a family's own types, and only the same code ever reads it.
"""

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import cattrs
from cattrs.gen import make_dict_structure_fn, make_dict_unstructure_fn, override

from broodline.assessment.answers import Answer
from broodline.assessment.notes import Assumption, Caution, Harm, Reading
from broodline.assessment.record import Assessment
from broodline.errors import InputError
from broodline.project import files, wording
from broodline.project.layout import Folder
from broodline.project.outdated import is_older

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 2  # in format 1, a study's conclusions were part of work/page.json
DIGITS = {"reference_point_draws": 6}  # of the tables that need fewer than the usual ten

_records = cattrs.Converter()
_to_plain = make_dict_unstructure_fn(Assessment, _records, tables=override(unstruct_hook=list))
_from_plain = make_dict_structure_fn(Assessment, _records, tables=override(omit=True))


class SavedTables(Mapping[str, "pd.DataFrame"]):
    """Each is read when it is asked for."""

    def __init__(self, folder: Folder, names: list[str]) -> None:
        self.folder, self.names = folder, names

    def __getitem__(self, name: str) -> "pd.DataFrame":
        from broodline.tables.export import read_csv

        if name not in self.names:
            raise KeyError(name)
        return read_csv(self.folder.table(name))

    def __contains__(self, name: object) -> bool:
        return name in self.names

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


def save(folder: Folder, assessment: Assessment, awaits_update: bool = False) -> None:
    """If it `awaits_update` by daily counts, that step writes the summary."""
    if folder.inputs.is_file():
        assessment.inputs = files.checksum(folder.inputs.read_bytes())
    _write(folder, folder.assessment, assessment, [], not awaits_update)


def save_update(folder: Folder, assessment: Assessment, earlier: list[str]) -> None:
    """It has only the update's own tables. The `earlier` ones stay as they are."""
    _write(folder, folder.season, assessment, earlier, True)


def _write(folder: Folder, path: Path, assessment: Assessment, earlier: list[str], has_summary: bool) -> None:
    """The record is written last, so that it never names a table that is not there."""
    from broodline.assessment.answers import summary_table
    from broodline.tables.export import write_csv

    if assessment.answers and has_summary:
        assessment.add_table("summary", summary_table([*assessment.summary, *assessment.details]))
    for name, table in assessment.tables.items():
        write_csv(folder.table(name), table, DIGITS.get(name, 10))
    saved = _to_plain(assessment) | {"tables": [*earlier, *assessment.tables]}
    files.write(path, files.to_json({"format_version": FORMAT_VERSION, **saved}))


def load(folder: Folder, is_updated: bool = True) -> Assessment:
    """That of this release or of any earlier one. Unless it `is_updated`, it is as before the season."""
    if not folder.assessment.is_file() and "warnings" in (page := _page(folder)):
        return _from_format_1(folder, page)
    has_update = is_updated and folder.season.is_file() and not is_older(folder.season, folder.assessment)
    saved = files.read_json(path := folder.season if has_update else folder.assessment)
    with _reading(path):
        if saved["format_version"] > FORMAT_VERSION:
            raise InputError(
                f"{folder.root} was saved by a later Broodline. Upgrade, or run the study again."
            )
        assessment = _from_plain(saved, Assessment)
        assessment.tables = SavedTables(folder, saved["tables"])
    assessment.title = wording.saved(folder).get("title", assessment.title)
    assessment.notes = [  # earlier releases kept no meaning apart from the text
        replace(note, meaning=note.text)
        if isinstance(note, Assumption | Caution) and not note.meaning
        else note
        for note in assessment.notes
    ]
    return _with_readings(assessment)


def _with_readings(assessment: Assessment) -> Assessment:
    """Earlier releases saved notes on how a table was read as the mildest cautions."""
    assessment.notes = [
        Reading(note.topic, note.text) if isinstance(note, Caution) and note.harm >= Harm.NOTE else note
        for note in assessment.notes
    ]
    return assessment


def load_populations(folder: Folder, names: Iterable[str]) -> dict[str, Assessment]:
    return {name: load(folder.population(name)) for name in names}


def is_assessed(folder: Folder) -> bool:
    return folder.assessment.is_file() or "warnings" in _page(folder)


def _page(folder: Folder) -> files.Json:
    return files.read_json(folder.page) if folder.page.is_file() else {}


def _from_format_1(folder: Folder, page: files.Json) -> Assessment:
    """It kept the answers in words and figures, but not the decisions behind them."""
    answers: list[Any] = page.get("summary", [])
    assessment = Assessment(page["title"], page["simulated"], inputs=page.get("inputs", ""))
    assessment.intervals = page.get("intervals", assessment.intervals)
    assessment.agreement = page.get("agreement", "")
    assessment.answers = _records.structure(answers, list[Answer])
    for text in [*page["findings"], *page.get("further", [])][len(answers) :]:
        assessment.add_finding(text)
    for text, brief in page.get("assumed", {}).items():
        assessment.assume(text, brief)
    for text in page["warnings"]:
        assessment.warn(text, page.get("harms", {}).get(text, Harm.USUAL), topic=text)
    assessment.tables = SavedTables(folder, sorted(path.stem for path in folder.root.glob("tables/*.csv")))
    return assessment


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (cattrs.BaseValidationError, KeyError, TypeError) as error:
        raise InputError(f"{path} is damaged. Run the study again to make it anew.") from error
