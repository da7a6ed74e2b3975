"""A Waverider's .spt file: one directional spectrum."""

import re

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content
from archive.readers.columns.providers import DATAWELL
from archive.readers.errors import Unreadable, quoted
from archive.readers.formats.datawell.start import start_time
from archive.readers.io.text import Text
from archive.readers.options import ReadOptions
from archive.readers.values import bands, numbers
from archive.readers.values.declination import apply_declination

_HEADER_LINES, _BANDS = 12, 64
_UNREAD = ("the parameters and the state of the buoy in its first 12 lines",)


def read(text: Text, options: ReadOptions) -> Content:
    content = Content("datawell-spt", DATAWELL.name, rows_read=1)
    lines = [(number, line) for number, line in enumerate(text.head, 1) if line.strip()]
    if len(lines) != _HEADER_LINES + _BANDS:
        cause = (
            f"It has {len(lines)} lines, where a Datawell spectrum has {_HEADER_LINES + _BANDS}."
        )
        raise Unreadable(cause, "Copy the whole file again.")
    height, peak = (_values(*lines[place], 1)[0] for place in (1, 3))
    table = np.array([_values(*line, 6) for line in lines[_HEADER_LINES:]]).T
    frequency, share, direction, spread, skewness, kurtosis = table
    parts = {"density": share * peak, **_moments(direction, spread, skewness, kurtosis)}
    time = np.array([start_time(text.name, options, content)], "M8[us]")
    spectra = bands.spectra(time, frequency, None, {name: row[None] for name, row in parts.items()})
    variance = (spectra.parts["density"] * spectra.bandwidth).sum()
    if not 0.8 < (variance + 1e-4) / ((height / 400) ** 2 + 1e-4) < 1.25:
        cause = f"Its spectrum does not add up to the height in its header, {height:g} cm."
        raise Unreadable(cause, "Copy the file again.", lines[1][0])
    content.spectra = [spectra]
    content.left_out = dict.fromkeys(_UNREAD)
    bands.describe(content)
    apply_declination(content, DATAWELL, {}, options)
    return content


def _values(number: int, line: str, count: int) -> Floats:
    delimiter = "[;\t]" if count == 1 or re.search("[;\t]", line) else r"\s*,\s*|\s+"
    values = numbers.parse(re.split(delimiter, line.strip(" \t,;")))[0]
    if len(values) != count or not (np.abs(values) < 1e9).all():
        cause = f"{quoted(line)} is not what a Datawell spectrum has here."
        raise Unreadable(cause, "Copy the file again.", number)
    return values


def _moments(
    direction: Floats, spread: Floats, skewness: Floats, kurtosis: Floats
) -> dict[str, Floats]:
    """a1, b1, a2, b2 from the parameters of Kuik, van Vledder and Holthuijsen (1988)."""
    turn, width = np.exp(1j * np.radians(direction)), np.radians(spread)
    m1 = 1 - width**2 / 2
    m2 = np.clip((kurtosis * width**4 - 6 + 8 * m1) / 2, -1, 1)
    n2 = -skewness * ((1 - m2) / 2) ** 1.5
    first, second = m1 * turn, (m2 + 1j * n2) * turn**2
    return {"a1": first.real, "b1": first.imag, "a2": second.real, "b2": second.imag}
