"""A stand-in for the USGS Water Data API, and for plain file hosts, on the loopback interface."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlparse

import pandas as pd

ROUTE = "/ogcapi/v1/collections/daily/items"


def path_of(url):
    """Where the service is asked for an address, when it is the `download_url`."""
    return f"/{urlparse(url).netloc}{urlparse(url).path}"


def day(date, value, status="Approved", qualifier=None):
    return {"time": date, "value": value and str(value), "approval_status": status, "qualifier": qualifier}


def days(first, last):
    return [
        day(f"{date:%Y-%m-%d}", 100 + date.day_of_year + date.year * 37 % 101)
        for date in pd.date_range(first, last)
    ]


class Service:
    """Serves `rows` in pages, and `files` by path. `faults` lists statuses to answer first, by page."""

    def __init__(self):
        self.rows, self.page_size, self.faults, self.files, self.requests = [], 10, {}, {}, []
        self.sites = {}  # rows by site, in place of `rows`
        self.retry_after, self.fault = "0", {"code": "Fault", "description": "as arranged"}
        self.hold = None  # an Event: replies wait for it
        service = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                status, body = service.answer(self.path)
                self.send_response(status)
                self.send_header("Content-Length", str(len(body)))
                self.send_header("Retry-After", service.retry_after)
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *arguments):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server.server_port}"
        threading.Thread(target=self.server.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self.server.shutdown()
        self.server.server_close()

    def answer(self, target):
        address = urlparse(target)
        query = {key: values[0] for key, values in parse_qs(address.query).items()}
        self.requests.append(query)
        if self.hold:
            self.hold.wait(60)
        if address.path != ROUTE:
            return (200, self.files[address.path]) if address.path in self.files else (404, b"")
        page = int(query.get("cursor", 0))
        if self.faults.get(page):
            return self.faults[page].pop(0), json.dumps(self.fault).encode()
        first, rows = page * self.page_size, self.sites.get(query.get("monitoring_location_id"), self.rows)
        features = [
            {"type": "Feature", "id": f"row-{i}", "geometry": None, "properties": row}
            for i, row in enumerate(rows[first : first + self.page_size], first)
        ]
        more = first + self.page_size < len(rows)
        links = [{"rel": "next", "href": f"{self.url}{ROUTE}?cursor={page + 1}"}] if more else []
        reply = {
            "type": "FeatureCollection",
            "features": features,
            "numberReturned": len(features),
            "links": links,
        }
        return 200, json.dumps(reply).encode()
