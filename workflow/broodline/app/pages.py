"""The five steps: data, table, choices, run and report. All that they remember is in the project folder."""

import threading
from dataclasses import asdict
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue as Reply
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.security import safe_join

from broodline.api.project import account as accounts
from broodline.api.project import folder, running
from broodline.api.project.study_file import StudyFile
from broodline.app import choices
from broodline.errors import InputError

pages = Blueprint("pages", __name__)
RESULTS = "results"
FILES = {"report.html": "Web page", "report.docx": "Word", "results.xlsx": "Excel"}
SHOWN = (".html", ".png", ".pdf")  # the browser opens these, and saves the others
_lock = threading.Lock()  # one request at a time, so that two edits of a study file cannot cross


@pages.before_request
def _take_turn() -> None:
    request.files.keys()  # a slow upload keeps no one waiting
    g.has_turn = _lock.acquire()


@pages.teardown_request
def _end_turn(_: BaseException | None) -> None:
    if g.pop("has_turn", False):
        _lock.release()


@pages.errorhandler(InputError)
@pages.errorhandler(OSError)
@pages.errorhandler(RequestEntityTooLarge)
def _refused(error: Exception) -> Reply:
    large = isinstance(error, RequestEntityTooLarge)
    text = (
        f"That file is over the limit of {folder.MOST_BYTES // 10**6} MB for a table."
        if large
        else str(error)
    )
    return render_template(
        "refused.html", text=text, name=(request.view_args or {}).get("name")
    ), 413 if large else 400


def _study(name: str) -> StudyFile:
    return folder.studies().get(name) or abort(404)


def _page(template: str, name: str, **values: Any) -> str:
    file = _study(name)
    return render_template(
        f"{template}.html",
        name=name,
        file=file,
        study=file.values,
        account=accounts.account_of(file),
        **values,
    )


def _to(step: str, name: str | None = None) -> Reply:
    return redirect(url_for(f".{step}", name=name), 303)


@pages.get("/")
def home() -> Reply:
    """A run that is at work is found again."""
    studies, run = folder.studies(), running.latest()
    if run.state == "running" and run.study in studies:
        return _page("run", run.study, run=run)
    return data(run.study if run.study in studies else next(iter(studies), None))


@pages.get("/studies/<name>/data")
def data(name: str | None) -> Reply:
    study = _study(name).values if name else {}
    return render_template(
        "data.html", name=name, study=study, studies=folder.studies(), place=Path.cwd().name
    )


@pages.post("/example")
def example() -> Reply:
    return _to("table", folder.start_example())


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
    return _take(path, request.form["study"]) if path else _to("home")


def _take(table: Path, name: str) -> Reply:
    if name:
        _study(name).use_table(table)
    return _to("table", name or folder.start_study(table))


@pages.route("/studies/<name>/table", methods=["GET", "POST"])
def table(name: str) -> Reply:
    file, form, mistyped = _study(name), request.form, {}
    if "sheet" in form:
        accounts.choose_sheet(file, form["sheet"])
    elif "answer" in form:
        accounts.answer(file, form["answer"])
    elif request.method == "POST":
        try:
            changes = _changes(choices.QUESTIONS, file)
        except choices.Mistyped as error:
            mistyped = {error.key: [str(error)]}
        else:
            menus = zip(*(form.getlist(key) for key in ("header", "was", "meaning")), strict=False)
            accounts.correct(
                file, {header: now for header, was, now in menus if now != was and now in choices.MEANINGS}
            )
            file.change(changes)
    if request.method == "POST" and not mistyped:
        accounts.write_reading(file)
        return _to("choose" if "next" in form and not accounts.account_of(file).is_blocked else "table", name)
    return _page("table", name, meanings=choices.MEANINGS, fields=choices.QUESTIONS, mistyped=mistyped)


def _changes(fields: list[choices.Field], file: StudyFile) -> choices.Changes:
    study = file.values
    return {key: x for field in fields for key, x in field.changes(study, request.form).items()}


@pages.get("/studies/<name>/series.png")
def series(name: str) -> Reply:
    fish = accounts.account_of(_study(name)).fish
    return abort(404) if fish is None else Response(accounts.picture(fish), mimetype="image/png")


@pages.route("/studies/<name>/choices", methods=["GET", "POST"])
def choose(name: str) -> Reply:
    file, mistyped = _study(name), {}
    found = accounts.account_of(file)
    fields = choices.fields_for(found.family, found.populations, found.ages)
    if request.method == "POST":
        try:
            file.change(_changes(fields, file) | choices.listed_changes(file.values, request.form))
        except choices.Mistyped as error:
            mistyped = {error.key: [str(error)]}
        else:
            return _to(
                "run" if "next" in request.form and not accounts.account_of(file).is_blocked else "choose",
                name,
            )
    return _page(
        "choices", name, fields=fields, sources=choices.SOURCES, months=choices.MONTHS, mistyped=mistyped
    )


@pages.route("/studies/<name>/run", methods=["GET", "POST"])
def run(name: str) -> Reply:
    _study(name)
    if request.method == "GET":
        return _page("run", name, run=running.latest())
    running.cancel() if "cancel" in request.form else running.start(name)
    return _to("run", name)


@pages.get("/progress")
def progress() -> Reply:
    return asdict(running.latest())


@pages.get("/studies/<name>/report")
def report(name: str) -> Reply:
    file = _study(name)
    made = {f"{name}/{one}": label for one, label in FILES.items() if Path(RESULTS, name, one).is_file()}
    return render_template("report.html", name=name, made=made, current=running.is_current(name, file))


@pages.get(f"/{RESULTS}/<path:place>")
def result(place: str) -> Reply:
    """A file under results/, unless a link would lead out of the project."""
    path = Path(safe_join(RESULTS, place) or abort(404)).resolve() if "\0" not in place else abort(404)
    if not path.is_file() or not path.is_relative_to(Path.cwd().resolve()):
        abort(404)
    return send_file(path, as_attachment="save" in request.args or path.suffix not in SHOWN)
