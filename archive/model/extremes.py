"""Which extremes a variable has, and the words for its high and its low ones."""

from typing import NamedTuple

from archive.model.variables import LOW, SeriesKey

LEAST_YEARS = 2.5  # observed, for any return level

WITH_LOW_EXTREMES = ("water_level", "surge", "air_pressure", "air_temperature", "sea_temperature")


class Sense(NamedTuple):
    """The way in which values grow more extreme. The fields are named for high extremes."""

    sign: int
    highest: str
    higher: str
    lower: str
    too_low: str
    over: str
    above: str
    exceed: str
    exceeds: str
    exceeded: str
    maxima: str


_UP = Sense(
    1, "highest", "higher", "lower", "too low", "over", "above", "exceed", "exceeds", "exceeded",
    "maxima",
)  # fmt: skip
_DOWN = Sense(
    -1, "lowest", "lower", "higher", "too high", "under", "below", "fall below", "falls below",
    "undercut", "minima",
)  # fmt: skip


def is_low(variable: str) -> bool:
    return variable.endswith(LOW)


def sense_of(variable: str) -> Sense:
    return _DOWN if is_low(variable) else _UP


def measured(series: SeriesKey) -> SeriesKey:
    """The series whose extremes these are: water_level for water_level_low."""
    return series._replace(variable=series.variable.removesuffix(LOW))


def low_of(series: SeriesKey) -> SeriesKey:
    return series._replace(variable=series.variable + LOW)
