"""Reading the next file on another core, while the database takes the rows of this one.

It only saves time. Whatever a worker does not give is read when its turn comes, faults and all.
"""

import hashlib
from collections.abc import Iterable
from concurrent.futures import Future
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from archive.errors import ArchiveError
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from archive.text import storable
from archive.workers import Workers, available_cores

if TYPE_CHECKING:
    from archive.model.records import Content, Position

_SMALLEST, _LARGEST = 1 << 16, 1 << 22  # bytes: worth sending, and safe to hold twice
_FEWEST = 6  # files: with fewer, starting a worker takes longer than it saves


class _Reading(NamedTuple):
    """All that a file's content depends on."""

    name: str
    named: bool
    sha256: str
    options: ReadOptions
    near: "Position | None"


class ReadAhead:
    """For `files` that will be stored in this order, or passed over."""

    def __init__(self, workers: Workers, files: Iterable[InputFile]) -> None:
        fit = [file for file in files if _SMALLEST <= file.size <= _LARGEST]
        fit = fit if len(fit) >= _FEWEST and available_cores() > 1 else []
        self._workers = workers
        self._after = {storable(file.name): following for file, following in pairwise(fit)}
        self._begun: tuple[_Reading, Future[Content | None]] | None = None

    def take(
        self, file: InputFile, sha256: str, options: ReadOptions, near: "Position | None"
    ) -> "Content | None":
        """The file's content if it was read ahead in just this way. The next file is begun."""
        content = None
        if self._begun and self._begun[0].name == file.name:
            (reading, future), self._begun = self._begun, None
            if reading == _Reading(file.name, file.named, sha256, options, near):
                try:
                    content = future.result()
                except ArchiveError:  # the worker was ended
                    self._after.clear()
        if following := self._after.pop(file.name, None):
            self._begin(following, options, near)
        return content

    def _begin(self, file: InputFile, options: ReadOptions, near: "Position | None") -> None:
        try:
            with file.open() as stream:
                data = stream.read(_LARGEST)
        except (ArchiveError, OSError):
            return
        sha256 = hashlib.sha256(data).hexdigest()
        reading = _Reading(storable(file.name), file.named, sha256, options, near)
        self._begun = reading, self._workers.submit(_read_whole, reading, data)


def _read_whole(reading: _Reading, data: bytes) -> "Content | None":
    """None for a refused file, and for raw records, which are read as they are stored."""
    file = InputFile.from_bytes(reading.name, data, reading.named)
    try:
        content = read(file, reading.options, reading.near, stored=True)
    except (ArchiveError, MemoryError):
        return None
    return content if content.raw is None else None
