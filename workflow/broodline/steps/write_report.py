"""Write report.html."""

from pathlib import Path

from broodline.project.layout import Folder
from broodline.report import stamp
from broodline.report.html import write_report


def run(output: str) -> None:
    write_report(folder := Folder(Path(output).parent))
    stamp.keep_date(folder)
