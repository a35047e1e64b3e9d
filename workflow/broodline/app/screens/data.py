"""The Data screen: tables come in, and studies are started."""

from pathlib import Path

from flask import render_template, request
from flask.typing import ResponseReturnValue as Reply

from broodline.api.project import folder, running
from broodline.app.pages import go_to, pages, show, study_named
from broodline.errors import InputError


@pages.get("/")
def home() -> Reply:
    """A run that is at work is found again."""
    studies, run = folder.studies(), running.latest()
    if run.state == "running" and run.study in studies:
        return show("run", run.study, run=run)
    return data(run.study if run.study in studies else next(iter(studies), None))


@pages.get("/studies/<name>/data")
def data(name: str | None) -> Reply:
    study = study_named(name).values if name else {}
    return render_template(
        "data.html", name=name, study=study, studies=folder.studies(), place=Path.cwd().name
    )


@pages.post("/example")
def example() -> Reply:
    return go_to("table", folder.start_example())


@pages.post("/upload")
def upload() -> Reply:
    """`study` names the one whose table it is to be. Without it, a new study is started."""
    name, sent = request.form.get("study", ""), request.files.get("file")
    if not sent or not sent.filename:
        raise InputError("No file was chosen.")
    try:
        return _take(folder.store(sent.filename, sent.read()), name)
    except folder.Taken as taken:
        return render_template("taken.html", name=name or None, file_name=str(taken))


@pages.post("/settle")
def settle() -> Reply:
    path = folder.settle(request.form["file"], request.form["choice"])
    return _take(path, request.form["study"]) if path else go_to("home")


def _take(table: Path, name: str) -> Reply:
    if name:
        study_named(name).use_table(table)
    return go_to("table", name or folder.start_study(table))
