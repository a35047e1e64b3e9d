"""The Choices screen: what the study asks, and of which models. Each entry of its lists has a page."""

from collections.abc import Callable, Iterable

from flask import abort, redirect, request, url_for
from flask.typing import ResponseReturnValue as Reply
from werkzeug.datastructures import MultiDict

from broodline.api.project import account as accounts
from broodline.api.project import edits, series_files
from broodline.api.project.edits import Objection
from broodline.app.choices import Choices
from broodline.app.entry_forms import FORMS, EntryForm, form_for
from broodline.app.fields import Field, Form, Mistyped
from broodline.app.pages import go_to, pages, show, study_named
from broodline.errors import InputError

Errors = dict[str, list[str]]  # by the name of a field or a Remove box, or under "" for the whole form


@pages.route("/studies/<name>/choices", methods=["GET", "POST"])
def choose(name: str) -> Reply:
    choices = Choices(file := study_named(name))
    mistyped: Errors = {}
    objections: list[Objection] = []
    if request.method == "POST":
        mistyped, objections = _tried(choices.save, request.form)
        if not (mistyped or objections):
            is_ready = "next" in request.form and not accounts.account_of(file).is_blocked
            return go_to("run" if is_ready else "choose", name)
    places = {one.name: one.path for one in choices.fields}
    places |= {item.box: item.path for items in choices.items.values() for item in items}
    standing = [] if request.method == "POST" else [x for x in edits.objections_to(file) if not x.answers]
    errors = mistyped or _placed(objections or standing, places)
    return show(
        "choices",
        name,
        choices=choices,
        errors=errors,
        mistyped=bool(mistyped or objections),
        question=_first_question(objections),
    )


@pages.route("/studies/<name>/choices/<kind>", methods=["GET", "POST"])
def edit_entry(name: str, kind: str) -> Reply:
    """`entry` names the one to edit. Without it, one is added, and `table` is the file for it."""
    if kind not in FORMS:
        abort(404)
    editor = form_for(study_named(name), kind, request.args.get("entry"))
    if request.method == "GET" and editor.is_new and ("entry" in request.args or kind == "covariates"):
        return go_to("choose", name)  # it has been removed, or renamed
    form: Form = MultiDict(request.form)
    mistyped: Errors = {}
    objections: list[Objection] = []
    if request.method == "POST":
        try:
            _take_upload(editor, form)
        except InputError as error:
            mistyped = {"file": error.problems}
        else:
            if "read" in form:
                return redirect(url_for(".edit_entry", name=name, kind=kind, table=editor.table(form)), 303)
            mistyped, objections = _tried(editor.save, form)
            if not (mistyped or objections):
                return redirect(url_for(".choose", name=name, _anchor=editor.key), 303)
    elif editor.is_new and request.args.get("table") in series_files.tables():
        form = MultiDict({"fields": editor.table_key, editor.table_key: request.args["table"]})
    usual, others = editor.fields(form)
    return show(
        "entry",
        name,
        editor=editor,
        form=form,
        usual=usual,
        others=others,
        errors=_shown(mistyped, [*usual, *others]) or _placed(objections, {}),
        mistyped=bool(mistyped or objections),
        question=_first_question(objections),
    )


def _take_upload(editor: EntryForm, form: Form) -> None:
    """The form then names the stored file, as if it had been chosen from the menu."""
    if editor.table_key and (sent := request.files.get("file")) and sent.filename:
        in_use = str(editor.entry.get(editor.table_key, ""))
        form[editor.table_key] = series_files.take(editor.file, sent.filename, sent.read(), in_use)
    if editor.table_key and not editor.table(form):
        raise InputError("Choose a file.")


def _tried(save: Callable[[Form], None], form: Form) -> tuple[Errors, list[Objection]]:
    """What kept the form from being saved."""
    try:
        save(form)
    except Mistyped as error:
        return error.by_field, []
    except edits.Refused as error:
        return {}, error.objections
    return {}, []


def _shown(mistyped: Errors, fields: list[Field]) -> Errors:
    """A cause whose field is not on the page stands at its top."""
    names, errors = {"file", *(one.name for one in fields)}, Errors()
    for name, texts in mistyped.items():
        errors.setdefault(name if name in names else "", []).extend(texts)
    return errors


def _placed(objections: Iterable[Objection], paths: dict[str, tuple[str, ...]]) -> Errors:
    errors: Errors = {}
    for one in (one for one in objections if not one.answers):
        place = next((name for name, path in paths.items() if one.is_under(*path)), "")
        errors.setdefault(place, []).append(one.text)
    return errors


def _first_question(objections: list[Objection]) -> Objection | None:
    return next((one for one in objections if one.answers), None)
