"""An operation's limits: as they are typed, as they are remembered, and the series they fall on.

A limit's key is a variable, then `_low` if it is a lower limit, then `@` and a level if it has one.
"""

import math
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from archive.errors import ArchiveError, UsageError
from archive.layout.wording import unit_of
from archive.model.variables import VARIABLES, SeriesKey, variable_named
from archive.products.named_sources import checked_names, usual_levels, with_named
from archive.store.database import Connection
from archive.store.runs import Parameters
from archive.store.stations import Source, sources_of
from archive.text import printable, storable

UNNAMED = "default"

_LOW = "_low"
_SHORTEST_HOURS, _LONGEST_HOURS = 0.1, 8760
_LONGEST_NAME = 100


@dataclass(frozen=True)
class Limit:
    source: Source
    series: SeriesKey
    value: float
    is_lower: bool

    @property
    def key(self) -> str:
        variable, level = self.series
        return variable + _LOW * self.is_lower + ("" if level is None else f"@{level:g}")

    def in_words(self, own: Source) -> str:
        where = "" if self.source.id == own.id else f" (“{self.source.name}”)"
        side = "at least" if self.is_lower else "under"
        return f"{self.series}{where} {side} {self.value:g} {unit_of(self.series.variable)}"


def limits_of(conn: Connection, source: Source, operation: Parameters) -> list[Limit]:
    """In the order of the catalogue. Refuses if a series is not held."""
    sources = with_named(conn, source, operation["with"])
    found = [_limit(conn, sources, *each) for each in operation["limits"].items()]
    order = list(VARIABLES)
    return sorted(found, key=lambda limit: (order.index(limit.series.variable), limit.key))


def checked_name(name: object) -> str:
    is_text = isinstance(name, str) and name.strip() and storable(name) == name
    if not (is_text and len(str(name)) <= _LONGEST_NAME):
        raise UsageError(f"An operation's name must be text of 1 to {_LONGEST_NAME} characters.")
    return str(name)


def changed(
    conn: Connection, source: Source, earlier: Parameters, options: Mapping[str, Any]
) -> Parameters:
    """An operation with the `limits`, `hours` and `with` that are given in place of its earlier."""
    operation: Parameters = {"with": [], **earlier, **options}
    if not operation.get("limits") or "hours" not in operation:
        raise UsageError(
            "An operation needs its limits and its length, as in "
            "--limit hm0=2 --limit wind_speed=12 --hours 24."
        )
    if not isinstance(operation["limits"], Mapping):
        raise UsageError('Give the limits by variable, as in {"hm0": 2, "wind_speed": 12}.')
    hours = operation["hours"]
    if not (_is_number(hours) and _SHORTEST_HOURS <= hours <= _LONGEST_HOURS):
        raise UsageError(f"--hours must be from {_SHORTEST_HOURS} to {_LONGEST_HOURS}.")
    if "with" in options:
        operation["with"] = checked_names(conn, source, options["with"])
    # With its level, so that a level that comes later cannot take its place.
    limits = {limit.key: limit.value for limit in limits_of(conn, source, operation)}
    if len(limits) < len(operation["limits"]):
        raise UsageError("Two of the limits fall on the same series. Give one of them.")
    return operation | {"limits": limits, "hours": float(hours)}


def _limit(conn: Connection, sources: list[Source], key: str, value: Any) -> Limit:
    name, level, is_lower = _parsed(str(key))
    variable = variable_named(name)
    if variable.circular:
        raise UsageError(f"{name} is a direction, and cannot have a limit.")
    if not (_is_number(value) and variable.low <= value <= variable.high):
        raise UsageError(
            f"The limit of {name} must be a number from {variable.low:g} to {variable.high:g}, in "
            f"{variable.unit}."
        )
    held = [(source, series) for source in sources for series in usual_levels(conn, source, name)]
    for source, series in held:
        if level is None or series.level == round(level, 2):
            return Limit(source, series, float(value), is_lower)
    lacking = f"{sources[0]} has no {name}" + ("" if level is None else f" at {level:g} m")
    levels = ("an unknown one" if key.level is None else f"{key.level:g} m" for _, key in held)
    known = f" Its levels: {', '.join(levels)}." if held else ""
    raise ArchiveError(f"{lacking}.{known}{_elsewhere(conn, sources, name)}")


def _parsed(key: str) -> tuple[str, float | None, bool]:
    name, at, text = key.strip().partition("@")
    try:
        level = float(text) if at else None
    except ValueError:
        level = math.nan
    if level is not None and not math.isfinite(level):
        raise UsageError(
            f'"{printable(key)}" has no level in m after its @. Write it as wind_speed@100 or '
            "current_speed@-2."
        )
    return name.removesuffix(_LOW), level, name.endswith(_LOW)


def _elsewhere(conn: Connection, sources: list[Source], variable: str) -> str:
    tried = {source.id for source in sources}
    for other in sources_of(conn, sources[0].station):
        if other.id not in tried and usual_levels(conn, other, variable):
            return (
                f' The source "{other.name}" has {variable}: give --with {shlex.quote(other.name)}.'
            )
    return ""


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
