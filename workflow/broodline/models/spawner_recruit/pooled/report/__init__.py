"""The overview of a pooled study. Each population has a lone stock's report of its own."""

from broodline.assessment.evidence import load_evidence
from broodline.models.spawner_recruit.inputs.fishery import fished_together
from broodline.models.spawner_recruit.pooled.assess import PoolEvidence
from broodline.models.spawner_recruit.pooled.report import fishery, joint_risk, shared
from broodline.models.spawner_recruit.report import tradeoff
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
    if found.effects:
        effects.present(page, analysis, found.effects, {})
    checks.present(page, analysis, found.criticism)
    page.key_figure = "tradeoff" if fished_together(analysis.study) else "year_effect"
