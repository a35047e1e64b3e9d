"""The assessment of populations that were fitted together. Each also has a lone stock's of its own."""

from dataclasses import dataclass

import pandas as pd

from broodline.assessment import comparison, effects, overview
from broodline.assessment.comparison import Ranking
from broodline.assessment.criticism import Criticism
from broodline.assessment.effects import Estimates
from broodline.assessment.record import Assessment
from broodline.models.spawner_recruit.assess import basis, recovery, tradeoff
from broodline.models.spawner_recruit.assess.tradeoff import TradeOffEvidence
from broodline.models.spawner_recruit.pooled.assess import checks, fishery, joint_risk, shared
from broodline.models.spawner_recruit.pooled.assess.fishery import FisheryHistory
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.outputs.analysis import Analysis


@dataclass
class PoolEvidence:
    tradeoff: TradeOffEvidence | None
    joint_risk: pd.DataFrame | None
    effects: Estimates | None
    pooling: pd.DataFrame
    fishery: FisheryHistory | None
    ranking: Ranking
    criticism: Criticism


def assess(assessment: Assessment, analysis: Analysis) -> PoolEvidence:
    pool = Pool.of(analysis.definition(analysis.verdict["featured"])["populations"])
    trade_off = tradeoff.assess(assessment, analysis)
    overview.assess(assessment, analysis)
    risks = joint_risk.assess(assessment, analysis)
    recovery.assess_together(assessment, analysis)
    estimates = effects.assess(assessment, analysis) if analysis.covariates else None
    basis.state_models(assessment, analysis)
    shared.assess_year_effect(assessment, analysis, pool)
    assessment.add_table("pooling", pooling := shared.pooling_table(analysis, pool))
    history = fishery.assess(assessment, analysis, pool)
    ranking = comparison.assess(assessment, analysis)
    criticism = checks.assess(assessment, analysis, pool)
    return PoolEvidence(trade_off, risks, estimates, pooling, history, ranking, criticism)
