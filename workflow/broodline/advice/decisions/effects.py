"""Which river and ocean conditions matter."""

from dataclasses import dataclass
from typing import Literal

from broodline.advice.decisions.interval import Interval


@dataclass(frozen=True)
class Curved:
    """What more there is to say of a curved response."""

    fall: Interval  # the percent change for as large a step down from the mean
    best: Interval | None  # in natural units, if the data show a peak
    units: str  # those


@dataclass(frozen=True)
class Effect:
    """The change after a rise of `step` in a covariate, in one model. A curve's is from the mean."""

    covariate: str
    model: str
    step: float
    units: str
    percent: Interval
    curved: Curved | None = None


@dataclass(frozen=True)
class SupportedEffects:
    effects: list[Effect]  # each from the best model that supports it, the best first
    alike: list[str]  # the covariates that could stand in for the first
    kind: Literal["supported"] = "supported"


@dataclass(frozen=True)
class NoClearEffect:
    nearest: Effect
    tried: int  # covariates
    kind: Literal["unclear"] = "unclear"


@dataclass(frozen=True)
class NoEffectEstimated:
    """No model with a covariate converged."""

    kind: Literal["not_estimated"] = "not_estimated"


Effects = SupportedEffects | NoClearEffect | NoEffectEstimated
