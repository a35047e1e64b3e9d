"""The Choices screen: what the study asks, and of which models."""

from flask import request
from flask.typing import ResponseReturnValue as Reply

from broodline.api.project import account as accounts
from broodline.app import choices
from broodline.app.fields import Mistyped, form_changes
from broodline.app.pages import go_to, pages, show, study_named


@pages.route("/studies/<name>/choices", methods=["GET", "POST"])
def choose(name: str) -> Reply:
    file, mistyped = study_named(name), {}
    found = accounts.account_of(file)
    fields = choices.fields_for(found.family, found.populations, found.ages)
    if request.method == "POST":
        try:
            file.change(form_changes(fields, file) | choices.listed_changes(file.values, request.form))
        except Mistyped as error:
            mistyped = error.by_field
        else:
            return go_to(
                "run" if "next" in request.form and not accounts.account_of(file).is_blocked else "choose",
                name,
            )
    return show(
        "choices", name, fields=fields, sources=choices.SOURCES, months=choices.MONTHS, mistyped=mistyped
    )
