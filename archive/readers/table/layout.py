"""Where a table begins in a text, how its fields are separated, and what its columns are called."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from archive.readers.columns import kinds, names, providers, time_names
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import GENERIC, Provider
from archive.readers.errors import NoData, Unreadable
from archive.readers.io import limits
from archive.readers.table import fields, metadata
from archive.readers.table.fields import BLANKS, DELIMITERS, Span
from archive.readers.table.prose import Remark
from archive.readers.time import dates
from archive.readers.values import numbers

_LINES_UNDER_HEADER = 8  # of units and the like
_ROWS_TO_STOP = 30  # after so many rows of data, no header is looked for
_WORDS_IN_A_NAME = 4
_LEADING = ("water_level", "current_speed")  # of files that have nothing else
_LONGEST_HEADER = 200_000
_WORD = re.compile(r"(?<![\w.])[^\W\d_]")
_DATE = re.compile(r"(?<!since )(?<![\d(])\d{1,4}([-/])\d\d?\1\d{1,4}(?:[ T]\d|[,;\t]\d\d?:\d)")
# A number or a date in figures, as a field of its own.
_A_FIELD = re.compile(
    r'(?:^|[,;\t])[ "]*(?:[-+]?[\d.]*\d[ "]*(?:[,;\t]|$)|\d{1,4}([-/.])\w{1,3}\1\d)'
)
_UNITS_ARE = re.compile(r"^ *units? ?:", re.IGNORECASE)
_TOKEN = re.compile(r'[^\s,;|"]+')
_NUMERIC_TOKEN = re.compile(r'(?<![^\s,;|"])[-+]?\.?\d')
_STARTS_NUMERIC = re.compile(r"""[\s"',;]*[-+]?\.?\d""")


@dataclass
class Layout:
    labels: list[Label]
    delimiter: str
    first_row: int  # a line number
    provider: Provider = GENERIC
    has_header: bool = True
    headings: list[Span] = field(default_factory=list)  # where the names stand, between blanks
    # Between blanks, a time such as "31 Jan 2024 06:00" is several fields: its place and how many.
    long_time: tuple[int, int] | None = None
    above: list[str] = field(default_factory=list)  # every line before the first row
    by_column: set[int] = field(default_factory=set)  # of those, the header and its like, from 0

    @property
    def remarks(self) -> list[Remark]:
        """The free text above the first row."""
        lines = (
            (index, line) for index, line in enumerate(self.above) if index not in self.by_column
        )
        return [Remark(index + 1, line) for index, line in lines if not fields.is_empty(line)]


def require_layout(head: Sequence[str], one_column: bool) -> Layout:
    """`one_column` says that the user has named a single channel."""
    found = _find(head)
    if found is None:
        raise no_table()
    if one_column and not found.has_header and _are_decimals(head):
        return replace(found, labels=found.labels[:1], delimiter=BLANKS)
    return found


def no_table() -> NoData:
    return NoData("It holds no table of numbers.", "Check that it is the file that you meant.")


def is_prose(head: Sequence[str]) -> bool:
    """Whether these lines are running text, in which names of ours occur by chance."""
    lines = [line[:2000] for line in head if not (fields.is_empty(line) or fields.is_comment(line))]
    are_rows = [
        bool(_A_FIELD.search(line))
        or 2 * len(_NUMERIC_TOKEN.findall(line)) >= len(_TOKEN.findall(line))
        for line in lines
    ]
    return bool(lines) and sum(are_rows) < len(lines) / 10 and not are_rows[-1]


def _are_decimals(lines: Sequence[str]) -> bool:
    """Whether lines such as "0,15" are one column with a decimal comma, rather than two."""
    return all(
        re.fullmatch(r"\s*[-+]?\d+(,\d+(e[-+]?\d+)?)?\s*|\D*", line, re.IGNORECASE)
        for line in lines
    )


def _find(head: Sequence[str]) -> Layout | None:
    """The layout of the table in these first lines, or None if they hold none."""
    numeric = (index for index, line in enumerate(head) if not _is_titled(line))
    rows = list(islice(numeric, _ROWS_TO_STOP))
    searched = rows[-1] if len(rows) == _ROWS_TO_STOP else len(head)
    headers = [
        (_score(head, index, layout), index, layout)
        for index, line in enumerate(head[:searched])
        if not _is_dated(line)
        for layout in _as_header(line)
    ]
    if headers:
        # Of equals, the last before the data: those above it are titles, and those below repeats.
        first = next((row for row in rows if row > headers[0][1]), len(head))
        _, index, layout = max(
            headers, key=lambda item: (item[0], item[1] < first, -abs(item[1] - first))
        )
        return _completed(head, index, layout)
    return _unknown(head)


