"""The bytes that two versions of a file have in common, so that they are stored once."""

import numpy as np

from archive.store.originals import Shared

_PROBE = 200  # bytes of the new version that are looked for in the old one
_PROBES = 16


def shared_bytes(old: bytes, new: bytes) -> list[Shared]:
    """The lines that both begin with, and the longest run after them, however far it has moved."""
    header = old.rfind(b"\n", 0, _common_length(old, new)) + 1
    old_rows, new_rows = old[header:], new[header:]
    last = max(len(new_rows) - _PROBE, 0)
    longest = Shared(header, header, 0)
    for at in sorted({last * step // _PROBES for step in range(_PROBES + 1)}):
        is_known = 0 <= header + at - longest.new_start < longest.length
        if is_known or (found := old_rows.find(new_rows[at : at + _PROBE])) < 0:
            continue
        before = _common_length(old_rows[:found][::-1], new_rows[:at][::-1])
        length = before + _common_length(old_rows[found:], new_rows[at:])
        if length > longest.length:
            longest = Shared(header + at - before, header + found - before, length)
    return [Shared(0, 0, header), longest]


def has_grown_at_the_top(old_size: int, new_size: int, shared: list[Shared]) -> bool:
    """Newest-first files gain rows below the header, and may drop their oldest ones."""
    header, rows = shared
    return (
        rows.old_start == header.length < rows.new_start
        and rows.new_start + rows.length == new_size
        and 2 * (header.length + rows.length) >= old_size
    )


def _common_length(one: bytes, other: bytes) -> int:
    length = min(len(one), len(other))
    differs = np.frombuffer(one, np.uint8, length) != np.frombuffer(other, np.uint8, length)
    return int(differs.argmax()) if differs.any() else length
