"""One answer from several models: their draws, mixed in proportion to their weights."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.draws import Draws
from broodline.futures.sharing import share_out

REAL_WEIGHT = 0.1  # models that together have less than this cannot make a disagreement
APART = 1.25  # estimates in this ratio or more could change a decision
CHANCES_APART = 0.05  # and so could chances that differ by this much


@dataclass(frozen=True)
class Average:
    weights: dict[str, float]  # above zero, and summing to 1
    converged: bool = True

    @classmethod
    def of(cls, comparison: pd.DataFrame) -> "Average":
        """From a comparison table, heaviest first. Where no model converged, the first stands in."""
        rows = comparison[comparison["average_weight"] > 0]
        rows = rows.sort_values("average_weight", ascending=False, kind="stable")
        if rows.empty:
            return cls({comparison["model"].iloc[0]: 1.0}, converged=False)
        return cls(dict(zip(rows["model"], rows["average_weight"], strict=True)))

    @property
    def models(self) -> list[str]:
        return list(self.weights)

    def among(self, models: Iterable[str]) -> "Average":
        """Of those that have some quantity, as only Ricker models have an S_max."""
        kept = {name: self.weights[name] for name in models if name in self.weights}
        return Average({name: weight / sum(kept.values()) for name, weight in kept.items()}, self.converged)

    def mix(self, draws: Mapping[str, np.ndarray]) -> np.ndarray:
        """All the draws of the heaviest model, and the others' in proportion.

        Which draws are taken depends only on how many there are, so two mixed quantities stay paired.
        """
        weights = self.among(draws).weights
        heaviest = max(weights, key=lambda name: weights[name])
        shares = share_out(weights, len(draws[heaviest]) / weights[heaviest])
        return np.concatenate([draws[x.model][x.rows(len(draws[x.model]))] for x in shares])

    def mean(self, values: Mapping[str, float]) -> float:
        return float(sum(weight * values[name] for name, weight in self.among(values).weights.items()))

    def ends(self, values: Mapping[str, float]) -> tuple[str, str]:
        """The models with the lowest and the highest value, passing over outliers with no real weight."""
        weights = self.among(values).weights
        order = sorted(weights, key=lambda name: values[name])

        def first_with_weight(names: list[str]) -> str:
            return names[int(np.argmax(np.cumsum([weights[name] for name in names]) >= REAL_WEIGHT))]

        return first_with_weight(order), first_with_weight(order[::-1])

    def disagreement(self, draws: Mapping[str, Draws]) -> dict[str, float]:
        """The medians of the two ends, lower first, if they are far apart; otherwise nothing."""
        medians = {name: float(np.median(x)) for name, x in draws.items()}
        low, high = (medians[name] for name in self.ends(medians))
        apart = high > low and high - low >= (APART - 1) * min(abs(low), abs(high))
        return {name: medians[name] for name in self.ends(medians)} if apart else {}

    def chances_disagreement(self, chances: Mapping[str, float]) -> dict[str, float]:
        low, high = self.ends(chances)
        return {name: chances[name] for name in (low, high) if chances[high] - chances[low] >= CHANCES_APART}
