"""NDBC's spectra: a file for each of five parts, as a wide table or in realtime pairs."""

import re
from collections import defaultdict

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content
from archive.readers import accounting
from archive.readers.columns.providers import NDBC
from archive.readers.errors import Unreadable
from archive.readers.file_names import NDBC_SPECTRAL_PARTS, ndbc_part, ndbc_station
from archive.readers.formats.ndbc.parameters import is_own_layout
from archive.readers.io.text import Text
from archive.readers.options import ReadOptions
from archive.readers.source import Source
from archive.readers.table import fields, reader
from archive.readers.table.layout import Layout
from archive.readers.table.rows import INCOMPLETE, Rows, Table
from archive.readers.table.spectra import Wide
from archive.readers.time import dates
from archive.readers.values import bands, numbers

_FORMATS = {part: name for name, part in NDBC_SPECTRAL_PARTS.items()}
_PAIRS = re.compile(r"\b(spec|alpha1|alpha2|r1|r2)_1\W+freq_1", re.IGNORECASE)
_MISSING = 999


def detect(source: Source) -> bool:
    return _realtime_part(source.text) is not None or _is_wide(source)


def read(source: Source) -> Content:
    if part := _realtime_part(source.text):
        content = _read_realtime(source.text, part)
        content.station_id = ndbc_station(source.name)
        accounting.ignore_all(content, source.options)
        return content
    if not _is_wide(source):
        raise Unreadable(f"Its format is not {source.options.format}.", "Leave out --format.")
    table = source.header.open("ndbc-swden")
    _name_part(table, source.header.wide, source.options)
    table.content.station_id = ndbc_station(source.name)
    return reader.read_series(source.header, table, source.near)


def _is_wide(source: Source) -> bool:
    header = source.header
    is_wide = header.wide.frequency is not None
    return is_wide and is_own_layout(header.layout) and not header.has_samples


def _name_part(table: Table, wide: Wide, options: ReadOptions) -> None:
    """Say which of the five parts a yearly or monthly file holds. All have the same header."""
    sample = table.sample
    values = np.array([numbers.parse(sample.cells(index))[0] for index in wide.columns["density"]])
    values = values[values < _MISSING]
    is_density = bool((values % 1).any()) or not values.any()
    part = ndbc_part(table.text.name) or NDBC_SPECTRAL_PARTS.get(options.format or "")
    if part is None and not is_density:
        formats = "ndbc-swdir or ndbc-swdir2" if values.max() > 100 else "ndbc-swr1 or ndbc-swr2"
        cause = "It is one of NDBC's directional files, and its name does not say which."
        raise Unreadable(cause, f"Give --format {formats}, or the name that NDBC gave it.")
    part = part or "density"
    wide.columns = {part: wide.columns["density"]}
    table.layout.provider = NDBC
    content = table.content
    content.format, content.provider, content.standing = _FORMATS[part], NDBC.name, "checked"


def _realtime_part(text: Text) -> str | None:
    """The part that a realtime file of "value (frequency)" pairs holds; None for other files."""
    found = next(filter(None, map(_PAIRS.search, text.head[:10])), None)
    return None if found is None else found[1].lower().replace("spec", "density")


def _read_realtime(text: Text, part: str) -> Content:
    text.check_size()
    content = Content(_FORMATS[part], NDBC.name, "realtime")
    header = next(index for index, line in enumerate(text.head) if _PAIRS.search(line))
    layout = Layout([], fields.BLANKS, header + 2, NDBC, above=text.head[: header + 1])
    table = Table(text, layout, content)
    sets: dict[bytes, list[Floats]] = defaultdict(list)
    for block in text.blocks(layout.first_row):
        parsed = {place: _pairs(line) for place, line in enumerate(block.lines)}
        rows = Rows(block, np.arange(len(parsed)), lambda _: [])
        whole = {row[1].tobytes() for row in parsed.values() if row and row[1][-1] >= 0.4}
        for place, row in parsed.items():
            centres = row[1].tobytes() if row else b""
            if row is None or any(
                other != centres and other.startswith(centres) for other in whole
            ):
                waits = block.open_ended and place == len(parsed) - 1
                rows.fault(place, INCOMPLETE if waits else "It is not a time and its bands.")
            else:
                sets[centres].append(row[0])
        table.account(rows)
    table.close()
    for centres, found in sets.items():
        values = np.array(found)
        time = values[:, 0].astype("M8[s]").astype("M8[us]")
        spectra = np.where(values[:, 1:] == _MISSING, np.nan, values[:, 1:])
        if part.startswith("alpha"):
            spectra = numbers.turned(spectra, 0)
        content.spectra.append(bands.spectra(time, np.frombuffer(centres), None, {part: spectra}))
    if "sep_freq" in text.head[header].lower():
        content.left_out["Sep_Freq"] = None
    bands.describe(content)
    content.understood.append("time zone: UTC")
    return content


def _pairs(line: str) -> tuple[Floats, Floats] | None:
    """A line's seconds since 1970 followed by its values, and its frequencies."""
    tokens = line.replace("MM", "999").split()
    start = next((place - 1 for place, token in enumerate(tokens) if token[0] == "("), 0)
    centres = tokens[start + 1 :: 2]
    if (
        start not in (5, 6)
        or (len(tokens) - start) % 2
        or any(token[-1] != ")" for token in centres)
    ):
        return None
    frequency, _ = numbers.parse([token[1:-1] for token in centres])
    values, damaged = numbers.parse(tokens[:5] + tokens[start::2])
    year, month, day, hour, minute = values[:5, None]
    time = dates.compose(year, month, day, dates.seconds_of_day(hour, minute, 0))[0]
    is_rising = len(frequency) > 1 and frequency[0] > 0 and (np.diff(frequency) > 0).all()
    if damaged.any() or np.isnat(time) or not is_rising:
        return None
    return np.concatenate([[time.astype("M8[s]").astype(float)], values[5:]]), frequency
