"""The registry of spawner-recruit curves, and their reference points.

A new curve is one entry in FORMS, and one branch in stan/include/recruitment.stan.

Where alpha is at most 1 a stock cannot replace itself. K is then zero or negative, and is left so;
no harvest is sustainable, so the other reference points are zero.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from broodline.errors import InputError, suggest

if TYPE_CHECKING:  # the schemas read this module, so it imports nothing slow
    from broodline.draws import Draws

CORNER = 20  # the hockey stick's sharpness: at its corner it is 3.4% under the two straight lines


@dataclass(frozen=True)
class Equilibrium:
    """A curve's closed forms. Abundances are in units of 1 / beta, and `alpha` is at least 1 for the best."""

    capacity: Callable[[Draws], Draws]  # of alpha: the spawners that just replace themselves
    best: Callable[[Draws], tuple[Draws, Draws]]  # of alpha: S_MSY and U_MSY
    parents: Callable[[Draws, Draws], Draws]  # of alpha and recruits: the fewest spawners that give them
    most_recruits: float  # for an alpha of 1; a curve may only near it
    peak: float | None = None  # the spawners that give the most recruits, if any do


@dataclass(frozen=True)
class Form:
    """One spawner-recruit curve: R = alpha S exp(-log_crowding(beta S))."""

    number: int  # its branch of `log_crowding` in stan/include/recruitment.stan
    title: str
    formula: str
    log_crowding: Callable[[Draws], Draws]
    equilibrium: Equilibrium | None = None  # None if nothing limits the stock
    lags: int = (
        0  # earlier broods whose spawners crowd a brood too; S in its crowding is then a weighted mean
    )


def _lambert_w(x: Draws) -> Draws:
    from scipy.special import lambertw

    return lambertw(x).real


def _ricker_best(alpha: Draws) -> tuple[Draws, Draws]:
    rate = np.where(alpha > 1, 1 - _lambert_w(np.e / alpha), 0)
    return rate, rate


def _stick_size(alpha: Draws, power: float) -> Draws:
    """The root of alpha^power - 1 that undoes CORNER. Under an alpha of 1 it is negative."""
    viable = np.maximum(alpha, 1)
    return viable ** (power / CORNER) * (1 - viable**-power) ** (1 / CORNER) + (alpha - viable)


def _stick_best(alpha: Draws) -> tuple[Draws, Draws]:
    power = CORNER / (CORNER + 1)
    return _stick_size(alpha, power), 1 - alpha**-power


def _stick_crowding(density: Draws) -> Draws:
    with np.errstate(divide="ignore"):
        return np.logaddexp(0, CORNER * np.log(density)) / CORNER


FORMS = {
    "ricker": Form(
        1,
        "Ricker",
        "R = αS exp(−βS), K = log(α)/β",
        lambda density: density,
        Equilibrium(
            capacity=np.log,
            best=_ricker_best,
            parents=lambda alpha, recruits: np.abs(_lambert_w(-recruits / alpha)),
            most_recruits=1 / np.e,
            peak=1,
        ),
    ),
    "beverton_holt": Form(
        2,
        "Beverton-Holt",
        "R = αS/(1 + βS), K = (α − 1)/β",
        np.log1p,
        Equilibrium(
            capacity=lambda alpha: alpha - 1,
            best=lambda alpha: (np.sqrt(alpha) - 1, 1 - alpha**-0.5),
            parents=lambda alpha, recruits: recruits / (alpha - recruits),
            most_recruits=1,
        ),
    ),
    "exponential": Form(3, "exponential", "R = αS", np.zeros_like),
    "hockey_stick": Form(
        4,
        "hockey stick",
        "R = α min(S, 1/β), K = α/β",
        _stick_crowding,
        Equilibrium(
            capacity=lambda alpha: _stick_size(alpha, CORNER),
            best=_stick_best,
            parents=lambda alpha, recruits: (
                recruits / alpha / (1 - (recruits / alpha) ** CORNER) ** (1 / CORNER)
            ),
            most_recruits=1,
        ),
    ),
}
# At a constant escapement it is Ricker's curve, where beta is the sum of its four b's.
FORMS["larkin"] = replace(
    FORMS["ricker"], title="Larkin", formula="Ricker's, at a constant escapement", lags=3
)
CURVES = {name: form.number for name, form in FORMS.items()}
TITLES = {name: form.title for name, form in FORMS.items()}
LIMITED = tuple(name for name, form in FORMS.items() if form.equilibrium)  # those with reference points


def form_of(curve: str) -> Form:
    if curve not in FORMS:
        raise InputError(f'There is no spawner-recruit curve "{curve}". {suggest(curve, FORMS)}')
    return FORMS[curve]


def equilibrium_of(curve: str) -> Equilibrium:
    if (equilibrium := form_of(curve).equilibrium) is None:
        raise InputError(f"The {curve} curve has no limit, so it has no reference points.")
    return equilibrium


def log_crowding(curve: str, density: Draws) -> Draws:
    """Log of the factor by which crowding divides production; density is beta times spawners."""
    return form_of(curve).log_crowding(density)


def recruits(curve: str, alpha: Draws, beta: Draws, spawners: Draws) -> Draws:
    return alpha * spawners * np.exp(-log_crowding(curve, beta * spawners))


def improved(
    curve: str, alpha: Draws, beta: Draws, productivity: Draws | float, capacity: Draws | float
) -> tuple[Draws, Draws]:
    """Alpha and beta, with the recruits of an uncrowded spawner and the habitat's limit each multiplied.

    The limit is the spawners that give the most recruits, on a curve with a peak. On one that levels off it
    is the most recruits, alpha / beta, so there beta has to follow alpha.
    """
    equilibrium = form_of(curve).equilibrium
    has_peak = equilibrium is not None and equilibrium.peak is not None
    return alpha * productivity, beta / capacity if has_peak else beta * (productivity / capacity)


def capacity(curve: str, alpha: Draws, beta: Draws) -> Draws:
    """K: the spawners that just replace themselves."""
    return equilibrium_of(curve).capacity(alpha) / beta


def reference_points(curve: str, alpha: Draws, beta: Draws) -> dict[str, Draws]:
    viable = np.maximum(alpha, 1)
    density, rate = equilibrium_of(curve).best(viable)
    return {
        "K": capacity(curve, alpha, beta),
        "S_MSY": density / beta,
        "MSY": density / beta * rate / (1 - rate),
        "U_MSY": rate,
        "U_max": 1 - 1 / viable,
    }


def overfishing_profile(limit: Draws, rates: Draws) -> Draws:
    """For each harvest rate, the chance that it is over the limit."""
    return (rates[:, None] > limit).mean(axis=1)
