"""A stock's hatchery, today and under its scenarios."""

import pandas as pd

from broodline.advice.standing import label_of, name_of
from broodline.assessment import hatchery, levers
from broodline.assessment.average import average_of
from broodline.assessment.record import Assessment
from broodline.models.spawner_recruit.forecasting.forecast import todays_hatchery
from broodline.models.spawner_recruit.forecasting.samples import scenarios_of
from broodline.models.spawner_recruit.forecasting.starting_point import StartingPoint
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis


def assess(assessment: Assessment, analysis: Analysis, view: View) -> pd.DataFrame | None:
    average, scenarios = average_of(analysis), scenarios_of(analysis.study)
    if not average.converged:
        return None
    levers.state(assessment, scenarios, int(view.stock.years[-1]))
    hatchery.describe(assessment, todays_hatchery(view.stock, view.draws))
    if not (changing := hatchery.changing(scenarios)):
        return None
    name = label_of(name_of(analysis.data["fish"]))
    samples = list(StartingPoint(analysis, assessment).samples(average.weights, hatchery.FUTURES))
    return hatchery.assess(assessment, analysis, {name: samples}, changing)
