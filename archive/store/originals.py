"""The original bytes of files, compressed.

A file is a list of ranges in a stream. Its grown version adds only its new bytes to that stream.
"""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import IO

import zstandard

from archive.errors import ArchiveError
from archive.store.database import Connection, scalar
from archive.store.files import StoredFile

PIECE = 1 << 20  # bytes

_Range = tuple[int, int]


@dataclass(frozen=True)
class Shared:
    """Bytes that a new file has in common with an earlier one."""

    new_start: int
    old_start: int
    length: int


def store_original(
    conn: Connection,
    station: str,
    content: IO[bytes],
    size: int,
    earlier: StoredFile | None,
    shared: list[Shared],
) -> tuple[int, list[int]]:
    """The stream and the ranges that give `content` back."""
    new_stream = "INSERT INTO _streams (station) VALUES (%s) RETURNING stream_id"
    stream = earlier.stream_id if earlier else scalar(conn, new_stream, [station])
    ranges: list[_Range] = []
    at = 0
    for part in [*shared, Shared(size, 0, 0)]:
        content.seek(at)
        ranges += _append(conn, stream, content, part.new_start - at)
        if earlier:
            ranges += _within(_pairs(earlier.ranges), part.old_start, part.length)
        at = part.new_start + part.length
    return stream, list(chain.from_iterable(_joined(ranges)))


def store_whole(conn: Connection, station: str, contents: list[tuple[int, bytes]]) -> list[int]:
    """A new stream for each size and `compressed` content, of at most a `PIECE`."""
    statement = (
        "INSERT INTO _streams (station) SELECT %s FROM generate_series(1, %s) RETURNING stream_id"
    )
    streams = [stream for (stream,) in conn.execute(statement, [station, len(contents)])]
    with (
        conn.cursor() as cursor,
        cursor.copy("COPY _stream_pieces FROM STDIN (FORMAT binary)") as copy,
    ):
        copy.set_types(["int4", "int8", "int4", "bytea"])
        for stream, content in zip(streams, contents, strict=True):
            copy.write_row((stream, 0, *content))
    return streams


def compressed(piece: bytes) -> bytes:
    return zstandard.ZstdCompressor(level=1, write_checksum=True).compress(piece)


def original_pieces(conn: Connection, file: StoredFile) -> Iterator[bytes]:
    """The file's bytes. Raises at the end if they do not have its SHA-256."""
    digest = hashlib.sha256()
    with suppress(zstandard.ZstdError):
        for piece in _pieces(conn, file):
            digest.update(piece)
            yield piece
    if digest.hexdigest() != file.sha256:
        raise ArchiveError(
            f"The stored original of {file.name} (file {file.file_id}) is damaged: it does not "
            "match its SHA-256. Restore a backup."
        )


def _pieces(conn: Connection, file: StoredFile) -> Iterator[bytes]:
    query = """
        SELECT start, compressed FROM _stream_pieces WHERE stream_id = %s AND start <= %s
        ORDER BY start DESC LIMIT 1"""
    for at, end in _pairs(file.ranges):
        while at < end:
            row = conn.execute(query, [file.stream_id, at], binary=True).fetchone()
            piece = zstandard.decompress(row[1])[at - row[0] : end - row[0]] if row else b""
            if not piece:
                return
            yield piece
            at += len(piece)


def drop_unused_bytes(conn: Connection, stream_id: int) -> None:
    conn.execute(
        """
        DELETE FROM _stream_pieces p WHERE stream_id = %s AND NOT EXISTS (
            SELECT FROM _files f, generate_series(1, cardinality(f.ranges), 2) AS i
            WHERE f.stream_id = p.stream_id
              AND f.ranges[i] < p.start + p.length AND f.ranges[i + 1] > p.start)""",
        [stream_id],
    )
    conn.execute(
        "DELETE FROM _streams s WHERE stream_id = %s"
        " AND NOT EXISTS (SELECT FROM _files WHERE stream_id = s.stream_id)",
        [stream_id],
    )


def _append(conn: Connection, stream: int, content: IO[bytes], length: int) -> list[_Range]:
    if not length:
        return []
    last = "SELECT start + length FROM _stream_pieces WHERE stream_id = %s ORDER BY start DESC"
    first = scalar(conn, last + " LIMIT 1", [stream]) or 0
    for offset in range(0, length, PIECE):
        piece = content.read(min(PIECE, length - offset))
        conn.execute(
            "INSERT INTO _stream_pieces VALUES (%s, %s, %s, %b)",
            [stream, first + offset, len(piece), compressed(piece)],
        )
    return [(first, first + length)]


def _pairs(bounds: list[int]) -> list[_Range]:
    return list(zip(bounds[::2], bounds[1::2], strict=True))


def _within(ranges: list[_Range], start: int, length: int) -> Iterator[_Range]:
    """The ranges that hold a file's bytes from `start` on."""
    for low, high in ranges:
        skipped = min(start, high - low)
        taken = min(length, high - low - skipped)
        if taken:
            yield low + skipped, low + skipped + taken
        start, length = start - skipped, length - taken


def _joined(ranges: list[_Range]) -> list[_Range]:
    joined: list[_Range] = []
    for low, high in ranges:
        if joined and joined[-1][1] == low:
            low = joined.pop()[0]
        joined.append((low, high))
    return joined
