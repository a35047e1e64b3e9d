"""Daily counts as seasons: how many had passed by each day, and which seasons are whole."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from broodline.draws import Draws

MOST_MISSED = 0.1  # of the usual run, in a season that counts as whole
MOST_CUT_OFF = 0.02  # of it, before the first count or after the last
MOST_MISSED_SO_FAR = 0.25  # of what has usually passed, on a day that gets an update


@dataclass
class Seasons:
    daily: pd.DataFrame  # a row a season and a column a day, as "05-01". A missed day is NaN.
    today: int  # the place of the last season's latest day, or -1 if it has not begun
    first_day: np.datetime64  # of the last season

    @property
    def year(self) -> int:
        return int(self.daily.index[-1])

    @property
    def is_over(self) -> bool:
        return self.today == self.daily.shape[1] - 1

    @cached_property
    def counted(self) -> pd.DataFrame:
        """The fish counted so far, with nothing for the days that were missed."""
        return self.daily.fillna(0).cumsum(axis=1).clip(lower=0)

    @cached_property
    def usual(self) -> pd.DataFrame:
        """For each season, each day's share of the run in the seasons before it."""
        totals = self.daily.sum(axis=1).where(self.daily.notna().mean(axis=1) >= 0.5)
        shares = self.daily.clip(lower=0).div(totals.where(totals > 0), axis=0).expanding().mean().shift()
        shares = shares.T.rolling(7, center=True, min_periods=1).mean().ffill().bfill().fillna(1).T + 1e-9
        return shares.div(shares.sum(axis=1), axis=0)

    @cached_property
    def passed(self) -> pd.DataFrame:
        """The count so far with the missed days filled in, or NaN while too much of the run was missed.

        A gap lies on the line between its neighbours, so a counted day's figure uses no later day.
        """
        filled = pd.DataFrame(map(_filled, self.daily.to_numpy(), self.usual.to_numpy()), self.daily.index)
        missed = (self.usual * self.daily.isna()).cumsum(axis=1) / self.usual.cumsum(axis=1)
        return (
            filled.set_axis(self.daily.columns, axis=1)
            .cumsum(axis=1)
            .clip(lower=0)
            .where(missed <= MOST_MISSED_SO_FAR)
        )

    @cached_property
    def totals(self) -> pd.Series:
        """NaN for a season that is not over, began late, was cut short or missed too much."""
        unseen = self.daily.isna()
        ends = (
            self.usual * gap for gap in (self.daily.ffill(axis=1).isna(), self.daily.bfill(axis=1).isna())
        )
        is_whole = (self.usual * unseen).sum(axis=1) <= MOST_MISSED
        for missed in ends:
            is_whole &= missed.sum(axis=1) <= MOST_CUT_OFF
        is_whole.iloc[-1] &= self.is_over
        return self.passed.iloc[:, -1].where(is_whole)


def _filled(counts: Draws, usual: Draws) -> Draws:
    """Days before the first count rise from none. Those after the last take their usual share."""
    (days,) = np.nonzero(np.isfinite(counts))
    if not len(days):
        return counts
    line = np.interp(np.arange(len(counts)), [-1, *days], [0, *counts[days]])
    end = days[-1] + 1
    line[end:] = usual[end:] * line[:end].sum() / usual[:end].sum()
    return line
