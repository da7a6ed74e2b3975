"""The quality of each value of any variable, on the scale of IOOS QARTOD.

A change to what is found here needs a new `CHECKS_VERSION`, in the catalogue.
"""

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Flags, Floats, Mask, Times
from archive.climate.quality import heights, limits
from archive.climate.quality.patterns import out_of_range
from archive.model.variables import Variable

__all__ = ["REACH", "assess", "out_of_range"]

# No finding depends on a value further away than this, so a span can be judged on its own.
REACH = np.timedelta64(7, "D")


def assess(
    variable: Variable, time: Times, values: Floats, failed: Mask, period: Floats | None = None
) -> tuple[Flags, NDArray[np.object_]]:
    """Each value's quality, and its reason: None where it is simply good.

    `time` is ascending, and `values` has no NaN. Those known to have `failed` are nobody's
    neighbour, but may come back as good: the caller keeps the worse of the two qualities.
    `period` serves Hm0 alone: the shortest mean period known in s, or NaN.
    """
    findings: tuple[tuple[int, str | None], ...]
    if variable.name == "hm0":
        period = np.full(len(time), np.nan) if period is None else period
        findings, found = heights.FINDINGS, heights.assess_heights(time, values, period, failed)
    else:
        findings = limits.findings(variable)
        found = limits.assess_limits(variable, time, values, failed)
    qualities, reasons = zip(*findings, strict=True)
    return np.array(qualities, np.int8)[found], np.array(reasons, object)[found]
