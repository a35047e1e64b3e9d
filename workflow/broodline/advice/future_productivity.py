"""Where the productivity of a future starts: at the level of a spell of broods, with the swings about it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from broodline.advice.productivity import RECENT_SPELLS, latest_regime, recent_shift
from broodline.draws import Draws

DRIFT_SD = 0.15  # of log productivity, from one brood to the next

Years = NDArray[np.int64]


@dataclass(frozen=True)
class Swings:
    """ARMA(1, 1) errors of log recruits about a level, and where the last fitted brood left them."""

    level: Draws
    sigma: Draws
    ar: Draws
    ma: Draws
    error: Draws
    shock: Draws


@dataclass(frozen=True)
class Spell:
    """The broods whose productivity a future takes."""

    years: Years
    applies: NDArray[np.bool_]  # by draw; the others stay as they were fitted
    is_recent: bool

    @classmethod
    def of(cls, period: Literal["recent"] | tuple[int, int], years: Years, departures: Draws) -> "Spell":
        """From the broods that are back, and their log recruits less the long-run curve's (draw, brood).

        Recent broods count only in the draws in which they did worse than the long run.
        """
        if period == "recent":
            return cls(years[-max(RECENT_SPELLS) :], recent_shift(departures) < 0, True)
        return cls(years[(years >= period[0]) & (years <= period[1])], np.ones(len(departures), bool), False)

    @property
    def drift_sd(self) -> Draws:
        """Productivity that a study states does not drift."""
        return np.full(len(self.applies), DRIFT_SD if self.is_recent else 0.0)

    def level(self, years: Years, errors: Draws) -> Draws:
        return np.where(self.applies, errors[:, np.isin(years, self.years)].mean(axis=1), 0.0)

    def swings(self, years: Years, errors: Draws, fitted: Swings) -> Swings:
        """The `fitted` swings of these errors (draw, brood), moved to the spell's level.

        A fit with one level takes a shift for autocorrelation and scatter, so to move the level alone would
        count it twice. Both are lowered by as much as they fall when the shift is taken out of the errors.
        """
        level = self.level(years, errors)
        errors = errors - errors.mean(axis=1, keepdims=True)
        steady = errors - self._shift(years, errors, level)
        fall = np.maximum(_autocorrelation(errors) - _autocorrelation(steady), 0)
        ar, ma = (np.maximum(x - fall, np.minimum(x, 0)) for x in (fitted.ar, fitted.ma))
        scatter = _ratio(_scatter(steady, ar, ma), _scatter(errors, fitted.ar, fitted.ma), 1)
        sigma = fitted.sigma * np.minimum(scatter, 1)
        return Swings(level, sigma, ar, ma, fitted.error - level, fitted.shock)

    def _shift(self, years: Years, errors: Draws, level: Draws) -> Draws:
        """(draw, brood): the step between the spell and the other broods, as far as `level` carries it on.

        Recent broods are taken with all those since productivity last shifted, which may be longer ago.
        """
        inside = np.isin(years, self.years)
        if self.is_recent:
            inside = years >= min(years[latest_regime(errors.mean(axis=0))], self.years[0])
        if inside.all():
            return np.zeros_like(errors)
        within, outside = (errors[:, part].mean(axis=1) for part in (inside, ~inside))
        carried = np.clip(_ratio(level, within, 0), 0, 1)
        return carried[:, None] * np.where(inside, within[:, None], outside[:, None])


def _ratio(top: Draws, bottom: Draws, if_undefined: float) -> Draws:
    return np.divide(top, bottom, out=np.full_like(top, if_undefined), where=bottom != 0)


def _autocorrelation(errors: Draws) -> Draws:
    return _ratio((errors[:, 1:] * errors[:, :-1]).sum(axis=1), (errors**2).sum(axis=1), 0)


def _scatter(errors: Draws, ar: Draws, ma: Draws) -> Draws:
    """The root of the summed squares of the shocks that would have made these errors."""
    shock, squares = errors[:, 0], np.zeros(len(errors))
    for before, error in zip(errors.T, errors.T[1:], strict=False):
        shock = error - ar * before - ma * shock
        squares += shock**2
    return np.sqrt(squares)
