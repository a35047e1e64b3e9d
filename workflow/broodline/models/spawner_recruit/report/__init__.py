"""The report of a spawner-recruit study."""

from dataclasses import replace

from broodline.models.conventions import NARROWER
from broodline.models.spawner_recruit.report import (
    checks,
    dynamics,
    forecasts,
    management,
    next_year,
    rules,
    skill,
    viability,
)
from broodline.models.spawner_recruit.report.view import Shown, View
from broodline.outputs.results import Results
from broodline.project.jobs import trial_changes
from broodline.report import average, comparison, effects
from broodline.report import names as plain
from broodline.report.page import Page, Rank


def write(page: Page, results: Results) -> None:
    view = View.featured(results)
    dynamics.write(page, view)
    _state_catch(page, results, view)
    walking = [
        name for name in results.table("comparison")["model"] if "productivity" in results.definition(name)
    ]
    if walking:
        drifting = replace(view, draws=results.posterior(walking[0], ["alpha", "walk"]))
        caption = (
            f"Productivity at low abundance as it drifts in {plain.model(walking[0])};"
            " the dashed line is the long run."
        )
        page.figure("productivity", dynamics.productivity(drifting), caption)
    compare(page, results, view)
    management.write(page, results, view)
    if made := next_year.next_year_of(results, view):
        next_year.write(page, results, made)
    forecasts.write(page, results, view, made.forecast_rows() if made else None)
    rules.write(page, results, view)
    viability.write(page, results, view)
    skill.write(page, results, view.stock, made.hindcasts if made else None)
    checks.write(page, results, view)
    judge(page, results)


def _state_catch(page: Page, results: Results, view: View) -> None:
    if trial_changes(results.folder, view.definition):
        page.assume(
            "The catch was fitted as each year's harvest rate. Taken as an exact number, it pushed the"
            f" estimated spawners away from the counts. {NARROWER} `catch_as: fish` takes it as exact.",
            "the catch as a harvest rate",
        )


def judge(page: Page, results: Results) -> None:
    """The answer on covariates, and what the results rest on."""
    table = results.table("comparison")
    for_effects = bool(results.covariates) and "goal" not in results.study
    page.key_figure = "effects" if for_effects else "goal_profiles"
    if results.covariates:
        effects.write_answer(page, results)
    average.state(page, table)
    if len(table) > 1:
        page.add_finding(comparison.verdict(table), Rank.SUPPORTING)


def compare(page: Page, results: Results, view: Shown, by_age: bool = True) -> None:
    comparison.write(page, results)
    if results.covariates:
        effects.write(page, results, view.truth, by_age=by_age)
        if names := list(view.definition["covariates"]):
            figure = effects.covariates_and_effects(results, names, view.draws["gamma"], view.truth)
            caption = (
                f"The covariates of {plain.model(view.model)}, and their effects on log recruits. Arrows"
                " mark the median and 95% interval."
            )
            page.figure("covariate_effects", figure, caption)
