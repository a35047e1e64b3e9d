"""The effects of covariates on recruits, and the covariates of the model that is shown."""

from broodline.assessment.effects import Estimates
from broodline.models.spawner_recruit.report import gaps
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.report import effects
from broodline.report.page import Page
from broodline.words import names


def present(page: Page, analysis: Analysis, view: Shown, found: Estimates, by_age: bool = True) -> None:
    effects.present(page, analysis, found, view.truth, by_age)
    terms = view.definition["covariates"]
    if used := [name for name, entry in terms.items() if "square_of" not in entry]:
        gamma = view.draws["gamma"][:, [name in used for name in terms]]
        caption = (
            f"The covariates of {names.model(view.model)}, and their effects on log recruits. Arrows mark the"
            " median and 95% interval."
        )
        page.section("The covariates over time")
        page.further_figure(
            "covariate_effects",
            lambda: effects.covariates_and_effects(analysis, used, gamma, view.truth),
            caption,
        )
    gaps.present(page, analysis)
