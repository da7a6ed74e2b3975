"""Getting one whole data file over HTTP, within bounds of time and size."""

import gzip
import io
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from typing import TypeVar

import httpx

from archive.errors import ArchiveError, UsageError
from archive.version import __version__

TIMEOUT = 30.0  # s of silence
DEADLINE = 300.0  # s for one attempt, however steadily the bytes trickle
PAUSES = (1.0, 4.0)  # s before the second and the third attempt
LONGEST_PAUSE = 30.0  # s, when the server asks for one
MOST_BYTES = 64 << 20  # packed or unpacked; a year of spectra is under 10 MB

_GZIP = b"\x1f\x8b"

T = TypeVar("T")


@dataclass(frozen=True)
class Download:
    original: bytes
    text: bytes  # unpacked

    @property
    def packed(self) -> bool:
        return self.original.startswith(_GZIP)


class Absent(Enum):
    NOT_FOUND = "not found"
    NOT_DATA = "a web page or nothing in place of data"


class DownloadError(ArchiveError):
    """One file could not be had."""


class CutShort(DownloadError):
    """Only a part of it came."""


class TooMuch(DownloadError):
    """It is more than we take, or than the server gives, at once."""


class ServerError(DownloadError):
    """The server fails or refuses, perhaps for every file."""


class Unreachable(ServerError):
    """There is no server to ask."""


def open_client(base_url: str) -> httpx.Client:
    _check_address(base_url)
    # Unpacking is left to `unpack`, which knows where to stop.
    headers = {"User-Agent": f"metocean-archive/{__version__}", "Accept-Encoding": "identity"}
    try:
        return httpx.Client(
            base_url=base_url, headers=headers, timeout=TIMEOUT, follow_redirects=True
        )
    except (ValueError, OSError, ImportError, httpx.InvalidURL) as error:
        raise UsageError(
            f"Downloads cannot start ({type(error).__name__}). "
            "Check HTTPS_PROXY, ALL_PROXY and SSL_CERT_FILE."
        ) from None


def _check_address(base_url: str) -> None:
    """It is stored and printed, so it must hold no password."""
    try:
        url = httpx.URL(base_url)
        url.host.encode("idna")
    except (httpx.InvalidURL, ValueError):
        url = httpx.URL()
    plain = url.host and not (url.userinfo or url.query or url.fragment)
    if url.scheme not in ("http", "https") or not plain or (url.port or 0) > 65_535:
        raise UsageError(
            "The base address must be http:// or https://, a host and a folder, with no password. "
            "Check --base-url and METOCEAN_NDBC_URL."
        )


def download(client: httpx.Client, path: str) -> Download | Absent:
    """The file at `path`, or that the server has none. What may pass is tried again."""
    return with_retries(lambda: _attempt(client, path))


def with_retries(attempt: Callable[[], T]) -> T:
    for pause in PAUSES:
        try:
            return attempt()
        except Passing as failure:
            time.sleep(min(max(pause, failure.wait), LONGEST_PAUSE))
    try:
        return attempt()
    except Passing as failure:
        raise failure.kind(f"{failure} ({len(PAUSES) + 1} attempts)") from None


class Passing(Exception):
    """A failure that the next attempt may not have; `kind` is what it becomes if it lasts."""

    def __init__(self, kind: type[DownloadError], cause: str, wait: float = 0) -> None:
        super().__init__(cause)
        self.kind, self.wait = kind, wait


@contextmanager
def answer_to(client: httpx.Client, path: str) -> Iterator[httpx.Response]:
    """A response whose body is still to come, with the network's failures as ours."""
    try:
        with client.stream("GET", path) as response:
            yield response
    except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
        raise Passing(Unreachable, f"no connection: {error}") from None
    except httpx.TimeoutException:
        raise Passing(ServerError, f"no answer for {client.timeout.read:g} s") from None
    except (httpx.RemoteProtocolError, httpx.NetworkError):
        raise Passing(CutShort, "the download was cut short") from None
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise ServerError(str(error)) from None


def _attempt(client: httpx.Client, path: str) -> Download | Absent:
    with answer_to(client, path) as response:
        if response.status_code in (404, 410):
            return Absent.NOT_FOUND
        _check_status(response)
        original = receive(response)
    text = unpack(original)
    if text.lstrip(b"\xef\xbb\xbf \t\r\n")[:1] in (b"", b"<"):
        return Absent.NOT_DATA
    ends_by_closing = not {"content-length", "transfer-encoding"} & set(response.headers)
    if ends_by_closing and text is original and not text.endswith(b"\n"):
        raise Passing(CutShort, "the download was cut short")
    return Download(original, text)


def _check_status(response: httpx.Response) -> None:
    answer = f"the server answered {response.status_code} {response.reason_phrase}".strip()
    if response.is_server_error or response.status_code in (408, 429):
        raise Passing(ServerError, answer, retry_after(response))
    if response.status_code != 200:
        raise ServerError(answer)


def retry_after(response: httpx.Response) -> float:
    wait = response.headers.get("retry-after", "")
    return float(wait) if wait.isdecimal() else 0


def receive(response: httpx.Response) -> bytes:
    deadline, body = time.monotonic() + DEADLINE, bytearray()
    for piece in response.iter_raw():
        body += piece
        _check_size(len(body))
        if time.monotonic() > deadline:
            raise ServerError(f"the download took more than {DEADLINE:g} s")
    return bytes(body)


def unpack(packed: bytes) -> bytes:
    if not packed.startswith(_GZIP):
        return packed
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as stream:
            text = stream.read(MOST_BYTES + 1)
    except (EOFError, OSError, zlib.error):
        raise Passing(CutShort, "the gzip file is cut short or damaged") from None
    _check_size(len(text))
    return text


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise TooMuch(f"it is larger than the limit of {MOST_BYTES / 2**20:g} MB")
