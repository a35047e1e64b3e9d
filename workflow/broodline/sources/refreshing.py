"""Downloading a live series again, and saying what has changed in it."""

import datetime
import tempfile
from pathlib import Path

import numpy as np

from broodline.project import files
from broodline.project.layout import REFRESH_LOG
from broodline.project.text import count
from broodline.sources.catalog import Source
from broodline.sources.formats import read_series
from broodline.sources.series import STEPS, Series, dates_in_words
from broodline.sources.store import Store


def refresh(store: Store, source: Source, accept_losses: bool) -> str:
    """The changes in words, or Unavailable, which leaves any earlier copy as it is."""
    before = next(store.copies(source, []), None)
    content = store.fetch(source, accept_losses)
    with tempfile.TemporaryDirectory() as folder:
        trial = Path(folder, Path(source.name).name)
        trial.write_bytes(content)
        new = read_series(source, trial)
    said = changes(read_series(source, Path(before.path)), new) if before else "first download"
    earlier = REFRESH_LOG.read_text("utf-8") if REFRESH_LOG.is_file() else ""
    store.keep(source, content)
    line = f"{datetime.datetime.now():%Y-%m-%d %H:%M} {source.name}: {said}.\n"
    files.write(REFRESH_LOG, earlier + line)  # retrieval reruns on it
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
