"""Gathering everything that a study reads from outside the project."""

import contextlib
import logging
from pathlib import Path

from broodline.covariates.windows import Window
from broodline.errors import InputError, Problems
from broodline.models import family_named
from broodline.models.protocols import Splits
from broodline.pipeline.checking import read_tables
from broodline.project import files
from broodline.project.layout import RESOURCES
from broodline.project.settings import Settings
from broodline.project.study import Study, by_source
from broodline.sources.catalog import Source
from broodline.sources.needs import outside_source, sources_of
from broodline.sources.store import Copy, Span, Store
from broodline.sources.unavailable import NotDownloaded, Unavailable
from broodline.studies import Simulates, adapter_of

log = logging.getLogger(__name__)


def retrieve(study: Study, settings: Settings) -> dict[str, Copy]:
    """A copy of each source by name, or one message about all that cannot be had."""
    store, missing = Store(settings), {}
    copies = simulated_copies(study, RESOURCES)
    spans = None
    for source in sorted(sources_of(study), key=lambda source: source.live):
        if source.live and spans is None:  # by now the fish files are in hand
            spans = _spans(study, paths_of(copies))
        try:
            if not source.simulated:
                copies[source.name] = store.obtain(source, (spans or {}).get(source))
                log.info("%s: %s", source.name, copies[source.name].origin)
        except Unavailable as reason:
            missing[source] = reason
    if missing:
        raise NotDownloaded(missing, settings, *study.problems)
    return copies


def paths_of(copies: dict[str, Copy]) -> dict[str, Path]:
    return {name: Path(copy.path) for name, copy in copies.items()}


def simulated_copies(study: Study, folder: Path) -> dict[str, Copy]:
    """Write a simulated study's files. No other study may read any."""
    wanted = [source.name for source in sources_of(study) if source.simulated]
    adapter = adapter_of(study.values)
    texts = adapter.simulate() if study.get("simulated") and isinstance(adapter, Simulates) else {}
    if refused := [name for name in wanted if name not in texts]:
        raise InputError(
            f"{study.path}: {refused[0]} is simulated, so it can serve only a study marked `simulated: true` "
            "with the adapter that makes it."
        )
    for name in wanted:
        files.update(folder / name, texts[name])
    return {name: Copy(str(folder / name), "simulated", files.checksum(texts[name])) for name in wanted}


def _spans(study: Study, paths: dict[str, Path]) -> dict[Source, Span]:
    """The first and last day needed of each source, as far as a study with mistakes allows."""
    spans: dict[Source, Span] = {}
    if any(name not in paths for name in study.catalogued()):
        return spans
    family, years = family_named(study.family), []
    with contextlib.suppress(InputError):
        data = read_tables(study, paths, Problems(), [])
        parts = family.split(data) if isinstance(family, Splits) else {"": data}
        years = [year for part in parts.values() for year in family.covariate_years(study, part)]
    fitted = [entry for name, entry in study.covariates.items() if not study.is_predictor(name)]
    for entry in [one for whole in fitted for one in by_source(whole)] if years else []:
        with contextlib.suppress(InputError):
            window = Window.of(entry)
            first, last = (
                window.times(min(years), "D")[0],
                window.times(max(years) + window.years - 1, "D")[-1],
            )
            if source := outside_source(entry):
                earliest, latest = spans.get(source, (first, last))
                spans[source] = (min(earliest, first), max(latest, last))
    return spans
