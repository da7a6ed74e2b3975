"""The tables of spectra by frequency that WAVEWATCH III's ww3_outp prints, one a point and time.

Their directions are where waves and wind come from, in degrees.
"""

import re
from collections import Counter

import numpy as np

from archive.model.records import Content
from archive.readers.decoded.cursor import Cursor, CutShort, fields, number
from archive.readers.decoded.spectra import INCOMPLETE, first_harmonic
from archive.readers.errors import Unreadable, quoted
from archive.readers.formats.wavewatch.records import PROVIDER, Record, choose, numbers_in, store
from archive.readers.source import Source

_COLUMNS = 6  # f, f/fp, F(f), theta, spr, alpha
_TIME = re.compile(r"\s*Time\s*:")


def read(source: Source) -> Content:
    content, cursor = Content("ww3-1d", PROVIDER.name), Cursor(source.text)
    source.text.check_size()
    records: list[Record] = []
    if not _TIME.match(cursor.peek()):
        raise Unreadable('It does not begin with "Time :".', "Leave out --format.")
    try:
        while cursor.peek() or not records:
            record = _read_record(cursor)
            if not cursor.peek() and not _is_whole(record, records, source):
                raise cursor.cut_short()
            records.append(record)
    except CutShort:
        if not records:
            raise
        content.skipped.append((cursor.at, INCOMPLETE))
    # Points that share a name go by their order within each time.
    seen: Counter[tuple[str, str]] = Counter()
    by_point: dict[tuple[str, int], list[Record]] = {}
    for record in records:
        seen[record.stamp, record.name] += 1
        by_point.setdefault((record.name, seen[record.stamp, record.name]), []).append(record)
    series = list(by_point.values())
    store(series[choose([own[0] for own in series], source, content)], source, content)
    content.left_out |= dict.fromkeys(("U*", "f/fp", "alpha"))
    return content


def _is_whole(last: Record, before: list[Record], source: Source) -> bool:
    """A table does not say how many bands it has, but blank lines end it."""
    if before:
        return len(last.frequency) == len(before[-1].frequency)
    return not [block.lines[-1] for block in source.text.blocks()][-1].strip()


def _read_record(cursor: Cursor) -> Record:
    if not _TIME.match(line := cursor.line()):
        raise cursor.unexpected(line, 'a line with "Time :"')
    stamp, at, said = " ".join(line.partition(":")[2].split()), cursor.at, {}
    while ":" in cursor.peek():
        name, _, value = cursor.line().partition(":")
        said[name.strip()] = value
    while number(fields(cursor.peek() or cursor.line())[0]) is None:  # the headings
        cursor.line()
    rows = []
    while cursor.peek() and not _TIME.match(cursor.peek()):
        rows.append(cursor.numbers(_COLUMNS))
    frequency, _, density, direction, spread, _ = np.array(rows).T
    parts = {"density": np.maximum(density, 0)}
    parts |= first_harmonic(np.where(direction < 0, np.nan, direction), spread)

    name, _, place = said.get("Location", "").rpartition("(")
    coordinates = numbers_in(place)
    if len(coordinates) != 2:
        cause = f"The table of {quoted(stamp)} does not give its location."
        raise Unreadable(cause, "Write the file again.", at)
    east, north = ("", "") if "E3" in place else coordinates  # metres on a Cartesian grid
    beside = ("".join(numbers_in(said.get(key, ""))[:1]) for key in ("depth", "U10", "Dir U10"))
    return Record(stamp, at, name.strip(), [north, east, *beside, "", ""], frequency, parts)
