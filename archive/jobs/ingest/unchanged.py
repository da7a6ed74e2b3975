"""Telling quickly, and for many files at once, which are held already.

A file whose size, inode and times of change are as they were has the bytes that it had.
"""

import hashlib
import os
import time
from collections.abc import Sequence

from archive.errors import ReadError
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.readers.files import InputFile
from archive.readers.registry import reader_version
from archive.store import files
from archive.store.database import Connection
from archive.text import storable
from archive.version import __version__

NEWER_READER = "A newer reader may find more in it: run `metocean reread`."

_SETTLED_NS = 2 * 10**9  # a file system's clock may tick this seldom, and hide a further change


def stamp_of(file: InputFile) -> str | None:
    """Take it before the bytes are read. None for a zip's member, or a file just written."""
    try:
        status = os.stat(file.path or "")  # noqa: PTH116 (thousands of times in an idle update)
    except (OSError, ValueError):
        return None
    if time.time_ns() - max(status.st_ctime_ns, status.st_mtime_ns) < _SETTLED_NS:
        return None
    return f"{status.st_size} {status.st_ino} {status.st_mtime_ns} {status.st_ctime_ns}"


def stray_key(file: InputFile, stamp: str | None) -> str | None:
    """Another release may find data in it."""
    return stamp and storable(f"{__version__} {stamp} {file.path}")


def sha256_of(file: InputFile) -> str:
    with file.open() as content:
        return str(hashlib.file_digest(content, "sha256").hexdigest())  # type: ignore[call-overload]


def plainly_unchanged(
    conn: Connection, request: Ingest, found: Sequence[InputFile]
) -> list[Outcome | None]:
    """The outcome of each file that is the latest of its name, and needs no other options."""
    names = [storable(file.name) for file in found]
    latest = files.latest_by_name(conn, request.station, request.source, names)
    formats = {known.format for known in latest.values()}
    versions = {format: reader_version(format) for format in formats}
    has_options = bool(request.given)
    outcomes: list[Outcome | None] = []
    seen_anew = []
    for file, name in zip(found, names, strict=True):
        known = latest.get(name)
        outcomes.append(None)
        if known is None or known.size != file.size:
            key = stray_key(file, stamp_of(file)) if request.known_strays else None
            if key in request.known_strays:
                outcomes[-1] = Outcome(name, "stray", request.known_strays[key], stray_key=key)
            continue
        if has_options and request.changes(known.options):
            continue
        stamp = stamp_of(file)
        if stamp is None or stamp != known.stamp:
            if not _has_digest(file, known.sha256):
                continue
            if file.path and (stamp or not known.has_path):
                seen_anew.append((known.file_id, storable(file.path), stamp))
        notices = [NEWER_READER] * (known.seen_by_version < versions[known.format])
        outcomes[-1] = Outcome(
            name, "unchanged", file_id=known.file_id, sources=[known.source], notices=notices
        )
    if seen_anew and not request.dry_run:
        files.note_seen(conn, seen_anew)
    return outcomes


def _has_digest(file: InputFile, sha256: str) -> bool:
    try:
        return sha256_of(file) == sha256
    except (ReadError, OSError):  # it is told when the file's turn comes
        return False
