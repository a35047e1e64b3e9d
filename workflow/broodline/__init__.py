"""Salmon integrated population models, from raw tables to a report: see `fit` and `load`."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from broodline.errors import InputError
from broodline.moved import Finder

if TYPE_CHECKING:
    from broodline.api.fitting import fit
    from broodline.api.result import Result, load

__version__ = "0.1.0"
__all__ = ["InputError", "Result", "fit", "load"]

sys.meta_path.append(Finder())

_LAZY = {"fit": "fitting", "load": "result", "Result": "result"}  # they bring pandas, which is slow to import


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'broodline' has no attribute '{name}'")
    return getattr(import_module(f"broodline.api.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *_LAZY]
