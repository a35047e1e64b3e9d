"""Write the calibration report from its batches."""

import pandas as pd

from broodline.assessment.record import Assessment
from broodline.calibration import report
from broodline.calibration.plan import FOLDER
from broodline.project import files
from broodline.report.html import write_report
from broodline.report.page import Page


def run(*batches: str) -> None:
    page = Page(FOLDER, Assessment("Calibration of the spawner-recruit analysis", simulated=True))
    contents = [files.read_json(batch) for batch in batches]
    for kind, section in (("sbc", report.calibration), ("power", report.power)):
        section(page, pd.DataFrame([row for content in contents for row in content.get(kind, [])]))
    page.save()
    write_report(FOLDER)
