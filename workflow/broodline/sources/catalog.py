"""The table of outside files, and the names by which a covariate asks for one."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlparse

from broodline.errors import InputError, suggest
from broodline.project.documents import read_yaml

INDICES = {
    "npgo": "ocean/NPGO.txt",
    "npgo:2018": "ocean/npgo_2018.txt",
    "pdo": "ocean/ersst.v5.pdo.dat",
    "pdo:ncei": "ocean/ersst.v5.pdo.dat",
    "pdo:jisao": "ocean/PDO.latest.txt",
    "pdo:v6": "ocean/ersst.v6.pdo.dat",
    "oni": "ocean/oni.ascii.txt",
}
BAKUN_STATIONS = (
    *("21N 107W", "24N 113W", "27N 116W", "30N 119W", "33N 119W", "36N 122W", "39N 125W", "42N 125W"),
    *("45N 125W", "48N 125W", "51N 131W", "54N 134W", "57N 137W", "60N 146W", "60N 149W"),
)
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
    later_edition: str | None = None
    gauge: Gauge | None = None
    also_at: tuple[str, ...] = ()
    station: str = ""  # in a file that may hold several
    title: str = ""  # its name in a sentence

    @property
    def in_words(self) -> str:
        return self.title or f"the file {self.name}"

    @property
    def server(self) -> str:
        host = urlparse(self.url).hostname or ""
        if self.gauge:
            return "the USGS's server"
        return "NOAA's server" if host.endswith(".noaa.gov") else f"the server at {host}"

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
    return {
        name: Source(name, **{**entry, "also_at": tuple(entry.get("also_at", ()))})
        for name, entry in entries.items()
    }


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
    if kind.lower() == "bakun":
        return _bakun_source(one_station(text, BAKUN_STATIONS))
    if kind == "catalog":
        return named(detail)
    if text == "simulated:river":
        return named("simulated/example/river.rdb")
    choices = [
        "usgs:<site>",
        *INDICES,
        "bakun:<station>",
        "upwelling:<station>",
        "the path of your own table (data/flow)",
    ]
    raise InputError(f'the source "{text}" is not known. {suggest(text, choices)}')


def one_station(source: str, stations: Collection[str]) -> str:
    """The station that a source names, by its latitude ("bakun:45N") or in full ("bakun:45N 125W")."""
    wanted = re.sub(r"[\s_]", "", source.partition(":")[2].upper())
    matches = [name for name in stations if wanted in (name.split()[0], name.replace(" ", ""))]
    if len(matches) != 1:
        raise InputError(f'"{source}" does not name one station. {suggest("", matches or stations)}')
    return matches[0]


def _bakun_source(station: str) -> Source:
    digits = re.sub(r"\D", "", station)
    return Source(
        f"ocean/bakun.{digits}.txt",
        url="https://oceanwatch.pfeg.noaa.gov/products/PFELData/upwell/monthly/upindex.mon",
        also_at=(f"https://psl.noaa.gov/data/timeseries/month/data/bakun.{digits}.csv",),
        credit="NOAA SWFSC Bakun index",
        licence="US government work",
        station=station,
        title=f"the Bakun upwelling index at {station}",
    )


def _gauge_source(detail: str) -> Source:
    site, parameter, statistic, *extra = [*detail.strip().split(":"), "", ""]
    parameter = PARAMETERS.get(parameter or "flow", parameter)
    statistic = STATISTICS.get(statistic or "mean", statistic)
    if any(extra) or not re.fullmatch(r"\d{8,15}:\d{5}:\d{5}", f"{site}:{parameter}:{statistic}"):
        raise InputError(
            f'"usgs:{detail}" is not a gauge. Write usgs:<site>, with all 8 to 15 digits of the site and its '
            "leading zeros, then if need be :temperature or a five-digit parameter code."
        )
    measure = {code: word for word, code in PARAMETERS.items()}.get(parameter, f"parameter {parameter}")
    daily = {STATISTICS["max"]: "highest daily", STATISTICS["min"]: "lowest daily"}.get(statistic, "daily")
    return Source(
        f"usgs/{site}_{parameter}_{statistic}.csv",
        url=f"USGS Water Data API, site {site}, parameter {parameter}, statistic {statistic}",
        credit="U.S. Geological Survey",
        licence="US government work",
        gauge=Gauge(site, parameter, statistic),
        title=f"the {daily} {measure} at USGS gauge {site}",
    )
