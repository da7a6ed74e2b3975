"""Laid-out tables on a worksheet, with numbers as numbers."""

import textwrap
from collections.abc import Sequence

from openpyxl import Workbook

from archive.export.sheet import Sheet
from archive.layout.blocks import Block, Cell, Line, Note, Table, as_cell

_NUMBER_WIDTH, _TEXT_WIDTH = 12, 120  # characters


def add_sheet(book: Workbook, name: str, station: str, blocks: Sequence[Block]) -> None:
    tables = [block for block in blocks if isinstance(block, Table)]
    sheet = Sheet(book, name, _widths(tables))
    for block in blocks:
        if isinstance(block, Note):
            for text in textwrap.wrap(block.text, _TEXT_WIDTH, subsequent_indent="    "):
                sheet.row(text)
        elif isinstance(block, Table):
            sheet.title(block.title, new_page=block.dense and block is not tables[0])
            sheet.row(f"{station}. {block.caption}".strip())
            sheet.header([_heading(cell) for cell in block.header])
            for line in block.lines:
                _add_line(sheet, line)
        sheet.row()


def _add_line(sheet: Sheet, line: Line) -> None:
    """The ends of intervals get a row each, under their values."""
    cells = [as_cell(cell) for cell in line.cells]
    formats = [_format(cell) for cell in cells]
    values = [cell or None if isinstance(cell, str) else cell.value for cell in line.cells]
    sheet.figures(values, formats, bold=line.style in ("total", "marked"))
    if any(cell.interval for cell in cells):
        for end, label in enumerate(("95% lower", "95% upper")):
            ends = [cell.interval[end] if cell.interval else None for cell in cells[1:]]
            sheet.figures([f"   {label}", *ends], formats, plain=True)


def _format(cell: Cell) -> str:
    plain = "#,##0" + ("." + "0" * cell.digits) * bool(cell.digits)
    if cell.value is not None and cell.text.startswith("<"):  # the rare must not show as zero
        return f'[<={0.5 * 10.0**-cell.digits:g}]"{cell.text}";{plain}'
    return plain


def _heading(cell: Cell | str) -> str:
    cell = as_cell(cell)
    return f"{cell.text} ({cell.note})" if cell.note else cell.text


def _widths(tables: Sequence[Table]) -> list[int]:
    widths = [_NUMBER_WIDTH] * max((len(table.header) for table in tables), default=1)
    for table in tables:
        for place, cell in enumerate(table.header):
            texts = [_heading(cell), *(as_cell(line.cells[place]).text for line in table.lines)]
            widths[place] = max(widths[place], *(len(text) + 2 for text in texts))
    return widths
