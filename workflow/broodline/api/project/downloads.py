"""A study's gauges and ocean indices: how old each copy is, and downloading them again."""

import contextlib
import datetime
from dataclasses import dataclass
from pathlib import Path

from broodline.api.project.study_file import StudyFile
from broodline.errors import InputError
from broodline.project.settings import Settings
from broodline.project.text import count, sentence
from broodline.sources import refreshing
from broodline.sources.catalog import Source
from broodline.sources.formats import read_series
from broodline.sources.needs import sources_of
from broodline.sources.store import Store
from broodline.sources.unavailable import Cause, Unavailable


@dataclass(frozen=True)
class Download:
    source: Source
    is_held: bool = False
    date: datetime.date | None = None  # of the download; a mirror's copy has none
    last_value: str = ""  # its day or month

    @property
    def age(self) -> str:
        if not self.date:
            return "A copy of unknown age, from a shared folder" if self.is_held else "Not downloaded yet"
        days = (datetime.date.today() - self.date).days
        ago = f"{count(days, 'day')} ago" if days > 0 else "today"
        return f"Downloaded {ago}, on {self.date.day} {self.date:%B %Y}"


@dataclass(frozen=True)
class Refreshed:
    source: str  # its name
    text: str
    cause: Cause | None = None  # if it failed
    details: str = ""

    @property
    def would_lose_values(self) -> bool:
        return self.cause == Cause.LOSSES


def of(file: StudyFile) -> list[Download]:
    store = Store(Settings.of_project())
    return [_download(store, source) for source in _live(file)]


def refresh(file: StudyFile, losing: str = "") -> list[Refreshed]:
    """All of them or, if `losing` names one, that one even though its provider has withdrawn values."""
    store, done = Store(Settings.of_project()), []
    for source in (source for source in _live(file) if losing in ("", source.name)):
        try:
            changes = refreshing.refresh(store, source, accept_losses=bool(losing))
            done.append(Refreshed(source.name, sentence(f"{source.in_words}: {changes}.")))
        except Unavailable as reason:
            text = f"{reason.in_words(source)} Any earlier copy is kept."
            done.append(Refreshed(source.name, text, reason.cause, sentence(f"{reason}.")))
    return done


def _live(file: StudyFile) -> list[Source]:
    try:
        return [source for source in sources_of(file.load()) if source.live]
    except InputError:  # the study's account says why
        return []


def _download(store: Store, source: Source) -> Download:
    if not (copy := next(store.copies(source, []), None)):
        return Download(source)
    last = ""
    with contextlib.suppress(InputError, IndexError):
        held = read_series(source, Path(copy.path)).held()[-1]
        day = held.astype("datetime64[D]").item()
        last = f"{day.day} {day:%B %Y}" if held.dtype == "datetime64[D]" else f"{day:%B %Y}"
    return Download(source, True, copy.date, last)
