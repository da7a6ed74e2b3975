"""The wave parameters that Nortek's Storm and QuickWave export, without a header."""

from dataclasses import replace

from archive.model.records import Content
from archive.readers.decoded.cursor import fields
from archive.readers.errors import Unreadable
from archive.readers.formats.nortek import parameters
from archive.readers.source import Source
from archive.readers.table import reader
from archive.readers.table.header import Header

_TIME = "month, day, year, hour, minute, second"
# By their number of columns, as the IMOS toolbox documents them.
_LAYOUTS = {
    15: f"{_TIME}, Hm0:m, Tm02:s, Tp:s, DirTp:deg, SprTp:deg, MainDir:deg, mean pressure:m,"
    f" unidirectivity, {parameters.ERROR_CODE}",
    31: f"{_TIME}, spectrum type, Hm0:m, H3:m, H10:m, Hmax:m, Hmean:m, Tm02:s, Tp:s, Tz:s, T3:s,"
    " T10:s, Tmax:s, DirTp:deg, SprTp:deg, MainDir:deg, unidirectivity, mean pressure:dbar,"
    " AST distance:m, AST distance to ice:m, no detects, bad detects, zero crossings,"
    f" current speed:m/s, current direction:deg, {parameters.ERROR_CODE}",
}


def read(source: Source) -> Content:
    found = source.layout
    if len(found.labels) not in _LAYOUTS:
        raise Unreadable(
            f"It has {len(found.labels)} columns, where Nortek's known exports have 15 or 31.",
            "Give their numbers from the .whr file, as in --column month=1 --column day=2"
            " --column year=3 --column hour=4 --column minute=5 --column hm0=8.",
            found.first_row,
        )
    source.text.check_size()
    last = {"".join(fields(line)[-1:]) for block in source.text.blocks() for line in block.lines}
    provider = parameters.provider(int(code) for code in last if code.isdecimal())
    labels = parameters.labels(_LAYOUTS[len(found.labels)])
    layout = replace(found, labels=labels, provider=provider, has_header=True)
    header = Header(source.text, layout, source.options)
    return reader.read_series(header, header.open("nortek-wap"), source.near)
