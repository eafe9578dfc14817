"""The panel's web server. It listens on loopback, and answers only its own page."""

import json
import threading
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from isokin.display.strings import LANGUAGES
from isokin.errors import Failure, InputError
from isokin.panel import acts, views
from isokin.panel.live import LiveDay
from isokin.simulator.faults import KINDS
from isokin.simulator.scenario import BUNDLED, read_scenario

ADDRESS = "127.0.0.1"

_HERE = Path(__file__).parent
SCENARIOS = {path.stem: path for path in (_HERE / "short.toml", *sorted(BUNDLED.glob("*.toml")))}
_FILES = {f"/{path.name}": path for path in (_HERE / "page").iterdir()}
_FILES["/"] = _FILES["/index.html"]
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".txt": "text/plain",
}
_LONGEST_BODY = 1000
# The report carries its style within it. No other page may frame these, to steal a click.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors 'none'"
)

Reply = tuple[HTTPStatus, str, bytes]
"""Status, the suffix that gives its type, and body."""


class Panel(ThreadingHTTPServer):
    """Every page that is open shows the same day. Port 0 is any free one."""

    def __init__(self, port: int) -> None:
        self.lock = threading.Lock()
        self._day: LiveDay | None = None
        self.scenario = next(iter(SCENARIOS))
        try:
            super().__init__((ADDRESS, port), _Handler)
        except OSError as error:
            raise Failure(f"port {port}: {error.strerror}; choose another with --port") from error
        self.url = f"http://{ADDRESS}:{self.server_port}/"
        # A browser leaves out port 80.
        self.hosts = {
            f"{name}:{self.server_port}".removesuffix(":80") for name in (ADDRESS, "localhost")
        }

    @property
    def day(self) -> LiveDay:
        """The first begins when a page asks for it."""
        return self._day or self.start(self.scenario, "en")

    def start(self, scenario: str, language: str) -> LiveDay:
        earlier, self._day = self._day, LiveDay(read_scenario(SCENARIOS[scenario]), language)
        self.scenario = scenario
        if earlier:
            earlier.close()
        return self._day

    def server_close(self) -> None:
        super().server_close()
        with self.lock:
            if self._day:
                self._day.close()


class _Handler(BaseHTTPRequestHandler):
    server: Panel  # pyright: ignore[reportIncompatibleVariableOverride]
    timeout = 10

    def do_GET(self) -> None:
        self._serve(self._get)

    def do_POST(self) -> None:
        self._serve(self._post)

    def log_message(self, format: str, *args: object) -> None:
        """The page asks many times a second."""

    def _serve(self, route: Callable[[], Reply]) -> None:
        try:
            stranger = self._stranger()
            status, suffix, body = _text(HTTPStatus.FORBIDDEN, stranger) if stranger else route()
        except InputError as error:
            status, suffix, body = _text(HTTPStatus.BAD_REQUEST, str(error))
        except Failure as failure:
            status, suffix, body = _text(HTTPStatus.INTERNAL_SERVER_ERROR, str(failure))
        with suppress(ConnectionError):  # the page was closed
            self.send_response(status)
            self.send_header("Content-Type", _TYPES[suffix] + "; charset=utf-8")
            self.send_header("Content-Length", str(len(body)))
            self.send_header("Content-Security-Policy", _POLICY)
            self.send_header("X-Content-Type-Options", "nosniff")
            self.send_header("Cache-Control", "no-store")
            self.end_headers()
            self.wfile.write(body)

    def _stranger(self) -> str | None:
        """Why this request may be another page's."""
        host, origin = self.headers["Host"], self.headers["Origin"]
        if host not in self.server.hosts:
            return f"Host is not the panel's. Open {self.server.url}"
        if origin != f"http://{host}" and (origin or self.command == "POST"):
            return "Origin is not the panel's"
        # A picture or a link sends no Origin. A link may lead to the front page, and no further.
        foreign = self.headers["Sec-Fetch-Site"] in ("cross-site", "same-site")
        return "The request comes from another page" if foreign and self.path != "/" else None

    def _get(self) -> Reply:
        panel = self.server
        if self.path in _FILES:
            return HTTPStatus.OK, _FILES[self.path].suffix, _FILES[self.path].read_bytes()
        if self.path == "/choices":
            faults = {name: kind.channels for name, kind in KINDS.items()}
            return _json({"scenarios": list(SCENARIOS), "speeds": acts.SPEEDS, "faults": faults})
        with panel.lock:
            if self.path == "/state":
                day = panel.day
                return _json(
                    views.state(day) | {"scenario": panel.scenario, "language": day.language}
                )
            if self.path == "/report":
                if page := views.report(panel.day):
                    return HTTPStatus.OK, ".html", page.encode(errors="replace")
                return _text(HTTPStatus.NOT_FOUND, "The card holds no log yet. Make a run first.")
        return _text(HTTPStatus.NOT_FOUND, "No such page")

    def _post(self) -> Reply:
        panel, asked = self.server, self._body()
        with panel.lock:
            if self.path == "/act":
                return _json(acts.perform(panel.day, asked.get("act"), asked.get("value")))
            if self.path == "/start":
                panel.start(
                    acts.one_of("scenario", asked.get("scenario"), SCENARIOS),
                    acts.one_of("language", asked.get("language"), LANGUAGES),
                )
                return _json({})
        return _text(HTTPStatus.NOT_FOUND, "No such page")

    def _body(self) -> dict[str, Any]:
        with suppress(ValueError, RecursionError, TimeoutError):
            length = int(self.headers["Content-Length"] or 0)
            asked = json.loads(self.rfile.read(length)) if 0 < length <= _LONGEST_BODY else None
            if isinstance(asked, dict):
                return asked
        raise InputError("request", None, f"must be a JSON object of {_LONGEST_BODY} bytes at most")


def _json(document: object) -> Reply:
    return HTTPStatus.OK, ".json", json.dumps(document).encode()


def _text(status: HTTPStatus, text: str) -> Reply:
    return status, ".txt", text.encode()
