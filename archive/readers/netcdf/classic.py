"""A check of a classic NetCDF file's header, after Unidata's specification of the format.

The library needs it: it can crash on a damaged header, and it reads zeros past the end of a file
that was cut short.
"""

import math
from typing import BinaryIO

from archive.readers.errors import Unreadable

_TYPE_SIZES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 6: 8, 7: 1, 8: 2, 9: 4, 10: 8, 11: 8}
_LONGEST_NAME = 256
_MOST_DIMENSIONS = 32


def check(stream: BinaryIO, size: int) -> None:
    if _Header(stream, size).end_of_data() > size:
        raise Unreadable("The NetCDF file is cut short.", "Download it again.")


class _Header:
    def __init__(self, stream: BinaryIO, size: int) -> None:
        self._stream, self._size = stream, size
        version = stream.read(4)[3]
        self._count_bytes = 8 if version == 5 else 4
        self._offset_bytes = 4 if version == 1 else 8

    def end_of_data(self) -> int:
        records = self._count()
        lengths = [self._dimension() for _ in self._list()]
        self._skip_attributes()
        variables = [self._variable(lengths) for _ in self._list()]
        growing = [size for _, size, grows in variables if grows]
        # A record holds a slice of each growing variable, padded unless there is only one.
        stride = sum(map(_padded, growing)) if len(growing) > 1 else sum(growing)
        ends = (
            start + size + grows * (records - 1) * stride
            for start, size, grows in variables
            if records or not grows
        )
        return max(ends, default=0)

    def _dimension(self) -> int:
        self._skip_name()
        return self._count(2**31)

    def _variable(self, lengths: list[int]) -> tuple[int, int, bool]:
        """Where its data start, their size, and whether that is the size of one record."""
        self._skip_name()
        shape = [
            lengths[self._count(len(lengths) - 1)] for _ in range(self._count(_MOST_DIMENSIONS))
        ]
        self._skip_attributes()
        size = self._type_size() * math.prod(filter(None, shape))
        self._count()
        return self._integer(self._offset_bytes), size, 0 in shape

    def _skip_attributes(self) -> None:
        for _ in self._list():
            self._skip_name()
            item = self._type_size()
            self._stream.seek(_padded(item * self._count(self._size // item)), 1)

    def _skip_name(self) -> None:
        length = self._count(_LONGEST_NAME)
        if not length or not self._stream.read(_padded(length))[:length].decode("latin-1").strip(
            "\0"
        ):
            raise _damaged()

    def _list(self) -> range:
        self._integer(4)  # its tag
        return range(self._count(self._size // 8))

    def _type_size(self) -> int:
        size = _TYPE_SIZES.get(self._integer(4))
        if size is None:
            raise _damaged()
        return size

    def _count(self, most: float = math.inf) -> int:
        count = self._integer(self._count_bytes)
        if count > most:
            raise _damaged()
        return count

    def _integer(self, length: int) -> int:
        read = self._stream.read(length)
        if len(read) < length:
            raise _damaged()
        return int.from_bytes(read)


def _padded(size: int) -> int:
    return -(-size // 4) * 4


def _damaged() -> Unreadable:
    return Unreadable("The NetCDF file's header is damaged or cut short.", "Download it again.")
