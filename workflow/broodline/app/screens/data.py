"""The Data screen: tables come in, and studies are started, renamed and removed."""

from collections.abc import Iterable
from pathlib import Path

from flask import render_template, request
from flask.typing import ResponseReturnValue as Reply

from broodline.api.project import folder, running, shelving, years
from broodline.api.project.study_file import StudyFile
from broodline.api.project.table import editing, replacing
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
def data(name: str | None, refusal: str = "") -> str:
    return render_template(
        "data.html",
        name=name,
        study=study_named(name).values if name else {},
        tables=replacing.files_of(study_named(name)) if name else [],
        beside=replacing.BESIDE,
        studies=folder.studies(),
        removed=shelving.removed(),
        place=Path.cwd().name,
        refusal=refusal,
    )


@pages.post("/example")
def example() -> Reply:
    return go_to("table", folder.start_example())


@pages.post("/upload")
def upload() -> Reply:
    """`study` names the one whose tables they are to be. Without it, a new study is started."""
    name = request.form.get("study", "")
    sent = [(folder.file_name(x.filename), x.read()) for x in request.files.getlist("file") if x.filename]
    if not sent:
        raise InputError("No file was chosen.")
    if len({file_name.casefold() for file_name, _ in sent}) < len(sent):
        raise InputError("Two of the files have the same name. Rename one, and choose them again.")
    if not name:
        return go_to("table", folder.start_study([folder.store_apart(*one) for one in sent]))
    file, stored, held = study_named(name), {}, []
    for file_name, content in sent:
        try:
            stored[file_name] = folder.store(file_name, content)
        except folder.Taken:
            held.append(file_name)
    if not held:
        years.open_end(file)
        return _take(name, stored, [file])
    others = [other.values.get("title", key) for key, other in _readers(held).items() if key != name]
    return render_template("taken.html", name=name, held=held, stored=stored, others=others)


@pages.post("/settle")
def settle() -> Reply:
    name, choice = request.form["study"], request.form["choice"]
    held = [folder.file_name(x) for x in request.form.getlist("file")]
    if choice not in ("replace", "both"):
        for file_name in held:
            folder.settle(file_name, choice)
        return go_to("data", name)
    changed = {name: study_named(name)} | (_readers(held) if choice == "replace" else {})
    for file in changed.values():
        years.open_end(file)
    stored = {x: folder.DATA / x for x in map(folder.file_name, request.form.getlist("stored"))}
    stored |= {file_name: path for file_name in held if (path := folder.settle(file_name, choice))}
    return _take(name, stored, changed.values())


def _readers(file_names: list[str]) -> dict[str, StudyFile]:
    return {key: file for x in file_names for key, file in folder.readers_of(folder.DATA / x).items()}


def _take(name: str, tables: dict[str, Path], changed: Iterable[StudyFile]) -> Reply:
    replacing.use_tables(study_named(name), tables, request.form.get("in_place_of", ""))
    for file in changed:
        editing.write_reading(file)
    return go_to("table", name)


@pages.post("/studies/<name>/rename")
def rename(name: str) -> Reply:
    study_named(name)
    try:
        return go_to("data", shelving.rename(name, request.form.get("title", "")))
    except InputError as error:
        return data(name, str(error)), 400


@pages.post("/studies/<name>/remove")
def remove(name: str) -> Reply:
    study_named(name)
    try:
        shelving.remove(name)
    except InputError as error:
        return data(name, str(error)), 400
    return go_to("home")


@pages.post("/restore")
def restore() -> Reply:
    return go_to("data", shelving.restore(request.form.get("shelf", "")))
