"""Write report.html."""

from pathlib import Path

from broodline.project.layout import Folder
from broodline.report.html import write_report


def run(output: str) -> None:
    write_report(Folder(Path(output).parent))
