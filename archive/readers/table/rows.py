"""The rows of a table, a block at a time, with an account of the lines that were skipped."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache

import numpy as np

from archive.arrays import Floats, Ints, Mask
from archive.model.records import Content
from archive.readers.columns import kinds
from archive.readers.columns.names import Match
from archive.readers.errors import NoData, Unreadable, quoted
from archive.readers.io import limits
from archive.readers.io.text import Block, Text
from archive.readers.table import fields, metadata
from archive.readers.table.aligned import aligned_numbers
from archive.readers.table.fields import BLANKS, Span
from archive.readers.table.layout import Layout, is_another_header
from archive.readers.table.prose import Remark
from archive.readers.values import numbers

INCOMPLETE = "The last line lacks fields, and waits for the rest of it."
_FEW_LINES, _FEW_SHARE = 10, 0.2
_MOST_REMARKS = 20


@dataclass
class Rows:
    """The lines of one block that have the table's fields."""

    block: Block
    places: Ints  # in the block
    cells: Callable[[int], list[str]]  # of a column
    faults: dict[int, str] = field(default_factory=dict)  # by the line's place in the block
    parsed: dict[int, Floats] = field(default_factory=dict)  # columns known to be all numbers

    def __len__(self) -> int:
        return len(self.places)

    def line(self, row: int) -> int:
        return self.block.first + int(self.places[row])

    def parse(self, column: int, compass: bool = False) -> tuple[Floats, Mask]:
        """A column's numbers as written, and which cells are neither numbers nor missing."""
        if column not in self.parsed:
            return numbers.parse(self.cells(column), compass)
        values = self.parsed[column]
        return np.where(np.isinf(values), np.nan, values), np.zeros(len(values), bool)

    def values(self, match: Match) -> Floats:
        """A column's numbers as written. A row with anything else there is at fault."""
        return self.numbers(match.index, match.label.name, kinds.is_direction(match.name))

    def numbers(self, column: int, name: str, compass: bool = False) -> Floats:
        values, damaged = self.parse(column, compass)
        cells = self.cells(column) if damaged.any() else []
        for row in np.flatnonzero(damaged).tolist():
            self.fault(row, f"{quoted(cells[row])} under {quoted(name)} is not a number.")
        return values

    def fault(self, row: int, cause: str) -> None:
        self.faults.setdefault(int(self.places[row]), cause)

    def sound(self) -> Mask:
        if not self.faults:
            return np.ones(len(self), bool)
        return ~np.isin(self.places, list(self.faults))


class Table:
    """A text with its layout."""

    def __init__(self, text: Text, layout: Layout, content: Content) -> None:
        self.text, self.layout, self.content = text, layout, content
        # The columns that will be asked for, so that a clean block is parsed in one go.
        self.numeric: set[int] = set()
        self.textual: set[int] = set()
        self.marking: set[int] = set()  # the columns by which a format marks bad samples
        self.remarks_below: list[Remark] = []  # among or under the rows
        self._damaged: list[tuple[int, str]] = []
        self._repeats = {_bare(line) for line in layout.above}

    def blocks(self) -> Iterator[Rows]:
        for block in self.text.blocks(self.layout.first_row):
            yield self._split_clean(block) or _split_each(block, self.layout)

    def _split_clean(self, block: Block) -> Rows | None:
        """The quick way, for a block whose lines all have exactly the table's fields."""
        layout, lines = self.layout, block.lines
        width, delimiter, text = len(layout.labels), layout.delimiter or None, "".join(lines)
        if layout.long_time or not text.strip() or any(mark in text for mark in '"#%!`\0'):
            return None
        kinds = dict.fromkeys(self.textual, "O") | dict.fromkeys(self.numeric, "f8")
        record = [(str(column), kinds.get(column, "U1")) for column in range(width)]
        split = cache(lambda: (delimiter or " ").join(lines).split(delimiter))
        aligned = None if delimiter or self.textual else aligned_numbers(lines, width)
        if aligned is not None:
            parsed = {column: aligned[column] for column in self.numeric}
            return Rows(block, np.arange(len(lines)), lambda at: split()[at::width], parsed=parsed)
        try:
            loaded = np.loadtxt(lines, record, comments=None, delimiter=delimiter, ndmin=1)
        except ValueError:  # a word for "missing" or a decimal comma, perhaps
            if {len(line.split(delimiter)) for line in lines} != {width} or any(
                map(fields.is_empty, lines)
            ):
                return None
            return Rows(block, np.arange(len(lines)), lambda column: split()[column::width])
        if len(loaded) != len(lines):
            return None

        def cells(column: int) -> list[str]:
            is_loaded = kinds.get(column) == "O"
            return list(loaded[str(column)]) if is_loaded else split()[column::width]

        parsed = {column: loaded[str(column)] for column in self.numeric}
        return Rows(block, np.arange(len(lines)), cells, parsed=parsed)

    @cached_property
    def sample(self) -> Rows:
        """The first rows, to judge the columns by."""
        for block in self.text.blocks(self.layout.first_row):
            lines = block.lines[:150]
            ends = block.open_ended and len(lines) == len(block.lines)
            rows = _split_each(Block(block.first, lines, ends), self.layout)
            if len(rows):
                return rows
        for rows in self.blocks():
            if len(rows):
                return rows
            self.account(rows)
        raise self._refusal()

    def account(self, rows: Rows) -> list[int]:
        """Count a block's rows and name its faults. Gives the places of the lines skipped."""
        self.content.rows_read += int(rows.sound().sum())
        skipped = []
        for place, cause in sorted(rows.faults.items()):
            line, number = rows.block.lines[place], rows.block.first + place
            if fields.is_empty(line) or _bare(line) in self._repeats:
                continue
            if len(self.content.skipped) < 1000 and is_another_header(line, self.layout):
                cause = "A second table begins here, with other columns or units."
                raise Unreadable(cause, "Save each table as a file of its own.", number)
            self._refuse_another_station(line, number)
            is_text = fields.is_comment(line) or line.lstrip(' "')[:1].isalpha()
            if is_text and len(self.remarks_below) < _MOST_REMARKS:
                self.remarks_below.append(Remark(number, line))
            if fields.is_comment(line):
                continue
            skipped.append(place)
            self.content.skipped.append((number, cause))
            # Words below the rows, such as totals, are no damage.
            is_footer = line.lstrip(' "')[:1].isalpha() and len(rows.block.lines) - place < 30
            if cause != INCOMPLETE and not is_footer:
                self._damaged.append((number, cause))
            if len(self.content.skipped) > limits.SKIPPED_LINES:
                raise self._refusal()
        return skipped

    def _refuse_another_station(self, line: str, number: int) -> None:
        other = metadata.place_name([line])
        first = other and metadata.place_name(self.layout.above, other[0])
        if other and first and other != first:
            cause = f"The rows of {quoted(other[1])} begin here, after those of {quoted(first[1])}."
            raise Unreadable(cause, "Save each station's rows as a file of their own.", number)

    def close(self) -> None:
        """Refuse the file unless it has rows, and no more than a few damaged lines among them."""
        good, bad = self.content.rows_read, len(self._damaged)
        if not good or bad > good or bad > max(_FEW_LINES, _FEW_SHARE * (good + bad)):
            raise self._refusal()

    def _refusal(self) -> Unreadable:
        faults = self._damaged or [
            fault for fault in self.content.skipped if fault[1] != INCOMPLETE
        ]
        if not faults:
            return NoData("It has a header but no rows.", "Try again when it holds data.")
        line, cause = faults[0]
        count = f"{len(faults):,} of {len(faults) + self.content.rows_read:,} lines"
        cure = "Mend the file, or name the right columns with --column."
        return Unreadable(f"{cause} In all, {count} cannot be read.", cure, line)


