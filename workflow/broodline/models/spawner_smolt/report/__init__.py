"""The report of a spawner-smolt study."""

import numpy as np
from scipy.special import expit

from broodline.assessment.average import average_of, basis
from broodline.assessment.evidence import load_evidence
from broodline.draws import Posterior
from broodline.models.spawner_smolt.assess import Evidence
from broodline.models.spawner_smolt.assess.outlook import SURVIVALS, TOTAL, Outlook, in_percent
from broodline.models.spawner_smolt.basin import Basin, basin_of
from broodline.models.spawner_smolt.report import figures
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing
from broodline.report import checks, comparison, effects, populations, sketches
from broodline.report.page import Page
from broodline.words import names


def present(page: Page, analysis: Analysis) -> None:
    evidence, model = load_evidence(page.folder, Evidence), analysis.verdict["featured"]
    basin, draws = basin_of(analysis.definition(model)), analysis.posterior(model)
    _outlook(page, analysis, evidence.outlook)
    populations.present(page, analysis, evidence.standing)
    page.key_figure = "forecast"
    _fit(page, analysis, evidence, basin, draws)
    comparison.present(page, analysis, evidence.ranking)
    if evidence.effects:
        effects.present(page, analysis, evidence.effects, {})
    page.section("The years ahead")
    figure = figures.abundance(basin, draws, 0, evidence.scatter["forecast"], evidence.outlook.forecasts)
    page.figure("forecast", figure, "Spawners, and the forecast in orange.")
    checks.present(page, analysis, evidence.checks)


def _outlook(page: Page, analysis: Analysis, outlook: Outlook) -> None:
    forecasts, references = outlook.across_models, outlook.reference_points
    if forecasts is None or references is None:
        return
    totals = outlook.forecasts[""].set_index("year")[["lower", "median", "upper"]]
    by_year = totals.rename(index=str).to_dict("index")
    page.sketches["forecast"] = sketches.intervals("wild spawners", by_year, 0, names.fish)
    for name, what in SURVIVALS.items():
        typical = {"typical year": page.assessment.answer_to(name).bounds}
        page.sketches[name] = sketches.intervals(what, typical, 0, in_percent)
    page.section("Forecast and survival")
    page.say(
        f"These are from {basis(average_of(analysis))}. Each draw is carried forward with no broodstock and"
        " no hatchery fish. Populations share their good and bad years, so the total, which is summed draw by"
        " draw, is nearly as uncertain as its parts. The egg limit is the most eggs that the curve"
        " allows. It is for a unit of area, where the fish table"
        " gives areas."
    )
    shown = forecasts[(forecasts["year"] == totals.index[0]) | (forecasts["pop"] == TOTAL)]
    page.table(
        shown.rename(columns=str.capitalize),
        "Forecast wild spawners, with 95% intervals.",
        "forecast_across_models",
        places=dict.fromkeys(("Lower", "Median", "Upper"), "fish"),
    )
    page.table(references.rename(columns=str.capitalize), "Survivals and egg limits.", "reference_points")


def _fit(page: Page, analysis: Analysis, evidence: Evidence, basin: Basin, draws: Posterior) -> None:
    model = analysis.verdict["featured"]
    page.section("The populations")
    page.say(
        f"Figures show {names.model(model)}. Being shown does not make it the best model. Bands are 95%"
        f" intervals. In it marine survival ranged from {_survival_range(basin, draws)} among years."
    )
    page.figure(
        "spawner_recruit",
        figures.production(basin, draws, analysis.definition(model)["recruitment"]),
        "(a, b) Eggs laid against spawners, (c) eggs a spawner with no crowding and, if the curve has one,"
        " (d) the egg limit. Thin lines are populations and the thick line is their mean.",
    )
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
