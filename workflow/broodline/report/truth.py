"""For a simulated study: true values beside their estimates."""

from broodline.outputs.analysis import Analysis
from broodline.report.checks import explained
from broodline.report.page import Page
from broodline.words import names


def present(page: Page, analysis: Analysis) -> None:
    if "truth" not in page.assessment.tables:
        return
    table, shown = page.assessment.tables["truth"], names.model(analysis.verdict["featured"])
    page.section("Truth and estimate")
    caption = f"The values that the data were simulated from, and the estimates and 95% intervals of {shown}."
    page.table(explained(table.rename(columns=str.capitalize)), caption, "truth", list(~table["covered"]))
