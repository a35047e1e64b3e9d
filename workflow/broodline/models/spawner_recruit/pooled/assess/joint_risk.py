"""What happens to the populations together, when their futures share the year effect."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from broodline.advice.decisions.risk import JointRisk
from broodline.advice.joint_risk import choose, joint_risk
from broodline.assessment import viability
from broodline.assessment.answers import Answer
from broodline.assessment.average import average_of
from broodline.assessment.record import Assessment
from broodline.covariates.build import Covariate
from broodline.draws import Posterior
from broodline.dynamics.extinction import Criteria, spread_over
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.forecasting.forecast import BASELINE, Future, Scenario
from broodline.models.spawner_recruit.inputs.fishery import own_scenarios
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import percent

FUTURES = 4000


def assess(assessment: Assessment, analysis: Analysis) -> pd.DataFrame | None:
    """Gives joint_risk.csv, where the study asks for viability."""
    average = average_of(analysis)
    if "viability" not in analysis.study or not average.converged:
        return None
    own = {name: Analysis(analysis.folder.population(name)) for name in analysis.populations}
    criteria, scenarios = viability.criteria_of(analysis), {BASELINE: {}, **own_scenarios(analysis.study)}
    gone: dict[str, list[np.ndarray]] = {name: [] for name in scenarios}
    sizes = average.sizes(FUTURES)
    for model, size in sizes.items():
        seed, each = analysis.seed("joint", model), []
        for part in own.values():  # one at a time, since all their draws together may not fit in memory
            draws = part.posterior(model)
            rows = spread_over(len(draws.pop("N")), size)
            member = [(part.definition(model), {key: x[rows] for key, x in draws.items()})]
            each.append([lost(member, analysis.covariates, x, criteria, seed) for x in scenarios.values()])
        for name, fates in zip(scenarios, np.concatenate(each, axis=1), strict=True):
            gone[name].append(fates)
    parts = [joint_risk(dict(zip(sizes, fates, strict=True)), average) for fates in gone.values()]
    for name, part in zip(gone, parts, strict=True):
        part.insert(0, "scenario", name)
    assessment.add_table("joint_risk", table := pd.concat(parts))
    assessment.risk = risk = choose(parts[0], criteria.years)
    assessment.answer(_answer(risk))
    viability.state(assessment, criteria, hatchery=False)
    return table


def _answer(risk: JointRisk) -> Answer:
    text = (
        "This is the chance that at least one population becomes quasi-extinct. For at least"
        f" {risk.several} of the {risk.populations} it is {percent(risk.chance_of_several)}."
    )
    answer = Answer(
        "risk", f"Risk in {risk.years} years", text, percent(risk.chance), bounds={"median": risk.chance}
    )
    if risk.several_by_model:
        lowest, highest = map(percent, risk.several_by_model)
        answer.note = f"Models put that at {lowest} to {highest}."
    return answer


def lost(
    members: Sequence[tuple[Definition, Posterior]],
    covariates: dict[str, Covariate],
    scenario: Json,
    criteria: Criteria,
    seed: int,
) -> np.ndarray:
    """(population, future): whether each became quasi-extinct. A future is one draw of them all."""
    found = []
    for definition, draws in members:
        future = Future(
            definition,
            draws,
            covariates,
            Scenario(**{"p_HOS": 0, **scenario}),
            seed,
            criteria.reproductive_failure,
        )
        step = future.stock.step
        below, gone = np.zeros(future.size), np.zeros(future.size, bool)
        for _, spawners in future.run(-(-criteria.years // step)):
            below = (below + 1) * (spawners < criteria.quasi_extinction)
            gone |= below >= -(-criteria.years_below // step)
        found.append(gone)
    return np.array(found)
