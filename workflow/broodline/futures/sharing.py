"""How draws are shared among models, in proportion to their weights."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from broodline.draws import Posterior, spread_over

BATCHES = 20  # so a model's weight is met to within 5 points


@dataclass(frozen=True)
class Share:
    """So many of one model's draws, evenly spaced. They repeat if the fit has fewer."""

    model: str
    size: int
    picks: np.ndarray | None = None  # which of those, if not all

    @property
    def n_picked(self) -> int:
        return self.size if self.picks is None else len(self.picks)

    def rows(self, n_draws: int) -> np.ndarray:
        rows = spread_over(n_draws, self.size)
        return rows if self.picks is None else rows[self.picks]

    def of(self, draws: Posterior) -> Posterior:
        return {name: values[self.rows(len(values))] for name, values in draws.items()}


def share_out(weights: Mapping[str, float], total: float) -> list[Share]:
    """The sizes sum to the total, rounded. A model whose share rounds to none is left out."""
    edges = np.round(np.cumsum([0, *weights.values()]) / sum(weights.values()) * total).astype(int)
    return [Share(model, int(size)) for model, size in zip(weights, np.diff(edges), strict=True) if size]


def deal(weights: Mapping[str, float], batches: int, size: int, rng: np.random.Generator) -> list[Share]:
    """So many batches of `size` draws, each of one model, in random order.

    Populations that were fitted alone are each dealt theirs, so that their models and draws pair at random.
    """
    hands = [
        Share(share.model, share.size * size, picks)
        for share in share_out(weights, batches)
        for picks in rng.permutation(share.size * size).reshape(share.size, size)
    ]
    return [hands[k] for k in rng.permutation(batches)]


def paired(
    weights: Mapping[str, Mapping[str, float]], total: int, rng: np.random.Generator | None
) -> list[dict[str, Share]]:
    """So many draws, in batches that each take one model of every population. The weights are by population.

    Those fitted alone take theirs at random. With no `rng` they were fitted together, and take the same.
    """
    if rng is None:
        return [dict.fromkeys(weights, share) for share in share_out(next(iter(weights.values())), total)]
    n = BATCHES if any(len(own) > 1 for own in weights.values()) else 1
    hands = {name: deal(own, n, total // n, rng) for name, own in weights.items()}
    return [{name: own[k] for name, own in hands.items()} for k in range(n)]
