"""Engines turn a Stan program and data into draws. Nothing after this package knows which ran."""

from importlib import import_module

from broodline.engines.base import Engine


def engine_named(name: str) -> Engine:
    """`cmdstan` or `embedded`: the module of that name."""
    return import_module(f"broodline.engines.{name}")
