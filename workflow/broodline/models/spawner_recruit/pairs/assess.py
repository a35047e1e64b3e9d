"""The assessment of a study of spawner-recruit pairs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.decisions.forecast import NoForecast
from broodline.assessment import comparison, effects, forecast
from broodline.assessment.comparison import Ranking
from broodline.assessment.criticism import Criticism, assess_fit
from broodline.assessment.effects import Estimates
from broodline.assessment.predictive import Check, normal_checks
from broodline.assessment.record import Assessment
from broodline.densities.priors import Prior
from broodline.models.spawner_recruit.assess import basis, broods, checks, gaps, management, recovery
from broodline.models.spawner_recruit.assess.management import Management
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.pairs.data import priors_of
from broodline.models.spawner_recruit.pairs.series import Pairs
from broodline.models.spawner_recruit.pairs.view import PairsView
from broodline.outputs.analysis import Analysis


@dataclass
class PairsEvidence:
    ranking: Ranking
    management: Management
    broods: pd.DataFrame
    effects: Estimates | None
    criticism: Criticism


def assess(assessment: Assessment, analysis: Analysis) -> PairsEvidence:
    view = PairsView.featured(analysis)
    basis.state_missing_data(assessment, view)
    ranking = comparison.assess(assessment, analysis)
    managed = management.assess(assessment, analysis, view)
    assessment.add_table("brood_table", brood_table := broods.tabulate(view.broods, {}))
    forecast.decide(assessment, NoForecast("no_ages"))
    recovery.assess(assessment, analysis)
    estimates = effects.assess(assessment, analysis) if analysis.covariates else None
    gaps.assess(assessment, analysis)
    basis.state_models(assessment, analysis)
    return PairsEvidence(ranking, managed, brood_table, estimates, _criticise(assessment, analysis, view))


def _criticise(assessment: Assessment, analysis: Analysis, view: PairsView) -> Criticism:
    found = _discrepancies(view, np.random.default_rng(analysis.seed("checks")))
    if "pooled_as" in view.definition:
        return assess_fit(assessment, analysis, found)
    every = {name: _used_priors(analysis.definition(name), view.pairs) for name in analysis.models}
    return checks.criticise(assessment, analysis, view, found, priors_of(view.definition, view.pairs), every)


def _used_priors(definition: Definition, pairs: Pairs) -> dict[str, Prior]:
    priors = checks.curve_priors(definition, priors_of(definition, pairs))
    return {name: prior for name, prior in priors.items() if pairs.noisy or not name.startswith("spawners")}


def _discrepancies(view: PairsView, rng: np.random.Generator) -> list[Check]:
    pairs = view.pairs
    found = checks.recruitment_checks(view, rng, pairs.rows)
    if not pairs.noisy:
        return found
    errors = np.log(pairs.count / view.draws["S"]) / pairs.known_sd
    return normal_checks(checks.COUNTS, errors, rng, ["sum of squares"]) + found
