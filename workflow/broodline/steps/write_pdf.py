"""Save each figure of a report as PDF. The page is worked out again, and comes out the same."""

from pathlib import Path

from broodline.project import files
from broodline.project.layout import Folder
from broodline.steps import assess
from broodline.steps.present import present


def run(output: str) -> None:
    folder = Folder.holding(output)
    assess.run(str(folder.assessment))
    present(folder, pdf_on_request=True)
    files.write(Path(output), "".join(f"{path.name}\n" for path in sorted(folder.figures.glob("*.pdf"))))
