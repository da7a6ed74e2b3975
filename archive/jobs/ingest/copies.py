"""Working copies of a file's bytes, in memory or, when large, in a private temporary file."""

import hashlib
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from archive.model.records import Content
from archive.readers.files import InputFile, open_path
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.originals import original_pieces
from archive.text import storable

IN_MEMORY = 16 << 20  # bytes


@contextmanager
def frozen_copy(file: InputFile) -> Iterator[tuple[InputFile, str]]:
    """The file as it is now, and its SHA-256: a logger may go on writing while we read."""
    with (
        file.open() as content,
        _copy(storable(file.name), iter(partial(content.read, 1 << 22), b"")) as (copy, sha256),
    ):
        yield replace(copy, named=file.named, path=file.path and storable(file.path)), sha256


@contextmanager
def stored_copy(conn: Connection, file: StoredFile) -> Iterator[InputFile]:
    with _copy(file.name, original_pieces(conn, file)) as (copy, _):
        yield replace(copy, path=file.path)


@contextmanager
def read_again(conn: Connection, file: StoredFile) -> Iterator[Content]:
    """A stored original, checked against its hash and read as it was at its ingest."""
    with stored_copy(conn, file) as copy:
        near = (file.near[0], file.near[1]) if file.near else None
        yield read(copy, ReadOptions(**file.options), near, stored=True)


@contextmanager
def _copy(name: str, pieces: Iterable[bytes]) -> Iterator[tuple[InputFile, str]]:
    pieces = iter(pieces)
    head = bytearray()
    while len(head) <= IN_MEMORY and (piece := next(pieces, b"")):
        head += piece
    if len(head) <= IN_MEMORY:
        yield InputFile.from_bytes(name, bytes(head)), hashlib.sha256(head).hexdigest()
        return
    digest = hashlib.sha256(head)
    with tempfile.NamedTemporaryFile(prefix="metocean-") as spool:
        spool.write(head)
        del head
        for piece in pieces:
            digest.update(piece)
            spool.write(piece)
        spool.flush()
        yield InputFile(name, spool.tell(), partial(open_path, spool.name)), digest.hexdigest()
