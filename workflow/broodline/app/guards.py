"""Who may use the pages: only a browser on this machine that was given the printed address."""

import secrets

from flask import Flask, Response, abort, request

# The Report screen prints a copy of the report, whose pictures are data: addresses.
OWN_PAGES = (
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'self'; form-action 'self'; base-uri 'none'"
)
# A report holds its own pictures, styles and scripts, and has no business with anything else.
REPORTS = (
    "default-src 'none'; img-src data: 'self'; style-src 'unsafe-inline'; script-src 'unsafe-inline';"
    " frame-ancestors 'self'; form-action 'none'; base-uri 'none'"
)


def guard(app: Flask, token: str) -> None:
    def is_token(given: str) -> bool:
        return secrets.compare_digest(given.encode(errors="replace"), token.encode())

    def cookie() -> str:
        return f"broodline_{request.environ['SERVER_PORT']}"  # two apps on one machine share their cookies

    @app.before_request
    def admit() -> None:
        hosts = [f"{name}:{request.environ['SERVER_PORT']}" for name in ("127.0.0.1", "localhost")]
        host = request.headers.get("Host", "")
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(
                Response("Broodline answers only its own pages on this machine.", 403, mimetype="text/plain")
            )
        if not is_token(request.args.get("token", request.cookies.get(cookie(), ""))):
            abort(
                Response("Open the whole address that `broodline app` printed.", 403, mimetype="text/plain")
            )

    @app.after_request
    def protect(response: Response) -> Response:
        if response.status_code != 403 and is_token(request.args.get("token", "")):
            response.set_cookie(cookie(), token, httponly=True, samesite="Strict")
        response.headers.update(
            {
                "Content-Security-Policy": REPORTS if request.endpoint == "pages.result" else OWN_PAGES,
                "Cache-Control": "no-store",
                "Referrer-Policy": "same-origin",
                "X-Content-Type-Options": "nosniff",
            }
        )
        return response
