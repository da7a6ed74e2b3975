"""Times on a local clock, turned into UTC."""

from datetime import timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Mask, Times
from archive.readers.time.dates import NO_TIME

_DAY = np.timedelta64(1, "D")


def to_utc(local: Times, zone: tzinfo, after: np.datetime64 = NO_TIME) -> Times:
    """UTC, with NaT for a time that the clocks skipped in spring.

    The hour that comes twice in autumn is settled by the order of the rows, whether they rise or
    fall. `after` is the UTC time of the row before these, if there was one.
    """
    fixed = zone.utcoffset(None)
    if fixed is not None:
        return local - np.timedelta64(fixed)
    utc = np.full(len(local), NO_TIME)
    rows = np.flatnonzero(~np.isnat(local))
    steps = np.diff(local[rows]).astype(np.int64)
    if (steps < 0).sum() > max(int((steps > 0).sum()), 1):
        rows, after = rows[::-1], NO_TIME
    early, late = _both_readings(local[rows], zone)
    utc[rows] = np.where(early > late, NO_TIME, early)
    twice = np.flatnonzero(early < late)
    days = local[rows[twice]].astype("M8[D]")
    for day in np.unique(days):
        hour = twice[days == day]
        second = _is_second_pass(early[hour]) | (early[hour] < after)
        utc[rows[hour[second]]] = late[hour[second]]
    return utc


def is_in_zone(local: Times, utc: Times, zone: tzinfo) -> bool:
    """Whether the zone's clocks showed `local` at `utc`, in every row."""
    early, late = _both_readings(local, zone)
    return bool(((utc == early) | (utc == late)).all())


def _both_readings(local: Times, zone: tzinfo) -> tuple[Times, Times]:
    """UTC by the offset before a change of the clocks, and by the one after it."""
    days, day_of = np.unique(local.astype("M8[D]"), return_inverse=True)
    usual = _offsets(days - _DAY, zone, 0)
    changing = (usual != _offsets(days + 2 * _DAY, zone, 0))[day_of]
    minutes, minute_of = np.unique(local[changing].astype("M8[m]"), return_inverse=True)
    early, late = local - usual[day_of], local - usual[day_of]
    early[changing] = local[changing] - _offsets(minutes, zone, 0)[minute_of]
    late[changing] = local[changing] - _offsets(minutes, zone, 1)[minute_of]
    return early, late


def _offsets(local: Times, zone: tzinfo, fold: int) -> NDArray[np.timedelta64]:
    moments = local.astype("M8[s]").tolist()
    offsets = [zone.utcoffset(moment.replace(fold=fold)) or timedelta() for moment in moments]
    return np.array(offsets, "m8[us]")


def _is_second_pass(times: Times) -> Mask:
    steps_back = np.flatnonzero(times[1:] < times[:-1])
    if len(steps_back) == 1:
        return np.arange(len(times)) > int(steps_back[0])
    # Hourly rows never step back, and shuffled ones do often: there a repeat is the second pass.
    repeated = np.ones(len(times), bool)
    repeated[np.unique(times, return_index=True)[1]] = False
    return repeated
