"""What the screens share. All that they remember is in the project folder."""

import threading
from typing import Any

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue as Reply
from werkzeug.exceptions import RequestEntityTooLarge

from broodline.api.project import account as accounts
from broodline.api.project import folder
from broodline.api.project.study_file import StudyFile
from broodline.errors import InputError

pages = Blueprint("pages", __name__)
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


def study_named(name: str) -> StudyFile:
    return folder.studies().get(name) or abort(404)


def show(template: str, name: str, **values: Any) -> str:
    file = study_named(name)
    return render_template(
        f"{template}.html",
        name=name,
        file=file,
        study=file.values,
        account=accounts.account_of(file),
        **values,
    )


def go_to(step: str, name: str | None = None) -> Reply:
    return redirect(url_for(f".{step}", name=name), 303)
