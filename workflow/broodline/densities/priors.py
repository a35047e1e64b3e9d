"""Priors as a study file states them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from broodline.draws import Draws
from broodline.errors import InputError, Place, Problems
from broodline.project.files import Json

ARGUMENTS = {
    "normal": {"mean", "sd"},
    "half_normal": {"sd"},
    "lognormal": {"median", "sd_log"},
    "uniform": set(),
    "beta": {"a", "b"},
    "gamma": {"a", "b"},
    "half_cauchy": {"scale"},
    "dirichlet": {"weights"},
}
POSITIVE = ("half_normal", "normal", "lognormal")
POWERS = {"": 1, "variance": 2, "precision": -2}
BOUNDED = ("uniform", "beta")


@dataclass(frozen=True)
class Prior:
    """A normal prior on a positive quantity is cut at zero; uniform and beta span `low` to `high`."""

    dist: str
    mean: float = 0.0
    sd: float = 1.0
    median: float = 1.0
    sd_log: float = 1.0
    a: float = 1.0
    b: float = 1.0
    weights: tuple[float, ...] = ()
    of: str = ""  # of an SD: "variance" or "precision" puts the prior on that instead
    scale: float = 1.0
    low: float = -1.0
    high: float = 1.0
    signed: bool = False
    fixed_form: bool = False  # only its numbers may be changed

    def replaced(self, stated: Json, is_sd: bool) -> "Prior":
        """The user's prior in place of this default. A lognormal may keep the default median."""
        dist = stated["dist"]
        allowed = (
            (self.dist,) if self.fixed_form or self.signed else POSITIVE if self.dist in POSITIVE else BOUNDED
        )
        if dist not in allowed:
            raise InputError(f"it cannot be {dist}. Choose from: {', '.join(allowed)}.")
        values = {"median": self.median, **stated} if dist == self.dist == "lognormal" else dict(stated)
        if set(values) - {"dist", "of"} != ARGUMENTS[dist]:
            raise InputError(f"{dist} takes {' and '.join(sorted(ARGUMENTS[dist])) or 'no other key'}.")
        if "of" in values and (not is_sd or dist == "lognormal"):
            raise InputError("`of: variance` is for a normal or half_normal prior on a standard deviation.")
        if len(values.get("weights", ())) != len(self.weights):
            raise InputError(f"it needs {len(self.weights)} weights, one for each age or lag.")
        return Prior(
            **{**values, "weights": tuple(values.get("weights", ())), "signed": self.signed, "low": self.low}
        )

    def for_stan(self, unit: float = 1.0) -> list[float]:
        """The three numbers that positive_prior takes, for a quantity measured in `unit`s."""
        if self.dist == "lognormal":
            return [2, np.log(self.median / unit), self.sd_log]
        return [3 if self.of else 1, self.mean / unit, self.sd / unit]

    def log_density(self, x: Draws) -> Draws:
        if self.dist == "dirichlet":
            return self._scipy().logpdf((x / x.sum(axis=-1, keepdims=True)).T)
        power = POWERS[self.of]
        return self._scipy().logpdf(x**power) + (np.log(2) + (power - 1) * np.log(x) if self.of else 0)

    def draw(self, n: int, rng: np.random.Generator) -> Draws:
        return self._scipy().rvs(n, random_state=rng) ** (1 / POWERS[self.of])

    def quantiles(self, chances: list[float]) -> Draws:
        """Of a prior that is stated on the quantity itself."""
        return self._scipy().ppf(chances)

    def __str__(self) -> str:
        shown = ", ".join(
            f"{key} {', '.join(f'{v:.6g}' for v in np.atleast_1d(getattr(self, key)))}"
            for key in sorted(ARGUMENTS[self.dist])
        )
        bounds = f" from {self.low:g} to {self.high:g}" if self.dist in BOUNDED else ""
        named = f"{self.dist}({shown})" if shown else self.dist
        return named + bounds + (f" on the {self.of}" if self.of else "")

    def _scipy(self) -> Any:
        from scipy import stats

        if self.dist == "lognormal":
            return stats.lognorm(self.sd_log, scale=self.median)
        if self.dist in BOUNDED:
            return stats.beta(self.a, self.b, loc=self.low, scale=self.high - self.low)
        if self.dist == "gamma":
            return stats.gamma(self.a, scale=1 / self.b)
        if self.dist == "half_cauchy":
            return stats.halfcauchy(scale=self.scale)
        if self.dist == "dirichlet":
            return stats.dirichlet(self.weights)
        lowest = -np.inf if self.signed else -self.mean / self.sd
        return stats.truncnorm(lowest, np.inf, loc=self.mean, scale=self.sd)


def with_stated(
    defaults: dict[str, Prior], stated: Json, place: Callable[..., Place] | None = None
) -> dict[str, Prior]:
    """Default priors, replaced by those stated. `place` finds a key in the study file, for errors."""
    priors, problems = dict(defaults), Problems()
    for name, prior in stated.items():
        where = place("priors", name) if place else Place("priors")
        with problems.gather(where.within(f"the prior for {name}")):
            priors[name] = defaults[name].replaced(prior, name.startswith("sigma"))
    problems.raise_any()
    return priors
