"""The trade-off between the yield of a mixed fishery and its weak stocks."""

import pandas as pd

from broodline.advice.harvest_rate import CAUTION
from broodline.advice.tradeoff import SHARES_OVERFISHED
from broodline.models.spawner_recruit.assess.fishery_rate import ONLY_POOLED
from broodline.models.spawner_recruit.assess.tradeoff import IN_FISH, TradeOffEvidence
from broodline.models.spawner_recruit.pooled.productivities import KEY
from broodline.models.spawner_recruit.report import summed_rules
from broodline.outputs.analysis import Analysis
from broodline.report import plots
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
LIMITS = {
    "lost": f"No stock has over a {CAUTION:.0%} chance of being lost",
    "overfished": f"At most {CAUTION:.0%} of the stocks are expected to be overfished",
    "yield": f"The chance of being over the rate for the most yield is at most {CAUTION:.0%}",
}


def present(page: Page, analysis: Analysis, found: TradeOffEvidence | None) -> None:
    if found is None:
        return
    page.key_figure = "tradeoff"
    page.section("Yield against weak stocks", supports=["goal"])
    page.say(
        f"This is the long run of {len(found.stocks)} populations under one fixed harvest rate. A stock is"
        " overfished if its rate is over its own U_MSY, and lost if it cannot replace itself at that rate."
    )
    if found.left_out:
        page.say(" ".join(found.left_out))
    if analysis.study.get("populations"):
        page.say("Any population that the study does not list under `populations` is left out.")
    if found.fits is not None:
        page.say(
            "Pooling draws the stocks' productivities toward each other, which can hide a weak one. So they"
            " were fitted both pooled and independent. The figure and the list of stocks are from the"
            f" {found.fits[KEY].iloc[0]} ones, which are the more cautious."
        )
    elif found.advised_rate is None:
        page.say(f"{ONLY_POOLED} More stocks may be overfished at low rates than this section shows.")
    caption = (
        "What each harvest rate sustains: medians and 95% intervals. The solid grey line is the rate for the"
        " most yield, and the dashed one halves the number of stocks overfished."
    )
    if found.advised_rate:
        caption += " The orange line is the advised rate, which also allows for recent productivity."
    page.figure("tradeoff", _figure(found), caption)
    _points(page, found)
    _stocks(page, found.stocks, found.best_rate)
    if found.limits is not None:
        _limits(page, found.limits)
    if found.rules:
        summed_rules.present(page, found.rules)


def _points(page: Page, found: TradeOffEvidence) -> None:
    columns, file = {"Estimate": _estimates(found.points)}, "tradeoff_points"
    if found.fits is not None:
        ways, file = found.fits.groupby(KEY, sort=False), "tradeoff_fits"
        columns = {f"With {way} productivities": _estimates(rows) for way, rows in ways}
    shown = pd.DataFrame(columns, list(MEANINGS)).dropna(how="all").fillna("not identified")
    shown = shown.rename(MEANINGS).rename_axis("Quantity").reset_index()
    page.table(shown, "The mixed fishery's reference points, with 95% intervals.", file)


def _estimates(points: pd.DataFrame) -> dict[str, str]:
    known = points[points["identified"]].set_index("quantity").to_dict("index")
    return {str(name): worded(row, fish if name in IN_FISH else whole_percent) for name, row in known.items()}


def _limits(page: Page, limits: pd.DataFrame) -> None:
    page.say(
        "The advised rate is the least of the limits below. They take each stock at the least of its"
        " productivity in the long run, in its last ten broods and in its last five. A stock whose own rate"
        " was cut for its status counts as overfished that much sooner, and at any rate if it should not be"
        " fished."
    )
    ways = limits.groupby(KEY, sort=False)
    columns = {
        f"With {way} productivities": rows.set_index("limit")["harvest_rate"].clip(upper=1).map(whole_percent)
        for way, rows in ways
    }
    shown = pd.DataFrame(columns).rename(LIMITS).rename_axis("Limit").reset_index()
    page.table(shown, "The greatest harvest rate within each limit.", "tradeoff_limits")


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
        if found.advised_rate:
            panel.axvline(found.advised_rate, color=plots.ORANGE, linewidth=1.5)
        top = 1.02 if name in ("overfished", "lost") else min(panel.get_ylim()[1], 4 * rows["median"].max())
        panel.set(ylabel=label, xlim=(0, 1), ylim=(0, top or None))
        plots.plain_ticks(panel.yaxis)
    for panel in axes[2:]:
        panel.set_xlabel("Harvest rate")
    return figure
