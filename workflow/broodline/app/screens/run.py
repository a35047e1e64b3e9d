"""The Run screen: starting a run, following it and cancelling it."""

from dataclasses import asdict

from flask import request
from flask.typing import ResponseReturnValue as Reply

from broodline.api.project import running
from broodline.app.pages import go_to, pages, show, study_named


@pages.route("/studies/<name>/run", methods=["GET", "POST"])
def run(name: str) -> Reply:
    study_named(name)
    if request.method == "GET":
        return show("run", name, run=running.latest())
    running.cancel() if "cancel" in request.form else running.start(name)
    return go_to("run", name)


@pages.get("/progress")
def progress() -> Reply:
    return asdict(running.latest())
