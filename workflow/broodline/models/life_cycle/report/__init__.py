"""The report of a life-cycle study."""

import pandas as pd

from broodline.assessment.average import basis
from broodline.assessment.evidence import load_evidence
from broodline.models.life_cycle.assess import Evidence
from broodline.models.life_cycle.growth import Growth, growth_of
from broodline.models.life_cycle.report import figures
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, number
from broodline.report import checks, comparison, sketches
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import ROPE, signed_percent, worded


def present(page: Page, analysis: Analysis) -> None:
    evidence = load_evidence(page.folder, Evidence)
    by_scale = {
        f"{scale} ({analysis.models[model]['about']['units']})": growth_of(analysis, model)
        for scale, model in evidence.scales.items()
    }
    page.key_figure = "growth_by_start_year"
    if evidence.average.converged:
        _sketches(page, evidence)
    _survival(page, analysis, evidence, by_scale)
    _growth(page, evidence, by_scale)
    _dam_removal(page, analysis, evidence)
    for ranking in evidence.rankings:
        comparison.present(page, analysis, ranking)
    if evidence.rankings:
        page.say("Each scale has different data, so scales are not ranked against one another.")
    checks.present(page, analysis, evidence.checks)


def _sketches(page: Page, evidence: Evidence) -> None:
    rates = {f"broods from {year}": rate for year, rate in evidence.growth_since.items()}
    page.sketches["growth_rate"] = sketches.intervals("redds a redd", rates, 1)
    removals = {f"{count(x.dams, 'dam')} out": x for x in evidence.removals}
    growing = {label: x.units_growing for label, x in removals.items()}
    page.sketches["units_growing"] = sketches.intervals("units growing", growing, 0, "{:.0f}".format)
    if gains := {label: x.gain for label, x in removals.items() if x.dams}:
        page.sketches["dam_removal"] = sketches.intervals("gain in growth rate", gains, 0, signed_percent)


def _survival(page: Page, analysis: Analysis, evidence: Evidence, by_scale: dict[str, Growth]) -> None:
    model = analysis.verdict["featured"]
    page.section("Redds and survival")
    page.figure(
        "redd_counts",
        figures.counts(by_scale),
        "Redd counts at each scale, stacked by unit, and the correlations between pairs of units.",
    )
    caption = (
        f"Smolt-to-adult return in {names.model(model)} (medians, 90% and 95% HDIs) and as tagged fish show"
        " it, and the covariates of marine survival."
    )
    page.figure("marine_survival", figures.survival(growth_of(analysis, model), analysis.covariates), caption)
    caption = (
        f"Survival in {names.model(model)}. In ROPE is the share of draws within {ROPE} of zero on the logit"
        " scale; a covariate's depends on its units."
    )
    headings = ["Parameter", "90% HDI from", "Median", "To", "In ROPE"]
    shown = checks.explained(evidence.survival_parameters.set_axis(headings, axis=1))
    page.table(shown, caption, "survival_parameters", chances=["In ROPE"])


def _growth(page: Page, evidence: Evidence, by_scale: dict[str, Growth]) -> None:
    page.section("Growth", answers=["status"])
    page.say(
        "A growth rate is redds a redd over one generation: a unit's smolts a redd times survival from smolt"
        " to spawner. Years are averaged geometrically, since growth compounds, over the broods that were"
        " surveyed and went to sea within the data. An arithmetic mean would be higher. The basin's rate is"
        " that of the median unit."
    )
    page.figure(
        "scales",
        figures.scales(by_scale),
        "Smolts a redd, their log SD among units, and the growth rate, at each scale.",
    )
    page.figure(
        "units", figures.units(by_scale), "Each unit's smolts a redd and growth rate, with 90% and 95% HDIs."
    )
    page.figure(
        "growth_over_time", figures.over_time(by_scale), "The growth rate of each brood, with 90% HDIs."
    )
    page.figure(
        "growth_by_start_year",
        figures.by_start_year(evidence.growth_by_start_year, evidence.average.models),
        "Average growth from each start year on, with 90% HDIs.",
    )


def _dam_removal(page: Page, analysis: Analysis, evidence: Evidence) -> None:
    shown = pd.DataFrame(
        {
            "Dams removed": x.dams,
            "Growth rate": worded(x.growth_rate, number),
            "Gain, percent": worded(x.gain, lambda gain: number(gain, 2)),
            "Mean share of units growing": f"{x.share_growing:.0%}",
        }
        for x in evidence.removals
    )
    page.section("Dam removal", answers=["status"])
    page.table(shown, f"Dam removal in {basis(evidence.average)}, with 90% HDIs.", "dam_removal")
    heaviest = evidence.average.models[0]
    growth = growth_of(analysis, heaviest)
    page.figure(
        "dam_removal",
        figures.dam_removal(growth, [x.dams for x in evidence.removals]),
        f"How many of the {len(growth.network.units)} units are above replacement, over the draws of"
        f" {names.model(heaviest)}. Dots are means.",
    )
