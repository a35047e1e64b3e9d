"""What the screens share. All that they remember is in the project folder."""

import re
import threading
from typing import Any

from flask import Blueprint, Response, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue as Reply
from werkzeug.exceptions import RequestEntityTooLarge

from broodline.api.project import account as accounts
from broodline.api.project import folder, years
from broodline.api.project.study_file import StudyFile
from broodline.errors import InputError

pages = Blueprint("pages", __name__)
_lock = threading.Lock()  # one request at a time, so that two edits of a study file cannot cross
_done: dict[str, str] = {}  # where each of the latest forms led, once it had been acted on
MOST_REMEMBERED = 200


@pages.before_request
def _take_turn() -> None:
    request.files.keys()  # a slow upload keeps no one waiting
    g.has_turn = _lock.acquire()


def _sending() -> str:
    """The same for a form that is sent twice. static/forms.js gives each its mark, `once`."""
    return str(hash((request.path, *request.form.items(multi=True)))) if request.form.get("once") else ""


@pages.before_request
def _act_once() -> Reply | None:
    return redirect(_done[_sending()], 303) if _sending() in _done else None


@pages.after_request
def _lead_on(response: Response) -> Response:
    """A form that was saved because a link was followed leads, `then`, to that link's page."""
    if response.status_code != 303:
        return response
    if re.fullmatch(r"/(\w[!-~]*)?", then := request.form.get("then", "")):
        response.location = then
    if sending := _sending():
        _done[sending] = response.headers["Location"]
    if len(_done) > MOST_REMEMBERED:
        del _done[next(iter(_done))]
    return response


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
        else folder.in_words(error)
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
        years_left_out=years.left_out(file),
        **values,
    )


def go_to(step: str, name: str | None = None) -> Reply:
    return redirect(url_for(f".{step}", name=name), 303)
