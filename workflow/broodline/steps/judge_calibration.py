"""Write the calibration report from its batches."""

import pandas as pd

from broodline.assessment import saving
from broodline.assessment.record import Assessment
from broodline.calibration import assess, report
from broodline.calibration.plan import FOLDER
from broodline.project import files
from broodline.report.html import write_report
from broodline.report.page import Page


def run(*paths: str) -> None:
    *batches, _ = paths  # the last is the report
    contents = [files.read_json(batch) for batch in batches]
    fits, claims = (
        pd.DataFrame([row for content in contents for row in content.get(kind, [])])
        for kind in ("sbc", "power")
    )
    assessment = Assessment("Calibration of the spawner-recruit analysis", simulated=True)
    coverage, power = assess.coverage(assessment, fits), assess.power(assessment, claims)
    saving.save(FOLDER, assessment)

    page = Page(FOLDER, assessment)
    report.coverage(page, coverage)
    report.power(page, power)
    page.save()
    write_report(FOLDER)
