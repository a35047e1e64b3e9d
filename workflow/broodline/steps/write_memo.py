"""Write memo.docx, for a study and for each of its populations."""

from pathlib import Path

from broodline.outputs.analysis import Analysis
from broodline.project.layout import Folder
from broodline.report import memo


def run(output: str) -> None:
    memo.write(Analysis(Folder(Path(output).parent)))
