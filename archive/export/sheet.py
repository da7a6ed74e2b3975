"""A worksheet that is written row by row, prints well and keeps text as text."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from archive.text import printable, spreadsheet_safe

_WIDEST_UPRIGHT_PAGE = 200  # characters
_LONGEST_TEXT = 32_767
_BOLD, _LARGE = Font(bold=True), Font(bold=True, size=13)
_RULED = Border(bottom=Side(style="thin"))
_RIGHT = Alignment(horizontal="right")
_NOT_IN_XML = str.maketrans("\ufffe\uffff", "\ufffd\ufffd")


class Sheet:
    def __init__(self, book: Workbook, name: str, widths: Sequence[float]) -> None:
        self._sheet: Any = book.create_sheet(name)
        self._rows = 0
        for number, width in enumerate(widths, 1):
            self._sheet.column_dimensions[get_column_letter(number)].width = width
        wide = sum(widths) > _WIDEST_UPRIGHT_PAGE
        self._sheet.page_setup.orientation = "landscape" if wide else "portrait"
        self._sheet.page_setup.fitToHeight = 0
        self._sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self._sheet.oddFooter.center.text = "&A, page &P of &N"

    @property
    def member(self) -> str:
        """Its name in the workbook's zip, once that is saved."""
        return str(self._sheet.path).lstrip("/")

    def style_number(self, number_format: str) -> int:
        cell = self._cell(None)
        cell.number_format = number_format
        return int(cell.style_id)

    def start_table(self, columns: Sequence[str], note: str) -> None:
        """A header in the first row that stays in view. `note` heads each printed page."""
        self._sheet.freeze_panes = "A2"
        self._sheet.print_title_rows = "1:1"
        self._sheet.oddHeader.left.text = note
        self.header(columns)

    def title(self, text: str, new_page: bool = False) -> None:
        if new_page:
            self._sheet.row_breaks.append(Break(self._rows))
        cell = self._cell(text)
        cell.font = _LARGE
        self._append([cell])

    def row(self, *values: Any) -> None:
        self._append([self._cell(value) for value in values])

    def header(self, labels: Sequence[str]) -> None:
        cells = [self._cell(label) for label in labels]
        for number, cell in enumerate(cells):
            cell.font, cell.border = _BOLD, _RULED
            if number:
                cell.alignment = _RIGHT
        self._append(cells)

    def figures(
        self, values: Sequence[Any], formats: Sequence[str], bold: bool = False, plain: bool = False
    ) -> None:
        """A labelled row of numbers, each shown in its format. The label is bold unless `plain`."""
        cells = [self._cell(value) for value in values]
        for cell, number_format in zip(cells, formats, strict=True):
            cell.number_format = number_format
        for cell in cells if bold else cells[: not plain]:
            cell.font = _BOLD
        self._append(cells)

    def _append(self, cells: list[Any]) -> None:
        self._sheet.append(cells)
        self._rows += 1

    def _cell(self, value: Any) -> Cell:
        if not isinstance(value, str):
            return WriteOnlyCell(self._sheet, value)
        cell = WriteOnlyCell(self._sheet, cell_text(value))
        cell.data_type = "s"  # or "#N/A" would become an error
        return cell


def cell_text(text: str) -> str:
    """Text that a cell can hold, and that is no formula even if the sheet is saved as CSV."""
    return spreadsheet_safe(printable(text)).translate(_NOT_IN_XML)[:_LONGEST_TEXT]
