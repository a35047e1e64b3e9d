"""Write results.xlsx, for a study and for each of its populations."""

from pathlib import Path

from broodline.outputs.results import Results
from broodline.project.layout import Folder
from broodline.report import excel


def run(output: str) -> None:
    results = Results(Folder(Path(output).parent))
    for name in results.populations:
        excel.write(results.folder.population(name))
    excel.write(results.folder)
