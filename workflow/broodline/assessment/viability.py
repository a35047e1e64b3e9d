"""The risk of quasi-extinction: by scenario, by model, over time and against mortality."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from broodline.advice import extinction_risk
from broodline.advice.averaging import Average
from broodline.advice.decisions.risk import Case, NoRisk, PopulationRisk
from broodline.assessment import future
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED, average_of, warn_of_chances
from broodline.assessment.record import Assessment
from broodline.assessment.support import Bearing, Support, as_clause, support_text
from broodline.draws import Draws
from broodline.futures.cohorts import Sample
from broodline.futures.driver import follow
from broodline.futures.extinction import Criteria, Losses, losses
from broodline.futures.productivity import period_of
from broodline.futures.scenarios import BASELINE, Scenario, closure_in, with_closure
from broodline.outputs.analysis import Analysis
from broodline.project.text import risk as in_percent
from broodline.words import names

MORTALITIES = np.linspace(0, 0.6, 13)
RUNS_ACROSS_MODELS = 20_000  # shared among the models, for each population
FEWEST_RUNS = 500
OVER_DRAWS = {"draws_5": 0.05, "draws_50": 0.5, "draws_95": 0.95}


@dataclass
class Projected:
    """A population to project, and its past."""

    samples: list[Sample]  # with `Criteria.draws` among them
    years: np.ndarray
    spawners: Draws
    has_hatchery: bool


ProjectedBy = Callable[[str, Criteria], dict[str, Projected]]  # each population, by one model


@dataclass
class Prospect:
    """Of one population."""

    years: np.ndarray
    spawners: Draws
    step: int
    simulated: Draws  # the spawners of one future, under the first scenario
    lost_by: Draws  # (scenario, step)


@dataclass
class ViabilityEvidence:
    criteria: Criteria
    basis: str
    scenarios: list[str]
    closures: dict[str, str]  # for each population with a hatchery, the scenario that closes it
    prospects: dict[str, Prospect]
    risks: pd.DataFrame
    ranges: pd.DataFrame | None  # over the models, if there are several
    against_mortality: pd.DataFrame
    outside: list[str]  # scenarios that are left out of the above, as far outside the data


def criteria_of(analysis: Analysis) -> Criteria:
    return Criteria(**analysis.study.get("viability", {}))


def assess(
    assessment: Assessment,
    analysis: Analysis,
    populations: dict[str, Projected],
    scenarios: dict[str, Scenario],
    basis: str,
    projected_by: ProjectedBy,
) -> ViabilityEvidence:
    """`populations` are projected by `basis`. Where any has a hatchery, its closure is tried too."""
    criteria, average = criteria_of(analysis), average_of(analysis)
    with_hatchery = [name for name, own in populations.items() if own.has_hatchery]
    n_stated, scenarios = len(scenarios), with_closure(scenarios) if with_hatchery else scenarios
    closures = dict.fromkeys(with_hatchery, closure) if (closure := closure_in(scenarios)) else {}
    found = risks(analysis, populations, scenarios)
    table = pd.DataFrame(
        {
            "pop": population,
            "scenario": scenario,
            "risk": risk.risk[k],
            "mc_error": risk.error[k],
            **{name: np.quantile(risk.by_draw[k], level) for name, level in OVER_DRAWS.items()},
            **_change(risk, k),
        }
        for population, risk in found.items()
        for k, scenario in enumerate(scenarios)
    )
    bearings = Support(analysis).of_each(scenarios)
    outside = [name for name, bearing in bearings.items() if bearing.outside]
    table["outside_data"] = table["scenario"].isin(outside)
    if any(bearing.changed for bearing in bearings.values()):
        table = table.merge(_if_it_matters(assessment, analysis, projected_by, scenarios, bearings), "left")
    assessment.add_table("viability", table)
    several = len(average.models) > 1
    by_model = (
        _by_model(analysis, projected_by, scenarios) if several else table.assign(model=average.models[0])
    )
    assessment.add_table("viability_by_model", by_model[["pop", "scenario", "model", "risk", "mc_error"]])
    inside = [name not in outside for name in scenarios]  # only these go on to answers and figures
    table, by_model = (rows[~rows["scenario"].isin(outside)] for rows in (table, by_model))
    found = {name: Losses(x.by_draw[inside], x.by_step[inside]) for name, x in found.items()}
    scenarios = {name: scenario for name, scenario in scenarios.items() if name not in outside}
    assessment.risk = decided = extinction_risk.choose(average, criteria.years, table, by_model, closures)
    for answer in answers(decided, criteria.years, n_stated):
        assessment.answer(answer)
    state(assessment, analysis, bool(with_hatchery))
    ranges = extinction_risk.ranges(average, by_model) if several else None
    if ranges is not None:
        _warn_of_ranges(assessment, average, ranges, by_model)
    assessment.add_table("risk_against_mortality", deaths := _against_mortality(analysis, populations))
    first = next(iter(scenarios.values()))
    prospects = {
        name: _prospect(own, found[name], first, criteria.years, analysis.seed("series", name))
        for name, own in populations.items()
    }
    return ViabilityEvidence(
        criteria, basis, list(scenarios), closures, prospects, table, ranges, deaths, outside
    )


def risks(
    analysis: Analysis, populations: dict[str, Projected], scenarios: dict[str, Scenario]
) -> dict[str, Losses]:
    return {
        population: losses(
            own.samples,
            list(scenarios.values()),
            criteria_of(analysis),
            analysis.seed("viability", population),
        )
        for population, own in populations.items()
    }


def answers(risk: PopulationRisk | NoRisk, years: int, n_scenarios: int) -> list[Answer]:
    title = f"Risk in {years} years"
    if isinstance(risk, NoRisk):
        return [Answer("risk", title, UNCONVERGED, NO_ANSWER)]

    def answer(quantity: str, title: str, case: Case, who: str) -> Answer:
        where = [f" in {case.population}, {who}"] if len(risk.chances) > 1 else []
        under = [f' under "{case.scenario}"'] if n_scenarios > 1 or case is not risk.highest else []
        if case.scenario == BASELINE and risk.if_closed is not None:
            under = [" with today's hatchery and fishery"]
        text = f"This is the chance of quasi-extinction{','.join(where + under)}."
        span = " to ".join(map(in_percent, case.by_model)) + " by model" if case.by_model else ""
        return Answer(quantity, title, text, in_percent(case.chance), span, {"median": case.chance})

    found = [answer("risk", title, risk.highest, "the population most at risk")]
    if risk.if_closed is not None:
        found[0].text += f" If the hatchery closed, it would be {in_percent(risk.if_closed)}."
    if case := risk.most_raised:
        found.append(
            answer("risk_in_worst_scenario", f'Risk under "{case.scenario}"', case, "whose risk rises most")
        )
    return found


def state(assessment: Assessment, analysis: Analysis, has_hatchery: bool) -> None:
    criteria = criteria_of(analysis)
    assessment.assume(
        f"Quasi-extinction means {criteria.years_below} years running with under"
        f" {names.fish(criteria.quasi_extinction)} spawners."
    )
    future.state(assessment, period_of(analysis.study), has_hatchery)


def _by_model(analysis: Analysis, projected_by: ProjectedBy, scenarios: dict[str, Scenario]) -> pd.DataFrame:
    """The risk in each model that has weight, from fewer runs."""
    models, criteria = average_of(analysis).models, criteria_of(analysis)
    fewer, rows = _shared_among(criteria, len(models)), []
    for model in models:
        for population, own in projected_by(model, fewer).items():
            risk = losses(
                own.samples, list(scenarios.values()), fewer, analysis.seed("viability", population)
            )
            rows += [
                (population, name, model, risk.risk[k], risk.error[k]) for k, name in enumerate(scenarios)
            ]
    return pd.DataFrame(rows, columns=["pop", "scenario", "model", "risk", "mc_error"])


def _shared_among(criteria: Criteria, n_models: int) -> Criteria:
    total = min(criteria.draws * criteria.runs, max(FEWEST_RUNS, RUNS_ACROSS_MODELS // n_models))
    draws = min(criteria.draws, total)
    return replace(criteria, draws=draws, runs=total // draws)


def _change(risk: Losses, k: int) -> dict[str, float]:
    """From the first scenario to the kth, draw by draw."""
    change = risk.by_draw[k] - risk.by_draw[0]
    lower, upper = np.quantile(change, [0.05, 0.95])
    error = change.std(ddof=1) / np.sqrt(len(change))
    return {"change": change.mean(), "change_mc_error": error, "change_5": lower, "change_95": upper}


def _if_it_matters(
    assessment: Assessment,
    analysis: Analysis,
    projected_by: ProjectedBy,
    scenarios: dict[str, Scenario],
    bearings: dict[str, Bearing],
) -> pd.DataFrame:
    """The change in risk in the best model that feels each scenario's covariates, which no average mutes."""
    leading = {name: bearing.changed[0] for name, bearing in bearings.items() if bearing.changed}
    models = list(dict.fromkeys(changed.model for changed in leading.values()))
    fewer, rows = _shared_among(criteria_of(analysis), len(models)), []
    for model in models:
        own = [name for name, changed in leading.items() if changed.model == model]
        run = [Scenario(), *(scenarios[name] for name in own)]
        for population, projected in projected_by(model, fewer).items():
            risk = losses(projected.samples, run, fewer, analysis.seed("viability", population))
            for k, name in enumerate(own, 1):
                rows.append((population, name, risk.risk[k] - risk.risk[0]))
                if not bearings[name].outside:
                    assessment.add_finding(
                        f"If {as_clause(leading[name].covariate)} matters, the risk in {fewer.years} years is"
                        f' {in_percent(risk.risk[k])} under "{name}", and {in_percent(risk.risk[0])} without.'
                        f" {support_text(leading[name])}"
                    )
    return pd.DataFrame(rows, columns=["pop", "scenario", "change_if_it_matters"])


