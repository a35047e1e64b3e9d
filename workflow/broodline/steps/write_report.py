"""Write report.html."""

from broodline.project.layout import Folder
from broodline.report.html import write_report


def run(page: str) -> None:
    write_report(Folder.holding(page))
