"""Write report.html, for a study and for any of its populations that have no jobs of their own."""

from pathlib import Path

from broodline.project import files
from broodline.project.layout import Folder
from broodline.report import stamp
from broodline.report.html import compile_templates, write_report

compile_templates()  # on import, so that the jobs of one fork server share the work


def run(output: str) -> None:
    write_report(folder := Folder(Path(output).parent))
    for name in files.read_json(folder.inputs).get("pages", []):
        write_report(folder.population(name))
    stamp.keep_date(folder)
