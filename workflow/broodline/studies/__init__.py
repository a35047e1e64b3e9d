"""One adapter a published or simulated study: a module with whichever of the parts below it needs."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from broodline.project.files import Json

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.draws import Data
    from broodline.outputs.analysis import Analysis
    from broodline.report.page import Page
    from broodline.studies.replication import Check


class Adapter(Protocol):
    __name__: str


@runtime_checkable
class Tidies(Adapter, Protocol):
    def tidy(self, paths: dict[str, Path]) -> "Data":
        """The tables that a user would give, from the study's `files`. Without it they are read as is."""


@runtime_checkable
class Replicates(Adapter, Protocol):
    def replicate(self, analysis: "Analysis") -> "list[Check]":
        """The rows of replication.csv."""


@runtime_checkable
class Extends(Adapter, Protocol):
    def assess(self, assessment: "Assessment", analysis: "Analysis") -> object:
        """Add to the assessment, and return the evidence that the adapter's module in `report/` presents."""


@runtime_checkable
class Concludes(Adapter, Protocol):
    def conclude(self, assessment: "Assessment", analysis: "Analysis") -> list[str]:
        """Two short paragraphs: what the paper found, and how and why this run differs."""


@runtime_checkable
class Simulates(Adapter, Protocol):
    def simulate(self) -> dict[str, str]:
        """The text of each of the study's files, by name."""

    def truth(self) -> Json:
        """The values that they were simulated from."""


def adapter_of(study: Json) -> Adapter | None:
    return import_module(f"broodline.studies.{study['adapter']}") if "adapter" in study else None


def present_extension(page: "Page", analysis: "Analysis") -> None:
    """The part of the report that an adapter adds."""
    import_module(f"broodline.studies.report.{analysis.study['adapter']}").present(page, analysis)
