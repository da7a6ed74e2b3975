"""A line of the design basis: the one table with which the report opens."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from archive.layout.blocks import Cell
from archive.model.variables import VARIABLES, SeriesKey


class Subject(Enum):
    """In the order of the table, and of the report's chapters."""

    WAVES = "Waves"
    WIND = "Wind"
    WATER_LEVEL = "Water level"
    CURRENT = "Current"
    TOGETHER = "Waves and water level together"
    OTHER = "Air and sea"


@dataclass(frozen=True, kw_only=True)
class DesignRow:
    """It has either values `by_period`, or one `value` that has no return period."""

    series: SeriesKey  # what it was computed from; that record's doubts are its doubts
    label: str  # with the level, and without the unit or the source
    unit: str
    by_period: Mapping[float, Cell] = field(default_factory=dict)  # in years
    value: Cell | None = None
    basis: str = ""  # a few words without which it would be misread: datum, averaging time
    kinds: tuple[str, ...] = ()  # the runs, as `Task.kind`, whose doubts are its doubts too
    is_main: bool = False  # of its series; the others are shown for one source only
    subject: Subject | None = None  # if it is not that of the series
    sql: str = ""  # that gives its numbers again


def subject_of(variable: str) -> Subject:
    if variable.startswith(("wind_", "current_")):
        return Subject.WIND if variable.startswith("wind_") else Subject.CURRENT
    if variable.startswith(("water_level", "tide", "surge")):
        return Subject.WATER_LEVEL
    if variable.startswith("hm0") or variable in ("crest", "power"):
        return Subject.WAVES
    known = VARIABLES.get(variable)
    return subject_of(known.fails_with) if known and known.fails_with else Subject.OTHER
