"""Whether day or month comes first, and whether that stays so throughout a table."""

from collections.abc import Callable, Iterable

import numpy as np

from archive.arrays import Ints, Times
from archive.readers.errors import Unreadable, quoted
from archive.readers.table.rows import Rows
from archive.readers.time import dates

Blocks = Callable[[], Iterable[tuple[Rows, list[str]]]]

_FIRST = {"dmy": "day", "mdy": "month"}
_SPLIT = "Split the file there, or write all dates in one order."


def find(blocks: Blocks) -> str:
    """The order, from the first rows that can be read in only one way."""
    example: tuple[int, str] | None = None
    for rows, cells in blocks():
        readings = {order: dates.parse(cells, order, local=True) for order in ("dmy", "mdy", "ymd")}
        open_order = readings["dmy"].open_order
        dmy, mdy, ymd = (stamps.time[open_order] for stamps in readings.values())
        places = np.flatnonzero(open_order)
        only = {"dmy": ~np.isnat(dmy) & np.isnat(mdy), "mdy": np.isnat(dmy) & ~np.isnat(mdy)}
        best, other = sorted(only, key=lambda order: -only[order].sum())
        if len(places) and _is_smoother(ymd, dmy if best == "dmy" else mdy):
            cause = f"{quoted(cells[places[0]])} could have its year first or last."
            raise Unreadable(cause, "Give --date-order ymd, dmy or mdy.", rows.line(places[0]))
        if only[other].sum() > 0.02 * only[best].sum():
            refuse_change(blocks)
        # One odd row among very many is more likely damaged than decisive.
        if only[best].sum() > (len(places) > 1000):
            return best
        if example is None and (
            differing := places[dmy > mdy].tolist() or places[dmy < mdy].tolist()
        ):
            example = rows.line(differing[0]), cells[differing[0]]
    if example is None:
        return "dmy"  # day and month are equal throughout
    line, cell = example
    first, second = (
        dates.parse([cell], order, local=True).time[0].item() for order in ("dmy", "mdy")
    )
    either = f"{first.day} {first:%B} or {second.day} {second:%B}"
    cause = f"{quoted(cell)} could be {either}, and no other row settles it."
    raise Unreadable(cause, "Give --date-order dmy or --date-order mdy.", line)


def refuse_change(blocks: Blocks) -> None:
    """If the table has dates that need each order, name the line where the order changes."""
    pieces = [
        (
            rows.places + rows.block.first,
            *(dates.parse(cells, order, local=True).time for order in _FIRST),
        )
        for rows, cells in blocks()
    ]
    line, *readings = (np.concatenate(column) for column in zip(*pieces, strict=True))
    dated = ~(np.isnat(readings[0]) & np.isnat(readings[1]))
    time = {order: reading[dated] for order, reading in zip(_FIRST, readings, strict=True)}
    failing = {order: np.flatnonzero(np.isnat(time[order])) for order in _FIRST}
    if not all(map(len, failing.values())):
        return
    after, before = sorted(_FIRST, key=lambda order: failing[order][0])
    end = failing[before][0]
    start = failing[after][failing[after] < end][-1]
    # Between these two, both orders give dates. The change is where they run most evenly.
    old, new = (
        time[order][start : end + 1].astype("M8[D]").astype(float) for order in (before, after)
    )
    old, new = old[:-1], new[1:]
    so_far = np.append(0, np.cumsum(np.abs(np.diff(old))))
    to_come = np.append(np.cumsum(np.abs(np.diff(new))[::-1])[::-1], 0)
    change = start + 1 + int(np.argmin(so_far + np.abs(new - old) + to_come))
    cause = f"Its dates have the {_FIRST[before]} first before this line, and the"
    cause += f" {_FIRST[after]} first from here on. They are in opposite orders."
    raise Unreadable(cause, _SPLIT, int(line[dated][change]))


def swapped_from(time: Times, line: Ints) -> int | None:
    """The line from which days seem to have been read as months, in a table that has most days.

    That is so where the order changes late, or a spreadsheet has swapped what it could.
    """
    day = time.astype("M8[D]")
    starts = np.flatnonzero(np.append(True, day[1:] != day[:-1]))
    day, month = day[starts], day[starts].astype("M8[M]")
    of_month = (day - month).astype(int)
    is_daily = np.abs(np.diff(day).astype(int)) == 1
    is_monthly = (np.abs(np.diff(month).astype(int)) == 1) & (np.diff(of_month) == 0)
    is_monthly &= of_month[1:] < 12
    runs = np.flatnonzero(is_monthly[1:] & is_monthly[:-1])
    return int(line[starts[runs[0]]]) if len(runs) and is_daily.sum() > 1 else None


def _is_smoother(times: Times, others: Times) -> bool:
    """Whether one reading of the dates holds throughout, and spans less time than the other."""
    others = others[~np.isnat(others)]
    if np.isnat(times).mean() > 0.02 or not len(others):
        return False
    times = times[~np.isnat(times)]
    return bool(times.max() - times.min() <= others.max() - others.min())
