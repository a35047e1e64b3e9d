"""How the Skagit results differ from the paper, and its figure of hatchery survival."""

import numpy as np

from broodline.assessment.evidence import ADAPTER, load_evidence
from broodline.outputs.analysis import Analysis
from broodline.report import plots
from broodline.report.page import Page
from broodline.studies.skagit import Evidence
from broodline.words.summaries import in_words


def present(page: Page, analysis: Analysis) -> None:
    evidence = load_evidence(page.folder, Evidence, ADAPTER)
    page.say(
        "The paper describes AR(1) errors, as the candidates have. The code behind its numbers fixes phi at "
        "zero, and as_published follows it; that code also gives the catch an error, which is exact here. In "
        "equation 3a as printed, a covariate's effect carries over to later broods with the error. Here "
        "covariates act on log alpha, and only the residual around them is autocorrelated."
    )
    figure, (left, right) = plots.panels(2, 2, 2.9, width_ratios=[3, 2])
    survival, bounds = evidence.survival, evidence.errors
    left.errorbar(100 * survival, bounds[1], np.diff(bounds, axis=0), fmt="o", markersize=4, elinewidth=0.6)
    left.set(xlabel="Marine survival of hatchery steelhead (%)", ylabel="Process error")
    plots.histogram(right, evidence.correlation, "Correlation")
    caption = (
        "Process errors of as_published against the marine survival of hatchery fish that went to sea with"
        f" each brood. The correlation is {in_words(evidence.correlation, 2)}."
    )
    page.figure("hatchery_survival", figure, caption)
