"""A Waverider's tables without a header: .raw samples and .his sea states."""

import numpy as np

from archive.arrays import Mask
from archive.model.records import Content
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import DATAWELL
from archive.readers.errors import NoData
from archive.readers.formats.datawell.start import start_time
from archive.readers.source import Source
from archive.readers.table import raw, reader
from archive.readers.table.rows import Rows, Table
from archive.readers.values import sea_states

RATE = 1.28  # Hz
_RAW_LABELS = (Label("status"), *(Label(name, "cm") for name in ("heave", "north", "west")))
_HIS_LABELS = (
    *(Label("time"), Label("Tp", "s"), Label("Dirp", "deg"), Label("SprTp", "deg")),
    *(Label("Tz", "s"), Label("Hm0", "cm"), Label("TI"), Label("Tm01", "s")),
)
# A whole row goes on with further periods and widths, and ends in Tref, Tsea and the battery.
_WHOLE_HIS_LABELS = (
    *_HIS_LABELS,
    *(Label(str(number)) for number in range(9, 18)),
    Label("Tsea", "degC"),
    Label("battery"),
)


def read_raw(source: Source) -> Content:
    header = reader.fixed_header(source, "datawell-raw", DATAWELL, _RAW_LABELS, exact=True)
    content, options = Content("datawell-raw", DATAWELL.name), header.options
    content.ignored_options |= header.ignored_options
    timing = start_time(source.name, options, content), options.rate or RATE
    table = Table(source.text, header.layout, content)
    table.marking.add(0)
    raw.read(table, header.choose(raw.COLUMNS, content), options, _bad_samples, timing)
    return content


def read_history(source: Source) -> Content:
    if source.suffix == ".hiw" and not source.options.columns:
        cause = "It holds a Waverider's statistics of single waves, which are not read."
        raise NoData(cause, "Ingest the .his or .raw files beside it.")
    is_whole = len(source.layout.labels) == len(_WHOLE_HIS_LABELS)
    labels = _WHOLE_HIS_LABELS if is_whole else _HIS_LABELS
    header = reader.fixed_header(source, "datawell-his", DATAWELL, labels)
    content = reader.read_series(header, header.open("datawell-his"), source.near)
    sea_states.round_to_seconds(content)  # a Waverider's clock writes 17:59.999 for 18:00
    return content


def _bad_samples(rows: Rows) -> Mask:
    return np.not_equal(rows.numbers(0, "status"), 0)
