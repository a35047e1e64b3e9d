"""Reference points and their profiles, followed by the goal and the status."""

import numpy as np
import pandas as pd

from broodline.assessment import withheld
from broodline.assessment.average import average_of, basis
from broodline.models.spawner_recruit.assess.management import Management
from broodline.models.spawner_recruit.assess.reference_points import BINS, ReferencePoints, form_of
from broodline.models.spawner_recruit.report import goals
from broodline.models.spawner_recruit.report.dynamics import curves
from broodline.models.spawner_recruit.view import Shown, View
from broodline.outputs.analysis import Analysis
from broodline.report import plots
from broodline.report.page import Page
from broodline.words.summaries import worded

MEANINGS = {
    "K": "spawners that just replace themselves",
    "S_MSY": "spawners that sustain the most yield",
    "MSY": "that yield, in fish a year",
    "U_MSY": "the harvest rate that takes it",
    "U_max": "the rate above which the stock declines to nothing",
    "S_max": "spawners that give the most recruits, in the models whose curve has a peak",
    "S_gen": "spawners that rebuild to S_MSY in one generation with no fishing",
    "S_MSY_mean": "S_MSY for mean recruitment",
    "U_MSY_mean": "U_MSY for mean recruitment",
    "alpha_recent": "recruits a spawner at recent productivity",
    "S_MSY_recent": "S_MSY at recent productivity",
    "U_MSY_recent": "U_MSY at recent productivity",
}


def present(page: Page, analysis: Analysis, view: Shown, found: Management) -> None:
    points = found.points
    page.section("Reference points", supports=["goal"])
    page.say(
        "These are computed draw by draw, for a median year at mean covariate values, but for those that are"
        " marked as for mean recruitment. Where the stock cannot replace itself, all but K and S_max are"
        " zero."
    )
    if years := points.recent_years:
        page.say(f"Productivity is for the long run or, where marked as recent, for the broods of {years}.")
    if isinstance(view, View) and view.stock.life.by_class:
        page.say("Rates are on the ages taken most. Spawners include repeats, and only ages that spawn.")
    shown = pd.DataFrame(
        {
            "Quantity": name,
            "Estimate": worded(points.estimates[name], form_of(name)),
            "Meaning": meaning,
            "Where models disagree": points.disagreements[name],
        }
        for name, meaning in MEANINGS.items()
        if name in points.estimates
    )
    given = withheld.identified(page.assessment, shown["Quantity"]) & average_of(analysis).converged
    shown.loc[~given, ["Estimate", "Where models disagree"]] = ["not identified", ""]
    caption = (
        f"Reference points of {basis(average_of(analysis))}, with 95% intervals. The file also has each model"
        " by itself."
    )
    page.table(shown.loc[:, (shown != "").any()], caption, "reference_points")
    used = list(dict.fromkeys(model["about"]["recruitment"] for model in analysis.models.values()))
    page.further_figure(
        "recruitment_curves",
        lambda: curves(used),
        "The form of the curve, and what its parameters mean.",
        is_aside=True,
    )
    if isinstance(view, View):
        histograms = "The histograms are the estimated spawners and rates of all years."
    else:
        histograms = "The histogram is the spawners of all broods."
    if not given.all():
        histograms += " The data do not show where the most yield lies, so (a) is not advice."
    page.further_figure(
        "yield_profiles",
        lambda: _profiles(view, points),
        "(a) The chance that an escapement sustains at least a given share of the maximum yield. (b) The"
        f" chance that a harvest rate is over each limit. Both are for the models of the table. {histograms}",
        is_aside=True,
    )
    goals.present(page, analysis, view, found.goal)


def _profiles(view: Shown, points: ReferencePoints) -> plots.Figure:
    figure = plots.blank(4)
    (top_left, top_right), (left, right) = figure.subplots(2, 2, height_ratios=[1, 4], sharex="col")
    past_spawners = np.histogram(view.draws["S"], BINS, (0, points.yields.index[-1]))[0]
    for top, panel, past, chances, title in (
        (top_left, left, past_spawners, points.yields, "(a)"),
        (top_right, right, points.past_rates, points.overfishing, "(b)"),
    ):
        for (label, line), style in zip(chances.items(), ("-", "--", ":"), strict=True):
            panel.plot(chances.index, line, style, label=label)
        panel.legend()
        top.stairs(past, np.linspace(0, chances.index[-1], BINS + 1), color=plots.SKY, fill=True)
        top.set(title=title, yticks=[])
        top.spines["left"].set_visible(False)
    left.set(xlabel="Spawners", ylabel="Probability of that yield", ylim=(0, 1.02))
    right.set(xlabel="Harvest rate", ylabel="Probability of overfishing", ylim=(0, 1.02))
    plots.plain_ticks(left.xaxis, 5)
    return figure
