"""All that looks ahead for one stock: forecasts, harvest rules, viability, and how forecasts have done."""

from dataclasses import dataclass

import pandas as pd

from broodline.assessment.next_year import NextYearEvidence
from broodline.assessment.record import Assessment
from broodline.assessment.viability import ViabilityEvidence
from broodline.models.spawner_recruit.assess import forecasts, hatchery, next_year, rules, skill, viability
from broodline.models.spawner_recruit.assess.forecasts import Forecasts
from broodline.models.spawner_recruit.assess.rules import RulesTried
from broodline.models.spawner_recruit.assess.skill import Hindcasts
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis


@dataclass
class Outlook:
    """A part is None where the study does not ask for it, or its data or fits do not allow it."""

    next_year: NextYearEvidence | None
    forecasts: Forecasts | None
    rules: RulesTried | None
    hatchery: pd.DataFrame | None
    viability: ViabilityEvidence | None
    hindcasts: Hindcasts | None


def assess(assessment: Assessment, analysis: Analysis, view: View) -> Outlook:
    made = next_year.next_year_of(analysis, view)
    return Outlook(
        next_year.assess(assessment, analysis, made) if made else None,
        forecasts.assess(assessment, analysis, view.stock, made.forecast_rows() if made else None),
        rules.assess(assessment, analysis),
        hatchery.assess(assessment, analysis, view),
        viability.assess(assessment, analysis, view),
        skill.assess(assessment, analysis, view.stock, made.hindcasts if made else None),
    )
