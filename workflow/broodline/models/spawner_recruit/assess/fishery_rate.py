"""The one harvest rate that is advised for stocks that are fished together, in words."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.fishery_rate import FisheryRate
from broodline.advice.harvest_rate import CAUTION
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.harvest import TITLE
from broodline.assessment.record import Assessment
from broodline.assessment.saving import load_populations
from broodline.models.spawner_recruit.mixture import Mixture
from broodline.models.spawner_recruit.pooled.productivities import POOLED
from broodline.project.text import count, listing
from broodline.tables.stock.assumptions import Assumed
from broodline.words.summaries import whole_percent

NAMED = 4  # stocks in one sentence
ONLY_POOLED = (
    "The fit with independent productivities did not converge, and pooled ones can hide a weak stock."
)


def withhold(assessment: Assessment, reason: str) -> None:
    assessment.answer(Answer("harvest_rate", TITLE, reason, NO_ANSWER))


def assess(
    assessment: Assessment, mixtures: Mapping[str, Mixture], left_out: int
) -> tuple[float | None, pd.DataFrame | None]:
    """The rate, and the table of its limits. `mixtures` are by how they take the productivities."""
    if list(mixtures) == [POOLED]:
        withhold(assessment, ONLY_POOLED)
        return None, None
    first = next(iter(mixtures.values()))
    parts = load_populations(first.study.folder, list(first.parts))
    alone = {name: own.harvest.rate for name, own in parts.items() if own.harvest}
    closed = [name for name, rate in alone.items() if not rate]
    cautious = {way: mixture.cautious() for way, mixture in mixtures.items()}
    cuts = _cuts(alone, next(iter(cautious.values())))
    found = {way: FisheryRate.of(mixture.trade_off(), cuts) for way, mixture in cautious.items()}
    table = pd.DataFrame(
        {"productivities": way, "limit": limit, "harvest_rate": rate}
        for way, own in found.items()
        for limit, rate in own.limits.items()
    )
    assessment.add_table("tradeoff_limits", table)
    way = min(found, key=lambda way: found[way].rate)
    advised, notes = found[way], []
    if advised.rate and closed:
        notes.append(f"Any catch should avoid {listing(closed, NAMED)}, for which no fishing is advised.")
    if advised.rate and min(first.vulnerability.values()) < 1:
        notes.append("It is the rate on a fully vulnerable stock.")
    if unfished := [
        name for name, own in parts.items() if own.curve and Assumed.NO_HARVEST in own.curve.assumed
    ]:
        notes.append(f"It assumes that {len(unfished)} of the {len(parts)} had no past harvest.")
    if left_out:
        notes.append(f"It leaves out {count(left_out, 'population')}, which may be weaker.")
    if len(found) > 1:
        notes.append(_which(way, found))
    figure = f"Up to {whole_percent(advised.rate)}" if advised.rate else "No fishing"
    text = _why_limited(advised, len(parts)) if advised.rate else _why_closed(advised, closed)
    bounds = {"median": advised.rate}
    assessment.answer(Answer("harvest_rate", TITLE, text, figure, bounds=bounds, note=" ".join(notes)))
    return advised.rate, table


def _cuts(alone: Mapping[str, float], cautious: Mixture) -> dict[str, float]:
    """Each stock's own advised rate, as a share of what its productivity would allow."""
    return {
        name: rate / float(np.quantile(cautious.curves[name].mixed("U_MSY"), CAUTION)) if rate else 0.0
        for name, rate in alone.items()
    }


def _which(way: str, found: Mapping[str, FisheryRate]) -> str:
    if len({own.rate for own in found.values()}) == 1:
        return "The fits with pooled and with independent productivities agree on this."
    return f"It is from the fit with {way} productivities, which gives the lower rate of the two fits."


def _why_limited(advised: FisheryRate, n_stocks: int) -> str:
    risks = {
        "lost": f"could well lose {advised.weakest[0]}, the weakest",
        "overfished": "would be too much for over a quarter of them",
        "yield": "could well lower their summed yield",
    }
    return (
        f"This one rate for the {n_stocks} stocks allows for recent productivity, and for doubt about it. A"
        f" higher one {risks[advised.set_by]}."
    )


def _why_closed(advised: FisheryRate, closed: list[str]) -> str:
    if advised.set_by == "lost":
        return (
            f"At recent productivity, {listing(advised.weakest, NAMED)} may well dwindle even with no"
            " fishing, and this fishery takes all the stocks together."
        )
    if advised.set_by == "overfished" and closed:
        return (
            "Any rate would be too much for at least a quarter of the stocks. No fishing is advised for"
            f" {listing(closed, NAMED)}, whose pages say why."
        )
    return "At recent productivity, too many of the stocks may well have no fish to spare."
