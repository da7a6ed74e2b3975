"""The time of a Waverider's file, which only its name holds."""

from datetime import datetime

from archive.model.records import Content
from archive.readers.errors import Unreadable
from archive.readers.file_names import datawell_start
from archive.readers.options import ReadOptions


def start_time(name: str, options: ReadOptions, content: Content) -> datetime:
    """The UTC time in the file's name, or else the one that the user gives."""
    given = options.start_time()
    start = datawell_start(name) or given
    if start is None:
        cause = "Its name does not hold its time, as buoy}2005-07-01T00h30Z does."
        raise Unreadable(cause, "Give --start TIME.")
    if given not in (None, start):
        content.ignored_options[options.as_typed("start")] = "Its name gives its time."
    content.understood.append("time zone: UTC")
    return start
