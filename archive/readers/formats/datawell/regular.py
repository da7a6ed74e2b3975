"""A .raw file that is just as the buoy's software writes it, read without looking for a layout.

Folders hold them by the thousand. Anything at all unusual is left to the reader of tables.
"""

import io
from dataclasses import replace
from functools import cache

import numpy as np

from archive.arrays import TIME
from archive.model.records import Content, RawStretch
from archive.readers.file_names import datawell_start
from archive.readers.files import InputFile
from archive.readers.formats.datawell import tables
from archive.readers.io.text import BLOCK_CHARACTERS, Unpacked
from archive.readers.options import ReadOptions
from archive.readers.source import Source
from archive.readers.table.raw import sampling_in_words

_LETTERS = b"0123456789,- \r\n"
_LARGEST = 1500  # cm; beyond it a value may be a code for "missing"
_FEWEST_ROWS = 16


def begins_as_one(source: Source) -> bool:
    return source.start[:1].isdigit() and not source.start.translate(None, _LETTERS)


def read_regular(source: Source) -> Content | None:
    start, declination = datawell_start(source.name), source.options.declination
    is_plain = source.options == ReadOptions(declination=declination) and source.sheet is None
    if start is None or not is_plain or source.unpacked.size > BLOCK_CHARACTERS:
        return None
    with source.unpacked.open() as stream:
        data = stream.read()
    if data.translate(None, _LETTERS) or not data.endswith(b"\n") or b"," not in data:
        return None
    try:
        rows = np.loadtxt(io.BytesIO(data), np.int64, delimiter=",", comments=None, ndmin=2)
    except (ValueError, OverflowError):
        return None
    if rows.shape != (data.count(b"\n"), 4) or len(rows) < _FEWEST_ROWS:
        return None
    if rows.max() > _LARGEST or rows.min() < -_LARGEST:
        return None
    status, heave, north, west = rows.T
    channels = {"elevation": heave / 100, "north": north / 100, "east": 0 - west / 100}
    stretch = RawStretch(np.datetime64(start).astype(TIME), tables.RATE, channels, status != 0)
    usual = _usual_content(declination)
    return replace(
        usual,
        raw=iter([stretch]),
        rows_read=len(rows),
        understood=[*usual.understood[:-1], sampling_in_words(stretch)],
        notices=list(usual.notices),
        ignored_options={},
    )


@cache
def _usual_content(declination: float | None) -> Content:
    """What the reader of tables says of any such file."""
    file = InputFile.from_bytes("2000-01-01T00h00Z.raw", b"0,1,2,3\n" * _FEWEST_ROWS)
    return tables.read_raw(Source(Unpacked(file), ReadOptions(declination=declination), None))
