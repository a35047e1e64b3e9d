"""Save each figure of a report as PDF. It is drawn again from its assessment."""

from pathlib import Path

from broodline.project import files
from broodline.project.layout import Folder
from broodline.steps import present_season
from broodline.steps.present import present


def run(output: str) -> None:
    folder = Folder.holding(output)
    present(folder, pdf_on_request=True)
    if folder.season_page.is_file():
        present_season.present(folder, pdf_on_request=True)
    files.write(Path(output), "".join(f"{path.name}\n" for path in sorted(folder.figures.glob("*.pdf"))))
