"""The report of a study of spawner-recruit pairs."""

import numpy as np

from broodline.assessment.evidence import load_evidence
from broodline.draws import INTERVAL
from broodline.models.spawner_recruit.pairs.assess import PairsEvidence
from broodline.models.spawner_recruit.pairs.view import PairsView
from broodline.models.spawner_recruit.report import (
    POOLED_PRIORS,
    broods,
    covariates,
    dynamics,
    management,
)
from broodline.outputs.analysis import Analysis
from broodline.report import brevity, checks, comparison, plots
from broodline.report.page import Page

BROODS = "The broods fitted. Spawners are medians, where the counts have an error."


def present(page: Page, analysis: Analysis) -> None:
    found, view = load_evidence(analysis.folder, PairsEvidence), PairsView.featured(analysis)
    page.is_brief = brevity.is_brief(analysis)
    dynamics.introduce(page, view)
    page.say(
        "Recruits are taken as given: each brood is taken to be complete and to include its catch, and any"
        " error in them counts as process error. Spawners are "
        + ("estimated from the counts and their known error." if view.pairs.noisy else "taken as exact.")
    )
    page.figure("population", _population(view), "Spawners and recruits of the broods fitted; dots are data.")
    dynamics.show_recruitment(page, view)
    comparison.present(page, analysis, found.ranking)
    if found.effects:
        covariates.present(page, analysis, view, found.effects, by_age=False)
    management.present(page, analysis, view, found.management)
    broods.present(page, found.broods, BROODS)
    checks.present(page, analysis, found.criticism, POOLED_PRIORS if "pooled_as" in view.definition else "")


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
