"""The Report screen, and the files that it offers."""

import io
from pathlib import Path

from flask import abort, render_template, request, send_file
from flask.typing import ResponseReturnValue as Reply
from werkzeug.security import safe_join

from broodline.api.project import documents
from broodline.app.pages import pages, study_named

RESULTS = "results"
SHOWN = (".html", ".png", ".pdf")  # the browser opens these, and saves the others


@pages.get("/studies/<name>/report")
def report(name: str) -> Reply:
    study_named(name)
    made, missing = documents.of_study(name), documents.missing(name)
    return render_template("report.html", name=name, made=made, missing=missing)


@pages.get(f"/{RESULTS}/<path:place>")
def result(place: str) -> Reply:
    """A file under results/, unless a link would lead out of the project."""
    path = Path(safe_join(RESULTS, place) or abort(404)).resolve() if "\0" not in place else abort(404)
    if not path.is_file() or not path.is_relative_to(Path.cwd().resolve()):
        abort(404)
    is_saved = "save" in request.args or path.suffix not in SHOWN
    if document := documents.at(place):
        return send_file(io.BytesIO(document.content()), as_attachment=is_saved, download_name=document.name)
    return send_file(path, as_attachment=is_saved)
