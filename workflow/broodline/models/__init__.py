"""Model families: each a subpackage behind the interface in `family`, most with a Stan program."""

from importlib import import_module
from typing import TYPE_CHECKING, Protocol

from broodline.draws import Data
from broodline.models.family import Family, StanFamily
from broodline.models.protocols import Splits

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis
    from broodline.report.page import Page


def family_named(name: str) -> Family:
    return import_module(f"broodline.models.{name}.family").FAMILY


def name_for(name: str, data: Data) -> str:
    """The family that fits these data, in a study of the family `name`."""
    family = family_named(name)
    variant = family.variant(data) if isinstance(family, Splits) else ""
    return f"{name}.{variant}" if variant else name


def stan_family(name: str) -> StanFamily:
    family = family_named(name)
    assert isinstance(family, StanFamily)
    return family


class Assesses(Protocol):
    """A family's module `assess`."""

    def assess(self, assessment: "Assessment", analysis: "Analysis") -> object:
        """Add the answers, notes and tables, and return a record of whatever else the report shows."""

    def assess_together(self, assessment: "Assessment", analysis: "Analysis") -> object:
        """The same for the overview, in a family whose populations can each be fitted alone."""


class Presents(Protocol):
    """A family's module `report`."""

    def present(self, page: "Page", analysis: "Analysis") -> None:
        """Add sections, figures and tables to the page, from its assessment and the saved evidence."""

    def present_together(self, page: "Page", analysis: "Analysis") -> None:
        """The same for the overview, in a family whose populations can each be fitted alone."""


def assessor_of(name: str) -> Assesses:
    return import_module(f"broodline.models.{name}.assess")


def presenter_of(name: str) -> Presents:
    return import_module(f"broodline.models.{name}.report")
