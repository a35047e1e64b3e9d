"""Reading a saved record of USGS daily values: our own download, or an RDB file."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.errors import InputError, Place, suggest
from broodline.sources.catalog import Gauge
from broodline.sources.series import Series

UNITS = {"00060": "ft3/s", "00010": "degC", "00011": "degF", "00065": "ft"}  # where a record names none
# As the API or the comments of an RDB file write them. The API's others are ours, or cannot be converted.
SPELLINGS = {
    **dict.fromkeys(("ft^3/s", "cubic feet per second"), "ft3/s"),
    **dict.fromkeys(("m^3/s", "m3/sec", "cubic meters per second"), "m3/s"),
    **dict.fromkeys(("deg C", "degrees Celsius"), "degC"),
    **dict.fromkeys(("deg F", "degrees Fahrenheit"), "degF"),
    "feet": "ft",
    "inches": "in",
    "meters": "m",
    "millimeters": "mm",
}
NO_VALUE = -999999
# By column of a saved record: the remark, and its mark among the API's qualifiers and in an RDB file's codes.
FLAGS = {
    "ice": ("ice-affected", "ice", "ice"),
    "estimated": ("estimated", "estimat", r"\be\b"),
    "censored": ("censored (given as less or more than a limit)", "less.?than|greater.?than|[<>]", "[<>]"),
}
DISPUTED = "given twice with different values"


def read_daily(path: Path, gauge: Gauge, sensor: str = "") -> Series:
    """One value a day. An approved row overrides a provisional one; rows that disagree give none."""
    try:
        saved = (
            _read_rdb(path, gauge)
            if path.suffix == ".rdb"
            else pd.read_csv(path, dtype={"value": str, "sensor": str})
        )
        rows = saved.assign(
            date=pd.to_datetime(saved["date"], format="%Y-%m-%d"),
            value=pd.to_numeric(saved["value"], errors="coerce"),
            sensor=saved["sensor"].fillna("") if "sensor" in saved else "",
            **{name: 0 for name in FLAGS if name not in saved},
        )
        rows = _of_sensor(rows[rows["value"].notna() & (rows["value"] != NO_VALUE)], sensor, path)
        rows = rows[rows["provisional"] == rows.groupby("date")["provisional"].transform("min")]
        days = rows.groupby("date").agg(
            low=("value", "min"),
            high=("value", "max"),
            **{name: (name, "max") for name in ("provisional", *FLAGS)},
        )
    except (KeyError, ValueError) as error:
        raise InputError(
            Place.of_file(path).problem_that(f"is not a file of USGS daily values ({error}). Replace it.")
        ) from error
    if days.empty:
        raise InputError(
            Place.of_file(path).problem_that(
                f"has no values of parameter {gauge.parameter} at site {gauge.site}."
            )
        )
    agree = days["low"] == days["high"]
    series = Series.of(str(path), days.index, days["low"].where(agree), "D", _units(rows, gauge, path))
    series.is_gauge = True
    dates = days.index.to_numpy().astype("datetime64[D]")
    series.remarks = {
        "provisional": dates[days["provisional"] == 1],
        "ice-affected": dates[days["ice"] == 1],
        DISPUTED: dates[~agree],
        **{remark: dates[days[name] == 1] for name, (remark, *_) in FLAGS.items()},
    }
    series.sensors = {
        str(name): np.unique(own["date"].to_numpy().astype("datetime64[D]"))
        for name, own in rows.groupby("sensor")
    }
    if "sensor" not in saved:
        series.caveat = f"{path} does not record which values are estimates. Run `broodline refresh`."
    return series


def _units(rows: pd.DataFrame, gauge: Gauge, path: Path) -> str:
    """Downloads of earlier releases name none."""
    named = sorted({SPELLINGS.get(x, x) for x in rows["units"].dropna().unique()}) if "units" in rows else []
    if len(named) > 1:
        raise InputError(Place.of_file(path).problem_that(f"mixes the units {' and '.join(named)}."))
    return named[0] if named else UNITS.get(gauge.parameter, "")


def rdb_units(text: str, parameter: str) -> str:
    """From a comment such as "# 1234 72137 00003 Discharge, filtered, cubic feet per second (Mean)"."""
    described = re.search(rf"^#\s+\d+\s+{parameter}\s+\d{{5}}\s(.*)", text, re.MULTILINE)
    phrases = [x.strip().removeprefix("in ") for x in re.split(r"[,(\[]", described[1])] if described else []
    return next((SPELLINGS[x] for x in phrases if x in SPELLINGS), UNITS.get(parameter, ""))


def _of_sensor(rows: pd.DataFrame, sensor: str, path: Path) -> pd.DataFrame:
    known = [name for name in rows["sensor"].unique() if name]
    if sensor and sensor not in known:
        way_out = suggest("", known) if known else "It names none: run `broodline refresh`."
        raise InputError(Place.of_file(path).problem_that(f'has no sensor "{sensor}". {way_out}'))
    return rows[rows["sensor"] == sensor] if sensor else rows


def _read_rdb(path: Path, gauge: Gauge) -> pd.DataFrame:
    text = path.read_text(errors="replace")
    lines = [line for line in text.splitlines() if line and not line.startswith("#")]
    table = pd.read_csv(io.StringIO("\n".join(lines)), sep="\t", dtype=str, skiprows=[1])
    table = table[table["site_no"] == gauge.site]
    parts = [pd.DataFrame(columns=["date", "value", "sensor", "provisional", *FLAGS])]
    for name in table:
        if name.endswith(ending := f"_{gauge.parameter}_{gauge.statistic}"):
            codes = table[f"{name}_cd"].fillna("")
            part = {"date": table["datetime"], "value": table[name], "sensor": name.removesuffix(ending)}
            part |= {flag: codes.str.contains(mark, case=False) for flag, (*_, mark) in FLAGS.items()}
            parts.append(pd.DataFrame({**part, "provisional": codes.str.startswith("P")}).dropna())
    rows = pd.concat(parts).astype(dict.fromkeys(["provisional", *FLAGS], int))
    return rows.assign(units=rdb_units(text, gauge.parameter) or None)
