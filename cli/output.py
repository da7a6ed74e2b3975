"""What the commands print. All of it passes through here, so that users' text stays text."""

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any, TextIO

from archive.layout.wording import as_options
from archive.text import printable, show_time

_LONGEST_PROSE = 100
_NARROWEST_TERMINAL = 40
_NARROWEST_COLUMN = 10
_LONG_WORD, _SHORT_WORD = 20, 12
_GAP = "  "


def line_width(stream: TextIO | None = None) -> int:
    """The terminal's. A pipe or a log has no limit, so that a row or a message is one line."""
    if not (stream or sys.stdout).isatty():
        return sys.maxsize
    return max(shutil.get_terminal_size().columns, _NARROWEST_TERMINAL)


def narrowed(columns: Sequence[Sequence[str]], room: int, whole: int = _LONG_WORD) -> list[int]:
    """Widths for columns that may wrap: within `room` together, if their words let them.

    A number is never broken, and a word only if it is longer than `whole`.
    """
    widths = [max(map(len, texts)) for texts in columns]
    if sum(widths) <= room:
        return widths
    least = [_least_width(" ".join(texts).split(), whole) for texts in columns]
    widths = [min(width, max(room, floor)) for width, floor in zip(widths, least, strict=True)]
    while sum(widths) > room and (wide := [at for at, w in enumerate(widths) if w > least[at]]):
        widths[max(wide, key=widths.__getitem__)] -= 1
    return widths


def show_row(texts: Sequence[str], widths: list[int], right: list[bool], gap: str) -> None:
    folded = [_fold(text, width) for text, width in zip(texts, widths, strict=True)]
    for line in range(max(map(len, folded), default=0)):
        parts = (
            "".join(lines[line : line + 1]).rjust(width if is_right else 0).ljust(width)
            for lines, width, is_right in zip(folded, widths, right, strict=True)
        )
        print(gap.join(parts).rstrip())


def say(text: str = "") -> None:
    """A result, on standard output."""
    print(wrapped(text, sys.stdout))


def note(text: str) -> None:
    """A notice or a warning, on standard error."""
    sys.stdout.flush()
    print(wrapped(text, sys.stderr), file=sys.stderr)


def show_parameters(parameters: Mapping[str, Any]) -> None:
    if parameters:
        say(f"Parameters: {as_options(parameters)}")


def show_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """A table within the terminal: long cells wrap, and too many columns are listed row by row.

    Floats get up to six significant figures, and numbers are set to the right.
    """
    header = [printable(name) for name in columns]
    cells = [[cell(value) for value in row] for row in rows]
    room = line_width() - len(_GAP) * (len(header) - 1)
    numeric = [all(map(_is_number, texts[1:])) for texts in zip(header, *cells, strict=True)]
    stacked = [name.replace("_", "_\n") for name in header]
    for names, whole in ((header, _LONG_WORD), (stacked, _LONG_WORD), (stacked, _SHORT_WORD)):
        by_column = zip(names, *cells, strict=True)
        widths = narrowed([[*name.split("\n"), *texts] for name, *texts in by_column], room, whole)
        if sum(widths) <= room:
            for row in (names, ["-" * width for width in widths], *cells):
                show_row(row, widths, numeric, _GAP)
            return
    if cells:
        _show_records(header, cells)
    else:
        say(_GAP.join(header))


def show_record(fields: Mapping[str, Any]) -> None:
    """Names and values, a line each."""
    _show_records([printable(name) for name in fields], [[cell(v) for v in fields.values()]])


def cell(value: Any) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.6g}"
    if isinstance(value, datetime) and value.tzinfo:
        return show_time(value)
    if isinstance(value, list):
        return "[" + ", ".join(cell(item) or "NULL" for item in value) + "]"
    if isinstance(value, dict):
        return printable(json.dumps(value, ensure_ascii=False))
    return printable(str(value))


def _show_records(header: list[str], rows: list[list[str]]) -> None:
    width = line_width()
    names = min(max(map(len, header)), width // 2)
    for number, row in enumerate(rows):
        if number:
            print()
        values = max(min(max(map(len, row)), width - names - len(_GAP)), 1)
        for pair in zip(header, row, strict=True):
            show_row(pair, [names, values], [False, False], _GAP)


def _fold(text: str, width: int) -> list[str]:
    folding = textwrap.TextWrapper(width, break_on_hyphens=False)
    lines = ([line] if len(line) <= width else folding.wrap(line) for line in text.split("\n"))
    return [part for line in lines for part in line]


def _least_width(words: list[str], whole: int) -> int:
    lengths = (len(word) if _is_number(word) else min(len(word), whole) for word in words)
    return max([_NARROWEST_COLUMN, *lengths])


def _is_number(text: str) -> bool:
    return not text.strip("0123456789.,+-–%e ·") and ":" not in text


def wrapped(text: str, stream: TextIO, indent: str = "  ") -> str:
    """Folded for a terminal only, and never inside a word, which may be a path or an option."""
    lines = [printable(line) for line in text.split("\n")]
    if stream.isatty():
        width = min(line_width(stream), _LONGEST_PROSE)
        folding = textwrap.TextWrapper(width, subsequent_indent=indent)
        folding.break_long_words = folding.break_on_hyphens = False
        lines = [folding.fill(line) for line in lines]
    return "\n".join(lines)
