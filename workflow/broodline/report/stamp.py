"""What every document says of itself: its study, the date of its run, and whether it is out of date."""

import contextlib
import datetime
from dataclasses import dataclass
from pathlib import Path

from broodline.assessment import saving
from broodline.errors import InputError
from broodline.project import files
from broodline.project.layout import Folder
from broodline.project.outdated import has_changed, is_earlier

OUT_OF_DATE = "This is out of date: the study or its data have changed since it was run."


@dataclass(frozen=True)
class Stamp:
    study: str  # its name, which is that of its folder of results
    date: datetime.date
    is_out_of_date: bool = False

    @property
    def line(self) -> str:
        run = f"Study {self.study}, run on {self.date.day} {self.date:%B %Y}."
        return f"{run} {OUT_OF_DATE}" if self.is_out_of_date else run

    def file_name(self, name: str) -> str:
        """The name to download a file under: igushik_memo_2025-01-31.docx for memo.docx."""
        warning = "_out-of-date" if self.is_out_of_date else ""
        return f"{self.study}_{Path(name).stem}_{self.date}{warning}{Path(name).suffix}"


def of(folder: Folder) -> Stamp:
    """Of the results of a study, or of one of its populations."""
    study = folder.study if folder.is_population else folder
    try:
        is_out_of_date = is_earlier(folder, saving.load(folder).inputs) or has_changed(study)
    except (OSError, InputError):  # a later run removed the assessment, and did not finish
        is_out_of_date = True
    return Stamp(study.root.name, _date(folder), is_out_of_date)


def keep_date(folder: Folder) -> None:
    """Write down the date of the assessment, because copying a project changes the dates of its files."""
    files.update(_record(folder), files.to_json({"date": str(_date(folder)), "of": _checksum(folder)}))


def _date(folder: Folder) -> datetime.date:
    with contextlib.suppress(OSError, InputError, KeyError, TypeError, ValueError):
        kept = files.read_json(_record(folder))
        if not folder.assessment.is_file() or kept["of"] == _checksum(folder):
            return datetime.date.fromisoformat(kept["date"])
    written = [path.stat().st_mtime for path in _assessments(folder) or [folder.report] if path.is_file()]
    return datetime.date.fromtimestamp(max(written)) if written else datetime.date.today()


def _record(folder: Folder) -> Path:
    return folder.assessment.with_name("date.json")


def _assessments(folder: Folder) -> list[Path]:
    return [path for path in (folder.assessment, folder.season) if path.is_file()]


def _checksum(folder: Folder) -> str:
    return files.checksum(b"".join(path.read_bytes() for path in _assessments(folder)))
