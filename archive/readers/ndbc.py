"""What NDBC's text files need beyond the table reader: their standing, and their spectra."""

import re
from collections import defaultdict

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content
from archive.readers import bands, dates, fields, numbers
from archive.readers.file_names import ndbc_part
from archive.readers.layout import Layout
from archive.readers.options import NDBC_SPECTRAL_PARTS, ReadOptions
from archive.readers.providers import NDBC
from archive.readers.refusals import Unreadable
from archive.readers.rows import WAITS, Rows, Table
from archive.readers.table_spectra import Wide
from archive.readers.text import Text

_FORMATS = {part: name for name, part in NDBC_SPECTRAL_PARTS.items()}
_PAIRS = re.compile(r"\b(spec|alpha1|alpha2|r1|r2)_1\W+freq_1", re.IGNORECASE)
_MISSING = 999


def is_own_layout(layout: Layout) -> bool:
    """Whether the times are written as in NDBC's own files, rather than by another's program."""
    keys = [label.key for label in layout.labels]
    return not {"yy", "yyyy"}.isdisjoint(keys) and {"mm", "dd", "hh"} <= set(keys)


def name_parameters(table: Table) -> None:
    """Give a standard meteorological or .spec file its format and standing."""
    keys = {label.key for label in table.layout.labels}
    # Only realtime files have the tendency of the pressure, the swell, or MM for missing.
    cells = (
        cell for column in range(len(table.layout.labels)) for cell in table.sample.cells(column)
    )
    is_realtime = not keys.isdisjoint(("ptdy", "swh")) or "MM" in map(str.strip, cells)
    table.content.format = "ndbc-spec" if "swh" in keys else "ndbc-stdmet"
    table.content.standing = "realtime" if is_realtime else "checked"


def name_spectra(table: Table, wide: Wide, options: ReadOptions) -> None:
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


def realtime_part(text: Text) -> str | None:
    """The part that a realtime file of "value (frequency)" pairs holds; None for other files."""
    found = next(filter(None, map(_PAIRS.search, text.head[:10])), None)
    return None if found is None else found[1].lower().replace("spec", "density")


def read_realtime_spectra(text: Text, part: str) -> Content:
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
                rows.fault(place, WAITS if waits else "It is not a time and its bands.")
            else:
                sets[centres].append(row[0])
        table.account(rows)
    table.close()
    for centres, found in sets.items():
        values = np.array(found)
        time = values[:, 0].astype("M8[s]").astype("M8[us]")
        spectra = np.where(values[:, 1:] >= _MISSING, np.nan, values[:, 1:])
        if part.startswith("alpha"):
            spectra = numbers.turned(spectra, 0)
        content.spectra.append(bands.spectra(time, np.frombuffer(centres), None, {part: spectra}))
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
