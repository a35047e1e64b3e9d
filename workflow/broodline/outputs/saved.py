"""Saved fits: ArviZ DataTrees in NetCDF files. docs/outputs.md describes the format."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from broodline.errors import InputError
from broodline.project import files

FORMAT_VERSION = 1
LONG = 12


def save_fit(path: Path, groups: dict[str, xr.Dataset], attrs: files.Json) -> None:
    tree = xr.DataTree.from_dict(
        {name: group.map(_compact, keep_attrs=True) for name, group in groups.items()}
    )
    tree.attrs = {**attrs, "format_version": FORMAT_VERSION}
    files.write(path, tree.to_netcdf(engine="h5netcdf"))


def _compact(values: xr.DataArray) -> xr.DataArray:
    """Long vectors of draws keep seven digits, far more than their Monte Carlo error leaves them."""
    is_long = "draw" in values.dims and values.dtype == float and values[0, 0].size > LONG
    return values.astype("float32") if is_long and np.abs(values.to_numpy()).max() < 1e38 else values


def table_group(frame: pd.DataFrame) -> xr.Dataset:
    """A small table as a group of a fit."""
    dim = frame.index.name
    columns = {name: (dim, np.array(frame[name].tolist())) for name in frame}
    return xr.Dataset(columns, {dim: np.array(frame.index.tolist())})


def load_group(
    path: Path, group: str | None = None, variables: list[str] | None = None, if_present: bool = False
) -> xr.Dataset:
    """One group of a saved fit, or with none named its attributes."""
    try:
        with xr.open_dataset(path, group=group, engine="h5netcdf") as opened:
            names = [name for name in variables or [] if name in opened or not if_present]
            loaded = (opened[names] if variables else opened).load()
    except (OSError, KeyError, ValueError, RuntimeError) as error:
        raise InputError(
            f"{path} is damaged ({error}). Delete it and run again to refit that model."
        ) from error
    if group is None and loaded.attrs["format_version"] > FORMAT_VERSION:
        raise InputError(f"{path} was saved by a later Broodline. Upgrade, or delete it to refit that model.")
    return loaded.assign({name: x.astype(float) for name, x in loaded.items() if x.dtype == "float32"})
