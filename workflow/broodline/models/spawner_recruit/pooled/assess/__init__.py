"""The assessment of populations that were fitted together. Each also has a lone stock's of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from broodline.assessment import comparison, effects, overview
from broodline.assessment.comparison import Ranking
from broodline.assessment.criticism import Criticism
from broodline.assessment.effects import Estimates
from broodline.assessment.record import Assessment
from broodline.densities.priors import Prior
from broodline.models.spawner_recruit.assess import basis, gaps, recovery, tradeoff
from broodline.models.spawner_recruit.assess.tradeoff import TradeOffEvidence
from broodline.models.spawner_recruit.definition import Pooled
from broodline.models.spawner_recruit.pooled import data as of_ages
from broodline.models.spawner_recruit.pooled.assess import checks, fishery, joint_risk, shared, slopes
from broodline.models.spawner_recruit.pooled.assess.fishery import FisheryHistory
from broodline.models.spawner_recruit.pooled.assess.slopes import SlopesEvidence
from broodline.models.spawner_recruit.pooled.hierarchy import Members
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.models.spawner_recruit.pooled_pairs import data as of_pairs
from broodline.models.spawner_recruit.pooled_pairs.pool import PairsPool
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
    slopes: SlopesEvidence | None = None


def assess(assessment: Assessment, analysis: Analysis) -> PoolEvidence:
    pool, priors_of = _pool(analysis)
    trade_off = tradeoff.assess(assessment, analysis)
    overview.assess(assessment, analysis)
    risks = joint_risk.assess(assessment, analysis)
    recovery.assess_together(assessment, analysis)
    estimates = effects.assess(assessment, analysis) if analysis.covariates else None
    by_population = slopes.assess(assessment, analysis, pool) if estimates else None
    gaps.assess_pool(assessment, analysis)
    basis.state_models(assessment, analysis)
    shared.assess_year_effect(assessment, analysis, pool)
    assessment.add_table("pooling", pooling := shared.pooling_table(analysis, pool))
    history = fishery.assess(assessment, analysis, pool) if isinstance(pool, Pool) else None
    ranking = comparison.assess(assessment, analysis)
    criticism = checks.assess(assessment, analysis, pool, priors_of)
    return PoolEvidence(trade_off, risks, estimates, pooling, history, ranking, criticism, by_population)


def _pool(analysis: Analysis) -> tuple[Members, Callable[[Pooled], dict[str, Prior]]]:
    """Of ages or of pairs, with the way to find the priors of any of its models."""
    definition = analysis.definition(analysis.verdict["featured"])
    if "recruits" in analysis.data["fish"]:
        pairs = PairsPool.in_model(definition)
        return pairs, partial(of_pairs.priors_of, pool=pairs)
    pool = Pool.of(definition["populations"])
    return pool, partial(of_ages.priors_of, pool=pool)
