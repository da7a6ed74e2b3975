"""Quality control of raw records, after IOOS QARTOD and Häfner, Gemmrich and Jochum (2021).

Only what no sea can do fails a record. Rules that a real storm may break make it suspect.
Records are rows of elevation, or of pressure as m of water. Each check gives a mask of records.
"""

import numpy as np

from archive.arrays import Flags, Floats, Mask
from archive.constants import FAIL, GOOD, SUSPECT
from archive.waves.cleaning import Cleaned, runs
from archive.waves.fourier import Fourier
from archive.waves.spectral import significant_height

Findings = dict[tuple[int, str], Mask]  # by quality and reason

LEAST_GOOD_SHARE = 0.9
_STUCK = 10.0  # s without a change
_WIDEST_RANGE = 45.0  # m from the lowest sample to the highest
_OUTLIER = 8.0  # robust standard deviations
_FINEST_STEP = 0.01  # m: the resolution of common instruments, and so the least deviation
_CALM = 0.15  # m of Hm0: noise may be most of it, and failing it would lose the calms
_SHIFT_BLOCK = 120.0  # s
_LONGEST_SEA, _LONG_SWELL = 0.03, 0.06  # Hz


def quality_flags(findings: Findings, records: int) -> tuple[Flags, list[str | None]]:
    """Each record's worst quality, and all its reasons with the worst first."""
    quality = np.full(records, GOOD, np.int8)
    reasons: list[str | None] = [None] * records
    for (grade, reason), found in sorted(findings.items(), key=lambda item: -item[0][0]):
        for record in found.nonzero()[0].tolist():
            quality[record] = max(quality[record], grade)
            reasons[record] = f"{reasons[record]}; {reason}" if reasons[record] else reason
    return quality, reasons


def without_stuck(records: Floats, rate: float) -> tuple[Floats, Findings]:
    """The records with NaN where the sensor stood still, and what their flat spots show."""
    row, first, length = runs(records[:, 1:] == records[:, :-1])
    highest, lowest = np.fmax.reduce(records, axis=1), np.fmin.reduce(records, axis=1)
    at_limit = (records[row, first] == highest[row]) | (records[row, first] == lowest[row])
    clipped = np.bincount(row[at_limit], length[at_limit], len(records)) >= 5
    stuck = length >= max(_STUCK * rate, 5)
    moving = records.copy() if stuck.any() else records
    for record, start, repeats in zip(row[stuck], first[stuck], length[stuck], strict=True):
        moving[record, start : start + repeats + 1] = np.nan
    return moving, {
        (SUSPECT, "stuck sensor"): np.bincount(row[stuck], minlength=len(records)) > 0,
        (SUSPECT, "clipped at the instrument's range"): (
            clipped & (highest - lowest > 50 * _FINEST_STEP)
        ),
    }


def check_samples(records: Cleaned, rate: float) -> Findings:
    """Gaps, range, outliers, spikes and shifts of the mean."""
    values, present = records.values, records.present
    deviation = np.sqrt(np.einsum("rt,rt->r", values, values) / np.maximum(records.count, 1))
    highest, lowest = values.max(axis=1), values.min(axis=1)
    outlier = np.maximum(highest, -lowest) > _OUTLIER * _robust_deviation(records)
    enough = records.good_share >= LEAST_GOOD_SHARE
    return {
        (FAIL, "under 90% good samples"): ~enough,
        (FAIL, "out of range"): highest - lowest > _WIDEST_RANGE,
        (FAIL, "crest or trough beyond 8 robust standard deviations"): outlier,
        (FAIL, "shift of the mean"): _mean_shift(records, rate) > np.maximum(0.75 * deviation, 0.1),
        (SUSPECT, "gap too long to bridge"): enough & _has_inner_gap(present),
        (SUSPECT, "spike"): ~outlier & _has_spike(values, deviation),
    }


def check_long_periods(elevation: Fourier, kurtosis: Floats, orbit: Floats) -> Findings:
    """Energy at periods over 33 s, as a satellite buoy makes up when it loses its fix.

    Surf beat and seiches come with a sea of ordinary periods, and the longest swell is steady and
    has little energy there: those are only suspect. A low, steady false swell gives itself away by
    its `orbit`, the ratio of sideways to vertical motion in short waves.
    """
    too_long, long, ordinary = elevation.variances([_LONGEST_SEA, _LONG_SWELL])
    total = too_long + long + ordinary
    share, hm0 = too_long / total, significant_height(total)
    all_long = (long > ordinary / 2) & (hm0 > _CALM)
    no_sea = all_long & (share > np.where(kurtosis > 4, 0.04, 0.2))
    return {
        (FAIL, "the buoy does not follow the surface"): all_long & (orbit > 2) & (hm0 < 1),
        (FAIL, "energy at periods that no sea has"): no_sea,
        (SUSPECT, "much energy at periods over 33 s"): (share > 0.1) & ~no_sea,
    }


def check_pressure(head: Floats, sensor_height: Floats) -> Findings:
    return {
        (FAIL, "no --sensor-height"): np.isnan(sensor_height),
        (FAIL, "sensor out of the water"): np.fmin.reduce(head, axis=1) <= 0,
    }


def check_sea_state(sea: dict[str, Floats], long_enough: Mask) -> Findings:
    """What the results of analysis, by name, leave in doubt."""
    return {
        (FAIL, "no frequency inside the band"): long_enough & np.isnan(sea["hm0"]),
        (SUSPECT, "too short for a sea state"): ~long_enough,
        (SUSPECT, "under 100 waves"): long_enough & (sea["waves"] < 100),
        (SUSPECT, "peak period over 25 s"): sea["tp"] > 25,
        (SUSPECT, "pressure cut-off near the peak"): sea["pressure_cutoff"] * sea["tp"] < 1.5,
    }


def _robust_deviation(records: Cleaned) -> Floats:
    """The standard deviation that a Gaussian record with this median distance from zero has."""
    distance = np.abs(records.values, dtype=np.float32)
    distance.sort(axis=1)  # absent samples are zero, and come first
    middle = distance.shape[1] - 1 - records.count // 2
    median = distance[np.arange(len(distance)), middle].astype(float)
    return np.asarray(np.maximum(1.4826 * median, _FINEST_STEP))


def _mean_shift(records: Cleaned, rate: float) -> Floats:
    """The largest step between block means, two blocks apart so that none straddles it."""
    length = max(round(_SHIFT_BLOCK * rate), 1)
    starts = np.arange(0, records.values.shape[1], length)
    count = np.add.reduceat(records.present, starts, axis=1, dtype=np.int32)
    means = np.add.reduceat(records.values, starts, axis=1) / np.where(
        2 * count > length, count, np.nan
    )
    return np.asarray(np.fmax.reduce(np.abs(means[:, 2:] - means[:, :-2]), axis=1, initial=0))


def _has_inner_gap(present: Mask) -> Mask:
    row, first, length = runs(~present)
    inner = (first > 0) & (first + length < present.shape[1])
    return np.asarray(np.bincount(row[inner], minlength=len(present)) > 0)


def _has_spike(values: Floats, deviation: Floats) -> Mask:
    """A sample far from the mean of its neighbours, both for this sea and for this sampling."""
    jump = np.abs(np.diff(values, 2, axis=1))
    usual = np.sqrt(np.einsum("rt,rt->r", jump, jump) / max(jump.shape[1], 1))
    limit = np.maximum(_OUTLIER * usual, 6 * np.maximum(deviation, _FINEST_STEP))
    return np.asarray(jump.max(axis=1, initial=0) > limit)
