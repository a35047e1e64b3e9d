"""The table of outside files, and the names by which a covariate asks for one."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from broodline.documents import read_yaml
from broodline.errors import InputError, suggest

INDICES = {
    "npgo": "ocean/NPGO.txt",
    "npgo:2018": "ocean/npgo_2018.txt",
    "pdo": "ocean/ersst.v5.pdo.dat",
    "pdo:ncei": "ocean/ersst.v5.pdo.dat",
    "pdo:jisao": "ocean/PDO.latest.txt",
}
PARAMETERS = {"flow": "00060", "temperature": "00010", "stage": "00065"}
STATISTICS = {"max": "00001", "min": "00002", "mean": "00003"}


@dataclass(frozen=True)
class Gauge:
    """One daily series of the USGS. Codes are text: leading zeros matter."""

    site: str
    parameter: str = "00060"
    statistic: str = "00003"


@dataclass(frozen=True)
class Source:
    name: str  # its path in a mirror, and under resources/
    url: str = ""
    credit: str = ""
    licence: str = ""
    sha256: str | None = None
    instead: str | None = None
    gauge: Gauge | None = None

    @property
    def simulated(self) -> bool:
        return self.name.startswith("simulated/")

    @property
    def live(self) -> bool:
        return self.sha256 is None and not self.simulated

    def mirrored_as(self) -> list[str]:
        """A mirror may also hold a gauge in the tab-separated format that the USGS site saves."""
        return [self.name, f"usgs/{self.gauge.site}.rdb"] if self.gauge else [self.name]


@cache
def catalog() -> dict[str, Source]:
    entries = read_yaml(Path(__file__).with_name("catalog.yaml")).values
    return {name: Source(name, **entry) for name, entry in entries.items()}


def named(name: str) -> Source:
    if name.startswith("simulated/"):
        return Source(name, credit="Simulated by Broodline")
    if name not in catalog():
        raise InputError(f'"{name}" is not in the catalog. {suggest(name, catalog())}')
    return catalog()[name]


def covariate_source(text: str) -> Source:
    """The file behind a covariate's `source`, for any source but a user's own table."""
    kind, _, detail = text.partition(":")
    if text.lower() in INDICES:
        return named(INDICES[text.lower()])
    if kind.lower() == "usgs":
        return _gauge_source(detail)
    if kind.lower() == "upwelling":
        return named("ocean/upwelling.csv")
    if kind == "catalog":
        return named(detail)
    if text == "simulated:river":
        return named("simulated/example/river.rdb")
    choices = ["usgs:<site>", *INDICES, "upwelling:<station>", "the path of your own table (data/flow)"]
    raise InputError(f'the source "{text}" is not known. {suggest(text, choices)}')


def _gauge_source(detail: str) -> Source:
    site, parameter, statistic, *extra = [*detail.strip().split(":"), "", ""]
    parameter = PARAMETERS.get(parameter or "flow", parameter)
    statistic = STATISTICS.get(statistic or "mean", statistic)
    if any(extra) or not re.fullmatch(r"\d{8,15}:\d{5}:\d{5}", f"{site}:{parameter}:{statistic}"):
        raise InputError(
            f'"usgs:{detail}" is not a gauge. Write usgs:<site>, with all 8 to 15 digits of the site and its '
            "leading zeros, then if need be :temperature or a five-digit parameter code."
        )
    return Source(
        f"usgs/{site}_{parameter}_{statistic}.csv",
        url=f"USGS Water Data API, site {site}, parameter {parameter}, statistic {statistic}",
        credit="U.S. Geological Survey",
        licence="US government work",
        gauge=Gauge(site, parameter, statistic),
    )
