"""Serving the pages of one project folder, on this machine alone."""

import logging
import os
import secrets
import socket
import threading
import webbrowser
from pathlib import Path

from flask import Flask
from werkzeug.serving import make_server

from broodline.api.project.folder import MOST_BYTES
from broodline.api.result import prose
from broodline.app.guards import guard
from broodline.app.screens import pages
from broodline.errors import InputError

LOOPBACK = "127.0.0.1"


def create_app(token: str) -> Flask:
    """For the project in the working directory."""
    app = Flask(__name__)
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES + 100_000, MAX_FORM_PARTS=10_000)
    app.jinja_env.filters["prose"] = prose
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    guard(app, token)
    app.register_blueprint(pages)
    return app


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
