"""A NetCDF file's currents along an axis of depth, each level by itself."""

from typing import NamedTuple

import numpy as np

from archive.model.records import SeaStates
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable, quoted
from archive.readers.netcdf import flags, levels, position
from archive.readers.netcdf.levels import Level
from archive.readers.netcdf.series import Series
from archive.readers.values import currents, numbers


class Profile(NamedTuple):
    series: Series
    levels: list[Level]  # below the surface


def locate(series: Series, match: Match) -> Profile | None:
    """None if neither an axis nor an attribute gives its level."""
    reading, variable = series.reading, series.reading.variable(match)
    found = levels.of(series, variable)
    if any(level.above_bed for level in found):
        depth = reading.options.water_depth or position.water_depth(reading, variable)
        if depth is None:
            cause = f"The levels of {quoted(variable.name)} count from the bed, of unknown depth."
            raise Unreadable(cause, currents.GIVE_THE_DEPTH)
        currents.tell_water_depth(depth, reading.content)
        found = [Level(one.point, round((one.height or 0) - depth, 2)) for one in found]
        found = [one for one in found if (one.height or 0) <= 0]
    elif any(level.height is None or level.height > 0 for level in found):
        if len(found) > 1:  # they count from the instrument
            raise series.instances.several(variable, next(iter(found[0].point)))
        return None
    for level in found[:1]:
        series.column(variable, level.point)  # which refuses any further axis
    return Profile(series, found)


def read(profiles: dict[str, Profile], chosen: Chosen) -> list[SeaStates]:
    """Rows for each level and axis of time."""
    pieces: dict[tuple[float | None, str], SeaStates] = {}
    for name, (series, own) in profiles.items():
        variable = series.reading.variable(chosen[name])
        for level in own:
            at = np.full(len(series.time), round(level.height or 0, 2) + 0.0)
            empty = SeaStates(series.time, {currents.LEVEL: at})
            rows = pieces.setdefault((level.height, series.clock.name), empty)
            rows.values[name] = numbers.convert(series.column(variable, level.point), chosen[name])
            if (marks := flags.read(series, variable, name, level.point)) is not None:
                rows.flags[name] = marks
    return list(pieces.values())
