"""The quality of each value of any variable, on the scale of IOOS QARTOD.

A change to what is found here needs a new `CHECKS_VERSION`, in the catalogue.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from archive.arrays import HOUR, Flags, Floats, Mask, Times
from archive.climate.quality import heights, limits
from archive.climate.quality.patterns import out_of_range
from archive.climate.quality.seas import Seas
from archive.model.variables import Variable

__all__ = ["EVIDENCE", "REACH", "assess", "out_of_range"]

# No finding depends on a value further away than this, so a span can be judged on its own.
REACH = np.timedelta64(24, "D")
# The variables that the checks of Hm0 consult.
EVIDENCE = ("tp", "tm01", "tm02", "wind_speed")


def assess(
    variable: Variable,
    time: Times,
    values: Floats,
    failed: Mask,
    evidence: Mapping[str, Floats] | None = None,
) -> tuple[Flags, NDArray[np.object_]]:
    """Each value's quality, and its reason: None where it is simply good.

    `time` is ascending, and `values` has no NaN. Those known to have `failed` are nobody's
    neighbour, but may come back as good: the caller keeps the worse of the two qualities.
    `evidence` serves Hm0 alone: any of `EVIDENCE` at the same times, with NaN where unknown.
    """
    findings: tuple[tuple[int, str | None], ...]
    if variable.name == "hm0":
        seas = _seas(time, values, evidence or {})
        findings, found = heights.FINDINGS, heights.assess_heights(seas, failed)
    else:
        findings = limits.findings(variable)
        found = limits.assess_limits(variable, time, values, failed)
    qualities, reasons = zip(*findings, strict=True)
    return np.array(qualities, np.int8)[found], np.array(reasons, object)[found]


def _seas(time: Times, hm0: Floats, evidence: Mapping[str, Floats]) -> Seas:
    unknown = np.full(len(time), np.nan)
    tp, tm01, tm02, wind = (evidence.get(name, unknown) for name in EVIDENCE)
    period = tp
    for shorter in (tm01, tm02):
        period = np.where((shorter > 0) | np.isnan(period), shorter, period)
    return Seas((time - np.datetime64(0, "us")) / HOUR, hm0, period, tp, wind)
