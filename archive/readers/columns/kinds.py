"""How each quantity is to be read, as the catalogue of variables says."""

from archive.model.quantities import FILE_VARIABLES, LEVELS, SEA_STATE_VARIABLES
from archive.model.variables import VARIABLES

HEIGHTS = ("hm0", "h13")
SYSTEM_HEIGHTS = ("hm0_wind_sea", "hm0_swell")
ON_A_DATUM = ("water_level", "tide")
CURRENT_COMPONENTS = ("current_u", "current_v")
# The ways in which a column can say where in the water a current is.
CURRENT_PLACES = ("current_level", "current_depth", "current_height")


def stored_columns() -> list[str]:
    return [*VARIABLES, *LEVELS]


def series_columns() -> list[str]:
    """What is stored as a time series, and what that can be derived from."""
    others = ("peak_frequency", "wind_u", "wind_v", *CURRENT_COMPONENTS, *CURRENT_PLACES)
    return list(dict.fromkeys([*stored_columns(), *others]))


def is_level(name: str) -> bool:
    """Whether it only says where another quantity was measured."""
    return name in LEVELS or name in CURRENT_PLACES


def is_direction(name: str) -> bool:
    return VARIABLES[name].circular if name in VARIABLES else name in ("alpha1", "alpha2")


def is_wind(name: str) -> bool:
    if name in VARIABLES:
        return VARIABLES[name].level_from == "wind_height"
    return name in ("wind_u", "wind_v")


def is_current(name: str) -> bool:
    if name in VARIABLES:
        return VARIABLES[name].level_from == "current_level"
    return name in CURRENT_COMPONENTS


def level_column(name: str) -> str | None:
    """The column that gives a quantity's level."""
    return "wind_height" if is_wind(name) else "current_level" if is_current(name) else None


def system_height(name: str) -> str | None:
    """For a parameter of wind sea or swell, the height that it belongs with."""
    height = (VARIABLES[name].fails_with or name) if name in VARIABLES else None
    return height if height in SYSTEM_HEIGHTS else None


def is_of_waves(name: str) -> bool:
    """Of the whole sea or of a part of it, which share their conventions."""
    return is_wave(name) or system_height(name) is not None


def is_wave(name: str) -> bool:
    """Whether it comes from the wave sensor."""
    if name in VARIABLES:
        return "hm0" in (name, VARIABLES[name].fails_with)
    return name == "peak_frequency"


def is_temperature(name: str) -> bool:
    return FILE_VARIABLES[name].unit == "°C"


def is_auxiliary(name: str) -> bool:
    """Whether it stands beside the sea state, so that its faults never cost a row or a file."""
    is_of_a_current = name in (*CURRENT_COMPONENTS, *CURRENT_PLACES)
    return is_of_a_current or (name in VARIABLES and name not in SEA_STATE_VARIABLES)
