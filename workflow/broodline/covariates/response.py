"""A curved response: a covariate acts through its standardised value and through the square of that."""

from collections.abc import Sequence

import numpy as np

from broodline.draws import Draws


def square_name(covariate: str) -> str:
    """Its second term, as a definition and a fit name it."""
    return f"{covariate}^2"


def as_terms(z: Draws, fitted_z: Draws, squared: Sequence[bool]) -> Draws:
    """Standardised values (..., term), with those that are `squared` turned into squares.

    A square has its mean over the fitted broods taken off, so alpha stays that of an average brood.
    """
    if not any(squared):
        return z
    return np.where(squared, z**2 - np.nanmean(fitted_z**2, axis=0), z)
