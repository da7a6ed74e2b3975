"""A channel's samples as bytes, exactly and in little space. SQL reads them with `_samples`.

Instruments count in decimal steps, so most channels fit in small integers.
"""

from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

import numpy as np

from archive.arrays import Floats

_MOST_DECIMALS = 9
_ROUNDING = 4 * np.finfo(float).eps  # what a change of unit can add to a decimal number


@np.errstate(over="ignore", invalid="ignore")  # what overflows is not whole
def pack_samples(values: Floats) -> bytes:
    known = np.isfinite(values)
    measured = values[known]
    for decimals in range(_MOST_DECIMALS + 1):
        if _is_whole(measured[:16] * 10**decimals) and _is_whole(measured * 10**decimals):
            steps = np.rint(values * 10**decimals)
            for kind in (">i2", ">i4"):
                limits = np.iinfo(kind)
                if np.abs(steps[known]).max(initial=0) <= limits.max:
                    packed = np.where(known, steps, limits.min).astype(kind)
                    return bytes([packed.itemsize, decimals]) + packed.tobytes()
            break
    return bytes([8, 0]) + np.where(known, values, np.nan).astype(">f8").tobytes()


def unpack_samples(channels: Sequence[bytes]) -> list[Floats]:
    """Neighbours that are packed alike are converted in one go."""
    unpacked: list[Floats] = []
    for (width, decimals), group in groupby(channels, key=lambda packed: packed[:2]):
        bodies = [memoryview(packed)[2:] for packed in group]
        values = _values(b"".join(bodies), width, decimals)
        ends = accumulate((len(body) // width for body in bodies), initial=0)
        unpacked += (values[start:end] for start, end in pairwise(ends))
    return unpacked


def _values(data: bytes, width: int, decimals: int) -> Floats:
    if width == 8:
        return np.frombuffer(data, ">f8").astype(float)
    steps = np.frombuffer(data, f">i{width}").astype(f"i{width}")
    values: Floats = steps / 10.0**decimals
    values[steps == np.iinfo(steps.dtype).min] = np.nan
    return values


def _is_whole(values: Floats) -> bool:
    return bool((np.abs(values - np.rint(values)) <= _ROUNDING * np.abs(values)).all())
