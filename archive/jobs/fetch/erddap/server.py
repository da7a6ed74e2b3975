"""Asking an ERDDAP server, one request at a time, and telling its answers apart."""

import csv
import html
import io
import json
import netrc
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from time import sleep
from typing import Any, TypeVar

import httpx

from archive.jobs.fetch import download
from archive.jobs.fetch.download import CutShort, DownloadError, Passing, ServerError, TooMuch
from archive.jobs.fetch.erddap.address import Address, Constraint, query
from archive.readers.formats.erddap.columns import ENCODING
from archive.readers.formats.erddap.metadata import Metadata
from archive.text import printable

TIMEOUT = 180.0  # s of silence: a server lets a request queue for two minutes
BUSY_PAUSES = (5.0, 20.0, 60.0)  # s, after 429 or 503, which rarely say how long to wait
LONGEST_PAUSE = 120.0  # s, when they do

_MESSAGE = re.compile(r'Error \{\s*code=\d+;\s*message=("(?:\\.|[^"\\])*")')
_TOMCAT_MESSAGE = re.compile(r"<b>message</b>(.*?)</p>", re.IGNORECASE | re.DOTALL)
_WRONG_BASE = "Check the address, up to /tabledap."

T = TypeVar("T")


class Refused(DownloadError):
    """Asking again at once would not help."""

    def __init__(self, cause: str, cure: str) -> None:
        super().__init__(cause)
        self.cure = cure


class _Busy(Exception):
    def __init__(self, cause: str, wait: float) -> None:
        super().__init__(cause)
        self.wait = wait


@contextmanager
def connect(address: Address) -> Iterator["Server"]:
    with download.open_client(address.base) as client:
        client.headers["Accept-Encoding"] = "gzip"
        client.timeout = httpx.Timeout(download.TIMEOUT, read=TIMEOUT)
        if login := address.login or stored_login(address):
            client.auth = httpx.BasicAuth(*login)  # which no redirect takes to another host
        yield Server(client, address.dataset)


def stored_login(address: Address) -> tuple[str, str] | None:
    """From ~/.netrc. The archive keeps none, since its readers and backups would see it."""
    with suppress(OSError, ValueError, netrc.NetrcParseError):  # whose message may quote one
        if entry := netrc.netrc().hosts.get(httpx.URL(address.base).host):
            return entry[0], entry[2]
    return None


class Server:
    def __init__(self, client: httpx.Client, dataset: str) -> None:
        self._client, self._dataset = client, dataset

    def metadata(self) -> Metadata:
        rows = self._ask(f"info/{self._dataset}/index.json", _json_rows)
        if not rows or any(len(row) != 5 for row in rows):
            raise Refused("its info page lists no variables", _WRONG_BASE)
        if any(row[0] == "dimension" for row in rows):
            raise Refused("it is a grid", "Download a point as NetCDF, and ingest that.")
        return Metadata.of_info(self._dataset, rows)

    def distinct(self, variables: Sequence[str], where: Iterable[Constraint]) -> list[list[Any]]:
        asked = query(variables, [*where, "distinct()"])
        return self._ask(f"tabledap/{self._dataset}.json?{asked}", _json_rows) or []

    def rows(self, variables: Sequence[str], where: Iterable[Constraint]) -> bytes | None:
        """The CSV as it was sent, or None if no row matches."""
        return self._ask(f"tabledap/{self._dataset}.csv?{query(variables, where)}", _whole_csv)

    def _ask(self, path: str, take: Callable[[bytes], T]) -> T | None:
        def attempt() -> T | None:
            body = self._body(path)
            return None if body is None else take(body)

        for pause in BUSY_PAUSES:
            try:
                return download.with_retries(attempt)
            except _Busy as busy:
                sleep(min(max(pause, busy.wait), LONGEST_PAUSE))
        try:
            return download.with_retries(attempt)
        except _Busy as busy:
            raise ServerError(f"{busy} ({len(BUSY_PAUSES) + 1} attempts)") from None

    def _body(self, path: str) -> bytes | None:
        with download.answer_to(self._client, path) as response:
            body = download.unpack(download.receive(response))
        if response.status_code != 200:
            _raise_unless_empty(response, _message(body))
            return None
        if body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            raise Refused("the server sent a web page in place of data", _WRONG_BASE)
        return body


def _raise_unless_empty(response: httpx.Response, message: str) -> None:
    """Only the message tells one 404 from another, and version 1.82 says 500 for most things."""
    status = response.status_code
    answer = f"the server answered {status}" + f' ("{message}")' * bool(message)
    if status in (404, 500) and "produced no matching results" in message:
        return
    if status in (404, 500) and "unknown datasetID" in message:
        raise Refused(
            "the server does not know this data set",
            "Check its id. If the server is only reloading it, try again in 15 minutes.",
        )
    if status in (429, 503):
        raise _Busy(answer, download.retry_after(response))
    if status in (408, 413, 504) or (status == 500 and "too much data" in message):
        raise TooMuch(answer)
    if status == 400 or "Query error" in message:
        raise Refused(answer, "Check the variables and constraints of the address, and --where.")
    if status == 401:
        raise Refused(answer, "It needs a login. Put yours in ~/.netrc, for you alone to read.")
    if status == 403:
        raise Refused(answer, "It may have blocked this machine: ask its administrator.")
    if response.is_server_error:
        raise Passing(ServerError, answer)
    raise Refused(answer if message else f"{answer}, and not as ERDDAP does", _WRONG_BASE)


def _message(body: bytes) -> str:
    """ERDDAP's own words; none of a proxy's."""
    text, message = body[:20_000].decode(errors="replace"), ""
    if found := _MESSAGE.search(text):
        with suppress(ValueError):
            message = json.loads(found[1], strict=False)
    elif found := _TOMCAT_MESSAGE.search(text):
        message = html.unescape(re.sub(r"<[^>]*>", "", found[1]))
    return printable(" ".join(message.split())[:400])


def _json_rows(body: bytes) -> list[list[Any]]:
    try:
        document = json.loads(body)
    except (ValueError, RecursionError):
        raise Passing(CutShort, "the answer was cut short, or is not ERDDAP's") from None
    try:
        return [list(row) for row in document["table"]["rows"]]
    except (LookupError, TypeError):
        raise Refused("the answer is not ERDDAP's", _WRONG_BASE) from None


def _whole_csv(body: bytes) -> bytes:
    """Once an answer has begun, a failure can only end it early or append its message."""
    try:
        widths = list(
            map(len, csv.reader(io.TextIOWrapper(io.BytesIO(body), ENCODING, newline="")))
        )
    except csv.Error:
        widths = []
    if len(widths) < 2 or len(set(widths)) > 1 or not body.endswith(b"\n"):
        raise Passing(CutShort, "the answer was cut short")
    if len(widths) == 2:  # an empty result has a status of its own
        raise Passing(CutShort, "the answer ended after its header")
    return body
