"""Laid-out tables and notes in the terminal."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from archive.layout.blocks import Block, Cell, Line, Note, Table, as_cell
from archive.text import printable

from .output import line_width, narrowed, say, show_row, wrapped

_LONG_CLASS = re.compile(r"[\d.]{3,}–[\d.]{3,}")


def show_blocks(blocks: Iterable[Block]) -> None:
    """Figures are for the report alone."""
    after_table = False
    for block in blocks:
        if isinstance(block, Note):
            text = block.text + (f" Run `{block.command}`." if block.command else "")
            say("\n" * after_table + printable(text))
        elif isinstance(block, Table):
            _show_table(block)
        after_table = isinstance(block, Table) and bool(block.title)


def _show_table(table: Table) -> None:
    if table.title:
        print()
    for text in filter(None, (table.title, table.caption)):
        print(wrapped(printable(text), sys.stdout, indent=""))
    gap = " " if table.dense else "  "
    if not _fits(table, gap) and _fits(joined := _labels_joined(table), gap):
        table = joined
    for number, part in enumerate(_parts_that_fit(table, gap)):
        if number:
            say("\ncontinued")
        widths = _widths(part, gap)
        right = [place >= part.labels for place in range(len(widths))]
        header, _ = _texts(part)
        rule, body = [["-" * width for width in widths]], (_rows(line.cells) for line in part.lines)
        for rows in filter(None, (header, rule, *body)):
            cells = ["\n".join(texts).rstrip() for texts in zip(*rows, strict=True)]
            show_row(cells, widths, right, gap)


def _labels_joined(table: Table) -> Table:
    """In one column they wrap more freely, which may keep the numbers together."""

    def joined(cells: Sequence[Cell | str]) -> list[Cell | str]:
        labels = [as_cell(cell) for cell in cells[: table.labels]]
        texts, notes = [cell.text for cell in labels], [cell.note for cell in labels]
        label = Cell("; ".join(filter(None, texts)), "; ".join(filter(None, notes)))
        return [label, *cells[table.labels :]]

    lines = [Line(joined(line.cells)) for line in table.lines]
    return replace(table, header=joined(table.header), lines=lines, labels=1)


def _parts_that_fit(table: Table, gap: str) -> Iterator[Table]:
    """Each has the labels and the totals. Words wrap before a table is parted."""
    part: list[int] = []
    if not _fits(table, gap):
        for place in table.body_columns:
            if part and not _fits(table.part([*part, place]), gap):
                yield table.part(part)
                part = []
            part.append(place)
    yield table.part(part or table.body_columns)


def _fits(table: Table, gap: str) -> bool:
    widths = _widths(table, gap)
    return sum(widths) + len(gap) * (len(widths) - 1) <= line_width()


def _widths(table: Table, gap: str) -> list[int]:
    """Labels and headings may wrap, but a number stays on one line with its interval."""
    header, body = _texts(table)
    whole = [
        [text.replace(" ", "_") if at >= table.labels else text for at, text in enumerate(row)]
        for row in body
    ]
    columns = list(zip(*header, *whole, strict=True))
    return narrowed(columns, line_width() - len(gap) * (len(columns) - 1))


def _texts(table: Table) -> tuple[list[list[str]], list[list[str]]]:
    """The rows of the header and of the body. A line's small print takes a row of its own."""
    header = table.header
    if table.dense and any(_LONG_CLASS.fullmatch(as_cell(cell).text) for cell in header):
        header = [_stacked(as_cell(cell)) for cell in header]
    return _rows(header), [row for line in table.lines for row in _rows(line.cells)]


def _stacked(cell: Cell) -> Cell:
    """The limits of a class one above the other, so that twelve sectors fit across."""
    low, dash, high = cell.text.rpartition("–")
    return Cell(low + dash, high)


def _rows(line: Iterable[Cell | str]) -> list[list[str]]:
    cells = [as_cell(cell) for cell in line]
    rows = [[cell.text for cell in cells], [cell.note for cell in cells]]
    # A hyphen for the minus sign, so that a number can be copied into a program.
    return [[printable(text).replace("−", "-") for text in row] for row in rows if any(row)]
