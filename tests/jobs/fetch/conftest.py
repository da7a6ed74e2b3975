"""Stand-ins for NDBC and ERDDAP on the loopback interface. No test can reach a real address."""

import threading
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from archive.jobs.fetch import download, job, ndbc
from tests.jobs.fetch.tabledap import Tabledap


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path = self.path.removeprefix("/data/")
        self.server.asked.append(path)
        answer = self.server.files.get(path, self.server.otherwise)
        if isinstance(answer, list):  # one answer for each attempt, the last for ever
            answer = answer.pop(0) if len(answer) > 1 else answer[0]
        try:
            if callable(answer):
                answer(self)
            elif isinstance(answer, int):
                self.send(b"", answer)
            else:
                self.send(answer)
        except ConnectionError:  # the client has given up, as it should
            pass

    def send(self, body, status=200, headers=None):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} if headers is None else headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch):
    """`files` maps paths to bytes, a status, a function of the handler, or a list of those."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.otherwise, server.asked = {}, 404, []
        server.url = f"http://127.0.0.1:{server.server_port}/data/"
        server.now = datetime(2021, 3, 15, tzinfo=UTC)
        monkeypatch.setattr(ndbc, "DEFAULT_BASE_URL", server.url)
        monkeypatch.delenv(job.BASE_URL_VARIABLE, raising=False)
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.setattr(job, "_now", lambda: server.now)
        monkeypatch.setattr(download, "PAUSES", (0.001, 0.002))
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        yield server
        server.shutdown()
        thread.join()


@pytest.fixture
def erddap(server, monkeypatch, tmp_path):
    """Its clock is `server.now`, and `pauses` has what the client would have slept."""
    server.otherwise = erddap = Tabledap(f"http://127.0.0.1:{server.server_port}")
    erddap.pauses = []
    monkeypatch.setattr("archive.jobs.fetch.erddap.round._now", lambda: server.now)
    monkeypatch.setattr("archive.jobs.fetch.erddap.server.sleep", erddap.pauses.append)
    monkeypatch.setenv("HOME", str(tmp_path))  # for .netrc
    return erddap
