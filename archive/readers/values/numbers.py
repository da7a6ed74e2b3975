"""Cells to numbers, with the usual words and codes for "missing"."""

import math
import re
import unicodedata
from collections.abc import Collection, Sequence

import numpy as np

from archive.arrays import Floats, Mask
from archive.model.quantities import CHANNELS, FILE_VARIABLES
from archive.readers.columns import kinds
from archive.readers.columns.names import Match

_MISSING_WORDS = frozenset(
    {
        *("na", "nan", "nat", "null", "none", "nil", "mm", "m", "missing", "miss", "nd", "nodata"),
        *("n", "x", "nv", "ka", "nc", "sd", "unknown", "undefined", "notavailable", "empty"),
        *("div0", "value", "ref", "num", "name", "err", "error", "inf", "infinity", "1qnan"),
    }
)
_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_COMPASS = {point: 22.5 * number for number, point in enumerate(_POINTS.split())}
_GROUPED = re.compile(r"[-+]?\d{1,3}([., '])\d{3}(\1\d{3})*(?!\1)[.,]\d+")
_WHOLE_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., '])[0-9]{3}(\1[0-9]{3})*")
_DECIMALS = re.compile(r"([.,])\d+\s*$")

_NINES = [9, 9.9, 9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999]
_NINES += [9999, 9999.9, 9999.99, 9999.999, 99999, 99999.9, 99999.99, 999999, 9999999]
_CODES = np.array([*_NINES, *(-code for code in _NINES), -1, 32767, -32767, -32768, 65535, -8888])
_SPEED_CODES = (99, 99.9, 99.99, 99.999)
_CODE_MARGIN, _REPEATED_CODE_MARGIN = 1.5, 0.3  # m beyond a file's other water levels
_HUGE = 1e9  # fill values such as 1e20 and 9.97e36


def parse(cells: Sequence[str], compass: bool = False) -> tuple[Floats, Mask]:
    """The cells' values, NaN for the missing; and which cells are neither."""
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        known = {cell: _parse_cell(cell, compass) for cell in set(cells)}
        known |= _thousands(known)
        coded = {cell: math.inf if value is None else value for cell, value in known.items()}
        values = np.fromiter(map(coded.__getitem__, cells), np.float64, len(cells))
        damaged = np.isinf(values)
    else:
        damaged = np.zeros(len(cells), bool)
    values[np.isinf(values)] = np.nan
    return values, damaged


def number(cell: str) -> float | None:
    """The finite value of a cell, with a decimal point or comma; None if it has none."""
    cell = unicodedata.normalize("NFKC", cell).strip(" \t\"'")
    if grouped := _GROUPED.fullmatch(cell):
        cell = cell.replace(grouped[1], "")
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def is_missing(cell: str) -> bool:
    word = re.sub(r"[\W_]", "", cell).casefold()
    return word in _MISSING_WORDS or (not word and cell.strip().isprintable())


def _parse_cell(cell: str, compass: bool) -> float | None:
    if compass and cell.strip().lower() in _COMPASS:
        return _COMPASS[cell.strip().lower()]
    value = number(cell)
    return math.nan if value is None and is_missing(cell) else value


def _thousands(cells: Collection[str]) -> dict[str, float]:
    """The cells such as 9,999 whose mark, by the rest of their column, is no decimal one."""
    doubtful = {cell: found for cell in cells if (found := _WHOLE_GROUPED.fullmatch(cell.strip()))}
    if not doubtful:
        return {}
    clear = (_DECIMALS.search(cell) for cell in cells if cell not in doubtful)
    decimal_marks = {found[1] for found in clear if found}
    if not decimal_marks and not set("".join(doubtful)) <= set("-9,.' "):
        decimal_marks = {",", "."}  # only codes for "missing" are as large among whole numbers
    return {
        cell: float(found[0].replace(found[1], ""))
        for cell, found in doubtful.items()
        if found[1] not in decimal_marks
    }