def headerless(head: Sequence[str]) -> Layout | None:
    """The layout of rows of numbers, whose columns are named 1, 2, 3 and so on."""
    rows = [index for index, line in enumerate(head) if _is_numeric(line)]
    if not rows:
        return None
    sample = [head[index] for index in rows[-20:]]
    delimiter = next((mark for mark in DELIMITERS if _separates(mark, sample)), BLANKS)
    widths = [len(fields.split(line.rstrip(delimiter + " "), delimiter)) for line in sample]
    width = max(widths, key=widths.count)
    _check_width(width, rows[0])
    first = next((row for row in rows if not _is_titled(head[row])), rows[0])
    while first and head[first - 1].lstrip().lower().startswith("nan"):
        first -= 1  # a missing sample still has its place in time
    labels = [Label(str(number)) for number in range(1, width + 1)]
    layout = Layout(labels, delimiter, first + 1, has_header=False, above=list(head[:first]))
    tokens = fields.split(sample[0], delimiter)
    if delimiter == BLANKS and width > 2 and ":" in tokens[1] and dates.is_date(tokens[0]):
        return replace(layout, labels=labels[:-1], long_time=(0, 2))
    return layout


def is_another_header(line: str, layout: Layout) -> bool:
    """Whether a line among the rows gives other columns or units than the table's."""
    own = [label.key for label in layout.labels]
    cells = _under(line, layout)
    if metadata.is_unit_row(cells) and metadata.is_by_column(layout.labels, cells, is_free=False):
        pairs = zip(layout.labels, cells, strict=False)
        if any(one.unit and _differs(replace(one, unit=cell), one) for one, cell in pairs):
            return True
    for found in _as_header(line):
        keys = [label.key for label in found.labels]
        is_header = found.delimiter == layout.delimiter and time_names.has_time(found.labels)
        is_prose = layout.delimiter == BLANKS and time_names.role(found.labels[0]) is None
        is_other = keys != own[: len(keys)] or any(map(_differs, found.labels, layout.labels))
        if is_header and not is_prose and _known(found) and is_other:
            return True
    return False


def _differs(label: Label, first: Label) -> bool:
    """Whether a heading that comes again has another unit or sense than the first time."""
    now, before = (names.identify(one, GENERIC) for one in (label, first))
    if now is None or before is None or not now.unit:
        return False
    return (now.factor, now.offset, now.towards) != (before.factor, before.offset, before.towards)


def _as_header(line: str) -> Iterator[Layout]:
    """Each way to split a line that shows a name of ours in it."""
    line = fields.uncommented(line)
    if len(line) > _LONGEST_HEADER or not _WORD.search(line):
        return
    is_delimited = False
    for delimiter in DELIMITERS:
        if delimiter == BLANKS and is_delimited:
            return
        if delimiter == BLANKS:
            ways = [fields.heading_spans(line, wide) for wide in (False, True)]
            ways.append(_phrases(line, ways[0]))
            splits = [([line[start:end] for start, end in spans], spans) for spans in ways]
        else:
            splits = [(fields.split_headings(line, delimiter), [])] if delimiter in line else []
        for cells, spans in splits:
            while cells and not cells[-1].strip():
                cells.pop()
            labels = [Label(cell.strip(" \t\"'")) for cell in cells[: limits.COLUMNS + 1]]
            provider = providers.recognise(label.key for label in labels)
            layout = Layout(labels, delimiter, 0, provider, headings=spans)
            if known := time_names.has_time(labels) + _known(layout):
                is_delimited |= known > 1
                yield layout


def _phrases(line: str, spans: list[Span]) -> list[Span]:
    """The spans, with words that make one name together, such as "Peak period", joined."""
    joined: list[Span] = []
    place = 0
    while place < len(spans):
        longest = place
        for last in range(place + 1, min(place + _WORDS_IN_A_NAME, len(spans), 40)):
            phrase = line[spans[place][0] : spans[last][1]]
            if "  " in phrase or not _WORD.match(phrase):
                break
            if names.identify(Label(phrase), GENERIC) and not names.identify(
                Label(line[slice(*spans[place])]), GENERIC
            ):
                longest = last
        joined.append((spans[place][0], spans[longest][1]))
        place = longest + 1
    return joined


def _known(layout: Layout) -> int:
    """The catalogue's other variables do not count, so a new one moves no table's header."""
    labels = (label for label in layout.labels if _WORD.search(label.name))
    matches = (names.identify(label, layout.provider) for label in islice(labels, 400))
    found = {match.name for match in matches if match}
    return sum(name in _LEADING or not kinds.is_auxiliary(name) for name in found)


def _score(head: Sequence[str], index: int, layout: Layout) -> tuple[bool, int, bool, int]:
    """The best header is separated like the rows below, with most names ours and fewest not."""
    below = list(islice(filter(_is_numeric, head[index + 1 :]), 20))
    widths = [len(fields.split(line, layout.delimiter)) for line in below]
    marks = [mark for mark in DELIMITERS if mark not in (BLANKS, "\t") and _separates(mark, below)]
    exact = len(layout.labels) in widths
    if layout.delimiter == BLANKS:
        alike = not marks or (exact and marks == [","] and "," not in head[index])
        alike &= len(layout.labels) > 1 or exact
    else:
        alike = sum(width > 1 for width in widths) >= len(widths) / 2
    known = _known(layout) + 2 * time_names.has_time(layout.labels)
    return alike, known, exact, -len(layout.labels)


