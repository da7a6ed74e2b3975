"""Columns that were not read, and the known quantity that each looks like."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from archive.model.records import Content
from archive.model.variables import VARIABLES
from archive.readers.columns import kinds, names, system_names, units, water_names
from archive.readers.columns.labels import Label, canonical, split_brackets
from archive.readers.columns.providers import GENERIC, Provider
from archive.readers.options import typed

_MOST_LOOKED_AT = 500
_NO_MEASUREMENT = re.compile(
    r"\b(?:std|stdev|sd|deviation|error|accuracy|uncertainty|resolution|min|minimum|count|number"
    r"|flag|qc|quality|sensor|battery|dew|dewpoint|current|tide|tidal|s\d|sw\d?|ww|units?|cd|code)\b"
)
_TIDAL = re.compile(r"^(?:elevation|height|level) tid(?:e|al) $")
_HEIGHT = r"\b(?:height|hs|hm0|hmo|hsig|swh)\b"
_PERIOD = r"\b(?:period|tp\d?|tz|tm\d*|t0\d|ts|tsig)\b"
_DIRECTION = r"\b(?:direction|dp|dm|[wmp]dir\w?|dir\w|theta\w?)\b"
# The first counts whose patterns are all found among a name's words, in their canonical form.
_LOOKS = (
    ("wind_gust", (r"\bgusts?\b",)),
    ("wind_dir", (r"\b(?:wind|wnd)\b", _DIRECTION)),
    ("wind_speed", (r"\b(?:wind|wnd|wspd|ws)\b",)),
    ("spread", (r"\b(?:spread|spr|sprd|dspr)\b",)),
    ("hmax", (r"\bhmax\b",)),
    ("hmax", (_HEIGHT, r"\bmax\b")),
    ("hm0", (_HEIGHT,)),
    ("peak_dir", (_DIRECTION, r"\b(?:peak|dp|tp|max)\b")),
    ("mean_dir", (_DIRECTION,)),
    ("tp", (_PERIOD, r"\b(?:peak|tp\d?)\b")),
    ("te", (_PERIOD, r"\benergy\b")),
    ("tm02", (_PERIOD,)),
    ("air_temperature", (r"\btemp(?:erature)?\b", r"\bair\b")),
    ("sea_temperature", (r"\btemp(?:erature)?\b",)),
    ("air_pressure", (r"\b(?:pressure|pres|baro)\b",)),
)


def record_columns(
    labels: Sequence[Label], used: Collection[int], provider: Provider, content: Content
) -> None:
    """Name a table's other columns. One whose name is not its own alone goes by its number."""
    titles = Counter(label.name for label in labels)
    for index, label in enumerate(labels):
        if index not in used:
            is_named = titles[label.name] == 1 and bool(label.key)
            name = resembles(label, provider) if len(labels) < _MOST_LOOKED_AT else None
            option = name and typed("columns", label.name if is_named else str(index + 1), name)
            title = label.name if is_named else f"{label.name} (column {index + 1})"
            is_bare = label.name.isdecimal() or not label.name
            content.left_out[f"column {index + 1}" if is_bare else title] = option


def resembles(label: Label, provider: Provider = GENERIC) -> str | None:
    """The variable that a label may stand for."""
    if match := names.identify(label, provider):
        # Naming it would not help one whose unit is unknown, or that is from another level.
        is_apart = match.height and kinds.is_wind(match.name) and match.name != "wind_speed"
        is_apart = is_apart or bool(kinds.system_height(match.name)) or kinds.is_current(match.name)
        return match.name if match.name in VARIABLES and match.factor and not is_apart else None
    base, brackets = split_brackets(label.name)
    base = re.sub(r"[.]\d+$", "", base)  # as pandas numbers a repeated name
    words = f"{canonical(base)} {canonical(label.description)}"
    remarks = " ".join(canonical(text) for text in brackets if not units.is_unit(text))
    if _TIDAL.search(words) and not water_names.is_predicted(label) and _fits(label, "water_level"):
        return "water_level"
    if label.key in provider.names or _NO_MEASUREMENT.search(f"{words} {remarks}"):
        return None
    if any(map(system_names.is_partition, (label.name, label.description, label.standard_name))):
        return None
    if base.lower().endswith("_sea"):
        return None
    for name, patterns in _LOOKS:
        if all(re.search(pattern, words) for pattern in patterns):
            is_mean_spread = name == "spread" and "mean" in words
            return name if _fits(label, name) and not is_mean_spread else None
    return None


def _fits(label: Label, name: str) -> bool:
    """Whether any unit that it states is one of that variable."""
    stated = filter(units.is_unit, (label.unit, *split_brackets(label.name)[1]))
    return all(units.conversion(unit, VARIABLES[name].unit) for unit in stated)
