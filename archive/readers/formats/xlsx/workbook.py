"""xlsx workbooks. Each sheet is read as the table that it would be if saved as text."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import Any

import numpy as np

from archive.errors import ReadError
from archive.model.records import Content, SeaStates
from archive.readers import file_names, registry
from archive.readers.columns import kinds
from archive.readers.errors import NoData, Unnamed, Unreadable, listed, quoted
from archive.readers.files import check_zip
from archive.readers.formats import exported
from archive.readers.formats.exported import observations
from archive.readers.io import limits
from archive.readers.io.text import Block, Text, Unpacked
from archive.readers.options import typed
from archive.readers.source import Source
from archive.readers.table import remarks
from archive.readers.table.prose import Remark
from archive.readers.values import sea_states

_BLOCK_ROWS = 20_000
_NOTES = 60  # lines of a sheet without data that are looked at
_LAST_ROW = 1 << 20  # of any sheet


def read(source: Source) -> Content:
    """The first sheet that has waves, with those that continue it in time or bring its spectra."""
    options, select = source.options, dict(source.options.select)
    wanted = select.pop("sheet", None)
    options = replace(
        options, select=select, format=None if options.format == "xlsx" else options.format
    )
    sheets = {
        title: replace(source, options=options, sheet=text)
        for title, text in _sheets(source.unpacked).items()
    }
    if wanted is not None and wanted not in sheets:
        raise Unreadable(
            f"It has no sheet {quoted(wanted)}.", f"Give --select one of {listed(sheets)}."
        )
    whole: Content | None = None
    refusals: list[Unreadable] = []
    passed: list[str] = []
    waves_first = sorted(sheets, key=lambda title: _lacks_waves(sheets[title]))
    for title in waves_first if wanted is None else [wanted]:
        try:
            content = registry.read_text(sheets[title])
        except NoData as refusal:
            refusals.append(refusal)
            passed.append(title)
        except Unreadable as refusal:
            if whole:
                whole.notices.append(f"The sheet {quoted(title)} was not read. {refusal.cause}")
            elif isinstance(refusal, Unnamed):  # a cover, perhaps
                refusals.append(refusal)
                passed.append(title)
            else:
                raise
        else:
            if whole is None:
                whole, main = content, sheets[title]
                whole.understood[:] = [
                    line for line in whole.understood if not line.startswith("fields")
                ]
                whole.understood.insert(0, f"sheet: {quoted(title)}")
            else:
                _add(whole, content, title, list(sheets))
    if whole is None:
        raise refusals[0] if refusals else NoData("It has no sheets.", "Check the file.")
    for title in passed:
        if any(map(str.strip, sheets[title].text.head)):
            whole.left_out[f"sheet {title}"] = None
            whole.notices += _doubts(main, title, sheets[title].text)
    whole.format = "xlsx" if whole.format in ("table", exported.FORMAT) else whole.format
    return whole


def _doubts(main: Source, title: str, notes: Text) -> list[str]:
    """What a sheet of notes hints about the units and directions of the one that was read."""
    lines = [Remark(number, line) for number, line in enumerate(notes.head[:_NOTES], 1)]
    try:
        found = remarks.doubts(main.header.matches, lines, main.options)
    except Unreadable:  # a format without a header, which has its own units
        return []
    return [f"Sheet {quoted(title)}: {doubt}" for doubt in found]


def _lacks_waves(sheet: Source) -> bool:
    try:
        return not (sheet.header.has_waves or sheet.header.has_samples)
    except Unreadable:  # reading it will say why
        return False


def _measured(rows: SeaStates) -> set[str]:
    """What a sheet must have to continue another. A temperature more or less does not count."""
    return {name for name in rows.values if not kinds.is_auxiliary(name)} or set(rows.values)


def _overlap(held: SeaStates, more: SeaStates) -> bool:
    """Whether their rows lie among each other. Two years may share their midnight."""
    of_more = np.argsort(np.concatenate([held.time, more.time]), kind="stable") >= len(held.time)
    shared = np.intersect1d(held.time, more.time)
    turns = int(np.count_nonzero(np.diff(of_more)))
    return len(shared) > 1 or turns > max(3, len(of_more) / 20)


def _add(whole: Content, sheet: Content, title: str, titles: list[str]) -> None:
    held, more = whole.sea_states, sheet.sea_states
    if len({whole.station_id, sheet.station_id} - {None}) > 1:
        cause = f"Its sheets {listed(titles)} are of several stations."
        raise Unreadable(cause, "They are never blended. Pick one with --select sheet=NAME.")
    if sheet.format == exported.FORMAT and whole.format != sheet.format:
        observations.put_beside(whole, sheet)
    elif held and more and _measured(held) == _measured(more) and not sheet.spectra:
        if _overlap(held, more):
            cause = f"Its sheets {listed(titles)} have sea states for the same times."
            raise Unreadable(cause, "They are never blended. Pick one with --select sheet=NAME.")
        whole.sea_states = sea_states.each_time_once(sea_states.end_to_end(held, more))
    elif sheet.spectra and not more and not whole.spectra and not whole.raw:
        whole.spectra = sheet.spectra
    else:
        cure = f"To read it instead, give {typed('select', title, 'sheet')}."
        whole.notices.append(f"The sheet {quoted(title)} was not read. {cure}")
        return
    whole.left_out |= sheet.left_out
    whole.magnetic_north |= sheet.magnetic_north
    for option in whole.ignored_options.keys() - sheet.ignored_options.keys():
        del whole.ignored_options[option]
    whole.rows_read += sheet.rows_read
    whole.understood.append(f"sheet: also {quoted(title)}")
    whole.notices += [notice for notice in sheet.notices if notice not in whole.notices]
    whole.skipped += [(line, f"Sheet {quoted(title)}: {cause}") for line, cause in sheet.skipped]


def _sheets(source: Unpacked) -> dict[str, Text]:
    import openpyxl

    with source.open() as stream, warnings.catch_warnings(action="ignore"):
        try:
            bundle = zipfile.ZipFile(stream)
            if "xl/workbook.xml" not in bundle.namelist():
                raise _not_a_workbook(source.file.name)
            check_zip(source.file, bundle.infolist(), limits.WORKBOOK_BYTES)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
            lines = {sheet.title: _lines(sheet) for sheet in book.worksheets}
        except (Unreadable, ReadError):
            raise
        except Exception as error:  # openpyxl lets through whatever its parsers raise
            cause = f"The workbook is damaged or cut short ({quoted(str(error))})."
            raise Unreadable(cause, "Save or copy it again.") from error
    return {title: _as_text(source.file.name, rows) for title, rows in lines.items()}


def _not_a_workbook(name: str) -> Unreadable:
    if file_names.suffix(name) in (".docx", ".pptx", ".odt", ".kmz", ".whl", ".jar"):
        return NoData("It is a document.", "Check that it is the file that you meant.")
    return Unreadable(
        "It is a zip, but no xlsx workbook.", "Name it .zip, or save it as xlsx or CSV."
    )


def _lines(sheet: Any) -> list[str]:
    sheet.reset_dimensions()  # some programs declare a wrong size
    lines: list[str] = []
    widths, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        cells += len(row)
        if len(lines) >= _LAST_ROW or cells > limits.WORKBOOK_CELLS:
            cause = f"A sheet is larger than the limit of {limits.WORKBOOK_CELLS:,} cells."
            raise Unreadable(cause, "Save it as CSV.")
        line = "\t".join(map(_cell, row)).rstrip("\t")
        lines.append(line)
        widths.append(line.count("\t"))
    # Empty cells at the end of a row are not stored, and are no sign of a line cut short.
    width = max(widths[: limits.HEADER_LINES], default=0)
    if width * len(lines) > limits.WORKBOOK_CELLS:
        return lines
    return [line + "\t" * (width - own) for line, own in zip(lines, widths, strict=True)]


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, time):
        value = timedelta(
            hours=value.hour,
            minutes=value.minute,
            seconds=value.second,
            microseconds=value.microsecond,
        )
    if isinstance(value, timedelta):
        return _cell(datetime(2000, 1, 1) + value)[11:] if value.days < 1 else "24:00"
    if isinstance(value, datetime):
        # Days with few decimals miss the whole second by some milliseconds.
        near = value + timedelta(milliseconds=5)
        return (near.replace(microsecond=0) if near.microsecond <= 10_000 else value).isoformat()
    return re.sub(r'[\t\r\n"]', " ", value) if isinstance(value, str) else str(value)


def _as_text(name: str, lines: list[str]) -> Text:
    def blocks() -> Iterator[Block]:
        for start in range(0, len(lines), _BLOCK_ROWS):
            yield Block(start + 1, lines[start : start + _BLOCK_ROWS])

    return Text(name, sum(map(len, lines)), blocks)
