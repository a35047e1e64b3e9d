"""Saved fits: ArviZ DataTrees in NetCDF files. docs/outputs.md describes the format."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import xarray as xr

from broodline.draws import Posterior
from broodline.errors import InputError
from broodline.project import files

FORMAT_VERSION = 1
LONG = 12
STEPS_AN_SD = 100
LARGE = 20_000  # values; a smaller variable is not worth the time to compress


def save_fit(path: Path, groups: dict[str, xr.Dataset], attrs: files.Json) -> None:
    tree = xr.DataTree.from_dict(
        {name: group.assign({key: _compact(x) for key, x in group.items()}) for name, group in groups.items()}
    )
    tree.attrs = {**attrs, "format_version": FORMAT_VERSION}
    files.write(path, tree.to_netcdf(engine="h5netcdf"))


def _compact(values: xr.DataArray) -> xr.DataArray:
    """Long vectors of draws keep seven digits. Large ones are rounded further, and then compress well.

    h5netcdf cannot round, and without it a fit takes over half as much room again (docs/speed.md).
    """
    is_long = "draw" in values.dims and values.dtype == float and values[0, 0].size > LONG
    if not is_long or not np.abs(values.to_numpy()).max() < 1e38:
        return values
    values = values.astype("float32", order="C")
    if values.size > LARGE:
        spare, bits = _spare_bits(values.to_numpy()), values.to_numpy().view("uint32")
        bits += 1 << spare - 1
        bits &= 0xFFFFFFFF << spare & 0xFFFFFFFF
        chunks = (*values.shape[:2], *(min(n, 8) for n in values.shape[2:]))
        values.encoding = {"zlib": True, "complevel": 1, "shuffle": True, "chunksizes": chunks}
    return values


def _spare_bits(draws: np.ndarray) -> int:
    """Of a float's 23. What is left gives five digits, or fewer where they still resolve each SD finely."""
    some = draws[:, :: max(draws.shape[1] // 50, 1)].astype(float)
    with np.errstate(all="ignore"):
        spread = np.subtract(*np.quantile(some, [0.84, 0.16], axis=(0, 1))) / 2
        needed = np.log2(np.nanmax(STEPS_AN_SD * np.abs(some).mean(axis=(0, 1)) / spread, initial=256))
    return 23 - int(np.ceil(min(needed, 15)))


def table_group(frame: pd.DataFrame) -> xr.Dataset:
    """A small table as a group of a fit."""
    dim = frame.index.name
    columns = {name: (dim, np.array(frame[name].tolist())) for name in frame}
    return xr.Dataset(columns, {dim: np.array(frame.index.tolist())})


def load_group(
    path: Path, group: str | None = None, variables: list[str] | None = None, if_present: bool = False
) -> xr.Dataset:
    """One group of a saved fit, or with none named its attributes."""
    with _reading(path), xr.open_dataset(path, group=group, engine="h5netcdf") as opened:
        names = [name for name in variables or [] if name in opened or not if_present]
        loaded = (opened[names] if variables else opened).load()
    if group is None and loaded.attrs["format_version"] > FORMAT_VERSION:
        raise InputError(f"{path} was saved by a later Broodline. Upgrade, or delete it to refit that model.")
    return loaded.assign({name: x.astype(float) for name, x in loaded.items() if x.dtype == "float32"})


def groups_in(path: Path) -> set[str]:
    with _reading(path), h5py.File(path) as opened:
        return set(opened)


def load_draws(
    path: Path, group: str, variables: list[str] | None = None, if_present: bool = False
) -> Posterior:
    """With chains joined and no labels, which is ten times as quick as `load_group`."""
    with _reading(path), h5py.File(path) as opened:
        stored = opened[group]
        found = {name: stored[name] for name in variables or stored if not if_present or name in stored}
        arrays = {name: values[()] for name, values in found.items() if values.ndim > 1}
    return {
        name: x.astype(float).reshape(x.shape[0] * x.shape[1], *x.shape[2:]) for name, x in arrays.items()
    }


def load_table(path: Path, group: str, index: str) -> pd.DataFrame:
    """What `table_group` saved."""

    def column(stored: h5py.Dataset) -> np.ndarray:
        values = stored.asstr()[...] if stored.dtype == object else stored[...]
        return values.astype(bool) if stored.attrs.get("dtype") in ("bool", b"bool") else values

    with _reading(path), h5py.File(path) as opened:
        return pd.DataFrame({name: column(stored) for name, stored in opened[group].items()}).set_index(index)


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, KeyError, ValueError, RuntimeError) as error:
        raise InputError(
            f"{path} is damaged ({error}). Delete it and run again to refit that model."
        ) from error
