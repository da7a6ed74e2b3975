"""Rows that give a variable at several levels for one time, kept apart."""

import numpy as np

from archive.arrays import Floats, Mask, Times
from archive.model.quantities import LEVELS
from archive.model.records import Content, Level, SeaStates
from archive.model.variables import STANDARD_WIND_HEIGHT, VARIABLES
from archive.readers.errors import Unreadable
from archive.readers.io import limits


def separate(rows: SeaStates, content: Content) -> SeaStates:
    """Leave the level nearest 10 m in `values`, and move the others to `further_levels`.

    A wind's level that merely changes over time, as when a mast is replaced, stays with its rows.
    Every current of known level is moved.
    """
    for column in LEVELS.keys() & rows.values.keys():
        names = [n for n in rows.values if n in VARIABLES and VARIABLES[n].level_from == column]
        if column == "current_level":
            _move_all(rows, rows.values.pop(column), names, content)
        elif names:
            _separate(rows, column, names, content)
    return rows


def _move_all(rows: SeaStates, level: Floats, names: list[str], content: Content) -> None:
    if not names:
        return
    measured = ~np.isnan([rows.values[name] for name in names]).all(axis=0)
    levels = _few(np.unique(level[measured & ~np.isnan(level)]).tolist())
    if not levels and measured.any():
        return
    for height in reversed(levels):
        _move(rows, names, level == height, height)
    if unplaced := np.count_nonzero(measured & np.isnan(level)):
        content.notices.append(f"{unplaced:,} currents have no depth, and were not read.")
    for name in names:
        del rows.values[name]
        rows.flags.pop(name, None)


def _few(levels: list[float]) -> list[float]:
    if len(levels) > limits.LEVELS:
        cause = f"It has more levels than the limit of {limits.LEVELS}."
        raise Unreadable(cause, "Pick one with --select COLUMN=VALUE.")
    return levels


def _move(rows: SeaStates, names: list[str], kept: Mask, height: float) -> None:
    own = _only(rows, names, kept)
    further = rows.further_levels.setdefault(height, Level({}))
    further.values |= own.values
    further.flags |= own.flags


def _separate(rows: SeaStates, column: str, names: list[str], content: Content) -> None:
    level = rows.values[column]
    measured = ~np.isnan([rows.values[name] for name in names]).all(axis=0)
    placed = measured & ~np.isnan(level)
    if not placed.any() or not _differs_within_a_time(
        rows.time, level, measured | ~np.isnan(level)
    ):
        return
    heights = _few(np.unique(level[placed]).tolist())
    nearest = min(heights, key=lambda height: abs(height - STANDARD_WIND_HEIGHT))
    for height in heights:
        if height != nearest:
            _move(rows, names, level == height, height)
    kept = placed & (level == nearest)
    unplaced = measured & ~placed
    displaced = unplaced & np.isin(rows.time, rows.time[kept])
    if displaced.any():
        content.notices.append(
            f"{displaced.sum():,} rows have no {column}, at times that have {nearest:g} m."
            f" Their {', '.join(names)} were not read."
        )
    main = _only(rows, names, kept | (unplaced & ~displaced))
    rows.values |= main.values | {column: np.where(kept, level, np.nan)}
    rows.flags |= main.flags
    content.understood.append(f"levels: {', '.join(f'{height:g}' for height in heights)} m")


def _differs_within_a_time(time: Times, level: Floats, rows: Mask) -> bool:
    order = np.flatnonzero(rows)[np.argsort(time[rows].view(np.int64), kind="stable")]
    time, level = time[order], np.nan_to_num(level[order], nan=-np.inf)
    return bool(((time[1:] == time[:-1]) & (level[1:] != level[:-1])).any())


def _only(rows: SeaStates, names: list[str], kept: Mask) -> Level:
    return Level(
        {name: np.where(kept, rows.values[name], np.nan) for name in names},
        {name: rows.flags[name] * kept for name in names if name in rows.flags},
    )
