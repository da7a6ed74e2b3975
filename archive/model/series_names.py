"""A series' name as a column of an exported file, such as current_speed_minus_2_5m."""

import re

from archive.model.variables import VARIABLES, SeriesKey

_WITH_LEVEL = re.compile(r"(\w+?)_(?:(minus_)?(\d+(?:_\d+)?)m|unknown_level)")


def name_with_level(series: SeriesKey) -> str:
    level = "unknown_level" if series.level is None else f"{series.level:g}m"
    return f"{series.variable}_{level}".replace("-", "minus_").replace(".", "_")


def series_named(name: str) -> SeriesKey | None:
    """Of a variable's own name too."""
    if name in VARIABLES:
        return SeriesKey(name)
    found = _WITH_LEVEL.fullmatch(name)
    if found is None or found[1] not in VARIABLES:
        return None
    variable, minus, size = found.groups()
    sign = -1 if minus else 1
    return SeriesKey(variable, sign * float(size.replace("_", ".")) if size else None)
