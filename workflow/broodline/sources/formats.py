"""Which reader opens which outside series."""

from pathlib import Path

from broodline.sources import ocean, usgs
from broodline.sources.catalog import Gauge, Source
from broodline.sources.series import Series

SIMULATED_GAUGE = Gauge("00000000")


def read_series(source: Source, path: Path, station: str = "", sensor: str = "") -> Series:
    if source.gauge or source.simulated:
        return usgs.read_daily(path, source.gauge or SIMULATED_GAUGE, sensor)
    if ocean.is_dated(path):  # as a second address serves it
        return ocean.read_dated(path, ocean.UPWELLING_UNITS if source.station else "")
    if source.station or "upwelling" in source.name:
        return ocean.read_upwelling(path, source.station or station)
    if Path(source.name).name.startswith("oni"):
        return ocean.read_oni(path)
    return ocean.read_npgo(path) if "npgo" in source.name.lower() else ocean.read_pdo(path)
