"""Which outside files a study needs."""

import contextlib

from broodline.errors import InputError
from broodline.project.files import Json
from broodline.project.study import Study, by_source, is_own_table
from broodline.sources.catalog import Source, covariate_source, named


def outside_source(entry: Json) -> Source | None:
    return None if is_own_table(entry["source"]) else covariate_source(entry["source"])


def sources_of(study: Study) -> list[Source]:
    """Its own files first. A name that is not known is left for the checks to report."""
    found = []
    for name in study.catalogued():
        with contextlib.suppress(InputError):
            found.append(named(name))
    for entry in (one for whole in study.covariates.values() for one in by_source(whole)):
        with contextlib.suppress(InputError):
            found += filter(None, [outside_source(entry)])
    return list(dict.fromkeys(found))
