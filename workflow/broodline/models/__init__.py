"""Model families: each a Stan program and a subpackage behind the interface in `family`."""

from importlib import import_module

from broodline.models.family import Family


def family_named(name: str) -> Family:
    return import_module(f"broodline.models.{name}.family").FAMILY
