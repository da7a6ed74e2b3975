"""SWAN's ways to write a time, and the time of a stationary run."""

import re
from datetime import datetime

from archive.model.records import Content
from archive.readers.errors import Unreadable
from archive.readers.options import ReadOptions
from archive.readers.time import dates

# By "time coding option", as the user manual numbers them. The fourth has no date.
_CLOCK = r"(?P<hour>\d\d):(?P<minute>\d\d):(?P<second>\d\d)"
_CODINGS = {
    1: r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)[.,]"
    r"(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)",
    2: rf"(?P<day>\d\d?)-(?P<month>[A-Za-z]{{3}})-(?P<year>\d\d) {_CLOCK}",
    3: rf"(?P<month>\d\d)/(?P<day>\d\d)/(?P<year>\d\d)\.{_CLOCK}",
    5: rf"(?P<year>\d\d)/(?P<month>\d\d)/(?P<day>\d\d) {_CLOCK}",
    6: r"(?P<year>\d\d)(?P<month>\d\d)(?P<day>\d\d)(?P<hour>\d\d)(?P<minute>\d\d)",
}
_PATTERNS = {code: re.compile(rf"[\s'\"]*{pattern}(?!\d)") for code, pattern in _CODINGS.items()}


def check_coding(coding: float, line: int) -> int:
    if coding not in _PATTERNS:
        cause = f"Its time coding option {coding:g} gives no date."
        raise Unreadable(cause, "Write the file again with option 1.", line)
    return int(coding)


def as_iso(text: str, coding: int = 1) -> str | None:
    """The time that opens a text; None if there is none of that coding."""
    found = _PATTERNS[coding].match(text)
    if found is None:
        return None
    part = {"second": "00"} | found.groupdict()
    year, month = part["year"], part["month"]
    if len(year) == 2:
        year = ("20" if int(year) < 50 else "19") + year
    if month.isalpha():
        month = f"{dates.month_number(month):02}"
    return f"{year}-{month}-{part['day']:0>2}T{part['hour']}:{part['minute']}:{part['second']}"


def of_stationary_run(options: ReadOptions) -> datetime:
    """In UTC."""
    start = options.start_time()
    if start is None:
        cause = "It is from a stationary run, and has no time."
        raise Unreadable(cause, "Give --start TIME, the time that it stands for.")
    return start


def ignore_start(options: ReadOptions, content: Content) -> None:
    if options.start is not None:
        content.ignored_options[options.as_typed("start")] = "The file has times of its own."
