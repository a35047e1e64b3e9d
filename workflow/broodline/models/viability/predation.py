"""Expanding a monitored kill to the places and days that were not monitored (Falcy 2017)."""

import numpy as np
import pandas as pd

from broodline.covariates.windows import Window
from broodline.draws import Draws
from broodline.errors import InputError
from broodline.project.files import Json
from broodline.sources.series import Series

SEASON: Json = {"begin": "11-01", "end": "06-01", "span": 0.4}
FEWEST_NEIGHBOURS = 5


def loess(x: Draws, y: Draws, at: Draws, span: float) -> Draws:
    """Local quadratic regression with tricube weights, as R's loess computes it directly."""
    smooth = []
    for centre in at:
        distance = np.abs(x - centre)
        weights = np.clip(1 - (distance / np.sort(distance)[int(span * len(x)) - 1]) ** 3, 0, None) ** 3
        smooth.append(np.polyfit(x - centre, y, 2, w=np.sqrt(weights))[-1])
    return np.array(smooth)


def timing_factor(fish: Draws, predators: Draws, span: float) -> float:
    """The interaction index of a whole season over that of its monitored days.

    The index sums each day's fish times the smoothed predator count. Before and after monitoring,
    predators are taken to stay at the nearest end of the smooth.
    """
    counted = np.flatnonzero(np.isfinite(predators)).astype(float)
    if span * len(counted) < FEWEST_NEIGHBOURS:
        raise InputError(f"{len(counted)} counts of predators are too few to smooth with a span of {span}.")
    days = np.arange(len(fish), dtype=float)
    nearest = np.clip(days, counted[0], counted[-1])
    index = fish * np.maximum(loess(counted, predators[counted.astype(int)], nearest, span), 0)
    if not index[nearest == days].sum() > 0:
        raise InputError("no fish met a predator on the monitored days.")
    return float(index.sum() / index[nearest == days].sum())


def timing_factors(daily: pd.DataFrame, years: list[int], stated: Json) -> dict[int, float]:
    """By the year in which each season ends, for the seasons that the daily table has."""
    season = {**SEASON, **stated}
    window = Window.of(
        {"begin": season["begin"], "end": season["end"], "lag": -(season["end"] < season["begin"])}
    )
    fish, predators = (Series.of(name, daily["date"], daily[name], "D") for name in ("fish", "predators"))
    factors = {}
    for year in years:
        days = window.times(year, "D")
        passing, seen = fish.at(days), predators.at(window.times(season.get("predator_year", year), "D"))
        if np.isnan(passing).all():
            continue
        try:
            if np.isnan(passing).any():
                raise InputError(
                    f"it has no count of fish for {days[np.isnan(passing)][0]}. Write 0 if none passed."
                )
            factors[year] = timing_factor(passing, np.append(seen, np.nan)[: len(days)], season["span"])
        except InputError as error:
            raise InputError(f"the daily table, season {year}: {error}") from error
    return factors


def expanded_kill(passage: pd.DataFrame, factors: dict[int, float], focal_share: float) -> pd.Series:
    """Fish of the focal populations killed, by year."""
    rows = passage.set_index("year").reindex(columns=["predation", "monitored_share"])
    timing = pd.Series(factors, dtype=float).reindex(rows.index).fillna(1)
    return rows["predation"] / rows["monitored_share"].fillna(1) * timing * focal_share
