"""The Table screen: how the table was read, and the questions that it leaves."""

from flask import Response, abort, request
from flask.typing import ResponseReturnValue as Reply

from broodline.api.project.account import account_of
from broodline.api.project.study_file import StudyFile
from broodline.api.project.table import editing, picture, sheets
from broodline.app.fields import Mistyped
from broodline.app.pages import go_to, pages, show, study_named
from broodline.app.table_fields import TableForm


@pages.route("/studies/<name>/table", methods=["GET", "POST"])
def table(name: str) -> Reply:
    file, mistyped = study_named(name), {}
    if request.method == "POST":
        try:
            _save(file)
        except Mistyped as error:
            mistyped = error.by_field
        else:
            is_done = "next" in request.form and not account_of(file).is_blocked
            return go_to("choose" if is_done else "table", name)
    account = account_of(file)
    form = TableForm(file.values, account)
    return show("table", name, form=form, mistyped=mistyped, plotted=picture.names(account.fish))


def _save(file: StudyFile) -> None:
    """The edits are of the tables that the page showed, so another sheet is taken only after them."""
    sent, previews = request.form, account_of(file).previews
    of_study, of_tables = TableForm(file.values, account_of(file)).edits(sent)
    if "answer" in sent:
        editing.answer(file, sent["answer"])
    editing.edit(file, of_tables)
    editing.set_keys(file, of_study)
    if "drop" in sent:
        editing.drop_table(file, sent["drop"])
    workbooks = sent.getlist("workbook") or [preview.file for preview in previews[:1]]
    shown = sent.getlist("was sheet") or [""] * len(workbooks)
    for workbook, was, sheet in zip(workbooks, shown, sent.getlist("sheet"), strict=False):
        if sheet != was:
            sheets.choose(file, workbook, sheet)
    editing.write_reading(file)


@pages.get("/studies/<name>/series.png")
def series(name: str) -> Reply:
    fish = account_of(study_named(name)).fish
    population = request.args.get("population", next(iter(picture.names(fish)), ""))
    if fish is None or population not in picture.names(fish):
        abort(404)
    return Response(picture.png(fish, population), mimetype="image/png")
