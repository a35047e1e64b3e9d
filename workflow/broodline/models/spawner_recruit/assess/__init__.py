"""The assessment of a spawner-recruit study. Its answers are given in the order in which they are made."""

from dataclasses import dataclass

import pandas as pd

from broodline.assessment import comparison, effects, overview, slopes
from broodline.assessment.comparison import Ranking
from broodline.assessment.criticism import Criticism
from broodline.assessment.effects import Estimates
from broodline.assessment.record import Assessment
from broodline.models.spawner_recruit.assess import (
    basis,
    broods,
    checks,
    gaps,
    management,
    outlook,
    recovery,
    tradeoff,
)
from broodline.models.spawner_recruit.assess.management import Management
from broodline.models.spawner_recruit.assess.outlook import Outlook
from broodline.models.spawner_recruit.assess.tradeoff import TradeOffEvidence
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis


@dataclass
class StockEvidence:
    ranking: Ranking
    management: Management
    broods: pd.DataFrame
    outlook: Outlook
    criticism: Criticism
    effects: Estimates | None


@dataclass
class OverviewEvidence:
    tradeoff: TradeOffEvidence | None
    slopes: pd.DataFrame | None


def assess(assessment: Assessment, analysis: Analysis) -> StockEvidence:
    view = View.featured(analysis)
    basis.state_missing_data(assessment, view)
    basis.state_catch(assessment, analysis, view)
    found = StockEvidence(
        ranking=comparison.assess(assessment, analysis),
        management=management.assess(assessment, analysis, view, view.stock),
        broods=broods.brood_table(view),
        outlook=outlook.assess(assessment, analysis, view),
        criticism=checks.assess(assessment, analysis, view),
        effects=effects.assess(assessment, analysis) if analysis.covariates else None,
    )
    gaps.assess(assessment, analysis)
    recovery.assess(assessment, analysis)
    assessment.add_table("brood_table", found.broods)
    basis.state_models(assessment, analysis)
    return found


def assess_together(assessment: Assessment, analysis: Analysis) -> OverviewEvidence:
    trade_off = tradeoff.assess(assessment, analysis)
    overview.assess(assessment, analysis)
    recovery.assess_together(assessment, analysis)
    return OverviewEvidence(trade_off, slopes.assess_alone(assessment, analysis))
