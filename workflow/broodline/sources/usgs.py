"""USGS daily values: from the Water Data API, or from a saved file."""

import io
import logging
import time
from pathlib import Path

import pandas as pd

from broodline.errors import InputError
from broodline.sources.catalog import Gauge
from broodline.sources.series import Series

UNITS = {"00060": "ft3/s", "00010": "degC", "00011": "degF", "00065": "ft"}
NO_VALUE = -999999
ATTEMPTS = 3
PAUSE_SECONDS = 2
log = logging.getLogger(__name__)


def download(gauge: Gauge, base_url: str | None) -> bytes:
    """A gauge's whole record as CSV, or ConnectionError: never the pages that happened to arrive."""
    import dataretrieval
    from dataretrieval import waterdata

    options = {"base_url": base_url} if base_url else {}
    for attempt in range(1, ATTEMPTS + 1):
        try:
            with dataretrieval.configure(waterdata.WaterdataConfiguration(retries=1, **options)):  # type: ignore[arg-type]
                rows, _ = waterdata.get_daily(
                    monitoring_location_id=f"USGS-{gauge.site}",
                    parameter_code=gauge.parameter,
                    statistic_id=gauge.statistic,
                    properties=["time", "value", "approval_status", "qualifier"],
                    skip_geometry=True,
                    convert_type=False,
                )
            break
        except (dataretrieval.DataRetrievalError, RuntimeError, ValueError) as error:
            # The client does not retry a failure on a later page, so the whole request is repeated.
            if attempt == ATTEMPTS or _is_unreachable(error):
                raise ConnectionError(_reason(error)) from error
            log.warning("USGS request failed (%s); trying again", _reason(error))
            time.sleep(attempt * PAUSE_SECONDS)
    if rows.empty:
        raise ConnectionError("the USGS has no daily values for that site, parameter and statistic")
    provisional = rows["approval_status"].astype(str).str.lower().str.startswith("prov")
    table = pd.DataFrame(
        {
            "date": rows["time"].astype(str).str[:10],
            "value": rows["value"],
            "provisional": provisional.astype(int),
            "ice": rows["qualifier"].astype(str).str.contains("ice", case=False).astype(int),
        }
    )
    return table.sort_values(list(table)).to_csv(index=False, lineterminator="\n").encode()


def _causes(error: BaseException | None) -> list[BaseException]:
    return [] if error is None else [error, *_causes(error.__cause__)]


def _is_unreachable(error: BaseException) -> bool:
    import httpx

    return any(isinstance(cause, httpx.ConnectError | httpx.ConnectTimeout) for cause in _causes(error))


def _reason(error: BaseException) -> str:
    if _is_unreachable(error):
        return "the USGS service cannot be reached"
    text = " ".join(str(_causes(error)[-1]).split())[:200]
    return f"{text} (a key in API_USGS_PAT raises the rate limit)" if "429" in text else text


def read_daily(path: Path, gauge: Gauge) -> Series:
    """One value a day. An approved row overrides a provisional one; rows that disagree give none."""
    try:
        rows = _read_rdb(path, gauge) if path.suffix == ".rdb" else pd.read_csv(path, dtype={"value": str})
        rows["date"] = pd.to_datetime(rows["date"], format="%Y-%m-%d")
        rows["value"] = pd.to_numeric(rows["value"], errors="coerce")
        rows = rows[rows["value"].notna() & (rows["value"] != NO_VALUE)]
        rows = rows[rows["provisional"] == rows.groupby("date")["provisional"].transform("min")]
        days = rows.groupby("date").agg(
            low=("value", "min"),
            high=("value", "max"),
            provisional=("provisional", "max"),
            ice=("ice", "max"),
        )
    except (KeyError, ValueError) as error:
        raise InputError(f"{path} is not a file of USGS daily values ({error}). Replace it.") from error
    if days.empty:
        raise InputError(f"{path} has no values of parameter {gauge.parameter} at site {gauge.site}.")
    agree = days["low"] == days["high"]
    series = Series.of(str(path), days.index, days["low"].where(agree), "D", UNITS.get(gauge.parameter, ""))
    dates = days.index.to_numpy().astype("datetime64[D]")
    series.remarks = {
        "provisional": dates[days["provisional"] == 1],
        "ice-affected": dates[days["ice"] == 1],
        "given twice with different values": dates[~agree],
    }
    return series


def _read_rdb(path: Path, gauge: Gauge) -> pd.DataFrame:
    text = path.read_text(errors="replace")
    lines = [line for line in text.splitlines() if line and not line.startswith("#")]
    table = pd.read_csv(io.StringIO("\n".join(lines)), sep="\t", dtype=str, skiprows=[1])
    table = table[table["site_no"] == gauge.site]
    parts = [pd.DataFrame(columns=["date", "value", "provisional", "ice"])]
    for name in table:
        if name.endswith(f"_{gauge.parameter}_{gauge.statistic}"):
            codes = table[f"{name}_cd"]
            part = {"provisional": codes.str.startswith("P"), "ice": codes.str.contains("ice", case=False)}
            parts.append(pd.DataFrame({"date": table["datetime"], "value": table[name], **part}).dropna())
    return pd.concat(parts).astype({"provisional": int, "ice": int})
