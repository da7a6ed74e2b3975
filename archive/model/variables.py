"""The catalogue of variables. An entry drives reading, checks, statistics, export and labels."""

from dataclasses import replace
from typing import NamedTuple

from archive.errors import UsageError
from archive.model.catalogue.entry import Checks as Checks
from archive.model.catalogue.entry import Quantity as Quantity
from archive.model.catalogue.entry import Variable as Variable
from archive.model.catalogue.sea_systems import SEA_SYSTEMS
from archive.model.catalogue.water import WATER
from archive.model.catalogue.waves import WAVE_DIRECTIONS as WAVE_DIRECTIONS
from archive.model.catalogue.waves import WAVES
from archive.model.catalogue.weather import WEATHER

# Raise it whenever the same values would be judged otherwise: `update` then judges them again.
CHECKS_VERSION = 3


class SeriesKey(NamedTuple):
    """One time series of a source. Levels are never pooled."""

    variable: str
    level: float | None = None  # m above the sea surface; None if unknown or meaningless

    def __str__(self) -> str:
        """As it stands in a sentence."""
        name = described(self.variable).in_sentence
        if self.level is None:
            return name
        return f"{name} at {abs(self.level):g} m" + " depth" * (self.level < 0)


HM0 = SeriesKey("hm0")

STANDARD_WIND_HEIGHT = 10.0  # m


def off_standard_height(series: SeriesKey) -> tuple[float, float]:
    """A key that sorts the level nearest 10 m first."""
    return abs((series.level or 0) - STANDARD_WIND_HEIGHT), series.level or 0


VARIABLES = {variable.name: variable for variable in (*WAVES, *WEATHER, *WATER, *SEA_SYSTEMS)}

# What results speak of beside the variables.
_COMPUTED = {
    variable.name: variable
    for variable in (
        Variable("crest", "Highest crest", "m", 0, 30, label="Highest crest", digits=2),
        Variable("power", "Wave power per metre of crest", "W/m", 0, 1e7, label="Wave power"),
    )
}


LOW = "_low"  # after a variable's name: its low extremes


def described(name: str) -> Variable:
    """The label and unit of whatever a `variable` column names."""
    if name.endswith(LOW):
        measured = VARIABLES[name.removesuffix(LOW)]
        return replace(measured, name=name, label=f"Low {measured.in_sentence}")
    return VARIABLES.get(name) or _COMPUTED[name]


def variable_named(name: str) -> Variable:
    """For a name that a user typed."""
    if name not in VARIABLES:
        raise UsageError(f'There is no variable "{name}". There are: {", ".join(VARIABLES)}.')
    return VARIABLES[name]
