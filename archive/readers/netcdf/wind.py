"""The wind of a NetCDF file: each level by itself, and its components against its direction."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from archive.model.records import SeaStates
from archive.model.variables import STANDARD_WIND_HEIGHT
from archive.readers.columns import mapping, names
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import quoted
from archive.readers.netcdf import flags, levels
from archive.readers.netcdf.levels import Level
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.series import Series
from archive.readers.table import said_twice
from archive.readers.values import numbers

_COMPONENTS = ("wind_u", "wind_v")


class Located(NamedTuple):
    series: Series
    levels: list[Level]


def locate(series: Series, match: Match) -> Located:
    """The levels of a wind, by an axis, its attributes or its name. Refuses what it cannot tell."""
    variable = series.reading.variable(match)
    found = levels.of(series, variable)
    if not all(level.height and level.height > 0 for level in found):
        if len(found) > 1:
            raise series.instances.several(variable, next(iter(found[0].point)))
        described = names.identify(replace(match.label, name=""), series.reading.provider)
        found = [Level(found[0].point, match.height or (described.height if described else None))]
    series.column(variable, found[0].point)
    return Located(series, found)


def read(winds: dict[str, Located], chosen: Chosen) -> list[SeaStates]:
    """Rows for each level and axis of time. `chosen` loses what is at no level of the speed's."""
    if len(lone := winds.keys() & set(_COMPONENTS)) == 1:
        del chosen[min(lone)], winds[min(lone)]
    if not winds:
        return []
    order = sorted(winds, key=lambda name: (name != "wind_speed", name != "wind_u"))
    reading, lead = winds[order[0]].series.reading, order[0]
    heights = [level.height for level in winds[lead].levels]
    main = min(heights, key=lambda height: abs((height or 0) - STANDARD_WIND_HEIGHT))
    pieces: dict[tuple[float | None, str], SeaStates] = {}
    for name in order:
        (series, own), variable = winds[name], reading.variable(chosen[name])
        # Where one of the two has no height, nothing speaks against their sharing it.
        if len(own) == 1 and None in (own[0].height, main):
            own = [Level(own[0].point, main)]
        own = [level for level in own if level.height in heights]
        if not own:
            reading.notice(mapping.other_level_notice(chosen.pop(name), chosen[lead]))
            continue
        for level in own:
            rows = pieces.setdefault((level.height, series.clock.name), SeaStates(series.time, {}))
            values = series.column(variable, level.point)
            rows.values[name] = numbers.convert(values, chosen[name])
            if (marks := flags.read(series, variable, name, level.point)) is not None:
                rows.flags[name] = marks
        chosen[name] = replace(chosen[name], height=main)
    for rows in pieces.values():
        _settle_components(reading, rows, chosen)
    for (height, _), rows in pieces.items():
        if "wind_dir" not in chosen:  # the components may have prevailed at any level
            rows.values.pop("wind_dir", None)
            rows.flags.pop("wind_dir", None)
        if height is not None and "wind_height" not in chosen and rows.values:
            has_wind = ~np.isnan(list(rows.values.values())).all(axis=0)
            rows.values["wind_height"] = np.where(has_wind, height, np.nan)
    return list(pieces.values())


def _settle_components(reading: Reading, rows: SeaStates, chosen: Chosen) -> None:
    """Hold the components against the speed and direction, which they otherwise give."""
    if not rows.values.keys() >= set(_COMPONENTS):
        return
    if _is_along_a_grid(reading, chosen):
        reading.notice(
            f"{quoted(chosen['wind_u'].label.name)} runs along a projected grid, and not towards"
            " east, so the components give no direction."
        )
        east, north = map(rows.values.pop, _COMPONENTS)
        rows.values.setdefault("wind_speed", np.hypot(east, north))
        return
    own = {name: values for name, values in rows.values.items() if name in chosen}
    said_twice.check(own, chosen, reading.options, reading.content)


def _is_along_a_grid(reading: Reading, chosen: Chosen) -> bool:
    variable = reading.variable(chosen["wind_u"])
    grid = reading.dataset.beside(variable, variable.attributes.text("grid_mapping"))
    projection = grid.attributes.text("grid_mapping_name") if grid else ""
    is_projected = projection not in ("", "latitude_longitude", "mercator")
    return is_projected and variable.standard_name in ("x_wind", "grid_eastward_wind")
