"""A text that Fortran wrote, taken a line or a count of numbers at a time."""

import re
from collections.abc import Iterator

import numpy as np

from archive.arrays import Floats
from archive.readers.decoded import TITLE_LINES
from archive.readers.errors import Unreadable, quoted
from archive.readers.io.text import Text
from archive.readers.values import numbers

# Fortran may write D for E, and drops the letter before an exponent of three digits.
_EXPONENT = re.compile(r"(?<=\d)(?:[dD]|(?=[-+]\d{3}$))")
_FILL = 1e15  # from here up, a number only marks what is missing
_FIELD = re.compile(r"\s*\S+")


class CutShort(Unreadable):
    """The text ends where more is due."""


def fields(line: str) -> list[str]:
    """Between blanks, or between whatever a spreadsheet has put in their place."""
    if "," in line or ";" in line or '"' in line:
        found = line.replace(";", " ").replace('"', " ").split()
        has_decimal_commas = "." not in line and all(
            re.fullmatch(r"[^,]+(,\d[^,]*)?", field) for field in found
        )
        return found if has_decimal_commas else " ".join(found).replace(",", " ").split()
    return line.split()


def number(field: str) -> float | None:
    return numbers.number(_EXPONENT.sub("E", field))


def ends_in_a_number_cut(line: str, previous: str) -> bool:
    """For a last line without a line end: whether its last field is narrower than the one above."""
    own, above = (_FIELD.findall(text.rstrip()) for text in (line, previous))
    return 0 < len(own) <= len(above) and len(own[-1]) < len(above[len(own) - 1])


class Cursor:
    """Blank lines and those that begin with `comment` are passed over."""

    def __init__(self, text: Text, comment: str | tuple[str, ...] = ()) -> None:
        self._lines = self._each_line(text, comment)
        self._next = next(self._lines, None)
        self.at = 0  # the number of the line last taken
        self.is_open = False  # that line ends the file, and has no line end

    @staticmethod
    def _each_line(text: Text, comment: str | tuple[str, ...]) -> Iterator[tuple[int, str, bool]]:
        for block in text.blocks():
            last = block.first + len(block.lines) - 1 if block.open_ended else 0
            for at, line in enumerate(block.lines, block.first):
                if (bare := line.strip(' \t,;"')) and not bare.startswith(comment):
                    yield at, line, at == last

    def peek(self) -> str:
        """The next line, which is empty at the end."""
        return self._next[1] if self._next else ""

    def line(self) -> str:
        if self._next is None:
            raise self.cut_short()
        self.at, line, self.is_open = self._next
        self._next = next(self._lines, None)
        return line

    def find(self, title: re.Pattern[str], what: str) -> re.Match[str]:
        """Take the line with a format's title, passing over notes above the file's first."""
        if self.at:
            if found := title.match(line := self.line()):
                return found
            raise self.unexpected(line, what)
        while self.peek() and self.at < TITLE_LINES:
            if found := title.match(self.line()):
                return found
        raise Unreadable(f"It does not begin with {what}.", "Leave out --format.")

    def first_number(self, what: str) -> float:
        """The number that opens the next line. The rest is a remark."""
        line = self.line()
        value = number(fields(line)[0])
        if value is None:
            raise self.unexpected(line, what)
        return value

    def count(self, what: str, most: int) -> int:
        value = self.first_number(f"the number of {what}")
        return self.checked_count(value, what, most)

    def checked_count(self, value: float, what: str, most: int) -> int:
        if value != int(value) or not 1 <= value <= most:
            cause = f"It declares {value:,.0f} {what}, where the limit is from 1 to {most:,}."
            raise Unreadable(cause, "Copy or write the file again.", self.at)
        return int(value)

    def numbers(self, count: int) -> Floats:
        """So many numbers, on however many whole lines they take."""
        lines = self.skip(count)
        try:
            values = np.array([field for _, found in lines for field in found], np.float64)
        except ValueError:
            values = np.array([self._parsed(f, at) for at, found in lines for f in found])
        return np.where(np.abs(values) < _FILL, values, np.nan)

    def skip(self, count: int) -> list[tuple[int, list[str]]]:
        """As `numbers`, but gives each line's number and its fields unparsed."""
        lines: list[tuple[int, list[str]]] = []
        previous = line = ""
        while count > 0:
            previous, line = line, self.line()
            lines.append((self.at, fields(line)))
            count -= len(lines[-1][1])
        if count:
            cause = "It has more or fewer numbers before here than its header declares."
            raise Unreadable(cause, "Copy or write the file again.", self.at)
        if self.is_open and ends_in_a_number_cut(line, previous):
            raise self.cut_short()
        return lines

    def unexpected(self, line: str, due: str) -> Unreadable:
        if self.is_open:
            return self.cut_short()
        cause = f"{quoted(line)} stands where the format has {due}."
        return Unreadable(cause, "Mend that line, or write the file again.", self.at)

    def cut_short(self) -> CutShort:
        cure = "Try again when it is complete, or copy it again."
        return CutShort("It ends before its first spectrum does.", cure, self.at)

    @staticmethod
    def _parsed(field: str, at: int) -> float:
        value = np.nan if field.lower() == "nan" else number(field)
        if value is None:
            cure = "Mend that line, or write the file again."
            raise Unreadable(f"{quoted(field)} is not a number.", cure, at)
        return value
