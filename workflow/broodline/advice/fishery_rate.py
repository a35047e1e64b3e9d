"""The one harvest rate that is advised for stocks that are fished together."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from broodline.advice.harvest_rate import CAUTION, LEAST_RATE
from broodline.advice.tradeoff import TradeOff

Limit = Literal["lost", "overfished", "yield"]


@dataclass(frozen=True)
class FisheryRate:
    """The least of three limits, each of which takes the risk that a lone stock's rate does.

    `lost`: no stock has more than that chance of failing to replace itself.
    `overfished`: no more than that share of the stocks is expected to be overfished.
    `yield`: there is no more than that chance of being over the rate for the most yield from them all.
    """

    limits: dict[Limit, float]
    weakest: list[str]  # the stock that sets the limit `lost`, or all those that can bear no fishing

    @classmethod
    def of(cls, cautious: TradeOff, cuts: Mapping[str, float] | None = None) -> "FisheryRate":
        """From the trade-off at a cautious productivity.

        A stock whose own rate was cut for its status is overfished that much sooner. `cuts` has the share
        of its rate that it kept, which is 0 if it should not be fished at all.
        """
        borne = {name: max(float(np.quantile(x, CAUTION)), 0) for name, x in cautious.lost_above.items()}
        overfished = [x * (cuts or {}).get(name, 1) for name, x in cautious.overfished_above.items()]
        limits: dict[Limit, float] = {
            "lost": min(borne.values()),
            "overfished": float(np.quantile(overfished, CAUTION, method="lower")),
            "yield": float(np.quantile(cautious.points()["mixed_U_MSY"], CAUTION)),
        }
        order = sorted(borne, key=lambda name: borne[name])
        return cls(limits, [name for name in order if borne[name] < LEAST_RATE] or order[:1])

    @property
    def set_by(self) -> Limit:
        return min(self.limits, key=lambda limit: self.limits[limit])

    @property
    def rate(self) -> float:
        least = self.limits[self.set_by]
        return least if least >= LEAST_RATE else 0.0
