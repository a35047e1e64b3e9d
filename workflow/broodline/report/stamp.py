"""What every document says of itself: its study, the date of its run, and whether it is out of date."""

import datetime
from dataclasses import dataclass, replace
from pathlib import Path

from broodline.assessment import saving
from broodline.errors import InputError
from broodline.project import files, wording
from broodline.project.layout import Folder
from broodline.project.outdated import has_changed, has_present_report, is_earlier

OUT_OF_DATE = "This is out of date: the study or its data have changed since it was run."


@dataclass(frozen=True)
class Stamp:
    study: str  # its name, which is that of its folder of results
    date: datetime.date
    is_out_of_date: bool = False

    @property
    def run(self) -> str:
        return f"Study {self.study}, run on {self.date.day} {self.date:%B %Y}."

    @property
    def line(self) -> str:
        return f"{self.run} {OUT_OF_DATE}" if self.is_out_of_date else self.run

    def file_name(self, name: str) -> str:
        """The name to download a file under: igushik_memo_2025-01-31.docx for memo.docx."""
        warning = "_out-of-date" if self.is_out_of_date else ""
        return f"{self.study}_{Path(name).stem}_{self.date}{warning}{Path(name).suffix}"


def of(folder: Folder) -> Stamp:
    """Of the results of a study, or of one of its populations."""
    try:
        is_out_of_date = is_earlier(folder, saving.load(folder).inputs) or has_changed(_study(folder))
    except (OSError, InputError):  # a later run removed the assessment, and did not finish
        is_out_of_date = True
    return replace(of_run(folder), is_out_of_date=is_out_of_date)


def of_run(folder: Folder) -> Stamp:
    """For a page that the run itself is writing, which need not check the study's files again."""
    date, checksum, _ = _kept(folder)
    is_kept = checksum == _checksum(folder) or not folder.assessment.is_file()
    return Stamp(
        _study(folder).root.name,
        date if date and is_kept else _written(_assessments(folder) or [folder.report]),
    )


def of_report(folder: Folder) -> Stamp:
    """Of the documents that were last written. After a run for tables alone, the results are newer."""
    date, checksum, worded = _kept(folder)
    if date:
        is_behind = checksum != _checksum(folder) or _is_reworded(folder, worded)
    else:
        is_behind = not has_present_report(folder)
    if is_behind:
        return Stamp(_study(folder).root.name, date or _written([folder.report]), is_out_of_date=True)
    return of(folder)


def keep_date(folder: Folder) -> None:
    """Write down the date of the assessment, because copying a project changes the dates of its files."""
    kept = {"date": str(of_run(folder).date), "of": _checksum(folder), "wording": wording.saved(folder)}
    files.update(_record(folder), files.to_json(kept))


def _is_reworded(folder: Folder, worded: dict[str, str]) -> bool:
    try:
        return worded != wording.saved(folder)
    except (OSError, InputError):
        return True


def _kept(folder: Folder) -> tuple[datetime.date | None, str, dict[str, str]]:
    """The date that was written down, the checksum of its assessment, and the report's wording."""
    try:
        kept = files.read_json(_record(folder))
        return datetime.date.fromisoformat(kept["date"]), kept["of"], kept.get("wording", {})
    except (OSError, InputError, KeyError, TypeError, ValueError):  # earlier releases kept none
        return None, "", {}


def _written(paths: list[Path]) -> datetime.date:
    times = [path.stat().st_mtime for path in paths if path.is_file()]
    return datetime.date.fromtimestamp(max(times)) if times else datetime.date.today()


def _study(folder: Folder) -> Folder:
    return folder.study if folder.is_population else folder


def _record(folder: Folder) -> Path:
    return folder.assessment.with_name("date.json")


def _assessments(folder: Folder) -> list[Path]:
    return [path for path in (folder.assessment, folder.season) if path.is_file()]


def _checksum(folder: Folder) -> str:
    return files.checksum(b"".join(path.read_bytes() for path in _assessments(folder)))
