"""A stock in the trial: what the assessment may see, and what it is then judged by."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

HELD_BACK = 10  # broods


@dataclass(frozen=True)
class Ricker:
    """Worked out here by root finding, apart from the product's closed forms."""

    alpha: float
    beta: float

    @property
    def u_msy(self) -> float:
        return brentq(lambda u: self.alpha * (1 - u) * np.exp(-u) - 1, 0, 1) if self.alpha > 1 else 0.0

    @property
    def s_msy(self) -> float:
        return self.u_msy / self.beta

    @property
    def s_gen(self) -> float:
        """Infinite if the stock cannot replace itself, since no number of spawners is then safe."""
        if self.alpha <= 1:
            return np.inf
        return brentq(lambda s: self.alpha * s * np.exp(-self.beta * s) - self.s_msy, 0, self.s_msy)

    @property
    def u_max(self) -> float:
        return max(1 - 1 / self.alpha, 0)

    def share_of_msy(self, rate: float) -> float:
        """The lasting yield of a rate, as a share of the most; NaN if there is none to be had."""

        def catch(u: float) -> float:
            return max(np.log(self.alpha * (1 - u)), 0) * u / (1 - u)

        return catch(rate) / catch(self.u_msy) if self.alpha > 1 else np.nan


@dataclass(frozen=True)
class Truth:
    """What is known only of a simulated stock."""

    curve: Ricker  # at the mean productivity of the years that the table shows
    is_red: bool  # its last generation is under S_gen
    is_green: bool  # or over 80% of S_MSY


@dataclass(frozen=True)
class Stock:
    name: str
    kind: str
    table: pd.DataFrame
    later: pd.DataFrame  # the `year`, `spawners` and `recruits` of the broods that were held back
    later_alpha: float  # their productivity
    truth: Truth | None = None
