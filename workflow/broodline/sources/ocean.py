"""Monthly ocean indices in their providers' formats."""

import re
from pathlib import Path

import numpy as np

from broodline.errors import InputError, suggest
from broodline.sources.series import Series

_NUMBER = r"-?\d*\.\d+(?:e[+-]\d+)?"
Months = dict[tuple[int, int], float]


def read_npgo(path: Path) -> Series:
    """Rows of year, month and value, with or without a web page round them."""
    rows = re.findall(rf"^\s*({_NUMBER})\s+({_NUMBER})\s+({_NUMBER})\s*$", _text(path), re.MULTILINE)
    return _monthly(
        path, {(int(float(year)), int(float(month))): float(value) for year, month, value in rows}
    )


def read_pdo(path: Path) -> Series:
    """A row a year, in either edition: NCEI marks missing as 99.99, and JISAO stars some years."""
    months: Months = {}
    for year, rest in re.findall(rf"^(\d{{4}})\**((?:[ \t]*{_NUMBER})+)\s*$", _text(path), re.MULTILINE):
        values = [float(value) for value in re.findall(r"-?\d*\.\d\d", rest)]
        months.update({(int(year), m): value for m, value in enumerate(values, 1) if abs(value) < 9.9})
    return _monthly(path, months)


def read_upwelling(path: Path, station: str) -> Series:
    """The Bakun index at a station, named by its latitude ("45N") or in full ("45N 125W")."""
    stations: dict[str, Months] = {}
    for position, year, rest in re.findall(r"^(\d+N \d+W) (\d{4}),(.*)$", _text(path), re.MULTILINE):
        cells = enumerate(rest.split(",")[:12], 1)
        values = {(int(year), m): float(cell) for m, cell in cells if cell.strip() not in ("", "-9999")}
        stations.setdefault(position, {}).update(values)
    wanted = re.sub(r"[\s_]", "", station.upper())
    matches = [name for name in stations if wanted in (name.split()[0], name.replace(" ", ""))]
    if len(matches) != 1:
        raise InputError(
            f'"upwelling:{station}" does not name one station. {suggest("", matches or stations)}'
        )
    return _monthly(path, stations[matches[0]], "m3/s per 100 m of coast")


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8-sig", errors="replace")


def _monthly(path: Path, months: Months, units: str = "") -> Series:
    if not months:
        raise InputError(f"{path} holds no monthly values in the provider's format.")
    times = [np.datetime64(f"{year:04}-{month:02}") for year, month in months]
    return Series.of(str(path), times, list(months.values()), "M", units)
