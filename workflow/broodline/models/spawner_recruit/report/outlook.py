"""The sections that look ahead."""

from broodline.models.spawner_recruit.assess.outlook import Outlook
from broodline.models.spawner_recruit.report import forecasts, rules, skill
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis
from broodline.report import hatchery, next_year, viability
from broodline.report.page import Page


def present(page: Page, analysis: Analysis, view: View, found: Outlook) -> None:
    if found.next_year:
        next_year.present(page, found.next_year)
    forecasts.present(page, analysis, view, found.forecasts)
    if found.rules:
        rules.present(page, found.rules)
    if found.hatchery is not None:
        hatchery.present(page, found.hatchery)
    if found.viability:
        viability.present(page, found.viability)
    if found.hindcasts:
        skill.present(page, analysis, found.hindcasts)
