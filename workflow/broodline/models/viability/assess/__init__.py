"""The answers of a viability study."""

from dataclasses import dataclass
from functools import partial

import pandas as pd

from broodline.advice import extinction_risk
from broodline.advice.decisions.risk import PopulationRisk
from broodline.advice.standing import Standing, label_of, name_of
from broodline.assessment import (
    comparison,
    hatchery,
    levers,
    populations,
    recovery,
    saving,
    status,
    viability,
)
from broodline.assessment.average import average_of, basis, state
from broodline.assessment.criticism import Criticism, Densities
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.assessment.viability import Projected, ViabilityEvidence
from broodline.futures.cohorts import Sample
from broodline.futures.productivity import period_of
from broodline.futures.sharing import Share
from broodline.models.viability.assess import checks
from broodline.models.viability.assess.projections import projected, scenarios
from broodline.models.viability.projection import sample_of, todays_hatchery
from broodline.models.viability.reconstruction import Reconstruction, reconstruct
from broodline.outputs.analysis import Analysis
from broodline.tables.stock import assumptions


@dataclass
class Evidence:
    viability: ViabilityEvidence
    hatchery: pd.DataFrame | None  # if a scenario changes it
    standing: Standing | None  # of a lone population
    broods: pd.DataFrame  # the points that were fitted
    productivity: list[Densities]
    ranking: comparison.Ranking
    residuals: pd.DataFrame
    checks: Criticism


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    run, table = reconstruct(analysis.data, analysis.study), analysis.table("comparison")
    assessment.assume_all(assumptions.of_table(analysis.data["fish"]))
    state(assessment, table)
    futures = projected(analysis)
    risks = viability.assess(
        assessment,
        analysis,
        futures,
        scenarios(analysis),
        basis(average_of(analysis)),
        lambda model, criteria: projected(analysis, [model], criteria),
    )
    supplemented = _hatchery(assessment, analysis, run, futures)
    standing = _standing(assessment, analysis, run, risks.closures)
    _recovery(assessment, analysis, run)
    assessment.add_table("run_reconstruction", run.table)
    checks.warn_of_bounds(assessment, table)
    ranking = comparison.assess(assessment, analysis)
    if len(analysis.models) > 1:
        assessment.add_finding(ranking.verdict, Rank.SUPPORTING)
    assessment.add_table("residuals", residuals := checks.residual_table(analysis, run.broods))
    checked = checks.assess(assessment, analysis, run.broods)
    productivity = checks.productivity(analysis)
    return Evidence(risks, supplemented, standing, run.broods, productivity, ranking, residuals, checked)


def _hatchery(
    assessment: Assessment, analysis: Analysis, run: Reconstruction, futures: dict[str, Projected]
) -> pd.DataFrame | None:
    stated = scenarios(analysis)
    levers.state(assessment, stated, int(run.table["year"].max()))
    for name, rows in run.table.groupby("pop", sort=False):
        hatchery.describe(assessment, todays_hatchery(rows), str(name) if len(futures) > 1 else "")
    if not (changing := hatchery.changing(stated)) or not average_of(analysis).converged:
        return None
    return hatchery.assess(assessment, analysis, {name: x.samples for name, x in futures.items()}, changing)


def _recovery(assessment: Assessment, analysis: Analysis, run: Reconstruction) -> None:
    def sample(name: str, share: Share, failure: float) -> Sample:
        curve, draws = analysis.definition(share.model)["recruitment"], analysis.posterior(share.model)
        return sample_of(run, name, curve, share.of(draws), failure, period_of(analysis.study))

    parts = saving.load_populations(analysis.folder, analysis.populations)
    each = {
        label_of(name): recovery.Population(analysis, parts.get(name, assessment), partial(sample, name))
        for name in map(str, run.table["pop"].unique())
    }
    recovery.assess(assessment, analysis, each, analysis.study.get("scenarios", {}))


def _standing(
    assessment: Assessment, analysis: Analysis, run: Reconstruction, closures: dict[str, str]
) -> Standing | None:
    """The status and trends of the reconstructed spawners, with each population's risk."""
    average, years = average_of(analysis), viability.criteria_of(analysis).years
    tables = [assessment.tables[name] for name in ("viability", "viability_by_model")]

    def add_risk(own: Assessment, rows: pd.DataFrame, _: Standing) -> None:
        risks, by_model = (table[table["pop"] == name_of(rows)] for table in tables)
        own.risk = extinction_risk.choose(average, years, risks, by_model, closures)
        if isinstance(own.risk, PopulationRisk):
            status.add_risk(own, own.risk.chance, years)

    given = analysis.data["fish"].drop(columns="S_obs")
    fish = run.table[["pop", "year", "spawners"]].merge(given, "left").rename(columns={"spawners": "S_obs"})
    return populations.assess(assessment, analysis, fish, True, add_risk)
