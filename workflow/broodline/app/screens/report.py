"""The Report screen, and the files that it offers."""

from pathlib import Path

from flask import abort, render_template, request, send_file
from flask.typing import ResponseReturnValue as Reply
from werkzeug.security import safe_join

from broodline.api.project import running
from broodline.app.pages import pages, study_named

RESULTS = "results"
FILES = {"report.html": "Web page", "report.docx": "Word", "results.xlsx": "Excel"}
SHOWN = (".html", ".png", ".pdf")  # the browser opens these, and saves the others


@pages.get("/studies/<name>/report")
def report(name: str) -> Reply:
    file = study_named(name)
    made = {f"{name}/{one}": label for one, label in FILES.items() if Path(RESULTS, name, one).is_file()}
    return render_template("report.html", name=name, made=made, current=running.is_current(name, file))


@pages.get(f"/{RESULTS}/<path:place>")
def result(place: str) -> Reply:
    """A file under results/, unless a link would lead out of the project."""
    path = Path(safe_join(RESULTS, place) or abort(404)).resolve() if "\0" not in place else abort(404)
    if not path.is_file() or not path.is_relative_to(Path.cwd().resolve()):
        abort(404)
    return send_file(path, as_attachment="save" in request.args or path.suffix not in SHOWN)
