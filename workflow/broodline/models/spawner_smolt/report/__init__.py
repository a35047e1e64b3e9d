"""The report of a spawner-smolt study."""

import numpy as np
from scipy.special import expit

from broodline.assessment import withheld
from broodline.assessment.average import average_of, basis
from broodline.assessment.evidence import load_evidence
from broodline.draws import Posterior
from broodline.models.spawner_smolt.assess import Evidence
from broodline.models.spawner_smolt.assess.outlook import SURVIVALS, TOTAL, Outlook, in_percent
from broodline.models.spawner_smolt.basin import Basin
from broodline.models.spawner_smolt.history import History
from broodline.models.spawner_smolt.report import figures
from broodline.models.spawner_smolt.samples import histories_of
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing
from broodline.report import (
    checks,
    comparison,
    effects,
    goal_history,
    goal_profiles,
    hatchery,
    populations,
    scenarios,
    sketches,
    viability,
)
from broodline.report.page import Page
from broodline.words import names


def present(page: Page, analysis: Analysis) -> None:
    evidence, model = load_evidence(page.folder, Evidence), analysis.verdict["featured"]
    histories = histories_of(analysis, model)
    first = next(iter(histories.values()))
    basin, draws = first.basin, first.draws
    _outlook(page, analysis, evidence.outlook)
    if found := evidence.goal:
        goal_profiles.present(page, analysis, found.profiles, found.doubt, found.past)
        goal_history.present(page, found.standing.counts.total)
    populations.present(page, analysis, evidence.standing)
    page.key_figure = "goal_profiles" if evidence.goal else "forecast"
    _fit(page, analysis, evidence, histories)
    comparison.present(page, analysis, evidence.ranking)
    if evidence.effects:
        effects.present(page, analysis, evidence.effects, {})
    page.section("The years ahead", answers=["forecast"])
    figure = figures.abundance(basin, draws, 0, evidence.scatter["forecast"], evidence.outlook.forecasts)
    page.figure("forecast", figure, "Spawners, and the forecast in orange.")
    scenarios.present(page, evidence.futures.changes)
    if evidence.futures.changes and len(histories) > 1:
        page.say("These changes are for all the populations together.")
    if evidence.futures.hatchery is not None:
        hatchery.present(page, evidence.futures.hatchery)
    if evidence.futures.viability:
        viability.present(page, evidence.futures.viability)
    checks.present(page, analysis, evidence.checks)


def _outlook(page: Page, analysis: Analysis, outlook: Outlook) -> None:
    forecasts, references = outlook.across_models, outlook.reference_points
    if forecasts is None or references is None:
        return
    totals = outlook.forecasts[""].set_index("year")[["lower", "median", "upper"]]
    by_year = totals.rename(index=str).to_dict("index")
    page.sketches["forecast"] = sketches.intervals("wild spawners", by_year, 0, names.fish)
    for answer in page.assessment.answers:
        if what := SURVIVALS.get(answer.quantity):
            typical = {"typical year": answer.bounds}
            page.sketches[answer.quantity] = sketches.intervals(what, typical, 0, in_percent)
    page.section("Forecast and survival", answers=["forecast"])
    text = f"These are from {basis(average_of(analysis))}, with the recent harvest rate."
    if len(outlook.forecasts) > 2:
        text += (
            " Populations share their good and bad years, so the total, which is summed draw by draw, is"
            " nearly as uncertain as its parts."
        )
    if "fecundity" in analysis.data:
        text += " The egg limit is the most eggs that the curve allows, for a unit of any area that is given."
    page.say(
        f"{text} The smolt limit is the most smolts in a median year, from the whole of the latest area."
    )
    is_next = (forecasts["year"] == totals.index[0]) & (len(outlook.forecasts) > 2)
    shown = forecasts[is_next | (forecasts["pop"] == TOTAL)]
    page.table(
        shown.rename(columns=str.capitalize),
        "Forecast wild spawners, with 95% intervals.",
        "forecast_across_models",
        places=dict.fromkeys(("Lower", "Median", "Upper"), "fish"),
    )
    page.table(
        references[withheld.identified(page.assessment, references["quantity"])].rename(
            columns=str.capitalize
        ),
        "Survivals, limits and those reference points that the data identify.",
        "reference_points",
    )


def _fit(page: Page, analysis: Analysis, evidence: Evidence, histories: dict[str, History]) -> None:
    model, first = analysis.verdict["featured"], next(iter(histories.values()))
    basin, draws = first.basin, first.draws
    page.section("The populations" if len(histories) > 1 else "The population")
    page.say(
        f"Figures show {names.model(model)}. Being shown does not make it the best model. Bands are 95%"
        f" intervals. In it marine survival ranged from {_survival_range(basin, draws)} among years."
    )
    if basin.has_fecundity:
        page.figure(
            "spawner_recruit",
            figures.production(basin, draws, first.definition["recruitment"]),
            "(a, b) Eggs laid against spawners, (c) eggs a spawner with no crowding and, if the curve has"
            " one, (d) the egg limit. Thin lines are populations and the thick line is their mean.",
        )
    if len(histories) == 1 or not basin.has_fecundity:
        caption = "Each brood's estimated smolts against its spawners, with the curve of a median year."
        page.figure("smolt_production", figures.smolt_production(histories), caption)
    if len(histories) == 1:
        caption = "The share of each year's smolts that return as adults, before harvest."
        page.figure("marine_survival", figures.marine_survival(first), caption)
    caption = (
        "Spawners. Dark bands are the true number and light ones add the error of a count. Open dots are"
        " counts whose error was not reported, and is imputed."
    )
    page.figure("spawners", figures.abundance(basin, draws, 0, evidence.scatter["spawners"]), caption)
    caption = "Smolts, drawn in the same way."
    if basin.upstream:
        caption += f" Those of {listing(list(basin.upstream))} include the populations upstream."
    page.figure("smolts", figures.abundance(basin, draws, 1, evidence.scatter["smolts"]), caption)
    caption = "Reported SDs of log counts, and the lognormal from which unreported ones are imputed."
    page.figure("observation_error", figures.observation_error(basin, draws), caption)
    if len(basin.ages) > 1:
        caption = "Ages of wild spawners, and of the fish sampled, with 90% binomial intervals."
        page.figure("age_composition", figures.age_composition(basin, draws), caption)


def _survival_range(basin: Basin, draws: Posterior) -> str:
    yearly = 100 * expit(np.median(draws["year_MS"], axis=0)[np.unique(basin.year[basin.cohorts])])
    return f"{yearly.min():.2g} to {yearly.max():.2g} percent"
