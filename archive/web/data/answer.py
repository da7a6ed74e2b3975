"""Rows as JSON or CSV.

An answer is written to a temporary file before it is sent. So it comes from one snapshot, a
failure still gets its status, and a slow client holds neither a connection nor memory.
"""

import csv
import io
import time
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from fastapi.responses import StreamingResponse
from pydantic_core import to_json
from starlette.types import Receive, Scope, Send

from archive.export.csv_file import csv_fields
from archive.store.queries.paging import Batch, OrderedRows, Position
from archive.web.data.question import Question
from archive.web.errors import TOO_SLOW, Refusal

MOST_BYTES = 250_000_000
MEDIA_TYPES = {"json": "application/json", "csv": "text/csv"}

_CHUNK = 1 << 18  # bytes


class Page:
    """The rows that a question asks for. Once they are read, `next` is where any others start."""

    def __init__(self, rows: OrderedRows, question: Question) -> None:
        self.next: Position | None = None
        self._rows, self._after, self._limit = rows, question.after, question.limit
        after = question.after
        if after and after.given and rows.digest(after.key) != after.digest:
            raise Refusal(
                409, "These rows have changed since the last page. Start again from the first."
            )

    def batches(self) -> Generator[Batch]:
        rows, room = self._rows, self._limit
        if room is None:
            yield from rows.batches(self._after, None)
            return
        key, given, _ = self._after or Position(())
        beyond: Batch = []
        with closing(rows.batches(self._after, room + 1)) as batches:
            for batch in batches:
                batch, beyond = batch[:room], batch[room:]
                room -= len(batch)
                for each in rows.keys(batch):
                    key, given = each, (given + 1 if each == key else 1)
                if batch:
                    yield batch
        if beyond:
            is_cut = rows.keys(beyond) == [key]
            self.next = Position(key, given, rows.digest(key)) if is_cut else Position(key)


class Download(StreamingResponse):
    def __init__(self, file: IO[bytes], form: str) -> None:
        headers = {"Content-Length": str(file.tell())}
        file.seek(0)
        super().__init__(iter(partial(file.read, _CHUNK), b""), 200, headers, MEDIA_TYPES[form])
        self._file = file

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._file:
            await super().__call__(scope, receive, send)


def download(page: Page, columns: Sequence[str], form: str, timeout: float) -> Download:
    """`timeout` in s is for the whole answer; 0 is no limit."""
    began = time.monotonic()
    file = SpooledTemporaryFile(_CHUNK)  # noqa: SIM115 (the response closes it)
    try:
        with closing(page.batches()) as batches:
            for piece in (_csv if form == "csv" else _json)(columns, batches):
                file.write(piece)
                if file.tell() > MOST_BYTES:
                    raise Refusal(
                        422,
                        f"The answer would pass {MOST_BYTES / 1e6:g} MB. Ask for a shorter "
                        "period or fewer rows, or for pages with a smaller limit.",
                    )
                if 0 < timeout < time.monotonic() - began:
                    raise Refusal(422, TOO_SLOW)
        return Download(file, form)
    except BaseException as error:
        file.close()
        if isinstance(error, OSError):
            raise Refusal(503, f"The answer cannot be prepared: {error.strerror}.") from error
        raise


def _json(columns: Sequence[str], batches: Iterable[Batch]) -> Iterator[bytes]:
    yield b"["
    for number, batch in enumerate(batches):
        records = [dict(zip(columns, row, strict=True)) for row in batch]
        yield b"," * bool(number) + _as_json(records)[1:-1]
    yield b"]"


def _csv(columns: Sequence[str], batches: Iterable[Batch]) -> Iterator[bytes]:
    yield _lines([columns])
    for batch in batches:
        yield _lines(csv_fields(_flat(row)) for row in batch)


def _flat(row: Sequence[Any]) -> list[Any]:
    return [_as_json(each).decode() if type(each) in (list, dict) else each for each in row]


def _lines(rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def _as_json(value: Any) -> bytes:
    return to_json(value, inf_nan_mode="null")
