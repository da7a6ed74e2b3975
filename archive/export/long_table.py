"""A worksheet with a long series in it.

openpyxl takes a minute for 30 years of sea states, and drops a float's 17th digit. So it writes the
workbook with only the header of such a sheet, and the rows are added as the workbook is saved.
"""

import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from archive.export.sheet import Sheet, cell_text

MOST_ROWS = 1_048_575  # below the header
FIRST_DATE = datetime(1900, 3, 1, tzinfo=UTC)  # spreadsheets disagree about earlier ones

_DAY_ZERO, _DAY = datetime(1899, 12, 30, tzinfo=UTC), timedelta(days=1)


@dataclass(frozen=True)
class LongTable:
    sheet: Sheet  # with its header
    width: int
    rows: Iterable[Sequence[Any]]


def save(book: Workbook, tables: Sequence[LongTable], path: Path) -> None:
    date_styles = [table.sheet.style_number("yyyy-mm-dd hh:mm:ss") for table in tables]
    frame = io.BytesIO()
    book.save(frame)
    rows = {t.sheet.member: _as_xml(t, style) for t, style in zip(tables, date_styles, strict=True)}
    with zipfile.ZipFile(frame) as parts, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as whole:
        for name in parts.namelist():
            if name not in rows:
                whole.writestr(name, parts.read(name))
                continue
            before, end_of_rows, after = parts.read(name).decode().partition("</sheetData>")
            with io.TextIOWrapper(whole.open(name, "w"), "utf-8") as member:
                member.write(before)
                member.writelines(rows[name])
                member.write(end_of_rows + after)


def _as_xml(table: LongTable, date_style: int) -> Iterator[str]:
    letters = [get_column_letter(column + 1) for column in range(table.width)]
    for number, row in enumerate(table.rows, 2):
        cells = [
            _cell(f"{letter}{number}", value, date_style)
            for letter, value in zip(letters, row, strict=True)
            if value is not None
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'


def _cell(place: str, value: Any, date_style: int) -> str:
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(cell_text(value))}</t></is></c>'
    if isinstance(value, datetime):
        return f'<c r="{place}" s="{date_style}"><v>{(value - _DAY_ZERO) / _DAY}</v></c>'
    return f'<c r="{place}"><v>{value}</v></c>'
