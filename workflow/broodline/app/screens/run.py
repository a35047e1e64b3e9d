"""The Run screen: starting a run, following it and cancelling it, and the study's downloads."""

from dataclasses import asdict
from typing import Any

from flask import request
from flask.typing import ResponseReturnValue as Reply

from broodline.api.project import downloads, edits, leaving_out, running
from broodline.app.pages import go_to, pages, show, study_named


@pages.route("/studies/<name>/run", methods=["GET", "POST"])
def run(name: str) -> Reply:
    file, latest = study_named(name), running.latest()
    if request.method == "GET":
        return _screen(name, latest)
    if "cancel" in request.form:
        running.cancel()
    elif latest.state == "running" and latest.study == name:
        pass  # a second click
    elif "without" in request.form:
        running.start_without(name, file, request.form["without"])
    else:
        running.start(name)
    return go_to("run", name)


@pages.route("/studies/<name>/refresh", methods=["GET", "POST"])
def refresh(name: str) -> Reply:
    file = study_named(name)
    if request.method == "GET":
        return go_to("run", name)
    running.require_idle()
    refreshed = downloads.refresh(file, request.form.get("losing", ""))
    return _screen(name, running.latest(), refreshed=refreshed)


@pages.get("/progress")
def progress() -> Reply:
    return asdict(running.latest())


def _screen(name: str, latest: running.RunState, **values: Any) -> str:
    file = study_named(name)
    optional = {one.source: leaving_out.covariates_from(file, one.source) for one in latest.failures}
    problems = [one.text for one in edits.objections_to(file) if not one.answers]
    return show(
        "run", name, run=latest, downloads=downloads.of(file), optional=optional, problems=problems, **values
    )
