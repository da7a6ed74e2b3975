"""Why a reader gives up. `registry.read` adds the file's name and raises the public errors."""

from collections.abc import Collection
from itertools import islice


class Unreadable(Exception):
    """The file is damaged, or leaves something open that an option must settle."""

    def __init__(self, cause: str, cure: str, line: int | None = None) -> None:
        super().__init__(cause, cure, line)
        self.cause, self.cure, self.line = cause, cure, line


class NoData(Unreadable):
    """The file holds something other than waves, or nothing yet."""


class Unnamed(Unreadable):
    """The file holds numbers, and nothing says what they are."""


def quoted(text: str) -> str:
    """A piece of a file as it may stand in a message: short, and without control characters."""
    text = text.strip()
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:60])
    return f'"{shown}…"' if len(text) > 60 else f'"{shown}"'


def listed(texts: Collection[str], most: int = 12) -> str:
    shown = ", ".join(map(quoted, islice(texts, most)))
    return shown if len(texts) <= most else f"{shown} and {len(texts) - most} more"
