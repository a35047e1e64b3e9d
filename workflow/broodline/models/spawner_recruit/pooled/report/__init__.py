"""The overview of a pooled study. Each population has a lone stock's report of its own."""

from broodline.assessment.evidence import load_evidence
from broodline.models.spawner_recruit.inputs.fishery import fished_together
from broodline.models.spawner_recruit.pooled.assess import PoolEvidence
from broodline.models.spawner_recruit.pooled.report import fishery, joint_risk, shared, slopes
from broodline.models.spawner_recruit.report import gaps, tradeoff
from broodline.outputs.analysis import Analysis
from broodline.report import checks, comparison, effects, overview
from broodline.report.page import Page


def present(page: Page, analysis: Analysis) -> None:
    found = load_evidence(analysis.folder, PoolEvidence)
    overview.present(page, analysis)
    tradeoff.present(page, analysis, found.tradeoff)
    joint_risk.present(page, found.joint_risk)
    shared.present(page, analysis, found.pooling)
    fishery.present(page, found.fishery)
    comparison.present(page, analysis, found.ranking)
    _effects(page, analysis, found)
    checks.present(page, analysis, found.criticism)
    if fished_together(analysis.study):
        page.key_figure = "tradeoff"


def _effects(page: Page, analysis: Analysis, found: PoolEvidence) -> None:
    if found.slopes:
        slopes.present(page, found.slopes)
    if found.effects:
        effects.present(page, analysis, found.effects, {}, "recruits" not in analysis.data["fish"])
        gaps.present(page, analysis)
    if found.slopes:
        slopes.sketch(page, found.slopes)
