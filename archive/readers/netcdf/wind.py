"""The wind of a NetCDF file: each level by itself, and its components against its direction."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from archive.arrays import Floats
from archive.model.records import SeaStates
from archive.readers.columns import kinds, mapping, names
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import quoted
from archive.readers.netcdf import flags, levels, naming
from archive.readers.netcdf.levels import Level
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.series import Series
from archive.readers.values import numbers
from archive.readers.values.consistency import angle_between

_COMPONENTS = ("wind_u", "wind_v")
_CALM = 1.0  # m/s: in less, rounded components give no direction
_SAME_DIRECTION, _SAME_SPEED = 20.0, 0.15  # degrees, and a share
_STRAY_SHARE = 0.25  # of the times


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
    main = min(heights, key=lambda height: abs((height or 0) - kinds.STANDARD_WIND_HEIGHT))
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
    for (height, _), rows in pieces.items():
        _complete(reading, rows, chosen)
        if height is not None and "wind_height" not in chosen and rows.values:
            has_wind = ~np.isnan(list(rows.values.values())).all(axis=0)
            rows.values["wind_height"] = np.where(has_wind, height, np.nan)
    return list(pieces.values())


def _complete(reading: Reading, rows: SeaStates, chosen: Chosen) -> None:
    """Turn the components into speed and direction, where the file has no better."""
    east, northward = (rows.values.pop(name, None) for name in _COMPONENTS)
    marks = [rows.flags.pop(name) for name in _COMPONENTS if name in rows.flags]
    if east is None or northward is None:
        return
    derived = {"wind_speed": np.hypot(east, northward)}
    if _is_along_a_grid(reading, chosen):
        reading.notice(
            f"{quoted(chosen['wind_u'].label.name)} runs along a projected grid, and not towards"
            " east, so the components give no direction."
        )
    else:
        towards = np.degrees(np.arctan2(east, northward))
        derived["wind_dir"] = numbers.turned(towards, 180, lowest=-180)
    for name, values in derived.items():
        own = rows.values.get(name)
        is_windy = derived["wind_speed"] > _CALM
        if own is None or _prevails(reading, chosen, name, values[is_windy], own[is_windy]):
            rows.values[name] = values
            rows.flags.pop(name, None)
            rows.flags |= {name: np.max(marks, axis=0)} if marks else {}
            if own is not None:
                del chosen[name]


def _is_along_a_grid(reading: Reading, chosen: Chosen) -> bool:
    variable = reading.variable(chosen["wind_u"])
    grid = reading.dataset.beside(variable, variable.attributes.text("grid_mapping"))
    projection = grid.attributes.text("grid_mapping_name") if grid else ""
    is_projected = projection not in ("", "latitude_longitude", "mercator")
    return is_projected and variable.standard_name in ("x_wind", "grid_eastward_wind")


def _prevails(reading: Reading, chosen: Chosen, name: str, derived: Floats, own: Floats) -> bool:
    """Report a disagreement. The components prevail over a direction of unstated sense."""
    known = ~np.isnan(own)
    if name == "wind_dir":
        off, most = angle_between(derived, own)[known], _SAME_DIRECTION
    else:
        off, most = np.abs(own / derived - 1)[known], _SAME_SPEED
    if name not in chosen or np.count_nonzero(off > most) <= _STRAY_SHARE * len(off):
        return name not in chosen  # the components have prevailed at another level
    match, usual = chosen[name], float(np.median(off[off > most]))
    has_sense = naming.stated_sense(match.label) is not None
    is_settled = has_sense or match.is_users or name in reading.options.units
    prevails = name == "wind_dir" and not is_settled
    components = " and ".join(quoted(chosen[one].label.name) for one in _COMPONENTS)
    by = f"{usual:.0f}°" if name == "wind_dir" else f"{usual:.0%}"
    reading.notice(
        f"{quoted(match.label.name)} and the components {components} disagree, usually by {by}. "
        + (
            "It does not say which way it points, so the direction was taken from the components."
            if prevails
            else f"It was read as it is. To take the components, give --column {name}=."
        )
    )
    return prevails
