"""How a format declares its reader."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

# Fields of `ReadOptions`, for `Reader.honours`.
SERIES_OPTIONS = ("columns", "units", "select", "timezone", "date_order", "declination")
# These act on what any reader gives, so none needs to honour them.
RESULT_OPTIONS = ("datum", "level", "water_depth")
EVERY_OPTION = (*SERIES_OPTIONS, "rate", "start", "channels", "sensor_height")


class Precedence(IntEnum):
    """What a reader detects its files by. Readers are asked in this order."""

    SIGNATURE = 1  # the first bytes; all the later ones are asked only about text
    FILE_NAME = 2
    FIRST_LINES = 3
    TABLE_HEADER = 4
    ANY_TABLE = 5
    FALLBACK = 6  # only the reader of plain tables, which takes what is left


@dataclass(frozen=True, kw_only=True)
class Reader:
    formats: tuple[str, ...]  # what --format takes, and `Content.format` says
    version: int  # raise it whenever this reader's own code gives other rows for the same file
    precedence: Precedence
    detect: Callable[["Source"], bool]
    read: Callable[["Source"], "Content"]
    # A file with such a name was meant to hold data, so what is wrong with it is an error.
    suffixes: tuple[str, ...] = ()
    uses: tuple[SharedCode, ...] = ()  # whose changes raise its version too
    # The fields of `ReadOptions` that it can act on; any other that is given is refused. One of
    # these that changes nothing in a particular file goes into `Content.ignored_options`.
    honours: tuple[str, ...] = EVERY_OPTION
    general: bool = False  # with its --format, a more specific format may still be detected