def _bare(line: str) -> str:
    return "".join(line.split()).casefold()


def _split_each(block: Block, layout: Layout) -> Rows:
    width = len(layout.labels)
    lines = {
        place: _fields(line, layout)
        for place, line in enumerate(block.lines)
        if not fields.is_empty(line)
    }
    faults = {place: "It is a comment." for place in lines if fields.is_comment(block.lines[place])}
    widths = Counter(len(cells) for place, cells in lines.items() if place not in faults)
    last = len(block.lines) - 1
    if block.open_ended and last in lines:
        before = [len(lines[place]) for place in range(last - 20, last) if place in lines]
        if len(lines[last]) < min(
            filter(lambda n: _is_usual(n, widths, layout), before), default=width
        ):
            faults.setdefault(last, INCOMPLETE)
    places = []
    flat: list[str] = []
    for place, cells in lines.items():
        count = len(cells)
        if count != width and not _fits(cells, widths, layout):
            faults.setdefault(place, f"It has {count} fields, where the table has {width}.")
        if place not in faults:
            places.append(place)
            flat += cells if count == width else cells[:width] + [""] * (width - count)
    return Rows(block, np.array(places, np.int64), lambda column: flat[column::width], faults)


def _fits(cells: list[str], widths: Counter[int], layout: Layout) -> bool:
    """Whether a row of another width than the header's is whole all the same."""
    if not "".join(cells[len(layout.labels) :]).strip() and len(cells) > len(layout.labels):
        return True
    return _is_usual(len(cells), widths, layout) and (
        len(cells) < len(layout.labels) or layout.provider.ragged
    )


def _is_usual(count: int, widths: Counter[int], layout: Layout) -> bool:
    """Some programs leave out empty fields at the end. A line cut short is one of a kind."""
    width = len(layout.labels)
    if count == width or (count == width - 1 and layout.provider.unnamed_last):
        return True
    if step := layout.provider.bin_width:
        return 0 < width - count < width - step and (width - count) % step == 0
    if layout.provider.ragged and abs(count - width) > 1:
        return False
    is_common = widths[count] >= min(20, max(2, widths.total() / 4))
    return count > 1 and (is_common or (layout.provider.ragged and widths.total() <= 4))


def _fields(line: str, layout: Layout) -> list[str]:
    cells = fields.split(line, layout.delimiter)
    if layout.delimiter != BLANKS:
        return cells
    if layout.long_time:
        place, count = layout.long_time
        if len(cells) < len(layout.labels) + count - 1:
            return cells[:1]  # there is no telling which field is lacking
        cells[place : place + count] = [" ".join(cells[place : place + count])]
    elif len(cells) < len(layout.labels) and not layout.provider.ragged:
        return _by_position(line, cells, layout)
    return cells


def _by_position(line: str, cells: list[str], layout: Layout) -> list[str]:
    """The fields of a fixed-width line that leaves some of them blank."""
    places = _columns_above(fields.token_spans(line), tuple(layout.headings))
    if places is None or len(places) != len(cells):
        return cells[:1]
    spread = [""] * (places[-1] + 1)
    for place, cell in zip(places, cells, strict=True):
        spread[place] = cell
    return spread


@lru_cache(maxsize=1024)
def _columns_above(tokens: tuple[Span, ...], headings: tuple[Span, ...]) -> list[int] | None:
    return fields.columns_above(tokens, list(headings)) if headings and tokens else None
