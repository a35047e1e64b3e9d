"""Monthly ocean indices in their providers' formats."""

import re
from pathlib import Path

import numpy as np

from broodline.errors import InputError, Place
from broodline.sources.catalog import one_station
from broodline.sources.series import Series

_NUMBER = r"-?\d*\.\d+(?:e[+-]\d+)?"
SEASONS = ("DJF", "JFM", "FMA", "MAM", "AMJ", "MJJ", "JJA", "JAS", "ASO", "SON", "OND", "NDJ")
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
UPWELLING_UNITS = "m3/s per 100 m of coast"
Months = dict[tuple[int, int], float]


def read_npgo(path: Path) -> Series:
    """Rows of year, month and value, with or without a web page round them.

    A comment says which are not final: "PRELIMINARY: Values after Dec-2024 are preliminary".
    """
    text = _text(path)
    rows = re.findall(rf"^\s*({_NUMBER})\s+({_NUMBER})\s+({_NUMBER})\s*$", text, re.MULTILINE)
    series = _monthly(
        path, {(int(float(year)), int(float(month))): float(value) for year, month, value in rows}
    )
    if final := re.search(
        rf"after\s+({'|'.join(MONTHS)})[a-z]*[-\s]+(\d{{4}})\s+are\s+preliminary", text.lower()
    ):
        last_final = np.datetime64(f"{final[2]}-{MONTHS.index(final[1]) + 1:02}")
        series.remarks["preliminary"] = series.times()[series.times() > last_final]
    return series


def read_pdo(path: Path) -> Series:
    """A row a year, in either edition: NCEI marks missing as 99.99, and JISAO stars some years."""
    months: Months = {}
    for year, rest in re.findall(rf"^(\d{{4}})\**((?:[ \t]*{_NUMBER})+)\s*$", _text(path), re.MULTILINE):
        values = [float(value) for value in re.findall(r"-?\d*\.\d\d", rest)]
        months.update({(int(year), m): value for m, value in enumerate(values, 1) if abs(value) < 9.9})
    return _monthly(path, months)


def read_oni(path: Path) -> Series:
    """A row a season of three months, which is dated by the middle one."""
    rows = re.findall(
        rf"^\s*({'|'.join(SEASONS)}) +(\d{{4}}) +\S+ +(-?\d\.\d\d)\s*$", _text(path), re.MULTILINE
    )
    return _monthly(path, {(int(year), SEASONS.index(name) + 1): float(value) for name, year, value in rows})


def read_upwelling(path: Path, station: str) -> Series:
    """The Bakun index at a station, from a row a station and year, with commas or spaces between months."""
    stations: dict[str, Months] = {}
    for position, year, rest in re.findall(r"^ *(\d+N \d+W) +(\d{4})([, ].*)$", _text(path), re.MULTILINE):
        cells = rest.split(",")[1:] if "," in rest else re.findall(r"-?\d+\.?\d*", rest)
        values = {
            (int(year), m): float(x) for m, x in enumerate(cells[:12], 1) if x.strip() and float(x) > -9999
        }
        stations.setdefault(position, {}).update(values)
    return _monthly(path, stations[one_station(f"upwelling:{station}", stations)], UPWELLING_UNITS)


def is_dated(path: Path) -> bool:
    return re.match(r"(time|Date),", _text(path)) is not None


def read_dated(path: Path, units: str = "") -> Series:
    """A date and a value on each row, as ERDDAP and NOAA PSL serve any index.

    PSL's header does not always name the code for a missing value that its rows hold. An index with no
    units is standardised, so anything far out is such a code.
    """
    rows = re.findall(
        r"^(\d{4})-(\d\d)-\d\d[^,\n]*, *(-?[\d.]+(?:[eE]-?\d+)?)\s*$", _text(path), re.MULTILINE
    )
    limit = 999 if units else 9.9
    return _monthly(path, {(int(y), int(m)): float(x) for y, m, x in rows if abs(float(x)) < limit}, units)


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8-sig", errors="replace")


def _monthly(path: Path, months: Months, units: str = "") -> Series:
    if not months:
        raise InputError(
            Place.of_file(path).problem_that("holds no monthly values in the provider's format.")
        )
    times = [np.datetime64(f"{year:04}-{month:02}") for year, month in months]
    return Series.of(str(path), times, list(months.values()), "M", units)
