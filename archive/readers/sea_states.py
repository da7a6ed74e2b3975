"""Columns in our units to sea states: derived values, a stand-in height, and each time once."""

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.model.records import Content, SeaStates
from archive.readers import numbers
from archive.readers.choice import HEIGHTS, Chosen
from archive.readers.refusals import Unreadable, quoted

SOURCES = (*SEA_STATE_VARIABLES, "peak_frequency", "wind_u", "wind_v")


def assemble(rows: SeaStates, chosen: Chosen, content: Content) -> SeaStates:
    """`rows` are in the file's order, and hold any of `SOURCES`."""
    values, flags = dict(rows.values), dict(rows.flags)
    _check_heights(values, chosen)
    if "peak_frequency" in values and "tp" not in values:
        frequency = values["peak_frequency"]
        values["tp"] = 1 / np.where(frequency > 1e-6, frequency, np.nan)
    _complete_wind(values, chosen)
    if "h13" in values and np.isnan(values.get("hm0", np.nan)).all() and _any(values["h13"]):
        values["hm0"] = values["h13"].copy()
        flags |= {"hm0": flags["h13"]} if "h13" in flags else {}
        content.notices.append("It has H1/3 but no Hm0, so H1/3 serves as the significant height.")
    values = {name: values[name] for name in SEA_STATE_VARIABLES if name in values}
    flags = {name: flags[name] for name in values if name in flags}
    return each_time_once(SeaStates(rows.time, values, flags))


def each_time_once(rows: SeaStates) -> SeaStates:
    """In rising time. Where a time repeats, the later row with a value counts, with its flag."""
    if (rows.time[1:] > rows.time[:-1]).all():
        return rows
    time, place = unique_times(rows.time)
    merged = SeaStates(time, {})
    for name, values in rows.values.items():
        row = last_rows(place, ~np.isnan(values))
        merged.values[name] = values[row]
        if name in rows.flags:
            merged.flags[name] = rows.flags[name][row]
    return merged


def unique_times(time: Times) -> tuple[Times, Ints]:
    unique, place = np.unique(time.view(np.int64), return_inverse=True)
    return unique.view(time.dtype), place


def last_rows(place: Ints, known: Mask) -> Ints:
    """For each place, the last of its rows that is known, or else the last of all."""
    merit = np.arange(len(place)) + known * len(place)
    best = np.zeros(place.max(initial=-1) + 1, np.int64)
    np.maximum.at(best, place, merit)
    return best % max(len(place), 1)


def conflicts(time: Times, values: Floats) -> int:
    """How many rows give another value than an earlier row of their time."""
    known = ~np.isnan(values)
    order = np.argsort(time[known].view(np.int64), kind="stable")
    time, values = time[known][order], values[known][order]
    return int(np.count_nonzero((time[1:] == time[:-1]) & (values[1:] != values[:-1])))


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
    if source and source.height and "wind_height" not in values:
        values["wind_height"] = np.where(np.isnan(values["wind_speed"]), np.nan, source.height)
