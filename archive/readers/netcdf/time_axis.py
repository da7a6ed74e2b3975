"""The times of a NetCDF variable."""

import re
from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Times
from archive.readers.columns.labels import Label, key
from archive.readers.columns.mapping import require_label
from archive.readers.errors import Unreadable, quoted
from archive.readers.netcdf import free_text
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Point, Variable
from archive.readers.time import dates, epochs, local_time, zones

UNIT = "unit of time"  # in `Reading.given`
_REAL_CALENDARS = ("", "standard", "gregorian", "proleptic_gregorian")
_NAMES = ("time", "datetime", "validtime", "timeindex", "timestamp")
_UTC = ("utc", "gmt", "z", "ut")
_TRAILING_ZONE = re.compile(r"since .*\d \(?([A-Za-z][A-Za-z/_ ]+)\)?$")
_LOCAL = re.compile(r"\b[Ll]ocal (standard )?time\b|\b[A-Z]{1,2}[SD]T\b")
_PARTS = ("year", "month", "day", "hour", "minute", "second")
_SECONDS = ("s", "sec", "second", "seconds")
_TO_TELL = 100  # numbers that must all read as dates, for the rest to be read so
_SAMPLE_STEP = 10  # µs: finer digits of a count in days are noise


def is_clock(variable: Variable) -> bool:
    is_counted = variable.is_numeric and bool(epochs.SINCE.search(variable.unit))
    return is_counted or (
        key(variable.title) in _NAMES and (variable.is_numeric or variable.is_text)
    )


def find_clocks(reading: Reading) -> list[Variable]:
    given = _given(reading)
    clocks = [one for one in reading.dataset if one is given or is_clock(one)]
    parts = _date_parts(reading) if not clocks or "year" in reading.options.columns else {}
    return [parts["year"]] if parts else clocks


def _date_parts(reading: Reading) -> dict[str, Variable]:
    """Variables for year, month, day and so on, if the file has a date in that form."""
    by_key = {key(one.name): one for one in reading.dataset if one.is_numeric}
    found = {name: by_key.get(key(reading.options.columns.get(name, name))) for name in _PARTS}
    year = found["year"]
    parts = {n: one for n, one in found.items() if one and year and one.sizes == year.sizes}
    return parts if parts.keys() >= {"year", "month", "day"} else {}


def clock_of(reading: Reading, variable: Variable) -> Variable | None:
    """The variable that gives the times of `variable`. A file may have several axes of time."""
    given = _given(reading)
    coordinates = variable.attributes.text("coordinates").split()

    def score(clock: Variable) -> tuple[bool, ...]:
        return (
            clock is given,
            clock.title == "valid_time",
            bool(clock.sizes),
            clock.standard_name != "forecast_reference_time",
            clock.standard_name == "time",
            clock.name in variable.sizes,
            clock.title in coordinates,
            key(clock.title) in _NAMES,
        )

    def fits(clock: Variable) -> bool:
        if clock is variable or not clock.sizes.keys() <= variable.sizes.keys():
            return False
        # One time for a whole file is a model's single step, if it has no other times.
        is_single = key(clock.title) in _NAMES and not any(other.sizes for other in reading.clocks)
        return bool(clock.sizes) or is_single or clock is given

    return max(filter(fits, reading.clocks), key=score, default=None)


def require_clock(reading: Reading, variable: Variable) -> Variable:
    clock, given = clock_of(reading, variable), _given(reading)
    if clock is None or given not in (None, clock):
        lacking = f"does not run along {quoted(given.name)}" if given else "has no axis of time"
        cure = "Name the variable of its times with --column time=NAME."
        raise Unreadable(f"{quoted(variable.name)} {lacking}.", cure)
    return clock


def _given(reading: Reading) -> Variable | None:
    name = reading.options.named_columns().get("time")
    if not name:
        return None
    variables = list(reading.dataset)
    return variables[require_label([Label(one.name) for one in variables], name, "--column")]


