"""broodline refresh"""

import datetime
import tempfile
from pathlib import Path

import numpy as np

from broodline.errors import InputError, Problems
from broodline.project import files
from broodline.project.layout import REFRESH_LOG
from broodline.project.settings import Settings, find_study
from broodline.project.study import load_study
from broodline.project.text import count
from broodline.sources.catalog import Source
from broodline.sources.formats import read_series
from broodline.sources.needs import sources_of
from broodline.sources.series import STEPS, Series, dates_in_words
from broodline.sources.store import Store, Unavailable


def main(studies: list[str], accept_losses: bool = False) -> None:
    settings, problems = Settings.of_project(), Problems()
    live: dict[Source, None] = {}
    for name in studies or settings.studies:
        with problems.gather():
            live.update(
                dict.fromkeys(source for source in sources_of(load_study(find_study(name))) if source.live)
            )
    store = Store(settings)
    for source in live:
        with problems.gather():
            print(_refresh(store, source, accept_losses))
    problems.raise_any()
    print("The next run refits what these changes touch." if live else "These studies use no live source.")


def _refresh(store: Store, source: Source, accept_losses: bool) -> str:
    before = next(store.copies(source, []), None)
    try:
        content = store.fetch(source, accept_losses)
    except Unavailable as reason:
        raise InputError(f"{source.name} was not refreshed: {reason}. Any earlier copy is kept.") from reason
    with tempfile.TemporaryDirectory() as folder:
        trial = Path(folder, Path(source.name).name)
        trial.write_bytes(content)
        new = read_series(source, trial)
    said = (
        f"{source.name}:"
        f" {changes(read_series(source, Path(before.path)), new) if before else 'first download'}."
    )
    earlier = REFRESH_LOG.read_text("utf-8") if REFRESH_LOG.is_file() else ""
    store.keep(source, content)
    files.write(
        REFRESH_LOG, f"{earlier}{datetime.datetime.now():%Y-%m-%d %H:%M} {said}\n"
    )  # retrieval reruns on it
    return said


def changes(old: Series, new: Series) -> str:
    shared = np.intersect1d(old.times(), new.times())
    shift = np.abs(new.at(shared) - old.at(shared))
    found = {
        "new": np.setdiff1d(new.times(), shared),
        "revised": shared[shift > 0],
        "withdrawn": np.setdiff1d(old.times(), shared),
    }
    parts = [
        f"{count(len(times), f'{kind} {STEPS[new.step]}')} ({dates_in_words(times)})"
        for kind, times in found.items()
        if len(times)
    ]
    if shift.any():
        parts.append(f"the largest revision is {shift.max():.4g} {new.units}".strip())
    return "; ".join(parts) or "no value changed"
