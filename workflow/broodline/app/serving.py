"""Serving the pages of one project folder, on this machine alone."""

import logging
import os
import secrets
import socket
import threading
import webbrowser
from pathlib import Path

from flask import Flask, Response, request
from werkzeug.serving import make_server

from broodline.api.project.folder import MOST_BYTES
from broodline.api.result import prose
from broodline.app.guards import guard
from broodline.app.screens import pages
from broodline.errors import InputError

LOOPBACK = "127.0.0.1"
# On Windows, Python takes these from the registry, where a script may be called plain text. A browser that
# is told not to sniff would then refuse it.
TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".svg": "image/svg+xml",
}


def create_app(token: str) -> Flask:
    """For the project in the working directory."""
    app = Flask(__name__)
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES + 100_000, MAX_FORM_PARTS=10_000)
    app.jinja_env.filters["prose"] = prose
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    guard(app, token)
    app.after_request(_with_fixed_type)
    app.register_blueprint(pages)
    return app


def _with_fixed_type(response: Response) -> Response:
    """For a file that is sent, and not for a page that says why it is not."""
    is_file = response.direct_passthrough and response.status_code in (200, 206)
    if is_file and (fixed := TYPES.get(Path(request.path).suffix)):
        response.mimetype = fixed
    return response


def serve(folder: Path, port: int, browser: bool) -> None:
    token = secrets.token_urlsafe(24)
    try:
        listener = socket.create_server((LOOPBACK, port))
    except (OSError, OverflowError) as error:
        raise InputError(f"Port {port} cannot be used. Give another, or leave out --port.") from error
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    logging.getLogger("werkzeug").setLevel(logging.ERROR)  # its lines would repeat the token
    port = listener.getsockname()[1]
    server = make_server(LOOPBACK, port, create_app(token), threaded=True, fd=listener.fileno())
    address = f"http://{LOOPBACK}:{port}/?token={token}"
    print(
        f"Broodline is serving {Path.cwd()} at this address. Ctrl-C stops it, but not a run.",
        address,
        sep="\n",
        flush=True,
    )
    if browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.serve_forever()
