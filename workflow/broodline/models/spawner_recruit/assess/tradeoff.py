"""The trade-off between the yield of a mixed fishery and its weak stocks."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from broodline.advice.goals import why_unidentified
from broodline.advice.tradeoff import RATES, TradeOff, sparing
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.notes import Harm, Rank
from broodline.assessment.record import Assessment
from broodline.assessment.saving import load_populations
from broodline.draws import Draws
from broodline.models.spawner_recruit.assess import fishery_rate, summed_rules
from broodline.models.spawner_recruit.assess.summed_rules import SummedRules
from broodline.models.spawner_recruit.inputs.fishery import fished_together
from broodline.models.spawner_recruit.mixture import Mixture
from broodline.models.spawner_recruit.pooled.productivities import INDEPENDENT, KEY, POOLED, converged_ways
from broodline.notes import POPULATION_LEFT_OUT
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing
from broodline.words.names import fish
from broodline.words.summaries import interval, whole_percent, worded

TITLE = "Harvest rate for the most yield"
NAMED = 3  # of the stocks that fail first
IN_FISH = ("mixed_S_MSY", "mixed_MSY")  # the other reference points are rates and shares


@dataclass
class TradeOffEvidence:
    by_rate: pd.DataFrame  # tradeoff.csv
    points: pd.DataFrame
    fits: pd.DataFrame | None  # the same, for each way of fitting a pool's productivities
    stocks: pd.DataFrame  # the weakest first
    best_rate: float
    halving_rate: float
    advised_rate: float | None
    limits: pd.DataFrame | None  # on the advised rate
    left_out: list[str]  # a sentence for each population
    rules: SummedRules | None


def assess(assessment: Assessment, analysis: Analysis) -> TradeOffEvidence | None:
    """Stocks that are fished together always get an answer to `harvest_rate` here, if only "No answer"."""
    if not fished_together(analysis.study):
        return None
    mixtures = _mixtures(analysis)
    mixture = next(iter(mixtures.values()))
    if len(mixture.parts) < 2:
        text = "A trade-off needs two populations whose fits converged."
        fishery_rate.withhold(assessment, text)
        assessment.answer(Answer("tradeoff", TITLE, text, NO_ANSWER, is_detail=True))
        return None
    left_out = _left_out(analysis, mixture)
    advised, limits = fishery_rate.assess(assessment, mixtures, len(left_out))
    each = {way: x.trade_off() for way, x in mixtures.items()}
    found, past = next(iter(each.values())), mixture.past_spawners()
    draws, (best, halving) = found.points(), found.choice()
    answer = _answer(draws["mixed_U_MSY"], best, halving, len(mixture.parts))
    note = "This is a reference point for the long run, and not the advised rate."
    assessment.answer(replace(answer, note=note, is_detail=True))
    if why_unidentified(draws["mixed_S_MSY"], past):
        text = "The data do not show how many spawners in all give the most yield."
        assessment.answer(Answer("mixed_S_MSY", "Summed spawners", text, is_detail=True))
    elif best["catch"]:
        bounds = interval(draws["mixed_S_MSY"])
        text = f"The most yield from them all comes from {worded(bounds, fish)} spawners in all."
        assessment.answer(Answer("mixed_S_MSY", "Summed spawners", text, bounds=bounds, is_detail=True))
    stocks = _stocks(found, mixture, best["rate"])
    assessment.add_finding(
        f"The first stocks to be overfished are {listing(stocks['pop'][: min(NAMED, len(stocks) - 1)])}. For"
        f" the weakest, that begins at a harvest rate of {whole_percent(stocks['median'].iloc[0])}.",
        Rank.LEADING,
    )
    _warn_of_vague_curves(assessment, analysis, mixture)
    by_rate = pd.DataFrame(
        {"harvest_rate": rate, "quantity": name, **interval(x)}
        for name, values in found.totals.items()
        for rate, x in zip(RATES, values, strict=True)
    )
    assessment.add_table("tradeoff", by_rate)
    assessment.add_table("tradeoff_points", points := _points(found, past))
    assessment.add_table("tradeoff_stocks", stocks)
    fits = _compare_fits(assessment, each, past) if len(each) > 1 else None
    rules = summed_rules.assess(assessment, mixture)
    return TradeOffEvidence(
        by_rate, points, fits, stocks, best["rate"], halving["rate"], advised, limits, left_out, rules
    )


def _mixtures(analysis: Analysis) -> dict[str, Mixture]:
    """By how they take the productivities, with the one on which the results rest first."""
    ways = converged_ways(analysis) if analysis.models else {}
    found = {way: Mixture.of(analysis, average) for way, average in ways.items()}
    return found or {POOLED if analysis.models else INDEPENDENT: Mixture.of(analysis)}


def _points(found: TradeOff, past: Draws) -> pd.DataFrame:
    draws = found.points()
    identified = not why_unidentified(draws["mixed_S_MSY"], past)
    return pd.DataFrame(
        {"quantity": name, **interval(x), "identified": identified or name not in IN_FISH}
        for name, x in draws.items()
    )


def _compare_fits(assessment: Assessment, each: dict[str, TradeOff], past: Draws) -> pd.DataFrame:
    table = pd.concat({way: _points(x, past) for way, x in each.items()}, names=[KEY]).reset_index(0)
    table = table.reset_index(drop=True)
    assessment.add_table("tradeoff_fits", table)
    rates = table[table["quantity"] == "U_10_overfished"].set_index(KEY)["median"].map(whole_percent)
    assessment.add_finding(
        "In the long run, the greatest rate that overfishes at most a tenth of the stocks is"
        f" {rates[INDEPENDENT]} if their productivities are independent, and {rates[POOLED]} if they are"
        " pooled.",
        Rank.LEADING,
    )
    return table


def _answer(rate: Draws, best: pd.Series, halving: pd.Series, n_stocks: int) -> Answer:
    found = sparing(best, halving)
    if found.kind == "no_yield":
        return Answer("tradeoff", TITLE, "These stocks probably sustain no yield at any rate.", "No yield")
    overfished = "none" if found.kind == "none_overfished" else f"{best['overfished']:.0f}"
    text = f"That rate is expected to overfish {overfished} of the {n_stocks} stocks."
    if found.kind == "only_by_closing":
        text += " Only closing the fishery would halve that, as some may not replace themselves."
    elif found.kind == "at_a_cost":
        text += (
            f" Giving up {whole_percent(found.cost) if found.cost >= 0.01 else 'under 1%'} of the yield, at a"
            f" rate of {whole_percent(halving['rate'])}, halves the number overfished."
        )
    return Answer.estimate("tradeoff", TITLE, text, interval(rate), whole_percent)


def _left_out(analysis: Analysis, mixture: Mixture) -> list[str]:
    """A sentence for each."""
    reasons = {x.population: x.reason for x in analysis.cautions if x.topic == POPULATION_LEFT_OUT}
    reasons |= dict.fromkeys(mixture.unconverged, "none of its models converged.")
    return [f"{name} was left out, because {reason}" for name, reason in reasons.items()]


def _warn_of_vague_curves(assessment: Assessment, analysis: Analysis, mixture: Mixture) -> None:
    parts = load_populations(analysis.folder, list(mixture.parts))
    if vague := [name for name, part in parts.items() if part.curve and part.curve.doubt]:
        assessment.warn(
            f"The trade-off includes {listing(vague)}, whose own capacity the data do not identify. Leaving"
            " such stocks out could hide weak ones, but their part of the catch and spawners rests partly on"
            " the prior.",
            Harm.PRIOR,
            topic="the trade-off includes stocks whose capacity is not identified",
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