@dataclass
class Clock:
    """Turns a variable's values into UTC."""

    reading: Reading
    variable: Variable
    is_of_samples: bool = False  # whose fractions of a second count
    is_leading: bool = True  # --unit time is about the leading variable's times alone

    def read(self, point: Point) -> Times:
        """Flat, with NaT where there is no valid time."""
        reading, options = self.reading, self.reading.options
        if (parts := _date_parts(reading)).get("year") is self.variable:
            time, zoned, meaning = self._composed(parts, point), False, ", ".join(parts)
        elif self.variable.is_numeric:
            time, zoned, meaning = self._counted(self.variable.numbers(point, tidy=False).ravel())
        else:
            texts = [text.replace("\n", " ") for text in self.variable.texts(point)]
            stamps = dates.parse(texts, options.date_order)
            time, zoned, meaning = stamps.time, bool(stamps.zoned.all()), "text"
            reading.given.add("date_order")
        # A name of a zone behind the unit is not CF's, and would be passed over.
        trailing = _TRAILING_ZONE.search(meaning)
        named = trailing[1] if trailing and key(trailing[1]) not in _UTC else ""
        zone_name = None if zoned and not named else self._zone(named)
        zone = zones.find(zone_name) if zone_name else None
        said = [f"time: {quoted(self.variable.name)}, as {quoted(meaning)}"]
        said.append(f"time zone: {zone_name if zone else 'UTC'}")
        reading.content.understood += [s for s in said if s not in reading.content.understood]
        reading.use(self.variable, "time")
        return local_time.to_utc(time, zone) if zone else time

    def _composed(self, parts: dict[str, Variable], point: Point) -> Times:
        values = {name: part.numbers(point).ravel() for name, part in parts.items()}
        for name, part in parts.items():
            self.reading.use(part, name)
        steps = {"hour": 3600, "minute": 60, "second": 1}
        seconds = sum(values.get(name, 0 * values["day"]) * step for name, step in steps.items())
        return dates.compose(values["year"], values["month"], values["day"], np.asarray(seconds))

    def _zone(self, named: str) -> str | None:
        """The user's zone, or else one that the unit or an attribute of its own names."""
        if given := self.reading.options.timezone:
            self.reading.given.add("timezone")
            return given
        about, name = self.variable.attributes, quoted(self.variable.name)
        stated = named or about.text("time_zone", "timezone")
        if key(stated) in _UTC:
            return None
        if stated and zones.find(stated):
            self.reading.notice(f"{name} is said to be in {quoted(stated)}, and was made UTC.")
            return stated
        hint = _LOCAL.search(about.text("long_name"))
        if stated or hint:
            self.reading.notice(
                f"{name} was read as UTC, though its attributes say"
                f" {quoted(hint[0] if hint else stated)}. If it is not, give --timezone ZONE."
            )
        elif told := free_text.named_zone(self.reading.dataset):
            self.reading.notice(
                f"{told.remark} names a zone, but {name} was read as UTC, as CF has it."
                " If it is not, give --timezone ZONE."
            )
        return None

    def _counted(self, values: Floats) -> tuple[Times, bool, str]:
        options = self.reading.options
        unit = self.variable.unit
        if self.is_leading and "time" in options.units:
            unit = options.units["time"]
            self.reading.given.add(UNIT)
        calendar = self.variable.attributes.text("calendar").lower()
        if calendar not in _REAL_CALENDARS:
            self.reading.notice(
                f"Its calendar is {quoted(calendar)}: dates that ours lacks are skipped."
            )
            return _model_times(values, unit, calendar), True, unit
        if not unit or re.fullmatch(r"yyyy\W?mm\W?dd[hms\W]*", unit.lower()):
            compact = dates.parse([f"{value:.14g}" for value in values[:_TO_TELL]], None).time
            if not np.isnat(compact).any() and (values[:_TO_TELL] >= 1e7).all():
                return dates.parse([f"{v:.14g}" for v in values], None).time, False, "YYYYMMDDhhmm"
        count = self._count(unit, calendar or "standard", values)
        if not self.is_of_samples:
            return count.times(values, self._precision(values, count.step)), count.zoned, unit
        time = count.times(values) + np.timedelta64(_SAMPLE_STEP // 2, "us")
        return time.astype(f"M8[{_SAMPLE_STEP}us]").astype(time.dtype), count.zoned, unit

    def _count(self, unit: str, calendar: str, values: Floats) -> epochs.Count:
        if named := (epochs.NAMED | {"epoch": epochs.EPOCH}).get(unit):
            return named
        step = 1.0 if unit.lower() in _SECONDS else 1e-3 if unit == "ms" else None
        guess = epochs.by_size(float(np.fmax.reduce(values, initial=0)))
        if not unit and guess and guess.step <= 1:  # days could count from any year
            step = guess.step
        if step is None:
            return epochs.since(unit, calendar)
        if unit and (start := self.reading.options.start_time()):
            self.reading.given |= {"start", "timezone"}
            return epochs.Count(unit, step, np.datetime64(start, "us"), zoned=True)
        if guess is None or guess.step != step:
            cause = f"{quoted(self.variable.name)} counts seconds, and does not say from when."
            raise Unreadable(cause, "Give --start TIME.")
        self.reading.notice(f"{quoted(self.variable.name)} was read as {guess.meaning}.")
        return guess

    def _precision(self, values: Floats, step: float) -> float | None:
        """How far off the values may be. None for counts of seconds or less, which are exact."""
        if self.variable.is_single_precision:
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
