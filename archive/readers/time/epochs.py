"""Times written as a count from an origin: epochs, spreadsheet days, "hours since 1900"."""

import re
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from archive.arrays import Floats, Times
from archive.readers.errors import Unreadable, quoted
from archive.readers.time import dates

SINCE = re.compile(r"([a-z]+)[\s_]+since[\s_]+(\d.*)", re.IGNORECASE)

_DAY = 86400.0
_UNIX = np.datetime64("1970-01-01", "us")
_STEPS = {"d": _DAY, "h": 3600.0, "min": 60.0, "s": 1.0, "mil": 1e-3, "ms": 1e-3}
_STEPS |= {"mic": 1e-6, "us": 1e-6, "n": 1e-9}
_EARLIEST = np.datetime64(str(dates.FIRST_YEAR), "us")
_LATEST = np.datetime64(str(dates.LAST_YEAR + 1), "us")


@dataclass(frozen=True)
class Count:
    meaning: str
    step: float  # in s
    origin: np.datetime64
    zoned: bool = False  # whether the count is in UTC by its definition

    def times(self, values: Floats, precision: float | None = None) -> Times:
        """NaT where no time of ours results.

        `precision` is that of the values as written. Given it, times are rounded to the second,
        or to whole minutes or hours if all are such as far as can be told.
        """
        seconds = np.where(np.abs(values) < 1e12 / self.step, values, np.nan) * self.step
        if precision is not None:
            seconds = _snapped(seconds, precision * self.step)
        time = self.origin + np.rint(np.nan_to_num(seconds) * 1e6).astype("m8[us]")
        valid = ~np.isnan(seconds) & (time >= _EARLIEST) & (time < _LATEST)
        return np.where(valid, time, dates.NO_TIME)


def _snapped(seconds: Floats, tolerance: float) -> Floats:
    for step in (3600, 1800, 600, 60):
        whole = np.round(seconds / step) * step
        if not (np.abs(seconds - whole) > min(tolerance, step / 4)).any():
            return whole
    return np.round(seconds)


EPOCH = Count("seconds since 1970", 1, _UNIX, zoned=True)
NAMED = {
    "serial": Count("spreadsheet days", _DAY, np.datetime64("1899-12-30", "us")),
    "matlab": Count("MATLAB days", _DAY, _UNIX - np.timedelta64(719529, "D")),
    "mjd": Count("modified Julian days", _DAY, np.datetime64("1858-11-17", "us"), zoned=True),
}
# From 1927 for days and from 1973 for epochs, no two of these have values in common.
_BY_SIZE = (
    (1e4, 8e4, NAMED["serial"]),
    (6.9e5, 7.8e5, NAMED["matlab"]),
    (2.41e6, 2.5e6, Count("Julian days", _DAY, _UNIX - np.timedelta64(58574100, "h"), True)),
    (1e8, 5e9, EPOCH),
    (1e11, 5e12, Count("milliseconds since 1970", 1e-3, _UNIX, zoned=True)),
    (1e14, 5e15, Count("microseconds since 1970", 1e-6, _UNIX, zoned=True)),
    (1e17, 5e18, Count("nanoseconds since 1970", 1e-9, _UNIX, zoned=True)),
)


def by_size(value: float) -> Count | None:
    return next((count for low, high, count in _BY_SIZE if low <= value < high), None)


def since(unit: str, calendar: str = "standard") -> Count:
    """The count that a CF unit of time describes."""
    import cftime

    found = SINCE.search(unit.strip())
    word, origin = found.groups() if found else ("", "")
    step = next((step for start, step in _STEPS.items() if word.lower().startswith(start)), None)
    cure = 'Give --unit time="hours since 1900-01-01", or what else it is.'
    refusal = Unreadable(f"The unit of time {quoted(unit)} is not understood.", cure)
    if step is None:
        raise refusal
    # An offset of one digit, as in "+8", would be passed over.
    origin = re.sub(r"( [-+])(\d)(?=$|:)", r"\g<1>0\2", origin)
    try:
        # Asked this way round, an origin in the Julian part of the calendar comes out right.
        elapsed = cftime.date2num(datetime(1970, 1, 1), f"seconds since {origin}", calendar)
    except (ValueError, TypeError, OverflowError) as error:
        raise refusal from error
    start = _UNIX - np.timedelta64(round(float(elapsed) * 1e6), "us")
    has_zone = bool(re.search(r"(Z|UTC|GMT|:\d\d(\.\d+)? ?[-+]\d\d(:?\d\d)?)$", origin))
    return Count(quoted(unit), step, start, zoned=has_zone or start == _UNIX)
