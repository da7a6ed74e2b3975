"""Long columns kept in temporary files, so that memory holds only those being worked on.

They are ordinary arrays to their users. Short ones stay where they are.
"""

import mmap
import tempfile
from collections.abc import Iterable, Iterator
from threading import Lock
from typing import IO, Any, TypeVar
from weakref import WeakSet

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Array = TypeVar("Array", bound=NDArray[Any])

_MOST_BYTES = 2 << 20  # of a column in memory
_MAPS: WeakSet[mmap.mmap] = WeakSet()
_MAPS_LOCK = Lock()


class GrowingColumn:
    """Pieces of one type, end to end."""

    def __init__(self) -> None:
        self._pieces: list[NDArray[Any]] = []
        self._bytes = 0
        self._file: IO[bytes] | None = None

    def append(self, piece: NDArray[Any]) -> None:
        self._pieces.append(piece)
        self._bytes += piece.nbytes
        if self._bytes > _MOST_BYTES:
            self._file = self._file or tempfile.TemporaryFile(prefix="metocean-")  # noqa: SIM115
            kind = self._pieces[0].dtype
            for each in self._pieces:
                self._file.write(np.ascontiguousarray(each, kind).reshape(-1).view(np.uint8).data)
            self._pieces = [self._pieces[0][:0].copy()]

    def whole(self) -> Any:
        if self._file is None:
            return np.concatenate(self._pieces)
        [first] = self._pieces
        with self._file as file, _MAPS_LOCK:
            file.flush()
            _MAPS.add(mapped := mmap.mmap(file.fileno(), 0))
        release()
        return np.frombuffer(mapped, first.dtype).reshape(-1, *first.shape[1:])


def spilled(values: Array) -> Array:
    if values.nbytes <= _MOST_BYTES:
        return values
    column = GrowingColumn()
    column.append(values)
    whole: Array = column.whole()
    return whole


def in_turn(items: Iterable[T]) -> Iterator[T]:
    """For a loop over columns: each leaves the memory before the next is taken up."""
    for item in items:
        release()
        yield item
    release()


def release() -> None:
    """Their contents stay in the files, and come back when they are next read."""
    with _MAPS_LOCK:
        for mapped in _MAPS if hasattr(mmap, "MADV_DONTNEED") else ():
            mapped.madvise(mmap.MADV_DONTNEED)
