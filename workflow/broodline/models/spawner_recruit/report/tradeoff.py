"""The trade-off between the yield of a mixed fishery and its weak stocks."""

import numpy as np
import pandas as pd

from broodline.advice.goals import why_unidentified
from broodline.advice.tradeoff import RATES, SHARES_OVERFISHED, TradeOff
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.notes import Harm, Rank
from broodline.draws import Posterior
from broodline.models.spawner_recruit.inputs.fishery import fished_together
from broodline.models.spawner_recruit.inputs.reading import LEFT_OUT
from broodline.models.spawner_recruit.mixture import Mixture
from broodline.models.spawner_recruit.report import summed_rules
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, listing
from broodline.report import plots, roster, sketches
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import interval, whole_percent, worded

TITLE = "Harvest rate for the most yield"
NAMED = 3  # of the stocks that fail first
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


def write(page: Page, analysis: Analysis) -> None:
    if not fished_together(analysis.study):
        return
    mixture = Mixture.of(analysis)
    if len(mixture.parts) < 2:
        text = "A trade-off needs two populations whose fits converged."
        page.assessment.answer(Answer("tradeoff", TITLE, text, NO_ANSWER))
        return
    found = mixture.trade_off()
    points, (best, halving) = found.points(), found.choice()
    doubt = why_unidentified(points["mixed_S_MSY"], mixture.past_spawners())
    left_out = _left_out(analysis, mixture)
    _answers(page, found, points, best, halving, doubt, len(left_out))
    if analysis.models:
        answer = page.assessment.answer_to("tradeoff")
        answer.note = (
            f"{answer.note} Pooling makes stocks look alike, so sparing the weak may cost more.".strip()
        )
    stocks = _stocks(found, mixture, best["rate"])
    page.assessment.add_finding(
        f"The first stocks to be overfished are {listing(stocks['pop'][: min(NAMED, len(stocks) - 1)])}. For"
        f" the weakest, that begins at a harvest rate of {whole_percent(stocks['median'].iloc[0])}.",
        Rank.LEADING,
    )
    page.key_figure = "tradeoff"
    page.section("Yield against weak stocks")
    page.say(
        f"This is the long run of {len(mixture.parts)} populations under one fixed harvest rate. A stock is"
        " overfished if its rate is over its own U_MSY, and lost if it cannot replace itself at that rate."
    )
    if left_out:
        page.say(" ".join(left_out))
    if analysis.study.get("populations"):
        page.say("Any population that the study does not list under `populations` is left out.")
    _limits(page, analysis, mixture)
    rows = (
        {"harvest_rate": rate, "quantity": name, **interval(x)}
        for name, values in found.totals.items()
        for rate, x in zip(RATES, values, strict=True)
    )
    page.assessment.add_table("tradeoff", pd.DataFrame(rows))
    caption = (
        "What each harvest rate sustains: medians and 95% intervals. The solid line is the rate for the most"
        " yield, and the dashed one halves the number of stocks overfished."
    )
    page.figure("tradeoff", _figure(found, best["rate"], halving["rate"]), caption)
    table = pd.DataFrame({"quantity": name, **interval(x)} for name, x in points.items())
    page.assessment.add_table(
        "tradeoff_points", table.assign(identified=~(table["quantity"].map(_is_fish) & bool(doubt)))
    )
    shown = pd.DataFrame(
        {
            "Quantity": meaning,
            "Estimate": worded(interval(points[name]), fish if _is_fish(name) else whole_percent),
        }
        for name, meaning in MEANINGS.items()
        if not (doubt and _is_fish(name))
    )
    page.table(shown, "The mixed fishery's reference points, with 95% intervals.", "tradeoff_points")
    page.assessment.add_table("tradeoff_stocks", stocks)
    shown = pd.DataFrame(
        {
            "Population": stocks["pop"],
            "Overfished above a rate of": [worded(row, _rate) for row in stocks.to_dict("records")],
            "Chance overfished": stocks["chance_overfished"],
            "Chance lost": stocks["chance_lost"],
        }
    )
    caption = (
        f"The stocks, weakest first. The chances are at a harvest rate of {whole_percent(best['rate'])}."
    )
    page.table(shown, caption, "tradeoff_stocks", chances=list(shown)[2:])
    summed_rules.write(page, mixture)


def _is_fish(quantity: str) -> bool:
    return quantity in ("mixed_S_MSY", "mixed_MSY")


