"""Self-contained HTML from a drawn page. Every value is escaped."""

import contextlib
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from broodline import __version__
from broodline.assessment import question, saving
from broodline.assessment.record import Assessment
from broodline.errors import InputError
from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.outdated import EARLIER, orphaned
from broodline.report import stamp
from broodline.report.enclosures import Enclosures, enclose, tables_of
from broodline.report.saved_page import load_page
from broodline.report.stamp import Stamp

MOST_BYTES = 14_000_000  # email adds a third to a file, and many servers refuse over 20 MB


@dataclass
class Part:
    """One page of the file: its own, or that of a population."""

    folder: Folder
    page: Json
    assessment: Assessment
    id: str = ""  # a population's, with which the id of everything on its page begins
    enclosed: Enclosures = field(default_factory=Enclosures)

    @classmethod
    def load(cls, folder: Folder, id: str = "") -> "Part":
        return cls(folder, load_page(folder), saving.load(folder), id)

    @property
    def tables(self) -> list[str]:
        return [path.stem for path in tables_of(self.folder)]


def prose(text: str) -> Markup:
    """Escaped, with what stands between backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def polyline(spawners: list[float], chances: list[float], top: float) -> str:
    """The points of a profile, in a picture that is 100 units each way."""
    return " ".join(
        f"{100 * x / top:.2f},{100 - 100 * y:.2f}" for x, y in zip(spawners, chances, strict=True)
    )


def compile_templates() -> None:
    """It takes longer than to fill them in."""
    for name in _environment().list_templates(["html"]):
        _environment().get_template(name)


@cache
def _environment() -> jinja2.Environment:
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["prose"] = prose
    environment.globals["polyline"] = polyline
    return environment


def _render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(version=__version__, **values)


def write_report(folder: Folder) -> None:
    """One file, with its figures, its tables and the pages of its populations.

    The populations always have their words and the tables that they show. They share what room is left for
    their figures and their files.
    """
    own = Part.load(folder)
    own.enclosed = enclose(folder, own.page)
    populations = {
        link: Part.load(Folder((folder.root / link).parent), f"population-{number}")
        for number, link in enumerate(_population_links(own), 1)
    }
    run = stamp.of_run(folder)
    text = _report(own, populations, run)
    if populations:
        room = MOST_BYTES - len(text.encode())
        for number, part in enumerate(populations.values()):
            part.enclosed = enclose(part.folder, part.page, room / (len(populations) - number))
            room -= part.enclosed.size
        text = _report(own, populations, run)
    files.write(folder.report, text)


def _report(own: Part, populations: dict[str, Part], run: Stamp) -> str:
    study = own.folder.study if own.folder.is_population else own.folder
    return _render(
        "report.html",
        own=own,
        populations=populations,
        stamp=run,
        home=own.folder.report.relative_to(study.root.parent).as_posix(),
        question=question,
    )


def _population_links(part: Part) -> list[str]:
    """The addresses of the populations' reports that a page leads to."""
    blocks = [block for section in part.page["sections"] for block in section["blocks"]]
    links = [row["link"] for row in (part.page.get("roster") or {"rows": []})["rows"]]
    links += [link for block in blocks if block["kind"] == "links" for _, link in block["links"]]
    return [link for link in dict.fromkeys(links) if Path(link).match("populations/*/report.html")]


def write_index(path: Path) -> None:
    """Link the report of every study that the project has, whichever of them this run was asked for."""
    pages, orphans = {}, orphaned(path.parent)
    for report in sorted(path.parent.glob("*/report.html")):
        if report.parent.name in orphans:
            continue
        with contextlib.suppress(OSError, InputError):
            folder = Folder(report.parent)
            pages[report.parent.name] = (saving.load(folder), load_page(folder), stamp.of_report(folder))
    if pages or orphans:
        files.write(path, _render("index.html", pages=pages, orphans=orphans, earlier=EARLIER))
