"""The table that `--storms` names: a start and an end time for each storm."""

import csv
import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from archive.climate.extremes.storm_kinds import Span, span_of
from archive.errors import ReadError, UsageError
from archive.text import printable

_MOST_BYTES = 2**20
_HEADINGS = {"start": {"start", "begin", "from"}, "end": {"end", "stop", "to"}}
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d")
_LAYOUT = "Give a text table with the columns start and end, such as 2005-08-27,2005-08-30T12:00."


def read_storm_list(path: str | PathLike[str]) -> list[Span]:
    """From the columns headed start and end; without a header, from each row's two times."""
    name, rows = printable(str(path)), list(_rows(Path(path)))
    columns = None
    if rows and not any(map(_ISO_TIME.match, rows[0][1])):
        line, header = rows.pop(0)
        columns = [_column(header, heading, name, line) for heading in _HEADINGS]
    if not rows:
        raise ReadError(name, "It lists no storms.", _LAYOUT)
    spans = []
    for line, fields in rows:
        if columns:
            times = [fields[at] for at in columns if at < len(fields) and fields[at]]
        else:
            times = list(filter(_ISO_TIME.match, fields))
        if len(times) != 2:
            raise ReadError(name, "This row has not just one start and one end.", _LAYOUT, line)
        try:
            spans.append(span_of(*times))
        except UsageError as error:
            raise ReadError(name, printable(str(error)), "Mend the row.", line) from None
    return spans


def _rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    """With their line numbers, and without blank lines and comments."""
    name = printable(str(path))
    try:
        with path.expanduser().open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise ReadError(name, f"It cannot be read: {error.strerror}.", "Check the path.") from None
    if len(content) > _MOST_BYTES or b"\0" in content:
        raise ReadError(name, "It is no text table, or is over 1 MB.", _LAYOUT)
    for number, line in enumerate(content.decode("utf-8-sig", "replace").splitlines(), 1):
        if line.strip(" \t,;") and not line.lstrip().startswith("#"):
            delimiter = max(",;\t", key=line.count)
            try:
                [fields] = csv.reader([line], delimiter=delimiter)
            except csv.Error:
                raise ReadError(name, "This row is not one of a table.", _LAYOUT, number) from None
            if delimiter not in line:
                # A space also parts a day from its hour.
                fields = re.split(r"\s+(?!\s|\d\d:)", line.strip())
            yield number, [field.strip() for field in fields]


def _column(header: list[str], heading: str, name: str, line: int) -> int:
    found = [
        place
        for place, title in enumerate(header)
        if _HEADINGS[heading] & set(re.findall("[a-z]+", title.lower()))
    ]
    if len(found) != 1:
        cause = f"{len(found) or 'No'} columns are headed {heading}, where one is needed."
        raise ReadError(name, cause, _LAYOUT, line)
    return found[0]
