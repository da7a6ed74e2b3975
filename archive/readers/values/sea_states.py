"""Columns in our units to sea states: derived values, a stand-in height, and each time once."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.model.records import Content, Level, SeaStates
from archive.model.variables import VARIABLES
from archive.readers.columns import kinds
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.mapping import Chosen
from archive.readers.errors import Unreadable, quoted
from archive.readers.values import currents, levels, numbers
from archive.spill import release, spilled


def assemble(rows: SeaStates, chosen: Chosen, content: Content) -> SeaStates:
    """`rows` are in the file's order, and hold any of `kinds.series_columns`."""
    values, flags = dict(rows.values), dict(rows.flags)
    _check_heights(values, chosen)
    if "peak_frequency" in values and "tp" not in values:
        frequency = values["peak_frequency"]
        values["tp"] = 1 / np.where(frequency > 1e-6, frequency, np.nan)
        flags |= {"tp": flags["peak_frequency"]} if "peak_frequency" in flags else {}
    if components := [flags[name] for name in ("wind_u", "wind_v") if name in flags]:
        flags |= {
            name: np.max(components, axis=0) for name in {"wind_speed", "wind_dir"} - values.keys()
        }
    _complete_wind(values, chosen)
    currents.from_components(values, flags)
    if "h13" in values and np.isnan(values.get("hm0", np.nan)).all() and _any(values["h13"]):
        values["hm0"] = values["h13"].copy()
        flags |= {"hm0": flags["h13"]} if "h13" in flags else {}
        content.notices.append("It has H1/3 but no Hm0, so H1/3 serves as the significant height.")
    values = {name: values[name] for name in kinds.stored_columns() if name in values}
    flags = {name: flags[name] for name in values if name in flags}
    return each_time_once(levels.separate(SeaStates(rows.time, values, flags), content))


def add_level(rows: SeaStates, chosen: Chosen, content: Content) -> None:
    """Put the wind or the current of further levels beside the content's sea states."""
    level = assemble(rows, chosen, content)
    heights = level.values.pop("wind_height", np.array([np.nan]))
    if _any(heights):
        further = {float(np.nanmax(heights)): Level(level.values, level.flags)}
        level = SeaStates(level.time, {}, {}, further)
    elif any(map(kinds.is_wind, level.values)):
        return
    if content.sea_states:
        content.sea_states = together(content.sea_states, level)


def together(held: SeaStates, more: SeaStates) -> SeaStates:
    """Each has every time once. Where both have a value, the second counts."""
    if not np.array_equal(held.time, more.time):
        return each_time_once(end_to_end(held, more))
    for height, level in more.by_level():
        own = held if height is None else held.further_levels.setdefault(height, Level({}))
        for name, values in level.values.items():
            is_new = ~np.isnan(values)
            own.values[name] = np.where(is_new, values, own.values.get(name, np.nan))
            if name in level.flags or name in own.flags:
                marks = np.where(is_new, level.flags.get(name, 0), own.flags.get(name, 0))
                own.flags[name] = marks.astype(np.int8)
    return held


def each_time_once(rows: SeaStates) -> SeaStates:
    """In rising time. Where a time repeats, the later row with a value counts, with its flag."""
    if (rows.time[1:] > rows.time[:-1]).all():
        return rows
    release()
    time, place = unique_times(rows.time)
    time, place = spilled(time), spilled(place)

    def merged(level: SeaStates | Level) -> Level:
        once = Level({})
        for name, values in level.values.items():
            last = last_rows(place, ~np.isnan(values))
            once.values[name] = spilled(values[last])
            if name in level.flags:
                once.flags[name] = level.flags[name][last]
        return once

    main = merged(rows)
    further = {height: merged(level) for height, level in rows.further_levels.items()}
    return SeaStates(time, main.values, main.flags, further)


