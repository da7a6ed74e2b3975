"""How each quantity is to be read, as the catalogue of variables says."""

from archive.model.quantities import FILE_VARIABLES, LEVELS, SEA_STATE_VARIABLES
from archive.model.variables import VARIABLES

HEIGHTS = ("hm0", "h13")


def stored_columns() -> list[str]:
    return [*VARIABLES, *LEVELS]


def series_columns() -> list[str]:
    """What is stored as a time series, and what that can be derived from."""
    return [*stored_columns(), "peak_frequency", "wind_u", "wind_v"]


def is_direction(name: str) -> bool:
    return VARIABLES[name].circular if name in VARIABLES else name in ("alpha1", "alpha2")


def is_wind(name: str) -> bool:
    if name in VARIABLES:
        return VARIABLES[name].level_from == "wind_height"
    return name in ("wind_u", "wind_v")


def is_wave(name: str) -> bool:
    """Whether it comes from the wave sensor."""
    if name in VARIABLES:
        return "hm0" in (name, VARIABLES[name].fails_with)
    return name == "peak_frequency"


def is_temperature(name: str) -> bool:
    return FILE_VARIABLES[name].unit == "°C"


def is_auxiliary(name: str) -> bool:
    """Whether it stands beside the sea state, so that its faults never cost a row or a file."""
    return name in VARIABLES and name not in SEA_STATE_VARIABLES
