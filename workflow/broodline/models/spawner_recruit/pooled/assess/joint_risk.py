"""What happens to the populations together, when their futures share the year effect."""

import numpy as np
import pandas as pd

from broodline.advice.decisions.risk import JointRisk
from broodline.advice.joint_risk import choose, joint_risk
from broodline.assessment import viability
from broodline.assessment.answers import Answer
from broodline.assessment.average import average_of
from broodline.assessment.record import Assessment
from broodline.assessment.support import Support
from broodline.futures.extinction import Criteria, lost_by_step
from broodline.futures.scenarios import BASELINE, Scenario, closure_in, with_closure
from broodline.futures.sharing import Share, share_out
from broodline.models.spawner_recruit.forecasting.forecast import has_hatchery
from broodline.models.spawner_recruit.forecasting.samples import scenarios_of
from broodline.models.spawner_recruit.forecasting.starting_point import StartingPoint
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent

FUTURES = 4000


def assess(assessment: Assessment, analysis: Analysis) -> pd.DataFrame | None:
    """Gives the rows of joint_risk.csv that the data can bear, where the study asks for viability."""
    average = average_of(analysis)
    if "viability" not in analysis.study or not average.converged:
        return None
    criteria, scenarios = viability.criteria_of(analysis), scenarios_of(analysis.study)
    pool = Pool.of(analysis.definition(average.models[0])["populations"])
    if any_hatchery := any(map(has_hatchery, pool.stocks)):
        scenarios = with_closure(scenarios)
    lost = {
        share.model: _lost(analysis, share, list(scenarios.values()), criteria)
        for share in share_out(average.weights, FUTURES)
    }
    parts = {
        name: joint_risk({model: x[k] for model, x in lost.items()}, average)
        for k, name in enumerate(scenarios)
    }
    for name, part in parts.items():
        part.insert(0, "scenario", name)
    table, bearings = pd.concat(parts.values()), Support(analysis).of_each(scenarios)
    is_outside = table["scenario"].isin([name for name, bearing in bearings.items() if bearing.outside])
    assessment.add_table("joint_risk", table.assign(outside_data=is_outside))
    closure = closure_in(scenarios) if any_hatchery else None
    assessment.risk = risk = choose(parts[BASELINE], criteria.years, parts[closure] if closure else None)
    assessment.answer(_answer(risk))
    viability.state(assessment, analysis, any_hatchery)
    return table[~is_outside]


def _answer(risk: JointRisk) -> Answer:
    text = (
        "This is the chance that at least one population becomes quasi-extinct. For at least"
        f" {risk.several} of the {risk.populations} it is {percent(risk.chance_of_several)}."
    )
    if risk.if_closed:
        of_any, of_several = map(percent, risk.if_closed)
        text += (
            f" Those are with today's hatcheries. If they closed, the two would be {of_any} and {of_several}."
        )
    answer = Answer(
        "risk", f"Risk in {risk.years} years", text, percent(risk.chance), bounds={"median": risk.chance}
    )
    if risk.several_by_model:
        lowest, highest = map(percent, risk.several_by_model)
        answer.note = f"Models put the chance of losing at least {risk.several} at {lowest} to {highest}."
    return answer


def _lost(analysis: Analysis, share: Share, scenarios: list[Scenario], criteria: Criteria) -> np.ndarray:
    """(scenario, population, future). With one seed, the populations have the same year effects.

    They are run one at a time, since all their draws together may not fit in memory.
    """
    found = []
    for name in analysis.populations:
        start = StartingPoint.saved(Analysis(analysis.folder.population(name)))
        sample = start.sample(share, criteria.reproductive_failure)
        *_, lost = lost_by_step(sample, scenarios, criteria, analysis.seed("joint", share.model))
        found.append(lost)
    return np.stack(found, axis=1)
