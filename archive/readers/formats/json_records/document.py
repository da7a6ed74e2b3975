"""JSON text to Python values: one document, or one on each line. Numbers stay as written."""

import json
import re
from typing import Any

from archive.model.records import Content
from archive.readers.errors import Unreadable
from archive.readers.files import too_large
from archive.readers.formats.json_records import COMMENT
from archive.readers.io import limits
from archive.readers.io.text import Unpacked, encoding
from archive.readers.table.rows import INCOMPLETE

_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
_BETWEEN = re.compile(r"[\s,\ufeff\x1a\x1e]*")

Numbered = list[tuple[int, Any]]  # documents, each with the line that it begins on


def parse(file: Unpacked, content: Content) -> Numbered:
    if file.size > limits.JSON_BYTES:
        raise too_large(file.file.name, limits.JSON_BYTES)
    with file.open() as stream:
        text = stream.read().decode(encoding(file.start), "metocean-windows")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = COMMENT.sub("", text)
    first, _, rest = text.lstrip().partition("\n")
    try:
        if rest.strip() and _is_whole(first):
            return _by_lines(text, content)
        return _documents(text)
    except json.JSONDecodeError as error:
        if not text[: error.pos].strip():
            raise Unreadable("It is not JSON.", "Leave out --format.") from error
        is_closed = text.rstrip().endswith(("]", "}")) and text[error.pos :].strip()
        if error.msg.startswith("Unterminated") or not is_closed:
            cure = "Try again when it is complete, or download it again."
            raise Unreadable("The JSON is cut short.", cure, error.lineno) from error
        cause = f"It is not valid JSON at character {error.colno:,}: {error.msg.lower()}."
        raise Unreadable(cause, "Mend it, or download it again.", error.lineno) from error


def _documents(text: str) -> Numbered:
    found, line, begin, end = [], 1, 0, 0
    while (gap := _BETWEEN.match(text, end)) and gap.end() < len(text):
        line, begin = line + text.count("\n", begin, gap.end()), gap.end()
        value, end = _DECODER.raw_decode(text, begin)
        found.append((line, value))
    return found


def _is_whole(line: str) -> bool:
    try:
        return bool(_documents(line))
    except json.JSONDecodeError:
        return False


def _by_lines(text: str, content: Content) -> Numbered:
    """A damaged line costs only itself."""
    found: Numbered = []
    lines, damaged = text.split("\n"), []
    for number, line in enumerate(lines, 1):
        try:
            found += [(number, value) for _, value in _documents(line)]
        except json.JSONDecodeError:
            if number == len(lines):
                content.skipped.append((number, INCOMPLETE))
            else:
                damaged.append((number, "It is not valid JSON."))
    if len(damaged) > min(len(found), max(10, len(found) / 4)):
        cause = f"{len(damaged):,} of its lines are not valid JSON."
        raise Unreadable(cause, "Mend it, or download it again.", damaged[0][0])
    content.skipped += damaged
    return found
