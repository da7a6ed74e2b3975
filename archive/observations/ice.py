"""Declared ice: time that was observed and had no waves, whatever a sensor read or failed to."""

from collections.abc import Sequence

import numpy as np

from archive.arrays import HOUR, TIME, Mask, Times
from archive.constants import GOOD
from archive.model.records import Observations
from archive.model.variables import HM0, VARIABLES
from archive.observations.calms import failing
from archive.observations.merge import Span, rows_of, union
from archive.store.bulk import as_datetime64
from archive.store.flags import ICE, ManualFlag
from archive.store.observations import Held

UNDER_ICE = "none under ice"
NO_FILE = 0

_GAP = np.timedelta64(195, "m")  # a shorter step between readings needs no rows
_SAME_TIME = np.timedelta64(30, "m")


def with_ice(held: Held, flags: Sequence[ManualFlag], span: Span) -> Held:
    """Under ice Hm0 is 0, hour by hour where there is no reading, and other wave values fail."""
    flags = [flag for flag in flags if flag.covers(HM0)]
    if not any(flag.verdict == ICE for flag in flags):
        return held
    iced = {
        key: failing(series, _declared(series.time, flags), UNDER_ICE)
        for key, series in held.items()
        if VARIABLES[key.variable].fails_with == HM0.variable
    }
    read = held.get(HM0)
    measured = np.empty(0, TIME) if read is None else read.time
    time = union([measured, _empty_hours(measured, flags, span)])
    if not len(time):
        return held | iced
    size = len(time)
    heights = Observations(
        time,
        np.zeros(size),
        np.full(size, GOOD, np.int8),
        np.full(size, "flagged ice: no waves", object),
        np.full(size, NO_FILE),
    )
    if read is not None:
        rows, open_water = rows_of(read.time, time), ~_declared(read.time, flags)
        for name in ("value", "quality", "reason"):
            getattr(heights, name)[rows[open_water]] = getattr(read, name)[open_water]
        heights.file_id[rows] = np.where(open_water | (read.value == 0), read.file_id, NO_FILE)
    return held | iced | {HM0: heights}


def _declared(time: Times, flags: Sequence[ManualFlag], past_only: bool = False) -> Mask:
    """Whether the latest flag on each time is ice."""
    ice = np.zeros(len(time), bool)
    for flag in flags:
        end = min(flag.end, flag.given_at) if past_only and flag.verdict == ICE else flag.end
        first, last = np.searchsorted(time, [as_datetime64(flag.start), as_datetime64(end)])
        ice[first:last] = flag.verdict == ICE
    return ice


def _empty_hours(measured: Times, flags: Sequence[ManualFlag], span: Span) -> Times:
    """Nobody has seen the ice of days to come, so they get no rows."""
    hours = np.arange(span[0].astype("M8[h]") + 1, span[1].astype("M8[h]"), HOUR).astype(TIME)
    hours = hours[_declared(hours, flags, past_only=True)]
    ends = np.concatenate([[span[0] - _GAP], measured, [span[1] + _GAP]])
    place = np.searchsorted(ends, hours)
    since, until = hours - ends[place - 1], ends[place] - hours
    return np.asarray(hours[(since + until > _GAP) & (np.minimum(since, until) >= _SAME_TIME)])