def _warn_of_ranges(
    assessment: Assessment, average: Average, ranges: pd.DataFrame, by_model: pd.DataFrame
) -> None:
    if widest := extinction_risk.widest(ranges):
        population, scenario = widest
        own = by_model[(by_model["pop"] == population) & (by_model["scenario"] == scenario)]
        where = f" in {population}" if by_model["pop"].nunique() > 1 else ""
        what = f'the risk of quasi-extinction, most of all{where} under "{scenario}"'
        warn_of_chances(assessment, average, what, dict(zip(own["model"], own["risk"], strict=True)))


def _against_mortality(analysis: Analysis, populations: dict[str, Projected]) -> pd.DataFrame:
    criteria, parts = criteria_of(analysis), []
    fewer = replace(criteria, runs=max(criteria.runs // 10, 1))
    for population, own in populations.items():
        risk = losses(
            own.samples,
            [Scenario(mortality=m) for m in MORTALITIES],
            fewer,
            analysis.seed("mortality", population),
        )
        parts.append(
            pd.DataFrame(
                {"pop": population, "mortality": MORTALITIES, "risk": risk.risk, "mc_error": risk.error}
            )
        )
    return pd.concat(parts)


def _prospect(own: Projected, lost: Losses, scenario: Scenario, years: int, seed: int) -> Prospect:
    sample = own.samples[0].picked(np.zeros(1, int))
    simulated = follow([sample], [scenario], years, seed).spawners.ravel()
    return Prospect(own.years, own.spawners, sample.step, simulated, lost.by_step)
