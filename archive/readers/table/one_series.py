"""Rows of several places, members or instruments that no known column names. None is blended."""

import re
from collections.abc import Iterable

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.model.records import Position
from archive.readers import places
from archive.readers.columns import kinds
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.labels import split_words
from archive.readers.errors import Unreadable
from archive.readers.options import ReadOptions
from archive.readers.table.gathered import Gathered
from archive.readers.table.rows import Table
from archive.readers.table.selection import SERIES, is_by_order
from archive.readers.values import sea_states
from archive.spill import in_turn

# One series may go through several of these in turn, but never to and fro between them.
_MAY_NAME_SERIES = re.compile(
    r"\b(?:id|name|point|node|member|ensemble|reali[sz]ation|model|scenario|trajectory|sensor"
    r"|instrument|device|serial|wmo|station|site|buoy|platform|location|estacion|boya|bouee|boei"
    r"|locatie|stazione)\b"
)
_MOST_SERIES = 1000
_MOST_COLUMNS = 60  # that are searched for the names of series


def pick(
    rows: Gathered, table: Table, unread: list[int], options: ReadOptions, near: Position | None
) -> Gathered:
    """The rows of one series, or a refusal that says how to pick one."""
    if SERIES in options.select and is_by_order(table, SERIES):
        rows = _by_order(rows, table, options.select[SERIES])
    name, values = _leading(rows)
    if values is None:
        return rows
    level_from = kinds.level_column(name)
    count = sea_states.conflicts(rows.time, values, rows.values.get(level_from or ""))
    is_several = count >= max(2, np.count_nonzero(~np.isnan(values)) / 4)
    if is_several or places.goes_to_and_fro(rows.time, rows.values):
        point = _nearest_point(
            rows, values > 0 if name in HEIGHTS else ~np.isnan(values), table, near
        )
        if point is not None:
            return pick(point, table, unread, ReadOptions(), near)
    named = [
        i
        for i in unread
        if _MAY_NAME_SERIES.search(" ".join(split_words(table.layout.labels[i].name)))
    ]
    _refuse_by_column(rows, table, named, is_several=False)
    if is_several:
        try:
            _refuse_by_column(rows, table, [*named, *unread], is_several=True)
            raise _several(rows, name)
        except Unreadable as refusal:
            if kinds.is_wind(name):
                refusal.cure += " If they are from several levels, give --column wind_height=NAME."
            elif kinds.is_current(name):
                refusal.cure += " If they are bins, give --column current_depth=NAME."
            raise
    if places.goes_to_and_fro(rows.time, rows.values):
        raise Unreadable(places.TO_AND_FRO, "Save each site's rows as a file of their own.")
    if count:
        what = "height" if name in HEIGHTS else "value"
        table.content.notices.append(
            f"{count:,} rows give another {what} for a time that came before. The later rows count."
        )
    return rows


def _leading(rows: Gathered) -> tuple[str, Floats | None]:
    """The quantity whose values tell one series from another."""
    filled = [name for name, values in in_turn(rows.values.items()) if not np.isnan(values).all()]
    if name := sea_states.leading_name(filled):
        return name, rows.values[name]
    part = rows.parts.get("density", next(iter(rows.parts.values()), None))
    if part is None:
        return "", None
    return "density", np.where(np.isnan(part).all(axis=1), np.nan, np.nansum(part, axis=1))


def _nearest_point(
    rows: Gathered, has_value: Mask, table: Table, near: Position | None
) -> Gathered | None:
    """The rows of a grid's point; None unless the positions are those of a few fixed points."""
    if not {"latitude", "longitude"} <= rows.values.keys():
        return None
    where = np.nan_to_num(rows.values["latitude"] + 1j * rows.values["longitude"], nan=999)
    points, point_of = np.unique(where, return_inverse=True)
    is_fixed = len(points) <= len(where) / 2 or len(np.unique(rows.time)) == 1
    if len(points) < 2 or not is_fixed:
        return None
    sea = np.bincount(point_of, has_value) > 0
    point = places.nearest(points.real, points.imag, sea, near, table.content)
    table.content.rows_read = int(np.count_nonzero(point_of == point))
    return rows.take(point_of == point)