def _separates(delimiter: str, rows: Sequence[str]) -> bool:
    """Whether most rows hold the delimiter. A comma may also be a decimal one between blanks."""
    held = [row for row in rows if delimiter in row.strip()]
    if delimiter == "," and held:
        tokens = held[0].split()
        if len(tokens) > 1 and all(numbers.number(token) is not None for token in tokens[-2:]):
            return any(token.endswith(",") or token.startswith(",") for token in tokens)
    return len(held) > len(rows) / 2


def _is_numeric(line: str) -> bool:
    """Whether a line could be a row of data."""
    if fields.is_comment(line):
        return False
    if not _is_titled(line):
        return True
    numeric = len(_NUMERIC_TOKEN.findall(line, 0, 2000))
    return numeric >= 3 or numeric * 2 > len(_TOKEN.findall(line, 0, 2000))


def _is_dated(line: str) -> bool:
    """Whether a line holds a date in figures, as rows do and headers do not."""
    return bool(_DATE.search(line, 0, 2000))


def _is_titled(line: str) -> bool:
    return not _STARTS_NUMERIC.match(line)


def _unknown(head: Sequence[str]) -> Layout | None:
    """A table with no name of ours in it. The line above its rows may still be a header."""
    layout = headerless(head)
    if layout is None:
        return None
    for index in reversed(range(layout.first_row - 1)[-_LINES_UNDER_HEADER:]):
        cells = fields.split_headings(
            fields.uncommented(head[index]).rstrip(" ,;\t"), layout.delimiter
        )
        if len(cells) == len(layout.labels) and not metadata.is_unit_row(cells):
            labels = [Label(cell.strip(" \t\"'")) for cell in cells]
            return _completed(head, index, replace(layout, labels=labels, has_header=True))
    return layout


def _completed(head: Sequence[str], index: int, layout: Layout) -> Layout:
    """The layout of the header at `index`, with all that the lines around it say."""
    _check_width(len(layout.labels), index)
    first = index + 1
    layout.by_column = {index}
    for line in head[first : first + _LINES_UNDER_HEADER]:
        if _is_row(line, layout):
            break
        row = _under(line, layout)
        if metadata.is_by_column(layout.labels, row, fields.is_comment(line)):
            layout.labels = metadata.with_row(layout.labels, row)
            layout.by_column |= {first} if metadata.is_unit_row(row) else set()
        first += 1
    layout.first_row, layout.above = first + 1, list(head[:first])
    row = _under(head[index - 1], layout) if index else []
    if metadata.is_by_column(layout.labels, row, is_free=True):
        if metadata.is_unit_row(row):
            layout.labels = metadata.with_row(layout.labels, row)
            layout.by_column.add(index - 1)
        elif layout.delimiter != BLANKS:  # between blanks, there is no telling a group's reach
            layout.labels = metadata.with_groups(layout.labels, row)
    layout.labels = metadata.with_repeats(layout.labels, layout.provider.repeats)
    layout.labels = metadata.with_descriptions(layout.labels, layout.remarks)
    if layout.provider.unnamed_last:
        layout.labels.append(Label(layout.provider.unnamed_last))
    if layout.delimiter == BLANKS:
        layout.long_time = _long_time(list(islice(filter(_is_numeric, head[first:]), 20)), layout)
    return layout


def _is_row(line: str, layout: Layout) -> bool:
    """Whether this is data, rather than units or a remark under the header."""
    if fields.is_comment(line):
        return False
    cells = fields.split(line, layout.delimiter)
    if metadata.is_unit_row(cells) and not any(map(dates.is_date, cells[:50])):
        return False
    return any(numbers.number(cell) is not None or dates.is_date(cell) for cell in cells[:50])


def _under(line: str, layout: Layout) -> list[str]:
    """The cells of a line near the header, each at the place of its column."""
    line = _UNITS_ARE.sub(lambda found: " " * len(found[0]), fields.uncommented(line))
    if layout.delimiter != BLANKS:
        return [cell.strip() for cell in fields.split_headings(line, layout.delimiter)]
    tokens = fields.token_spans(line)
    places: Sequence[int] = range(len(tokens))
    if len(tokens) != len(layout.labels):
        places = (layout.headings and fields.columns_above(tokens, layout.headings)) or []
    cells = [""] * len(layout.labels)
    for place, (start, end) in zip(places, tokens, strict=False):
        cells[place] = line[start:end]
    return cells


def _long_time(rows: Sequence[str], layout: Layout) -> tuple[int, int] | None:
    """How the surplus of fields in rows between blanks belongs to the time, if it does."""
    for place in time_names.roles(layout.labels).get("time", [])[:1]:
        for row in sorted(rows, key=lambda row: -len(row.split())):
            tokens = fields.split(row, BLANKS)
            count = len(tokens) - len(layout.labels) + 1
            if count > 1 and dates.is_date(" ".join(tokens[place : place + count])):
                return place, count
    return None


def _check_width(width: int, index: int) -> None:
    if width > limits.COLUMNS:
        cause = f"It has more columns than the limit of {limits.COLUMNS:,}."
        raise Unreadable(cause, "Save it with a row for each time.", index + 1)
