"""Model families: each a subpackage behind the interface in `family`, most with a Stan program."""

from importlib import import_module

from broodline.draws import Data
from broodline.models.family import Family, StanFamily


def family_named(name: str) -> Family:
    return import_module(f"broodline.models.{name}.family").FAMILY


def name_for(name: str, data: Data) -> str:
    """The family that fits these data, in a study of the family `name`."""
    variant = family_named(name).variant(data)
    return f"{name}.{variant}" if variant else name


def stan_family(name: str) -> StanFamily:
    family = family_named(name)
    assert isinstance(family, StanFamily)
    return family