def _refuse_by_column(rows: Gathered, table: Table, indices: list[int], is_several: bool) -> None:
    """Refuse if a column's few values tell the rows of each time apart, or else take turns."""
    order = np.argsort(rows.time, kind="stable")
    for index, cells in cells_of(rows, table, list(dict.fromkeys(indices))[:_MOST_COLUMNS]):
        names, codes = np.unique(cells, return_inverse=True)
        if not 1 < len(names) <= len(cells) / 2:
            continue
        if is_several:
            pairs = np.unique(np.column_stack([rows.time.view(np.int64), codes]), axis=0)
            is_series = len(pairs) > 0.95 * len(cells)
            is_series &= len(names) <= 2 * np.unique(rows.time, return_counts=True)[1].max()
        else:
            turns = int(np.count_nonzero(np.diff(codes[order])))
            is_series = turns >= max(len(names) + 1, len(cells) / 10)
            is_series &= np.bincount(codes).mean() > 2
        if is_series:
            places.refuse_blend({table.layout.labels[index].name: set(names.tolist())})


def cells_of(rows: Gathered, table: Table, indices: list[int]) -> Iterable[tuple[int, list[str]]]:
    """These rows' cells, of the columns that have few different ones."""
    found: dict[int, list[str]] = {index: [] for index in indices}
    for block in table.blocks() if indices else ():
        kept = np.flatnonzero(np.isin(block.places + block.block.first, rows.line)).tolist()
        for index in list(found):
            cells = block.cells(index)
            shared = {cell: cell.strip() for cell in set(cells)}
            found[index] += [shared[cells[row]] for row in kept]
            if len(shared) > _MOST_SERIES:
                del found[index]
        if not found:
            break
    return [(index, cells) for index, cells in found.items() if len(cells) == len(rows.line)]


def _several(rows: Gathered, name: str) -> Unreadable:
    what = "heights" if name in HEIGHTS else "spectra" if name == "density" else f"values of {name}"
    numbered = _numbered(rows.time)
    cure = "Save each series as a file of its own."
    if numbered is not None:
        cure = f"Pick one by its order, from --select {SERIES}=1 to {numbered.max()}."
    if (rows.time == rows.time.astype("M8[D]")).all():
        cause = f"It has several {what} for each date, and no time of day was found."
        return Unreadable(cause, f"Name its column with --column hour=NAME. Or else: {cure}")
    return Unreadable(f"It has several {what} for many of its times. They are never blended.", cure)


def _numbered(time: Times) -> Ints | None:
    """Each row's series, from 1, if they take turns at every time or follow one another."""
    order = np.argsort(time, kind="stable")
    counts = np.unique(time, return_counts=True)[1]
    if (counts == counts[0]).all():
        numbered = np.empty(len(time), np.int64)
        numbered[order] = np.arange(len(time)) % counts[0] + 1
        return numbered
    steps = np.sign(np.diff(time).astype(np.int64))
    restarts = steps == -np.sign(steps.sum())
    is_stacked = (steps == 0).mean() < 0.05 and 0 < restarts.sum() < len(time) / 3
    return np.append(1, 1 + np.cumsum(restarts)) if is_stacked else None


def _by_order(rows: Gathered, table: Table, wanted: str) -> Gathered:
    numbered = _numbered(rows.time)
    if numbered is None:
        cause = "Its rows do not fall into series by their order."
        raise Unreadable(cause, f"Leave out --select {SERIES}={wanted}.")
    names = [str(number) for number in range(1, numbered.max() + 1)]
    if wanted not in names:
        raise places.no_such_value(SERIES, wanted, names)
    table.content.rows_read = int(np.count_nonzero(numbered == int(wanted)))
    table.content.understood.append(f"rows: series {wanted} of {len(names)}, by their order")
    return rows.take(numbered == int(wanted))
