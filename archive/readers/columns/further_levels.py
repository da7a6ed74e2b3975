"""Winds and currents that have a column or a variable for each level, as W10 and W100 do."""

from collections.abc import Sequence

from archive.model.records import Content
from archive.readers.columns import currents, kinds, mapping
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.columns.providers import Provider
from archive.readers.options import ReadOptions


def of(
    matches: Sequence[Match], chosen: Chosen, provider: Provider, options: ReadOptions
) -> list[Chosen]:
    """What each level holds, but the chosen one."""
    deeper = currents.by_level(matches)[1:] if any(map(kinds.is_current, chosen)) else []
    levels = [mapping.choose(own, provider, options, Content("", "")) for own in deeper]
    return _winds(matches, chosen, provider, options) + [
        level for level in levels if any(map(kinds.is_current, level))
    ]


def _winds(
    matches: Sequence[Match], chosen: Chosen, provider: Provider, options: ReadOptions
) -> list[Chosen]:
    """The wind of each level but the chosen one. None if the user has picked a wind."""
    lead = chosen.get("wind_speed") or chosen.get("wind_u")
    is_picked = any(map(kinds.is_wind, options.columns))
    if lead is None or is_picked or "wind_height" in chosen:
        return []
    taken = {match.index for match in chosen.values()}
    winds = [m for m in matches if kinds.is_wind(m.name) and m.index not in taken]
    levels, has_components = [], any(match.name == "wind_v" for match in matches)
    for height in sorted({m.height for m in winds if m.height and m.height != lead.height}):
        own = [match for match in winds if match.height == height]
        if has_components and not any(match.name == "wind_v" for match in own):
            own = [match for match in own if match.name != "wind_u"]  # it is no speed here
        level = mapping.choose(own, provider, options, Content("", ""))
        speed = level.get("wind_speed") or level.get("wind_u")
        # Beside a speed in knots, one without a unit could be in either.
        if speed and (speed.unit or lead.factor == 1):
            levels.append(level)
    return levels
