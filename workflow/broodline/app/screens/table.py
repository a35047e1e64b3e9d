"""The Table screen: how the table was read, and the questions that it leaves."""

from flask import Response, abort, request
from flask.typing import ResponseReturnValue as Reply

from broodline.api.project import account as accounts
from broodline.app import table_fields
from broodline.app.fields import Mistyped, form_changes
from broodline.app.pages import go_to, pages, show, study_named


@pages.route("/studies/<name>/table", methods=["GET", "POST"])
def table(name: str) -> Reply:
    file, form, mistyped = study_named(name), request.form, {}
    if "sheet" in form:
        accounts.choose_sheet(file, form["sheet"])
    elif "answer" in form:
        accounts.answer(file, form["answer"])
    elif request.method == "POST":
        try:
            changes = form_changes(table_fields.QUESTIONS, file)
        except Mistyped as error:
            mistyped = {error.key: [str(error)]}
        else:
            menus = zip(*(form.getlist(key) for key in ("header", "was", "meaning")), strict=False)
            accounts.correct(
                file,
                {header: now for header, was, now in menus if now != was and now in table_fields.MEANINGS},
            )
            file.change(changes)
    if request.method == "POST" and not mistyped:
        accounts.write_reading(file)
        return go_to(
            "choose" if "next" in form and not accounts.account_of(file).is_blocked else "table", name
        )
    return show(
        "table", name, meanings=table_fields.MEANINGS, fields=table_fields.QUESTIONS, mistyped=mistyped
    )


@pages.get("/studies/<name>/series.png")
def series(name: str) -> Reply:
    fish = accounts.account_of(study_named(name)).fish
    return abort(404) if fish is None else Response(accounts.picture(fish), mimetype="image/png")
