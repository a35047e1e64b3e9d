"""The array types that every layer uses, and their helpers."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

if TYPE_CHECKING:  # it is slow to import, and reading an assessment needs none of it
    import xarray as xr

Draws = NDArray[np.float64]
Posterior = dict[str, Draws]  # chains joined: the first axis is the draw
Data = dict[str, pd.DataFrame]  # tidy tables, by their key in the study file
INTERVAL = (0.025, 0.5, 0.975)


def point_dataset(log_likelihood: Draws, points: pd.DataFrame) -> "xr.Dataset":
    """The log likelihood (chain, draw, point); `points` has `kind`, `year` and other labels."""
    import xarray as xr

    labels = {name: ("point", points[name].to_numpy(None if name == "year" else str)) for name in points}
    return xr.Dataset(
        {"y": (("chain", "draw", "point"), log_likelihood)}, {"point": range(len(points)), **labels}
    )


def flatten(dataset: "xr.Dataset | xr.DataTree", most: int | None = None) -> Posterior:
    """Each variable with its chains joined, thinned evenly to about `most` draws."""
    step = max(1, dataset.sizes["chain"] * dataset.sizes["draw"] // most) if most else 1
    arrays = {str(name): variable.to_numpy()[:, ::step] for name, variable in dataset.data_vars.items()}
    return {name: array.reshape(-1, *array.shape[2:]) for name, array in arrays.items()}


def spread_over(n_draws: int, wanted: int) -> np.ndarray:
    """So many of a fit's draws, evenly spaced."""
    return np.linspace(0, n_draws - 1, wanted).astype(int)


def labelled(variables: dict[str, tuple[list[str], Draws]], coords: dict[str, Any]) -> "xr.Dataset":
    """A posterior from arrays (chain, draw, ...) and the names of their further axes."""
    import xarray as xr

    named = {name: (("chain", "draw", *dims), values) for name, (dims, values) in variables.items()}
    used = {dim for dims, _ in variables.values() for dim in dims}
    chains, draws = next(iter(variables.values()))[1].shape[:2]
    kept = {name: values for name, values in coords.items() if name in used}
    return xr.Dataset(named, {"chain": range(chains), "draw": range(draws), **kept})
