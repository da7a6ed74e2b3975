"""What a user says about a file that the file does not say itself."""

import math
import re
import shlex
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from archive.errors import UsageError
from archive.model.quantities import CHANNELS, FILE_VARIABLES
from archive.readers import registry
from archive.readers.columns import conventions, units
from archive.readers.time import zones

TIME_PARTS = ("time", "date", "year", "month", "day", "hour", "minute", "second", "millisecond")
UNUSED_CHANNEL = ("", "-", "_", "skip")


@dataclass(frozen=True)
class ReadOptions:
    """Reading options. Every field is plain JSON, because they are stored with the file."""

    format: str | None = None
    columns: dict[str, str] = field(default_factory=dict)  # our name: the file's
    units: dict[str, str] = field(default_factory=dict)  # our name: the file's unit
    select: dict[str, str] = field(default_factory=dict)  # the file's column: the value to keep
    timezone: str | None = None
    date_order: str | None = None  # "dmy", "mdy" or "ymd"
    rate: float | None = None  # Hz
    start: str | None = None  # ISO 8601
    channels: list[str] = field(default_factory=list)
    sensor_height: float | None = None  # m above the bed
    declination: float | None = None  # degrees, east positive
    datum: str | None = None  # what its water levels count from
    level: float | None = None  # m above the surface: of a wind if positive, else of a current
    water_depth: float | None = None  # m, for currents that are given by height above the bed
    metadata: dict[str, Any] = field(default_factory=dict)  # a server's, and never typed

    def check(self) -> None:
        """Raise `UsageError` for an option that no file could satisfy."""
        if self.format is not None:
            _one_of("--format", self.format, registry.format_names())
        _one_of("--date-order", self.date_order, ("dmy", "mdy", "ymd"))
        _within("--rate", self.rate, 0.1, 1000, "Hz")
        _within("--sensor-height", self.sensor_height, 0, 11_000, "m")
        _within("--declination", self.declination, -180, 180, "degrees")
        _within("--level", self.level, -11_000, 500, "m")
        _within("--water-depth", self.water_depth, 0.1, 11_000, "m")
        is_name = isinstance(self.datum, str) and re.fullmatch(
            r"[^\W_][\w .,/()+-]{0,79}", self.datum
        )
        if self.datum is not None and not is_name:
            raise UsageError(f"--datum takes a short name, such as CD or NAP, not {self.datum!r}.")
        for name in self.columns:
            _one_of("--column", name, (*FILE_VARIABLES, *TIME_PARTS, "quality"))
        for name, unit in self.units.items():
            _check_unit(name, unit)
        used = [name for name in self.channels if name not in UNUSED_CHANNEL]
        for name in used:
            _one_of("--channels", name, ("time", *CHANNELS, "west"))
            if used.count(name) > 1:
                raise UsageError(f"--channels names {name} twice. Write - for a column to skip.")
        if self.timezone is not None and zones.find(self.timezone) is None:
            raise UsageError(
                f"--timezone {self.timezone!r} names no one time zone."
                " Give a name such as Europe/Oslo, or an offset such as +10:00."
            )
        self.start_time()

    def given(self) -> Iterator[tuple[str, str, str]]:
        """Each option that is set: its field, the name before any "=", and itself as typed."""
        for name, value in vars(self).items():
            if name == "metadata":
                continue
            if isinstance(value, dict):
                yield from ((name, key, typed(name, text, key)) for key, text in value.items())
            elif value not in (None, []):
                yield name, "", typed(name, value)

    def as_typed(self, field: str, name: str = "") -> str:
        """The key for `Content.ignored_options`: ("units", "hm0") gives "--unit hm0=ft"."""
        value = getattr(self, field)
        return typed(field, value[name], name) if name else typed(field, value)

    def start_time(self) -> datetime | None:
        """`start` in UTC, without a zone attached."""
        if self.start is None:
            return None
        try:
            start = datetime.fromisoformat(self.start.strip())
            zone = start.tzinfo or zones.find(self.timezone or "UTC")
            return start.replace(tzinfo=zone).astimezone(UTC).replace(tzinfo=None)
        except (ValueError, OverflowError):
            cure = "Write it like 2024-03-01T12:00Z."
            raise UsageError(f"--start {self.start!r} is not a time. {cure}") from None

    def named_columns(self) -> dict[str, str]:
        """`columns`, with `channels` as the numbers of their columns."""
        numbered = enumerate(self.channels, start=1)
        channels = {name: str(number) for number, name in numbered if name not in UNUSED_CHANNEL}
        return channels | self.columns


def typed(field: str, value: str | float | list[str], name: str | None = None) -> str:
    """An option as it can be pasted into a shell."""
    flag = {"columns": "column", "units": "unit"}.get(field, field.replace("_", "-"))
    if not isinstance(value, str):
        value = ",".join(value) if isinstance(value, list) else f"{value:g}"
    return f"--{flag} {shlex.quote(f'{name}={value}' if name else value)}"


def _one_of(option: str, value: str | None, allowed: Collection[str]) -> None:
    if value is not None and value not in allowed:
        raise UsageError(f"{option} does not know {value!r}. Give one of: {', '.join(allowed)}.")


def _within(option: str, value: float | None, low: float, high: float, unit: str) -> None:
    if value is not None and not (math.isfinite(value) and low <= value <= high):
        raise UsageError(f"{option} must be from {low} to {high} {unit}, not {value}.")


def _check_unit(name: str, unit: str) -> None:
    _one_of("--unit", name, (*FILE_VARIABLES, "time"))
    if name == "time":
        if " since " not in unit.lower():
            _one_of("--unit time", unit, ("epoch", "s", "ms", "serial", "mjd", "matlab"))
        return
    ours = FILE_VARIABLES[name].unit
    if ours == "degree":  # files may word an angle freely, but a slip here must not pass
        if conventions.stated(unit):
            return
    elif units.conversion(unit, ours) is not None:
        return
    known = units.examples(ours) + (f", {conventions.EXAMPLES}" if ours == "degree" else "")
    raise UsageError(f"--unit {name} does not know {unit!r}. Give one of: {known}.")
