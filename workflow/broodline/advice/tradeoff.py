"""Several stocks under one harvest rate: what the fishery sustains, and what that costs the weak stocks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from broodline.advice.equilibrium import Curve
from broodline.draws import Draws, Posterior

RATES = np.arange(100) / 100
SHARES_OVERFISHED = (0.1, 0.3, 0.5)  # limits that a manager might set
FEWEST_SHARED_BROODS = 8  # for a correlation between two stocks


@dataclass(frozen=True)
class Sparing:
    """What it would take to halve the number of stocks that the rate for the most yield overfishes."""

    kind: Literal["no_yield", "none_overfished", "only_by_closing", "at_a_cost"]
    cost: float = 0.0  # the share of the yield that is given up


def sparing(best: pd.Series, halving: pd.Series) -> Sparing:
    """From `TradeOff.choice`."""
    if best["catch"] == 0:
        return Sparing("no_yield")
    if best["overfished"] < 0.5:
        return Sparing("none_overfished")
    if halving["rate"] == 0:
        return Sparing("only_by_closing", 1.0)
    return Sparing("at_a_cost", max(1 - halving["catch"] / best["catch"], 0))


@dataclass
class TradeOff:
    """The long run at each of RATES. That is the rate on a fully vulnerable stock."""

    totals: dict[str, Draws]  # catch, spawners, and the shares overfished and lost, by (rate, draw)
    overfished_above: dict[str, Draws]  # by stock, the fishery's rate at which it has its own U_MSY
    lost_above: dict[str, Draws]

    @classmethod
    def of(cls, curves: Mapping[str, Sequence[Curve]], vulnerability: Mapping[str, float]) -> "TradeOff":
        """A stock's curves are laid end to end, and the same draw of every stock is taken together."""
        totals: dict[str, Draws] = dict.fromkeys(("catch", "spawners", "overfished", "lost"), np.zeros(1))
        overfished, lost = {}, {}
        for name, own in curves.items():
            rates, points = vulnerability[name] * RATES, [curve.points() for curve in own]
            spawners, catch = np.concatenate([_settled(curve, rates) for curve in own], axis=-1)
            overfished[name], lost[name] = (
                np.concatenate([x[key] for x in points]) / vulnerability[name] for key in ("U_MSY", "U_max")
            )
            parts = catch, spawners, RATES[:, None] > overfished[name], spawners == 0
            totals = {key: total + part for (key, total), part in zip(totals.items(), parts, strict=True)}
        return cls(
            totals | {key: totals[key] / len(curves) for key in ("overfished", "lost")}, overfished, lost
        )

    def points(self) -> Posterior:
        """Draw by draw: the most yield and what goes with it, and the greatest rate within each limit."""
        best = self.totals["catch"].argmax(axis=0)
        at_best = {key: x[best, np.arange(len(best))] for key, x in self.totals.items()}
        within = {
            f"U_{share * 100:.0f}_overfished": RATES[
                (self.totals["overfished"] <= share + 1e-9).sum(axis=0) - 1
            ]
            for share in SHARES_OVERFISHED
        }
        return {
            "mixed_S_MSY": at_best["spawners"],
            "mixed_U_MSY": RATES[best],
            "mixed_MSY": at_best["catch"],
            "overfished_at_MSY": at_best["overfished"],
            "lost_at_MSY": at_best["lost"],
            **within,
        }

    def outlook(self) -> pd.DataFrame:
        """By rate: the median catch and spawners, and the expected numbers of stocks overfished and lost."""
        n = len(self.lost_above)
        columns = {key: np.median(self.totals[key], axis=1) for key in ("catch", "spawners")}
        columns |= {key: n * self.totals[key].mean(axis=1) for key in ("overfished", "lost")}
        return pd.DataFrame({"rate": RATES, **columns})

    def choice(self) -> tuple[pd.Series, pd.Series]:
        """From `outlook`: the rate for the most yield, and the highest with half as many overfished."""
        table = self.outlook()
        best = table.iloc[np.abs(RATES - np.median(self.points()["mixed_U_MSY"])).argmin()]
        return best, table[table["overfished"] <= best["overfished"] / 2].iloc[-1]


def _settled(curve: Curve, rates: Draws) -> Draws:
    """Spawners and catch, by (rate, draw)."""
    spawners = np.array([np.maximum(curve.spawners_at(rate), 0) for rate in rates])
    per_recruit = np.array([curve.yield_per_recruit(np.full(len(curve.alpha), rate)) for rate in rates])
    return np.array([spawners, curve.recruits(spawners) * per_recruit])


def synchrony(shocks: pd.DataFrame) -> float:
    """The mean correlation between stocks' recruitment shocks (brood year, stock), or 0 if it is less."""
    pairs = shocks.corr(min_periods=FEWEST_SHARED_BROODS).to_numpy()[np.triu_indices(shocks.shape[1], 1)]
    return float(np.clip(np.nanmean(pairs), 0, 1)) if np.isfinite(pairs).any() else 0.0
