"""Laid-out tables and notes in the terminal."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from archive.layout.blocks import Block, Cell, Note, Table, as_cell
from archive.text import printable

from .output import WIDTH, say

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
        print(textwrap.fill(printable(text), WIDTH))
    gap = 1 if table.dense else 2
    for number, part in enumerate(_parts_that_fit(table, gap)):
        if number:
            say("\ncontinued")
        header, body = _texts(part)
        widths = _widths(part)
        for row in (*header, ["-" * width for width in widths], *body):
            padded = (
                text.ljust(width) if place < part.labels else text.rjust(width)
                for place, (text, width) in enumerate(zip(row, widths, strict=True))
            )
            print((" " * gap).join(padded).rstrip())


def _parts_that_fit(table: Table, gap: int) -> Iterator[Table]:
    """Each has the labels and the totals."""
    widths = [width + gap for width in _widths(table)]
    room = WIDTH + gap - sum(widths) + sum(widths[place] for place in table.body_columns)
    if room < WIDTH / 4:  # long labels fill the line, so parts would not fit either
        yield table
        return
    part: list[int] = []
    for place in table.body_columns:
        if part and sum(widths[at] for at in (*part, place)) > room:
            yield table.part(part)
            part = []
        part.append(place)
    yield table.part(part)


def _widths(table: Table) -> list[int]:
    header, body = _texts(table)
    return [max(map(len, column)) for column in zip(*header, *body, strict=True)]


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
