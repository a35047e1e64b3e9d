"""The report of a study of spawner-recruit pairs."""

from dataclasses import dataclass

import numpy as np

from broodline.assessment.answers import Answer
from broodline.assessment.truth import true_values
from broodline.densities.priors import Prior
from broodline.draws import INTERVAL, Posterior
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.pairs.data import priors_of
from broodline.models.spawner_recruit.pairs.series import Pairs, pairs_of
from broodline.models.spawner_recruit.report import checks, compare, dynamics, judge, management
from broodline.models.spawner_recruit.view import Broods, Shown
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.report import criticism, plots
from broodline.report.page import Page
from broodline.tables.stock.assumptions import assumed


@dataclass
class PairsView(Shown):
    model: str
    definition: Definition
    pairs: Pairs
    draws: Posterior
    truth: Json
    assumed: list[str]

    @property
    def brood_years(self) -> range:
        return self.pairs.brood_years

    @property
    def broods(self) -> Broods:
        spawners, years = self.draws["S"], self.pairs.years
        recruits = np.broadcast_to(self.pairs.recruits, spawners.shape)
        return Broods(years, spawners, recruits, np.ones(len(years), bool))


def present(page: Page, analysis: Analysis) -> None:
    model = analysis.verdict["featured"]
    definition = analysis.definition(model)
    pairs = pairs_of(definition)
    assumptions = [*assumed(analysis.data["fish"]), *pairs.assumed]
    view = PairsView(model, definition, pairs, analysis.posterior(model), true_values(analysis), assumptions)

    dynamics.introduce(page, view)
    page.say(
        "Recruits are taken as given: each brood is taken to be complete and to include its catch, and any"
        " error in them counts as process error. Spawners are "
        + ("estimated from the counts and their known error." if pairs.noisy else "taken as exact.")
    )
    page.figure("population", _population(view), "Spawners and recruits of the broods fitted; dots are data.")
    dynamics.show_recruitment(page, view)
    compare(page, analysis, view, by_age=False)
    management.show_reference_points(page, analysis, view)
    caption = "The broods fitted. Spawners are medians, where the counts have an error."
    management.show_broods(page, view, management.tabulate(view.broods, {}), caption)
    text = (
        "Spawner-recruit pairs cannot be forecast by age, so there are no forecasts, scenarios or extinction"
        " risks."
    )
    page.assessment.answer(Answer("forecast", "Forecast", text, "No forecast"))
    judge(page, analysis)
    every = {name: _used_priors(analysis.definition(name), pairs) for name in analysis.models}
    checks.criticise(
        page, analysis, view, _discrepancies(view, analysis), priors_of(definition, pairs), every
    )


def _used_priors(definition: Definition, pairs: Pairs) -> dict[str, Prior]:
    priors = checks.curve_priors(definition, priors_of(definition, pairs))
    return {name: prior for name, prior in priors.items() if pairs.noisy or not name.startswith("spawners")}


def _discrepancies(view: PairsView, analysis: Analysis) -> criticism.Checks:
    pairs, rng = view.pairs, np.random.default_rng(analysis.seed("checks"))
    found = checks.recruitment_checks(view, rng, pairs.rows)
    if not pairs.noisy:
        return found
    errors = np.log(pairs.count / view.draws["S"]) / pairs.known_sd
    return criticism.normal_checks("Count errors", errors, rng, ["sum of squares"]) | found


def _population(view: PairsView) -> plots.Figure:
    pairs = view.pairs
    figure, (top, bottom) = plots.panels(2, 1, 2.2, sharex=True)
    if pairs.noisy:
        lower, median, upper = np.quantile(view.draws["S"], INTERVAL, axis=0)
        top.errorbar(pairs.years, median, [median - lower, upper - median], fmt="_", label="estimate")
    for panel, values, name in ((top, pairs.count, "Spawners"), (bottom, pairs.recruits, "Recruits")):
        plots.dots(panel, pairs.years, values, "count")
        panel.set(ylabel=name, ylim=(0, None))
        plots.plain_ticks(panel.yaxis)
    bottom.set_xlabel("Brood year")
    plots.year_ticks(bottom)
    plots.legend_above(figure, top)
    return figure