def _rate(rate: float) -> str:
    """A stock of low vulnerability may be overfished at no rate."""
    return whole_percent(rate) if rate < 1 else "never"


def _answers(
    page: Page,
    found: TradeOff,
    points: Posterior,
    best: pd.Series,
    halving: pd.Series,
    doubt: str,
    left_out: int,
) -> None:
    n = len(found.lost_above)
    answer = Answer.estimate("tradeoff", TITLE, "", interval(points["mixed_U_MSY"]), whole_percent)
    answer.text = f"That rate is expected to overfish {best['overfished']:.0f} of the {n} stocks. "
    if best["catch"] == 0:
        answer = Answer("tradeoff", TITLE, "These stocks probably sustain no yield at any rate.", "No yield")
    elif best["overfished"] < 0.5:
        answer.text = f"That rate is expected to overfish none of the {n} stocks."
    elif halving["rate"] == 0:
        answer.text += "Only closing the fishery would halve that, as some may not replace themselves."
    else:
        cost = max(1 - halving["catch"] / best["catch"], 0)
        answer.text += (
            f"Giving up {whole_percent(cost) if cost >= 0.01 else 'under 1%'} of the yield, at a rate of"
            f" {whole_percent(halving['rate'])}, halves the number overfished."
        )
    answer.note = f"It leaves out {count(left_out, 'population')}." * bool(left_out)
    medians = {name: interval(np.minimum(x, 1)) for name, x in found.overfished_above.items()}
    weakest = dict(sorted(medians.items(), key=lambda item: item[1]["median"]))
    answer.picture = sketches.intervals("rates that overfish the weakest", weakest, form=whole_percent)
    page.assessment.answer(answer)
    if doubt:
        page.assessment.answer(
            Answer(
                "mixed_S_MSY",
                "Summed spawners",
                "The data do not show how many spawners in all give the most yield.",
            )
        )
    elif best["catch"]:
        bounds = interval(points["mixed_S_MSY"])
        text = f"The most yield from them all comes from {worded(bounds, fish)} spawners in all."
        page.assessment.answer(Answer("mixed_S_MSY", "Summed spawners", text, bounds=bounds))


def _left_out(analysis: Analysis, mixture: Mixture) -> list[str]:
    """A sentence for each."""
    unread = [text.split(": ", 1)[-1] for text in analysis.inputs.get("cautions", []) if LEFT_OUT in text]
    return [*unread, *(f"{name}{LEFT_OUT}none of its models converged." for name in mixture.unconverged)]


def _limits(page: Page, analysis: Analysis, mixture: Mixture) -> None:
    if analysis.models:
        page.say(
            "Pooling draws the stocks' productivities toward each other, so it may understate how many are"
            " overfished at low rates."
        )
    pages = roster.pages_of(page, list(mixture.parts))
    if vague := [name for name, part in pages.items() if part["headline"].get("unidentified")]:
        page.assessment.warn(
            f"The trade-off includes {listing(vague)}, whose own capacity the data do not identify. Leaving"
            " such stocks out could hide weak ones, but their part of the catch and spawners rests partly on"
            " the prior.",
            Harm.PRIOR,
        )


def _stocks(found: TradeOff, mixture: Mixture, rate: float) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "pop": name,
            "vulnerability": mixture.vulnerability[name],
            **interval(limit),
            "chance_overfished": float(np.mean(rate > limit)),
            "chance_lost": float(np.mean(rate >= found.lost_above[name])),
        }
        for name, limit in found.overfished_above.items()
    ).sort_values("median", kind="stable", ignore_index=True)


def _figure(found: TradeOff, best: float, halving: float) -> plots.Figure:
    figure, axes = plots.panels(4, 2, 2.6, sharex=True)
    labels = ("Summed catch", "Summed spawners", "Share of stocks overfished", "Share of stocks lost")
    for panel, label, (name, values) in zip(axes, labels, found.totals.items(), strict=True):
        plots.band(panel, RATES, values.T)
        panel.axvline(best, color=plots.GREY, linewidth=1)
        panel.axvline(halving, color=plots.GREY, linewidth=1, linestyle="--")
        top = (
            1.02
            if name in ("overfished", "lost")
            else min(panel.get_ylim()[1], 4 * np.median(values, axis=1).max())
        )
        panel.set(ylabel=label, xlim=(0, 1), ylim=(0, top or None))
        plots.plain_ticks(panel.yaxis)
    for panel in axes[2:]:
        panel.set_xlabel("Harvest rate")
    return figure
