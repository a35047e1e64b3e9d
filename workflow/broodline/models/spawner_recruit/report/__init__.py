"""The report of a spawner-recruit study."""

from dataclasses import replace

from broodline.assessment import average
from broodline.assessment.notes import Rank
from broodline.models.conventions import NARROWER
from broodline.models.spawner_recruit.report import (
    checks,
    dynamics,
    forecasts,
    management,
    next_year,
    rules,
    skill,
    tradeoff,
    viability,
)
from broodline.models.spawner_recruit.view import Shown, View
from broodline.outputs.analysis import Analysis
from broodline.project.jobs import trial_changes
from broodline.report import comparison, effects, overview
from broodline.report.page import Page
from broodline.words import names as plain


def present(page: Page, analysis: Analysis) -> None:
    view = View.featured(analysis)
    dynamics.write(page, view)
    _state_catch(page, analysis, view)
    walking = [
        name for name in analysis.table("comparison")["model"] if "productivity" in analysis.definition(name)
    ]
    if walking:
        drifting = replace(view, draws=analysis.posterior(walking[0], ["alpha", "walk"]))
        caption = (
            f"Productivity at low abundance as it drifts in {plain.model(walking[0])};"
            " the dashed line is the long run."
        )
        page.figure("productivity", dynamics.productivity(drifting), caption)
    compare(page, analysis, view)
    management.write(page, analysis, view)
    if made := next_year.next_year_of(analysis, view):
        next_year.write(page, analysis, made)
    forecasts.write(page, analysis, view, made.forecast_rows() if made else None)
    rules.write(page, analysis, view)
    viability.write(page, analysis, view)
    skill.write(page, analysis, view.stock, made.hindcasts if made else None)
    checks.write(page, analysis, view)
    judge(page, analysis)


def present_together(page: Page, analysis: Analysis) -> None:
    overview.write(page, analysis)
    tradeoff.write(page, analysis)


def _state_catch(page: Page, analysis: Analysis, view: View) -> None:
    if trial_changes(analysis.folder, view.definition):
        page.assessment.assume(
            "The catch was fitted as each year's harvest rate. Taken as an exact number, it pushed the"
            f" estimated spawners away from the counts. {NARROWER} `catch_as: fish` takes it as exact.",
            "the catch as a harvest rate",
        )


def judge(page: Page, analysis: Analysis) -> None:
    """The answer on covariates, and what the results rest on."""
    table = analysis.table("comparison")
    for_effects = bool(analysis.covariates) and "goal" not in analysis.study
    page.key_figure = "effects" if for_effects else "goal_profiles"
    if analysis.covariates:
        effects.write_answer(page, analysis)
    average.state(page.assessment, table)
    if len(table) > 1:
        page.assessment.add_finding(comparison.verdict(table), Rank.SUPPORTING)


def compare(page: Page, analysis: Analysis, view: Shown, by_age: bool = True) -> None:
    comparison.write(page, analysis)
    if analysis.covariates:
        effects.write(page, analysis, view.truth, by_age=by_age)
        if names := list(view.definition["covariates"]):
            figure = effects.covariates_and_effects(analysis, names, view.draws["gamma"], view.truth)
            caption = (
                f"The covariates of {plain.model(view.model)}, and their effects on log recruits. Arrows"
                " mark the median and 95% interval."
            )
            page.figure("covariate_effects", figure, caption)
