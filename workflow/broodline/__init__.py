"""Salmon integrated population models, from raw tables to a report: see `fit` and `load`."""

from importlib import import_module
from typing import TYPE_CHECKING

from broodline.errors import InputError

if TYPE_CHECKING:
    from broodline.api.fitting import fit
    from broodline.api.result import Result, load
    from broodline.project.layout import SNAKEFILE

__version__ = "0.1.0"
__all__ = ["SNAKEFILE", "InputError", "Result", "fit", "load"]

# Imported on first use, since pandas is slow to import.
_LAZY = {"fit": "api.fitting", "load": "api.result", "Result": "api.result", "SNAKEFILE": "project.layout"}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'broodline' has no attribute '{name}'")
    return getattr(import_module(f"broodline.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *_LAZY]
