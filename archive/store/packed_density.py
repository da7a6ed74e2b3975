"""Densities that were written with few decimals, as whole numbers in one string of bytes.

PostgreSQL takes and gives an array value by value, which is most of the cost of storing spectra.
"""

from collections.abc import Sequence

import numpy as np

from archive.arrays import Floats, Ints

WIRE = np.dtype(">i4")
_SCALE, _MISSING = 1e4, -1  # as the view `_merged_spectra` has them


def packed(density: Floats) -> bytes | None:
    """None unless every value comes back exactly."""
    missing = np.isnan(density)
    whole = np.rint(density * _SCALE)
    is_exact = (whole / _SCALE == density) & (whole >= 0) & (whole < 2**31)
    if not (is_exact | missing).all():
        return None
    whole[missing] = _MISSING
    return whole.astype(WIRE).tobytes()


def unpacked(packs: Sequence[bytes | None]) -> tuple[Floats, Ints]:
    """The values of packs end to end, and how many each has. NULL has none."""
    values = np.frombuffer(b"".join(filter(None, packs)), WIRE) / _SCALE
    values[values < 0] = np.nan
    return values, np.array([len(pack or b"") // WIRE.itemsize for pack in packs], np.int64)
