"""One adapter a published or simulated study.

An adapter is a module. Its `tidy(paths)` turns the study's `files` into the tables that a user would
give; without one they are read as they are. It may add `replicate(results)` for replication.csv,
`extend(page, results)` for parts of the report, and, if simulated, `simulate()` for its files and
`truth()` for the true values.
"""

from importlib import import_module
from types import ModuleType

from broodline.project.files import Json


def adapter_of(study: Json) -> ModuleType | None:
    return import_module(f"broodline.studies.{study['adapter']}") if "adapter" in study else None
