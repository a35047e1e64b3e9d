"""The report of a spawner-recruit study."""

from broodline.assessment.evidence import load_evidence
from broodline.models.spawner_recruit.assess import OverviewEvidence, StockEvidence
from broodline.models.spawner_recruit.report import (
    broods,
    covariates,
    dynamics,
    management,
    outlook,
    tradeoff,
)
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis
from broodline.report import brevity, checks, comparison, overview, slopes
from broodline.report.page import Page

BROODS = "The brood table: medians, so ages need not add up to recruits. Blank ages are still at sea."
POOLED_PRIORS = "This population's priors come from the others, with which it was fitted: see the overview."


def present(page: Page, analysis: Analysis) -> None:
    found, view = load_evidence(analysis.folder, StockEvidence), View.featured(analysis)
    page.is_brief = brevity.is_brief(analysis)
    dynamics.present(page, analysis, view)
    comparison.present(page, analysis, found.ranking)
    if found.effects:
        covariates.present(page, analysis, view, found.effects)
    management.present(page, analysis, view, found.management)
    broods.present(page, found.broods, BROODS)
    outlook.present(page, analysis, view, found.outlook)
    checks.present(page, analysis, found.criticism, POOLED_PRIORS if "pooled_as" in view.definition else "")


def present_together(page: Page, analysis: Analysis) -> None:
    found = load_evidence(analysis.folder, OverviewEvidence)
    overview.present(page, analysis)
    if found.slopes is not None:
        page.section("Covariates", answers=["conditions"])
        slopes.present(page, found.slopes, pooled=False)
    tradeoff.present(page, analysis, found.tradeoff)
