"""What a NetCDF file declares, held against the limits before any memory is taken for it.

A few kilobytes can declare gigabytes: values that were never written take no room in the file.
"""

from archive.readers.errors import Unreadable, quoted
from archive.readers.io import limits

_NUMBER_BYTES = 8  # every number is held in double precision


class Allowance:
    def __init__(self, file_size: int) -> None:
        self._file_size = file_size
        self._held: dict[str, int] = {}

    def hold(self, name: str, count: int) -> None:
        """Ask before `count` values are read at once. A variable's largest piece stays counted."""
        if count > limits.NETCDF_VALUES:
            cause = f"{quoted(name)} has more values than the limit of {limits.NETCDF_VALUES:,}."
            raise TooLarge(cause, _SPLIT)
        held = self._held | {name: max(count, self._held.get(name, 0))}
        total = sum(held.values())
        self.unpack(name, count, total * _NUMBER_BYTES)
        if total > limits.NETCDF_HELD_VALUES:
            most = f"{limits.NETCDF_HELD_VALUES:,}"
            raise TooLarge(f"Its variables have more values than the limit of {most}.", _SPLIT)
        self._held = held

    def unpack(self, name: str, count: int, size: int) -> None:
        """Ask before `size` bytes are unpacked, whether at once or piece by piece."""
        if limits.packed_too_tightly(self._file_size, size):
            raise TooLarge(
                f"It declares {count:,} values of {quoted(name)} in a file of"
                f" {self._file_size:,} bytes, which is beyond the limit of"
                f" {limits.PACKING_RATIO} times its size. They are empty or all alike.",
                "Have it written again, with dimensions no longer than its data.",
            )


class TooLarge(Unreadable):
    """A limit is passed. That ends the reading, whichever variable it is about."""


_SPLIT = "Split the file by time, or cut out a smaller area."
