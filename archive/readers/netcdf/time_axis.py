"""The times of a NetCDF variable."""

import numpy as np
from netCDF4 import Dataset

from archive.arrays import Floats, Times
from archive.model.records import Content
from archive.readers.columns.labels import Label, key
from archive.readers.columns.mapping import require_label
from archive.readers.errors import Unreadable, quoted
from archive.readers.netcdf import dataset as nc
from archive.readers.netcdf.dataset import Variable
from archive.readers.options import ReadOptions
from archive.readers.time import dates, epochs, local_time, zones

_REAL_CALENDARS = ("", "standard", "gregorian", "proleptic_gregorian")


def find_time(dataset: Dataset, main: Variable, options: ReadOptions) -> Variable:
    """The variable that gives the times of `main`. A file may have several axes of time."""
    variables = list(dataset.variables.values())
    if given := options.columns.get("time"):
        variables = [
            variables[require_label([Label(v.name) for v in variables], given, "--column")]
        ]

    def is_time(variable: Variable) -> bool:
        along = nc.text_dimensions(variable)
        is_counted = epochs.SINCE.search(nc.attribute(variable, "units"))
        is_named = given or key(variable.name) in ("time", "datetime", "validtime", "timeindex")
        return bool(is_counted or is_named) and len(along) == 1 and along[0] in main.dimensions

    def score(variable: Variable) -> tuple[bool, bool, bool]:
        standard_name = nc.attribute(variable, "standard_name")
        return (
            variable.name == "valid_time",
            standard_name == "time",
            variable.name in main.dimensions,
        )

    found = max(filter(is_time, variables), key=score, default=None)
    if found is None:
        cause = f"{quoted(main.name)} has no axis of time."
        raise Unreadable(cause, "Name the variable of its times with --column time=NAME.")
    return found


def read_time(variable: Variable, options: ReadOptions, content: Content) -> Times:
    unit = options.units.get("time") or nc.attribute(variable, "units")
    calendar = nc.attribute(variable, "calendar").lower()
    if not nc.is_numeric(variable):
        stamps = dates.parse(
            [text.replace("\n", " ") for text in nc.texts(variable)], options.date_order
        )
        time, zoned, unit = stamps.time, bool(stamps.zoned.all()), "text"
    elif calendar in _REAL_CALENDARS:
        named = epochs.NAMED | {"epoch": epochs.EPOCH}
        count = named.get(unit) or epochs.since(unit, calendar or "standard")
        values = nc.numbers(variable, tidy=False)
        time, zoned = count.times(values, _precision(variable, values, count.step)), count.zoned
    else:
        time, zoned = _model_times(nc.numbers(variable, tidy=False), unit, calendar), True
        content.notices.append(
            f"Its calendar is {quoted(calendar)}: dates that ours lacks are skipped."
        )
    zone = None if zoned or not options.timezone else zones.find(options.timezone)
    content.understood.append(f"time: {quoted(variable.name)}, as {quoted(unit)}")
    content.understood.append(f"time zone: {options.timezone if zone else 'UTC'}")
    return local_time.to_utc(time, zone) if zone else time


def _precision(variable: Variable, values: Floats, step: float) -> float | None:
    """How far off the values may be. None for counts of seconds or less, which are exact."""
    if variable.dtype.str[1:] == "f4":
        return float(np.spacing(np.float32(np.nanmax(np.abs(values), initial=0))))
    return None if step <= 1 else 0.5 / step


def _model_times(values: Floats, unit: str, calendar: str) -> Times:
    import cftime

    known = ~np.isnan(values)
    try:
        moments = cftime.num2date(values[known], unit, calendar)
    except (ValueError, OverflowError, KeyError) as error:
        cause = f"Its times, {quoted(unit)} in the calendar {quoted(calendar)}, are not understood."
        raise Unreadable(cause, "Convert them to the standard calendar.") from error
    parts = np.full((len(values), 4), np.nan)
    for row, moment in zip(np.flatnonzero(known), moments, strict=True):
        seconds = moment.hour * 3600 + moment.minute * 60 + moment.second + moment.microsecond / 1e6
        parts[row] = moment.year, moment.month, moment.day, round(seconds)
    return dates.compose(*parts.T)
