"""A harvest rule as it works in practice: set from a forecast, and not met exactly."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from broodline.draws import Draws

HIGHEST_RATE = 0.95  # no fishery takes more, unless its rule says that it can


@dataclass(frozen=True)
class Rule:
    """The keys of a scenario's `harvest_rule`."""

    rate: float = 0.0
    escapement: float | None = None
    ramp: Sequence[float] | None = None  # the forecasts at which the rate leaves 0 and reaches `rate`
    forecast_cv: float = 0.3
    implementation_cv: float = 0.1
    max_rate: float = HIGHEST_RATE  # no year's rate passes this, whatever the errors
    least_catch: float = 0.0  # allowed whatever the forecast, as for subsistence

    def harvest(self, run: Draws, available: Draws, noise: Draws) -> Draws:
        """The rate taken of the `available` fish, which is 0 in a closed year.

        `noise` is two standard normals.
        """
        forecast, overshoot = _error(self.forecast_cv, noise[0]), _error(self.implementation_cv, noise[1])
        if self.escapement is not None:
            planned = np.maximum(run * forecast - self.escapement, 0) / np.maximum(available, 1e-100)
        else:
            planned = (
                forecast * self.rate * (np.interp(run * forecast, self.ramp, [0, 1]) if self.ramp else 1)
            )
        planned = np.maximum(planned, self.least_catch / np.maximum(available, 1e-100))
        return np.minimum(planned * overshoot, self.max_rate)


def _error(cv: float, noise: Draws) -> Draws:
    """Lognormal, with mean 1."""
    variance = np.log1p(cv**2)
    return np.exp(np.sqrt(variance) * noise - variance / 2)