def convert(values: Floats, match: Match, declared: Collection[float] = ()) -> Floats:
    """A file's values in our unit and sense, with its codes for "missing" as NaN."""
    values = np.where(_is_code(values, match), np.nan, values)
    if declared:
        values[np.isin(values, list(declared))] = np.nan
    if match.factor not in (1, None):
        values = np.round(values * match.factor, 10)  # so that 70 cm is exactly 0.7 m
    if match.offset:
        values = np.round(values + match.offset, 8)
    if kinds.is_direction(match.name):
        if _is_signed(values):
            values = turned(values, 0, lowest=-180)
        values = nautical(values, match.towards, match.cartesian)
    return values


def nautical(directions: Floats, towards: bool, cartesian: bool = False) -> Floats:
    """Degrees as "from", clockwise from north. Cartesian ones are anticlockwise from east.

    Those beyond [0, 360], or beyond ±360 if Cartesian, stay as they are, for quality control.
    """
    if cartesian:
        bearings = turned(-directions, 270 if towards else 90, lowest=-360)
        return np.where(np.abs(directions) <= 360, bearings, directions)
    return turned(directions, 180) if towards else np.where(directions == 360, 0, directions)


def turned(directions: Floats, degrees: float, lowest: float = 0) -> Floats:
    """Directions plus an angle, in [0, 360). Those out of range stay, for quality control."""
    valid = (directions >= lowest) & (directions <= 360)
    return np.where(valid, np.round((directions + degrees) % 360, 10) % 360, directions)


def _is_code(values: Floats, match: Match) -> Mask:
    """A code counts where it cannot be a measurement: 99 is a direction, and 99 cm a height."""
    variable, scale = FILE_VARIABLES[match.name], match.factor or 1.0
    if match.name in (*kinds.ON_A_DATUM, "surge", *kinds.CURRENT_PLACES):
        return _is_stray_code(values, scale, match.name in kinds.CURRENT_PLACES)
    scaled = values * scale + match.offset
    coded = (scaled < variable.low) | (scaled > variable.high) | (scale != 1)
    coded[coded] = np.isin(values[coded], _CODES)
    low = -180 if kinds.is_direction(match.name) and _is_signed(scaled[~coded]) else variable.low
    missing = coded & ((scaled < low) | (scaled > variable.high))
    if variable.unit == "m/s" and scale == 1:
        missing |= np.isin(values, _SPEED_CODES)  # a gust's range reaches further
    is_magnitude = variable.low <= 0 and not kinds.is_direction(match.name)
    if scale != 1 and is_magnitude and match.name not in CHANNELS:
        # 999 cm and 99 knots do occur, but not far above everything else.
        others = np.nanmax(scaled[~coded], initial=0)
        missing |= coded & (values >= 99) & (scaled > max(1.5 * others, variable.high / 3))
    if (dotted := values == 9.999).any() and not np.nan_to_num(values[~dotted] % 1).any():
        missing |= dotted  # 9999 with a point for thousands, among whole numbers
    return missing | (np.abs(values) > _HUGE)


def _is_stray_code(values: Floats, scale: float, is_place: bool) -> Mask:
    """A level can be any number, so a code counts where it lies well beyond all other values."""
    huge = np.abs(values) > _HUGE
    coded = np.isin(values, _CODES) & (np.abs(values) > 9)
    if is_place:  # a bin may well be 99 m down, with none near it
        return huge | (coded & (np.abs(values) > 999)) | (np.abs(values) == 999)
    others = values[~(coded | huge | np.isnan(values))] * scale
    if not len(others):
        return huge | coded
    low, high = np.percentile(others, [0.01, 99.99])
    for code in np.unique(values[coded]):
        is_code = values == code
        margin = _CODE_MARGIN if np.count_nonzero(is_code) < 3 else _REPEATED_CODE_MARGIN
        if low - margin <= code * scale <= high + margin and abs(code) < 32767:
            coded &= ~is_code
    return np.asarray(huge | coded)


def _is_signed(directions: Floats) -> bool:
    """Whether directions run from -180 to 180."""
    negative = np.count_nonzero((directions < 0) & (directions >= -180))
    return bool(negative > 0.02 * directions.size and not (directions > 180).any())
