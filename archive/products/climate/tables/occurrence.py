"""Occurrence tables as engineers print them: classes down and across, totals on both sides."""

import math
from calendar import month_name
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from archive.layout import wording
from archive.layout.blocks import SHADES, Cell, Line, Table, shade
from archive.layout.wording import axis_label, figure, in_sentence, share
from archive.model.variables import HM0, VARIABLES, SeriesKey
from archive.products.datum_note import datum_note
from archive.store.queries.results import Answer, Results, Row

if TYPE_CHECKING:
    from archive.arrays import Floats, Ints
    from archive.layout.grids import Classes

_MOST_LEVELS = 32
_ROUND_STEPS = [first * 10.0**power for power in range(-4, 7) for first in (1, 2, 5)]
_FEW_COLUMNS = 7  # that fit across half a page
_CLASSES = "A class includes its lower limit, and a blank one was never observed."


def partners(results: Results) -> list[str]:
    """The variables that the series is tabulated against, in the catalogue's order."""
    query = "SELECT DISTINCT y FROM series_occurrence WHERE {series} AND month IS NULL"
    held = results.ask(query).by("y")
    return [name for name in VARIABLES if name in held]


def sense(direction: str) -> str:
    """A sentence that no table or rose by direction goes without."""
    if direction == "current_towards":
        return "Directions are those that the current flows towards, clockwise from north."
    what = "the wind comes" if direction == "wind_dir" else "waves come"
    return f"Directions are those that {what} from, clockwise from north."


def classes(results: Results, y: str, month: int | None = None) -> Answer:
    return results.ask(
        f"""
        SELECT variable AS x, y, y_level, month, x_low, x_high, y_low, y_high, fraction, records
        FROM series_occurrence
        WHERE {{series}} AND y = {{y}} AND month {"= {month}" if month else "IS NULL"}
        ORDER BY x_low, y_low""",
        y=y,
        month=month,
    )


def period_name(month: int | None) -> str:
    return "the whole year" if month is None else month_name[month]


def joint(
    results: Results, y: str, month: int | None = None, counts: bool = False
) -> Iterator[Table]:
    """The series down and `y` across, if any time has both."""
    from archive.layout.grids import pivot

    if not (rows := classes(results, y, month)):
        return
    grid = pivot(rows.rows, [month])
    down, across = grid.axes
    shown = across.shown(grid.records[0].any(axis=0))
    fraction, records = grid.fraction[0][:, shown], grid.records[0][:, shown]
    lines = _body(down, fraction, records, counts)
    totals = (fraction.sum(axis=1), fraction.sum()), (records.sum(axis=1), records.sum())
    kept = down.shown(records.any(axis=1))
    shares, numbers = ([*of_rows[kept], whole] for of_rows, whole in totals)
    beside: list[list[Cell]] = [
        [_entry(n, s, counts), *([] if counts else [_entry(n, s, True)])]
        for n, s in zip(numbers, shares, strict=True)
    ]
    if not counts:  # the count of all stands once, in the corner
        beside += [[Cell(""), beside[-1][1]]]
        beside[-2][1] = Cell("")
    series = results.series
    what = f"{wording.series_name(SeriesKey(y, rows.first['y_level']))} ({wording.unit_of(y)})"
    named = _plain(y) if series != HM0 else in_sentence(y)
    yield Table(
        f"Occurrence of {series} and {named} in {period_name(month)}, {_entries(counts)}",
        f"Across: {what}. {f'{sense(y)} ' * across.variable.circular}{_CLASSES}",
        [axis_label(series.variable), *across.names(shown), "Total", *["Records"] * (not counts)],
        [Line([*line.cells, *more], line.style) for line, more in zip(lines, beside, strict=True)],
        rows.sql,
        totals=1 if counts else 2,
        wide=len(shown) > _FEW_COLUMNS,
        dense=True,
    )


def by_month(results: Results, counts: bool = False) -> Iterator[Table]:
    """The one-way tables of every month and of the year, side by side."""
    from archive.layout.grids import pivot

    rows = results.ask("""
        SELECT variable AS x, y, month, x_low, x_high, fraction, records FROM series_occurrence
        WHERE {series} AND y IS NULL ORDER BY month, x_low""")
    if not rows:
        return
    months = [*range(1, 13), None]
    grid = pivot(rows.rows, months)
    yield Table(
        f"Occurrence of {results.series} by month, {_entries(counts)}",
        _CLASSES + datum_note(results),
        [axis_label(results.series.variable), *(wording.month_name(month) for month in months)],
        _body(grid.axes[0], grid.fraction.T, grid.records.T, counts),
        rows.sql,
        totals=1,
        dense=True,
    )


def exceedance(results: Results, counts: bool = False) -> Iterator[Table]:
    """At every few of the stored steps, so that it fits on a page."""
    rows = results.ask("""
        SELECT value, month, fraction, records FROM series_exceedance
        WHERE {series} ORDER BY value, month""")
    levels = {value: own.by("month") for value, own in rows.by("value").items()}
    if not levels:
        return
    stored = min((high - low for low, high in pairwise(levels)), default=1)
    fitting = stored * max(len(levels) / _MOST_LEVELS, 0.999)
    step = next(
        (each for each in _ROUND_STEPS if each >= fitting and _divides(stored, each)), stored
    )
    shown = [v for v in levels if _divides(step, v)] or list(levels)
    months = [*range(1, 13), None]

    def cell(row: Row) -> Cell:
        fraction = row.get("fraction")
        return _entry(row.get("records", 0), fraction or 0, counts, shade(fraction))

    name = results.series.variable
    yield Table(
        f"Exceedance of {results.series} by month, {_entries(counts)}",
        "At or above each value. A blank was never reached." + datum_note(results),
        [axis_label(name), *map(wording.month_name, months)],
        [
            Line(
                [
                    f"{value + 0:g}".replace("-", "−"),
                    *(cell(levels[value][m].first if m in levels[value] else {}) for m in months),
                ]
            )
            for value in shown
        ],
        rows.sql,
        totals=1,
        dense=True,
    )


def _divides(step: float, value: float) -> bool:
    return abs(math.remainder(value, step)) < 1e-6


def _plain(y: str) -> str:
    """After the series' own name, which says of what."""
    if y == "current_towards":
        return "the direction towards"
    return "direction" if VARIABLES[y].circular else "peak period"


def _body(down: "Classes", fraction: "Floats", records: "Ints", counts: bool) -> list[Line]:
    """A line for each class, then their total and, under shares, their records."""
    fullest = fraction[records > 0].max()

    def cells(numbers: Sequence[int], shares: Sequence[float], shaded: bool) -> list[Cell]:
        return [
            _entry(n, s, counts, math.ceil(SHADES * math.sqrt(s / fullest)) if n and shaded else 0)
            for n, s in zip(numbers, shares, strict=True)
        ]

    shown = down.shown(records.sum(axis=1) > 0)
    lines = [
        Line([name, *cells(records[place].tolist(), fraction[place].tolist(), True)])
        for name, place in zip(down.names(shown), shown, strict=True)
    ]
    numbers = records.sum(axis=0).tolist()
    lines.append(Line(["Total", *cells(numbers, fraction.sum(axis=0).tolist(), False)], "total"))
    if not counts:
        lines.append(Line(["Records", *(_entry(number, 0, True) for number in numbers)]))
    return lines


def _entry(records: int, fraction: float, count: bool, depth: int = 0) -> Cell:
    if not records:
        return Cell("")
    return figure(records, 0, shade=depth) if count else share(fraction, 2, depth)


def _entries(counts: bool) -> str:
    return "in records" if counts else "in % of the time"
