"""Self-contained HTML from a drawn page. Every value is escaped."""

import base64
import contextlib
import re
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from broodline import __version__
from broodline.assessment import saving
from broodline.assessment.notes import Harm
from broodline.errors import InputError
from broodline.project import files
from broodline.project.layout import Folder
from broodline.project.outdated import EARLIER, has_present_report, is_earlier, orphaned
from broodline.report.saved_page import load_page


def prose(text: str) -> Markup:
    """Escaped, with what stands between backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


@cache
def _environment() -> jinja2.Environment:
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["prose"] = prose
    return environment


def _render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(version=__version__, **values)


def write_report(folder: Folder) -> None:
    def image(name: str) -> str:
        return base64.b64encode((folder.figures / f"{name}.png").read_bytes()).decode()

    tables = sorted(path.stem for path in folder.table("any").parent.glob("*.csv"))
    page, assessment = load_page(folder), saving.load(folder)
    values = {"page": page, "assessment": assessment, "image": image, "tables": tables, "NOTE": Harm.NOTE}
    files.write(folder.report, _render("report.html", **values))


def write_index(path: Path) -> None:
    """Link the report of every study that the project has, whichever of them this run was asked for."""
    pages, orphans = {}, orphaned(path.parent)
    for report in sorted(path.parent.glob("*/report.html")):
        if report.parent.name in orphans:
            continue
        with contextlib.suppress(OSError, InputError):
            assessment = saving.load(folder := Folder(report.parent))
            is_present = has_present_report(folder) and not is_earlier(folder, assessment.inputs)
            pages[report.parent.name] = (
                assessment,
                load_page(folder),
                "" if is_present else EARLIER,
            )
    if pages or orphans:
        files.write(path, _render("index.html", pages=pages, orphans=orphans))
