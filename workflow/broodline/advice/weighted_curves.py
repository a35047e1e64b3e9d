"""The recruitment curves of several models, with their weights."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from broodline.advice.averaging import Average
from broodline.advice.equilibrium import Curve
from broodline.draws import Draws, Posterior
from broodline.futures.sharing import share_out


@dataclass
class WeightedCurves:
    """The curve of each model that has weight, on which every reference point in a report rests."""

    average: Average
    curves: dict[str, Curve]

    @cached_property
    def points(self) -> dict[str, Posterior]:
        """Alpha, beta and the reference points."""
        return {name: {"alpha": c.alpha, "beta": c.beta, **c.points()} for name, c in self.curves.items()}

    def after(self, earlier: Sequence[float]) -> Self:
        """As `Curve.after`."""
        return replace(self, curves={name: c.after(earlier) for name, c in self.curves.items()})

    def times(self, log_factors: Mapping[str, Draws]) -> Self:
        """With each model's productivity changed."""
        return replace(self, curves={name: c.times(log_factors[name]) for name, c in self.curves.items()})

    def growth_at(self, spawners: float) -> Draws:
        """As `Curve.growth_at`, over all the models."""
        return self.average.mix({name: curve.growth_at(spawners) for name, curve in self.curves.items()})

    def each(self, quantity: str) -> dict[str, Draws]:
        return {name: points[quantity] for name, points in self.points.items()}

    def mixed(self, quantity: str) -> Draws:
        return self.average.mix(self.each(quantity))

    def sample(self, total: int) -> list[Curve]:
        """So many draws in all, shared among the models by weight."""
        return [
            self.curves[share.model].picked(share.rows(len(self.curves[share.model].alpha)))
            for share in share_out(self.average.weights, total)
        ]
