"""Occurrence tables as engineers print them: classes down and across, totals on both sides."""

import math
from calendar import month_name
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from archive.layout import wording
from archive.layout.blocks import SHADES, Cell, Line, Table
from archive.layout.wording import axis_label, figure, in_sentence, name_of, share
from archive.store.queries.results import Answer, Results

if TYPE_CHECKING:
    from archive.arrays import Floats, Ints
    from archive.layout.grids import Classes

_FEW_COLUMNS = 7  # that fit across half a page
_CLASSES = "A class includes its lower limit, and a blank one was never observed."


def held(results: Results) -> list[tuple[str, str | None]]:
    """The x and y of each stored table."""
    query = "SELECT DISTINCT x, y FROM occurrence WHERE {here} ORDER BY x, y NULLS FIRST"
    return [(row["x"], row["y"]) for row in results.ask(query)]


def period_name(month: int | None) -> str:
    return "the whole year" if month is None else month_name[month]


def joint(
    results: Results, y: str, month: int | None = None, counts: bool = False
) -> Iterator[Table]:
    """Hm0 down and `y` across, if any sea state has both."""
    from archive.layout.grids import pivot

    rows = results.ask(
        f"""
        SELECT x, y, month, x_low, x_high, y_low, y_high, fraction, records, wind_height
        FROM occurrence
        WHERE {{here}} AND x = 'hm0' AND y = {{y}} AND month {"= {month}" if month else "IS NULL"}
        ORDER BY x_low, y_low""",
        y=y,
        month=month,
    )
    if not rows:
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
    what = axis_label(y) + ("" if grid.wind_height is None else f" at {grid.wind_height:g} m")
    yield Table(
        f"Occurrence of Hm0 and {in_sentence(y)} in {period_name(month)}, {_entries(counts)}",
        f"Across: {what}. {_CLASSES}",
        [axis_label("hm0"), *across.names(shown), "Total", *["Records"] * (not counts)],
        [Line([*line.cells, *more], line.style) for line, more in zip(lines, beside, strict=True)],
        rows.sql,
        totals=1 if counts else 2,
        wide=len(shown) > _FEW_COLUMNS,
        dense=True,
    )


def by_month(results: Results, x: str, counts: bool = False) -> Iterator[Table]:
    """The one-way tables of every month and of the year, side by side."""
    from archive.layout.grids import pivot

    rows: Answer = results.ask(
        """
        SELECT x, y, month, x_low, x_high, fraction, records, wind_height FROM occurrence
        WHERE {here} AND x = {x} AND y IS NULL ORDER BY month, x_low""",
        x=x,
    )
    if not rows:
        return
    months = [*range(1, 13), None]
    grid = pivot(rows.rows, months)
    yield Table(
        f"Occurrence of {name_of(x)} by month, {_entries(counts)}",
        _CLASSES,
        [axis_label(x), *(wording.month_name(month) for month in months)],
        _body(grid.axes[0], grid.fraction.T, grid.records.T, counts),
        rows.sql,
        totals=1,
        dense=True,
    )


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


def _entry(records: int, fraction: float, count: bool, shade: int = 0) -> Cell:
    if not records:
        return Cell("")
    return figure(records, 0, shade=shade) if count else share(fraction, 2, shade)


def _entries(counts: bool) -> str:
    return "in records" if counts else "in % of the time"
