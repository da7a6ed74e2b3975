"""What the commands print. All of it passes through here, so that users' text stays text."""

import json
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from archive.layout.wording import as_options
from archive.text import printable, show_time

WIDTH = 100
_NARROWEST_COLUMN = 12
_GAP = "  "


def say(text: str = "") -> None:
    """A result, on standard output."""
    print(_wrapped(text))


def note(text: str) -> None:
    """A notice or a warning, on standard error."""
    sys.stdout.flush()
    print(_wrapped(text), file=sys.stderr)


def show_parameters(parameters: Mapping[str, Any]) -> None:
    if parameters:
        say(f"Parameters: {as_options(parameters)}")


def show_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """A table within `WIDTH`: long cells wrap, and too many columns are listed row by row.

    Floats get up to six significant figures, and numbers are set to the right.
    """
    header = [printable(name) for name in columns]
    cells = [[cell(value) for value in row] for row in rows]
    by_column = list(zip(header, *cells, strict=True))
    widths = [max(map(len, texts)) for texts in by_column]
    numeric = [all(map(_is_number, texts[1:])) for texts in by_column]
    while sum(widths) + len(_GAP) * (len(widths) - 1) > WIDTH:
        widest = widths.index(max(widths))
        if widths[widest] <= 2 * _NARROWEST_COLUMN:
            _show_records(header, cells)
            return
        widths[widest] -= 1
    for row in (header, ["-" * width for width in widths], *cells):
        folded = [_fold(text, width) for text, width in zip(row, widths, strict=True)]
        for line in range(max(map(len, folded), default=0)):
            parts = (
                "".join(lines[line : line + 1]).rjust(width if right else 0).ljust(width)
                for lines, width, right in zip(folded, widths, numeric, strict=True)
            )
            print(_GAP.join(parts).rstrip())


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
    indent = min(max(map(len, header)), WIDTH // 2) + 2
    for number, row in enumerate(rows):
        if number:
            print()
        for name, text in zip(header, row, strict=True):
            lines = _fold(text, WIDTH - indent)
            print((f"{name}  ".ljust(indent) + ("\n" + " " * indent).join(lines)).rstrip())


def _fold(text: str, width: int) -> list[str]:
    return [text] if len(text) <= width else textwrap.wrap(text, width)


def _is_number(text: str) -> bool:
    return not text.strip("0123456789.,+-–%e ·") and ":" not in text


def _wrapped(text: str) -> str:
    """Folded for a terminal only, so that a log keeps each message on a line."""
    lines = [printable(line) for line in text.split("\n")]
    if sys.stdout.isatty():
        lines = [
            textwrap.fill(line, WIDTH, subsequent_indent="  ", break_long_words=False)
            for line in lines
        ]
    return "\n".join(lines)
