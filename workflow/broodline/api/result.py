"""A finished study, as Python reads it."""

import os
from dataclasses import dataclass
from html import escape
from pathlib import Path

import pandas as pd
import xarray as xr

from broodline.assessment import saving
from broodline.assessment.record import MOST_LEADING, Assessment
from broodline.errors import InputError, suggest
from broodline.outputs import futures_file
from broodline.outputs.analysis import Analysis
from broodline.outputs.saved import load_group
from broodline.project.layout import Folder
from broodline.project.outdated import EARLIER, is_earlier
from broodline.report.html import prose
from broodline.tables.export import read_csv


@dataclass(frozen=True)
class Result:
    """A study's folder under results/, or that of one of its populations."""

    folder: Path

    @property
    def report(self) -> Path:
        """The report, a self-contained HTML file."""
        return Folder(self.folder).report

    @property
    def summary(self) -> pd.DataFrame:
        """The answers that open the report: `quantity, lower, median, upper, text`."""
        return self.table("summary")

    @property
    def assumed(self) -> list[str]:
        """What the results take for granted."""
        return [assumption.text for assumption in self._assessment().assumptions]

    @property
    def findings(self) -> list[str]:
        """The first five results, in words. They begin with the summary."""
        return self._in_words()[:MOST_LEADING]

    @property
    def further(self) -> list[str]:
        """The results that come after the five findings."""
        return self._in_words()[MOST_LEADING:]

    @property
    def cautions(self) -> list[str]:
        """The reasons for caution, most harmful first."""
        assessment = self._assessment()
        if is_earlier(Folder(self.folder), assessment.inputs):
            return [EARLIER, *assessment.warnings]
        return assessment.warnings

    @property
    def notes(self) -> list[str]:
        """How the data were read. A reading that could change a decision is among the `cautions` instead."""
        return [reading.text for reading in self._assessment().readings]

    @property
    def tables(self) -> list[str]:
        """The names that `table` takes."""
        return sorted(path.stem for path in self.folder.glob("tables/*.csv"))

    @property
    def models(self) -> list[str]:
        """The names of the models that were fitted."""
        return list(Analysis(Folder(self.folder)).models)

    @property
    def populations(self) -> list[str]:
        """Those that have results of their own."""
        return Analysis(Folder(self.folder)).populations

    def population(self, name: str) -> "Result":
        """The result of one population.

        Args:
            name: One of `populations`.
        """
        self._require("population", name, self.populations)
        return Result(Folder(self.folder).population(name).root)

    def table(self, name: str) -> pd.DataFrame:
        """A table of results, as docs/outputs.md describes it.

        Args:
            name: One of `tables`, such as "reference_points".
        """
        self._require("table", name := name.removesuffix(".csv"), self.tables)
        return read_csv(Folder(self.folder).table(name))

    def draws(self, model: str | None = None) -> xr.Dataset:
        """A model's posterior, by chain and draw.

        Args:
            model: One of `models`. By default, the one that the report shows.
        """
        analysis = Analysis(Folder(self.folder))
        if analysis.models and "convergence" not in analysis.verdict["tables"]:
            raise InputError(f'{self.folder} was fitted by maximum likelihood. See .table("parameters").')
        name = model or (analysis.verdict["featured"] if analysis.models else "")
        self._require("model", name, self.models)
        return load_group(analysis.folder.fit(name), "posterior")

    def futures(self) -> xr.Dataset:
        """Simulated `spawners`, `wild` spawners, `returns` and `catch`, by scenario, pop, year and future."""
        return futures_file.load(Folder(self.folder).futures)

    def __repr__(self) -> str:
        parts = {"- ": self._assessment().leading, "Assumed: ": self.assumed, "Caution: ": self.cautions}
        lines = [start + text for start, texts in parts.items() for text in texts]
        return "\n".join(
            [self._title(), *lines, f"Tables: {', '.join(self.tables)}", f"Report: {self.report}"]
        )

    def _repr_html_(self) -> str:
        parts = {
            "Summary": self._assessment().leading,
            "What was assumed": self.assumed,
            "Reasons for caution": self.cautions,
        }
        lists = "".join(
            f"<b>{heading}</b><ul>{''.join(f'<li>{prose(text)}</li>' for text in texts)}</ul>"
            for heading, texts in parts.items()
            if texts
        )
        rest = f"Tables: {escape(', '.join(self.tables))}<br>Report: <code>{escape(str(self.report))}</code>"
        return f"<h3>{escape(self._title())}</h3>{lists}<p>{rest}</p>"

    def _assessment(self) -> Assessment:
        return saving.load(Folder(self.folder))

    def _in_words(self) -> list[str]:
        assessment = self._assessment()
        return [*assessment.leading, *assessment.further]

    def _title(self) -> str:
        assessment = self._assessment()
        return f"{assessment.title} (simulated)" if assessment.simulated else assessment.title

    def _require(self, kind: str, name: str, known: list[str]) -> None:
        if name not in known:
            parts = kind != "population" and self.populations
            hint = f' Each population has its own: .population("{parts[0]}").' if parts else ""
            raise InputError(f'{self.folder} has no {kind} "{name}". {suggest(name, known)}{hint}')


def load(folder: str | os.PathLike[str]) -> Result:
    """The result of a study that has been run.

    Args:
        folder: The study's folder, such as "results/skagit".
    """
    root = Path(folder).absolute()
    if not saving.is_assessed(Folder(root)):
        others = [str(path.parent) for near in (root, root.parent) for path in near.glob("*/tables")]
        raise InputError(f"{folder} holds no finished study. {suggest(root, others)}")
    return Result(root)
