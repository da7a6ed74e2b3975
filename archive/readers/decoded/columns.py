"""Columns that a format has decoded, read as the table that they would be."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from archive.arrays import Times
from archive.model.quantities import FILE_VARIABLES
from archive.model.records import Content
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import Provider
from archive.readers.errors import Unreadable
from archive.readers.io import limits
from archive.readers.io.text import Block, Text
from archive.readers.options import ReadOptions
from archive.readers.source import Source
from archive.readers.table import reader
from archive.readers.table.header import Header
from archive.readers.table.layout import Layout
from archive.readers.table.rows import Table
from archive.readers.table.time_parser import TimeParser

_BLOCK_ROWS = 20_000


@dataclass
class Columns:
    """Cells as text, without tabs, quotes or line ends."""

    labels: list[Label]
    rows: Sequence[Sequence[str]]
    lines: Sequence[int] | None = None  # of the rows in the file, rising; else they are counted
    remarks: list[str] = field(default_factory=list)  # as they would stand above a table's header


def read(
    columns: Columns, provider: Provider, source: Source, options: ReadOptions, content: Content
) -> None:
    """Fill `content`. Spectra that it already holds are described, and turned by a declination."""
    skipped, content.skipped = content.skipped, []
    table = _as_table(columns, provider, source.name, content)
    header = Header(table.text, table.layout, options)
    header.has_waves |= bool(content.spectra)
    reader.read_series(header, table, source.near)
    content.skipped = sorted({*skipped, *content.skipped})
    content.understood = list(dict.fromkeys(content.understood))
    content.notices = list(dict.fromkeys(content.notices))


def utc_times(times: Columns, provider: Provider, source: Source, content: Content) -> Times:
    """The times of spectra, from one column. The zone is settled as it is for any table."""
    table = _as_table(times, provider, source.name, content)
    clock = TimeParser(table, replace(source.options, columns={}, units={}, date_order=None))
    pieces = []
    for rows in table.blocks():
        pieces.append(clock.read(rows))
        for place, cause in rows.faults.items():
            if rows.block.lines[place]:
                raise Unreadable(cause, "Mend that line.", rows.block.first + place)
    utc = clock.to_utc(*map(np.concatenate, zip(*pieces, strict=True)))
    clock.describe()
    cause = "The clocks of its time zone skipped this time."
    for row in np.flatnonzero(np.isnat(utc)).tolist():
        content.skipped.append((times.lines[row] if times.lines else row + 1, cause))
    return utc


def catalogued(names: Mapping[str, str]) -> dict[str, str]:
    """For `Provider.names`. A quantity that the catalogue lacks is left out until it is added."""
    return {theirs: ours if ours in FILE_VARIABLES else "" for theirs, ours in names.items()}


def _as_table(columns: Columns, provider: Provider, name: str, content: Content) -> Table:
    if len(columns.labels) > limits.COLUMNS:
        cause = f"It has more columns than the limit of {limits.COLUMNS:,}."
        raise Unreadable(cause, "Save it with a row for each time.")
    # A row that began like a comment would be passed over.
    rows = ["\t".join(cells).lstrip("#%!/`") for cells in columns.rows]

    def blocks() -> Iterator[Block]:
        block = Block(1, [])
        for number, row in zip(columns.lines or range(1, len(rows) + 1), rows, strict=True):
            shares_its_line = number < block.first + len(block.lines)
            if block.lines and (shares_its_line or number - block.first >= _BLOCK_ROWS):
                yield block
                block = Block(number, [])
            if not block.lines:
                block.first = number
            block.lines += [""] * (number - block.first - len(block.lines)) + [row]
        yield block

    layout = Layout(list(columns.labels), "\t", 1, provider, above=columns.remarks)
    return Table(Text(name, sum(map(len, rows)), blocks), layout, content)
