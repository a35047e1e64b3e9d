"""futures.nc: some of a study's simulated futures, for the user's own sums."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from broodline.errors import InputError
from broodline.project import files

MOST_FUTURES = 1000
MOST_VALUES = 5_000_000  # of each quantity
MEANINGS = {
    "spawners": "spawners of either origin",
    "wild": "natural-origin spawners",
    "returns": "natural-origin fish before harvest",
    "catch": "natural-origin fish caught",
    "PNI": "proportionate natural influence of a hatchery that is stated in fish",
}


def futures_kept(values_in_each: int) -> int:
    return min(max(MOST_VALUES // values_in_each, 1), MOST_FUTURES)


def save(
    path: Path, found: Mapping[str, np.ndarray], scenarios: Sequence[str], names: Sequence[str], years: range
) -> None:
    """Each array is (scenario, population, year, future). PNI is left out unless some future has one."""
    dims = ("scenario", "pop", "year", "future")
    variables = {
        name: (dims, found[name], {"long_name": meaning})
        for name, meaning in MEANINGS.items()
        if name != "PNI" or not np.isnan(found[name]).all()
    }
    labels = (list(scenarios), list(names), years, range(found["spawners"].shape[-1]))
    files.write(
        path, xr.Dataset(variables, dict(zip(dims, labels, strict=True))).to_netcdf(engine="h5netcdf")
    )


def load(path: Path) -> xr.Dataset:
    if not path.is_file():
        raise InputError(
            f"{path.parent} has no futures. They are saved for a fit that converged, if its study has"
            " `objectives`, `scenarios` or `future: {years: 30}`."
        )
    try:
        return xr.load_dataset(path, engine="h5netcdf")
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is damaged. Run the study again to make it anew.") from error
