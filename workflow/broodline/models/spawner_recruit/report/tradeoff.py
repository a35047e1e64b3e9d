"""The trade-off between the yield of a mixed fishery and its weak stocks."""

import pandas as pd

from broodline.advice.tradeoff import SHARES_OVERFISHED
from broodline.models.spawner_recruit.assess.tradeoff import IN_FISH, TradeOffEvidence
from broodline.models.spawner_recruit.report import summed_rules
from broodline.outputs.analysis import Analysis
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import whole_percent, worded

BOUNDS = ["lower", "median", "upper"]
MEANINGS = {
    "mixed_U_MSY": "Harvest rate for the most yield",
    "mixed_S_MSY": "Summed spawners at that rate",
    "mixed_MSY": "Catch at that rate",
    "overfished_at_MSY": "Share of stocks overfished at that rate",
    "lost_at_MSY": "Share of stocks lost at that rate",
    **{
        f"U_{share * 100:.0f}_overfished": f"Greatest rate with at most {share:.0%} overfished"
        for share in SHARES_OVERFISHED
    },
}


def present(page: Page, analysis: Analysis, found: TradeOffEvidence | None) -> None:
    if found is None:
        return
    weakest = found.stocks.set_index("pop")[BOUNDS].clip(upper=1).to_dict("index")
    page.sketches["tradeoff"] = sketches.intervals(
        "rates that overfish the weakest", weakest, form=whole_percent
    )
    page.key_figure = "tradeoff"
    page.section("Yield against weak stocks")
    page.say(
        f"This is the long run of {len(found.stocks)} populations under one fixed harvest rate. A stock is"
        " overfished if its rate is over its own U_MSY, and lost if it cannot replace itself at that rate."
    )
    if found.left_out:
        page.say(" ".join(found.left_out))
    if analysis.study.get("populations"):
        page.say("Any population that the study does not list under `populations` is left out.")
    if analysis.models:
        page.say(
            "Pooling draws the stocks' productivities toward each other, so it may understate how many are"
            " overfished at low rates."
        )
    caption = (
        "What each harvest rate sustains: medians and 95% intervals. The solid line is the rate for the most"
        " yield, and the dashed one halves the number of stocks overfished."
    )
    page.figure("tradeoff", _figure(found), caption)
    _points(page, found.points)
    _stocks(page, found.stocks, found.best_rate)
    if found.rules:
        summed_rules.present(page, found.rules)


def _points(page: Page, points: pd.DataFrame) -> None:
    known = points[points["identified"]].set_index("quantity").to_dict("index")
    shown = pd.DataFrame(
        {"Quantity": meaning, "Estimate": worded(known[name], fish if name in IN_FISH else whole_percent)}
        for name, meaning in MEANINGS.items()
        if name in known
    )
    page.table(shown, "The mixed fishery's reference points, with 95% intervals.", "tradeoff_points")


def _stocks(page: Page, stocks: pd.DataFrame, rate: float) -> None:
    shown = pd.DataFrame(
        {
            "Population": stocks["pop"],
            "Overfished above a rate of": [worded(row, _rate) for row in stocks.to_dict("records")],
            "Chance overfished": stocks["chance_overfished"],
            "Chance lost": stocks["chance_lost"],
        }
    )
    caption = f"The stocks, weakest first. The chances are at a harvest rate of {whole_percent(rate)}."
    page.table(shown, caption, "tradeoff_stocks", chances=list(shown)[2:])


def _rate(rate: float) -> str:
    """A stock of low vulnerability may be overfished at no rate."""
    return whole_percent(rate) if rate < 1 else "never"


def _figure(found: TradeOffEvidence) -> plots.Figure:
    figure, axes = plots.panels(4, 2, 2.6, sharex=True)
    labels = ("Summed catch", "Summed spawners", "Share of stocks overfished", "Share of stocks lost")
    for panel, label, (name, rows) in zip(
        axes, labels, found.by_rate.groupby("quantity", sort=False), strict=True
    ):
        plots.ribbon(panel, rows["harvest_rate"], rows[BOUNDS].to_numpy().T)
        panel.axvline(found.best_rate, color=plots.GREY, linewidth=1)
        panel.axvline(found.halving_rate, color=plots.GREY, linewidth=1, linestyle="--")
        top = 1.02 if name in ("overfished", "lost") else min(panel.get_ylim()[1], 4 * rows["median"].max())
        panel.set(ylabel=label, xlim=(0, 1), ylim=(0, top or None))
        plots.plain_ticks(panel.yaxis)
    for panel in axes[2:]:
        panel.set_xlabel("Harvest rate")
    return figure
