"""What opens each report of a TRIAXYS: a title, and lines of "NAME = value"."""

import re
from dataclasses import dataclass

from archive.model.records import Position
from archive.readers.columns.labels import key, split_brackets
from archive.readers.columns.providers import Provider
from archive.readers.decoded.cursor import Cursor, fields, number
from archive.readers.errors import Unreadable
from archive.readers.formats.triaxys import TITLE

PROVIDER = Provider("triaxys", magnetic=True)
_POSITION = re.compile(r"(\d\d)(\d\d[.,]\d+) ?([NS])\W*(\d{2,3})(\d\d[.,]\d+) ?([EW])")


@dataclass
class Report:
    buoy: str
    position: Position | None
    line: int  # of its title
    said: dict[str, str]  # by the key of each name, without its unit

    def value(self, name: str) -> float:
        found = number("".join(fields(self.said.get(key(name), ""))[:1]))
        if found is None:
            raise Unreadable(f"Its header lacks the {name}.", "Copy the file again.", self.line)
        return found

    def date(self) -> tuple[str, str]:
        """As written, and the zone that follows it in brackets, if any."""
        date, _, zone = self.said.get("date", "").replace("\t", " ").partition("(")
        return date.strip(' ,;"') or "?", zone.strip(' ),;"')


def read_header(cursor: Cursor) -> Report:
    title = cursor.find(TITLE, 'the title "TRIAXYS BUOY DATA REPORT"')
    report = Report(title[1], _position(title[0]), cursor.at, {})
    while "=" in cursor.peek():
        name, _, value = cursor.line().partition("=")
        report.said[key(split_brackets(name)[0])] = value.strip(' \t,;"')
    if not cursor.peek() and "SPECTRUM" in report.said.get("type", "SPECTRUM"):
        raise cursor.cut_short()
    return report


def _position(title: str) -> Position | None:
    """From degrees and minutes, as in 4857.6668S16631.6837W."""
    found = _POSITION.search(title)
    if found is None:
        return None
    north, east = (
        (int(degrees) + float(minutes.replace(",", ".")) / 60) * (-1 if side in "SW" else 1)
        for degrees, minutes, side in (found.group(1, 2, 3), found.group(4, 5, 6))
    )
    return round(north, 6), round(east, 6)
