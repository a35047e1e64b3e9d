"""Write results.xlsx, for a study and for each of its populations."""

from pathlib import Path

from broodline.outputs.analysis import Analysis
from broodline.project.layout import Folder
from broodline.report import excel


def run(output: str) -> None:
    analysis = Analysis(Folder(Path(output).parent))
    for name in analysis.populations:
        excel.write(analysis.folder.population(name))
    excel.write(analysis.folder, analysis.populations)
