"""Finding a sound copy of an outside file: an earlier download, a mirror, or the network."""

import datetime
import logging
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from broodline.errors import InputError
from broodline.project import files
from broodline.project.layout import RESOURCES
from broodline.project.settings import Settings
from broodline.project.text import count
from broodline.sources import usgs_service
from broodline.sources.catalog import Gauge, Source, named
from broodline.sources.formats import read_series
from broodline.sources.series import STEPS, dates_in_words
from broodline.sources.unavailable import Cause, Unavailable, when_to_try_again

Span = tuple[np.datetime64, np.datetime64]
CONNECT_SECONDS = 5
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Copy:
    """A file on this machine, and where it came from."""

    path: str
    origin: str
    sha256: str
    warning: str = ""
    in_mirror: bool = False

    @property
    def date(self) -> datetime.date | None:
        """Of its download. Every release has recorded that as the second word of `origin`."""
        return None if self.in_mirror else datetime.date.fromisoformat(self.origin.split()[1])

    def is_intact(self) -> bool:
        return Path(self.path).is_file() and files.checksum(Path(self.path).read_bytes()) == self.sha256


class Store:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.unreachable: set[str] = set()  # hosts not worth a second wait
        self._served_by: dict[str, str] = {}
        self._usgs_refusal: Unavailable | None = None  # one that every other gauge would meet

    def obtain(self, source: Source, span: Span | None = None) -> Copy:
        """The first copy that is sound and, for a live series, reaches over `span`."""
        reasons: list[str] = []
        short = []
        for copy in self.copies(source, reasons):
            if not (span and source.live) or read_series(source, Path(copy.path)).spans(*span):
                return copy
            short.append(copy)
        try:
            return self.download(source)
        except Unavailable as error:
            failure = error
            reasons.append(str(error))
        if short:  # the covariate step names the days that it lacks
            warning = f"{source.name} was not brought up to date: {reasons[-1]}. The earlier copy is kept."
            if failure.cause == Cause.LOSSES:
                warning += " If the provider did withdraw them, run `broodline refresh --accept-losses`."
            return replace(short[0], warning=failure.with_way_out(warning))
        if source.later_edition:
            other = self.obtain(named(source.later_edition))
            warning = f"{source.name} could not be had, so today's edition, {source.later_edition}, was used."
            return replace(other, warning=warning)
        raise Unavailable(failure.cause, "; ".join(reasons), failure.way_out)

    def copies(self, source: Source, reasons: list[str]) -> Iterator[Copy]:
        """Sound local copies, best first. `reasons` gains why any other was passed over."""
        stored = RESOURCES / source.name
        if stored.is_file():
            record = _record(stored)
            if record:
                yield record
            else:
                reasons.append(f"{stored} does not match the checksum taken when it was downloaded")
        for mirror in self.settings.mirrors:
            for path in (Path(mirror, name) for name in source.mirrored_as()):
                if path.is_file():
                    digest = files.checksum(path.read_bytes())
                    if fault := _fault(source, path, digest):
                        reasons.append(f"{path} {fault}")
                    else:
                        yield Copy(str(path), f"mirror {mirror}", digest, in_mirror=True)

    def download(self, source: Source) -> Copy:
        """Fetch a file into resources/. What is there stays unless the new one is whole and sound."""
        return self.keep(source, self.fetch(source))

    def fetch(self, source: Source, accept_losses: bool = False) -> bytes:
        """From the first address that serves a sound file with every day that is held here."""
        if self.settings.offline:
            raise Unavailable(Cause.OFFLINE, "`offline` is set")
        reasons: list[Unavailable] = []
        for address in (source.url, *source.also_at):
            log.info("Downloading %s from %s", source.name, address)
            try:
                content = self._get_gauge(source.gauge) if source.gauge else self._get(address)
                self._check(source, content, accept_losses)
            except Unavailable as error:
                reasons.append(error)
            else:
                self._served_by[source.name] = address
                return content
        if losses := [reason for reason in reasons if reason.cause == Cause.LOSSES]:
            raise losses[0]  # the user can settle this one
        tried = "; at its next address, ".join(map(str, reasons))
        raise Unavailable(reasons[0].cause, tried, reasons[0].way_out)

    def _check(self, source: Source, content: bytes, accept_losses: bool) -> None:
        RESOURCES.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=RESOURCES, prefix=".") as folder:
            trial = Path(folder, Path(source.name).name)
            trial.write_bytes(content)
            if fault := _fault(source, trial, files.checksum(content)):
                raise Unavailable(Cause.UNSOUND, f"the download {fault}")
            if source.live and not accept_losses and (held := next(self.copies(source, []), None)):
                new = read_series(source, trial)
                if len(lost := np.setdiff1d(read_series(source, Path(held.path)).held(), new.held())):
                    raise Unavailable(
                        Cause.LOSSES,
                        f"the download lacks {count(len(lost), STEPS[new.step])} that {held.path} holds"
                        f" ({dates_in_words(lost)})",
                    )

    def keep(self, source: Source, content: bytes) -> Copy:
        path, digest = RESOURCES / source.name, files.checksum(content)
        origin = f"downloaded {datetime.date.today()} from {self._served_by.get(source.name, source.url)}"
        # The record goes first and keeps the old checksum, so a crash in between spoils neither file.
        before = _record(path) if path.is_file() else None
        origins = {**({before.sha256: before.origin} if before else {}), digest: origin}
        files.write(_record_path(path), files.to_json(origins))
        files.write(path, content)
        return Copy(str(path), origin, digest)

    def _get_gauge(self, gauge: Gauge) -> bytes:
        if self._usgs_refusal:
            raise self._usgs_refusal
        try:
            return usgs_service.download(gauge, self.settings.usgs_url)
        except Unavailable as error:
            if error.cause in (Cause.BUSY, Cause.BAD_KEY):
                self._usgs_refusal = error
            raise

    def _get(self, address: str) -> bytes:
        import httpx

        if relay := self.settings.download_url:
            address = f"{relay.rstrip('/')}/{address.partition('://')[2]}"
        host = httpx.URL(address).netloc.decode()
        if host not in self.unreachable:
            try:
                timeout = httpx.Timeout(60, connect=CONNECT_SECONDS)
                return httpx.get(address, follow_redirects=True, timeout=timeout).raise_for_status().content
            except (httpx.ConnectError, httpx.ConnectTimeout):
                self.unreachable.add(host)
            except httpx.HTTPStatusError as error:
                raise _refusal(
                    str(error).partition("\n")[0], error.response.headers.get("Retry-After")
                ) from error
            except httpx.HTTPError as error:
                raise Unavailable(
                    Cause.NO_ANSWER, str(error).partition("\n")[0] or f"{host} did not answer"
                ) from error
        raise Unavailable(Cause.NO_ANSWER, f"{host} cannot be reached")


def _refusal(text: str, retry_after: str | None) -> Unavailable:
    from dataretrieval.exceptions import parse_retry_after

    if wait := parse_retry_after(retry_after):
        return Unavailable(Cause.BUSY, text, when_to_try_again(wait))
    return Unavailable(Cause.REFUSED, text)


def _record_path(path: Path) -> Path:
    return path.with_name(f"{path.name}.origin.json")


def _record(path: Path) -> Copy | None:
    digest = files.checksum(path.read_bytes())
    try:
        return Copy(str(path), files.read_json(_record_path(path))[digest], digest)
    except (OSError, KeyError, InputError):
        return None


def _fault(source: Source, path: Path, digest: str) -> str:
    if source.sha256:
        return "" if digest == source.sha256 else "does not match the pinned checksum"
    try:
        read_series(source, path)
    except (InputError, ValueError):
        return "does not hold that series"
    return ""