def end_to_end(*pieces: SeaStates) -> SeaStates:
    """What one piece lacks is missing at its times."""
    sizes = [len(piece.time) for piece in pieces]

    def joined(parts: Sequence[SeaStates | Level]) -> Level:
        whole = Level({})
        sized = list(zip(parts, sizes, strict=True))
        for name in dict.fromkeys(name for part in parts for name in part.values):
            values = [part.values.get(name, np.full(size, np.nan)) for part, size in sized]
            whole.values[name] = np.concatenate(values)
            if any(name in part.flags for part in parts):
                flags = [part.flags.get(name, np.zeros(size, np.int8)) for part, size in sized]
                whole.flags[name] = np.concatenate(flags)
        return whole

    main = joined(pieces)
    further = {
        height: joined([piece.further_levels.get(height, Level({})) for piece in pieces])
        for height in sorted({height for piece in pieces for height in piece.further_levels})
    }
    return SeaStates(np.concatenate([p.time for p in pieces]), main.values, main.flags, further)


def round_to_seconds(content: Content) -> None:
    if rows := content.sea_states:
        time = (rows.time + np.timedelta64(500, "ms")).astype("M8[s]").astype(rows.time.dtype)
        content.sea_states = each_time_once(replace(rows, time=time))


def leading_name(names: Collection[str]) -> str | None:
    """The quantity that tells one series of a file from another: the height, if there is one."""
    order = (*HEIGHTS, "wind_speed", "wind_u", "current_speed", "current_u", "water_level")
    others = (name for name in kinds.series_columns() if not kinds.is_level(name))
    return next((name for name in (*order, *others) if name in names), None)


def unique_times(time: Times) -> tuple[Times, Ints]:
    unique, place = np.unique(time.view(np.int64), return_inverse=True)
    return unique.view(time.dtype), place


def last_rows(place: Ints, known: Mask) -> Ints:
    """For each place, the last of its rows that is known, or else the last of all."""
    score = np.arange(len(place)) + known * len(place)
    best = np.zeros(place.max(initial=-1) + 1, np.int64)
    np.maximum.at(best, place, score)
    return best % max(len(place), 1)


def conflicts(time: Times, values: Floats, level: Floats | None = None) -> int:
    """How many rows give another value than an earlier row of their time and level."""
    if (time[1:] > time[:-1]).all() or (time[1:] < time[:-1]).all():
        return 0
    known = ~np.isnan(values)
    level = np.zeros(len(time)) if level is None else np.nan_to_num(level, nan=-np.inf)
    order = np.flatnonzero(known)[np.lexsort((level[known], time[known].view(np.int64)))]
    time, values, level = time[order], values[order], level[order]
    repeats = (time[1:] == time[:-1]) & (level[1:] == level[:-1])
    return int(np.count_nonzero(repeats & (values[1:] != values[:-1])))


def _any(values: Floats) -> bool:
    return not np.isnan(values).all()


def _check_heights(values: dict[str, Floats], chosen: Chosen) -> None:
    """Heights without a unit are metres, unless most of them are beyond any sea."""
    for name in values.keys() & set(HEIGHTS):
        known = values[name][~np.isnan(values[name])]
        too_high = np.count_nonzero(known > SEA_STATE_VARIABLES[name].high)
        if not chosen[name].unit and too_high > max(len(known) / 2, 2):
            label = quoted(chosen[name].label.name)
            cause = f"{label} has no unit, and values such as {known.max():g} cannot be metres."
            raise Unreadable(cause, f"Give --unit {name}=cm, or what else it is.")


def _complete_wind(values: dict[str, Floats], chosen: Chosen) -> None:
    source = chosen.get("wind_speed")
    if "wind_u" in values and "wind_v" in values:
        east, north = values["wind_u"], values["wind_v"]
        if source is None:
            source, values["wind_speed"] = chosen["wind_u"], np.hypot(east, north)
        towards = np.degrees(np.arctan2(east, north))
        values.setdefault("wind_dir", numbers.turned(towards, 180, lowest=-180))
    winds = [name for name in values if kinds.is_wind(name) and name in VARIABLES]
    source = source or next((chosen[name] for name in winds if name in chosen), None)
    if source and source.height and "wind_height" not in values:
        has_wind = ~np.isnan([values[name] for name in winds]).all(axis=0)
        values["wind_height"] = np.where(has_wind, source.height, np.nan)
