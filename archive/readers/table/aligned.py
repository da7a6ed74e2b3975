"""Unsigned decimals that stand in straight columns, read as one matrix of characters.

NDBC's spectra do. This takes a sixth of the time that parsing them cell by cell does.
"""

import numpy as np

from archive.arrays import Floats

_MOST_DIGITS = 9  # which fit 32 bits
_FEWEST_LINES = 100  # with fewer it saves nothing
_ALLOWED = frozenset("0123456789. ")
_BLANK, _POINT, _ZERO = b" .0"


def aligned_numbers(lines: list[str], columns: int) -> Floats | None:
    """(column, line), exactly as `float` gives them.

    None unless each column ends at the same place in every line, and has its point at the same.
    """
    if len(lines) < _FEWEST_LINES or not _ALLOWED.issuperset(lines[0]):
        return None
    if len(set(map(len, lines))) > 1 or not (text := " ".join(lines) + " ").isascii():
        return None
    characters = np.frombuffer(text.encode(), np.uint8).reshape(len(lines), -1).T.copy()
    blank, point = characters == _BLANK, characters == _POINT
    digits = characters - np.uint8(_ZERO)
    is_digit = digits < 10
    ending = blank[1:] > blank[:-1]
    ends, points = np.flatnonzero(ending[:, 0]), np.flatnonzero(point[:, 0])
    pointed = np.searchsorted(ends, points)  # the column of each point
    if not (
        len(ends) == columns
        and (blank | point | is_digit).all()
        and (ending == ending[:, :1]).all()
        and (point == point[:, :1]).all()
        and is_digit[ends, 0].all()
        and (np.diff(pointed) > 0).all()
    ):
        return None
    places = np.flatnonzero(is_digit.any(axis=1))
    column = np.searchsorted(ends, places)
    power = np.searchsorted(places, ends[column]) - np.arange(len(places))
    if power.max() >= _MOST_DIGITS:
        return None
    digits *= is_digit
    # A column without a digit of some power takes it from the blank that ends each line.
    holders = np.full((power.max() + 1, columns), -1)
    holders[power, column] = places
    whole = np.zeros((columns, len(lines)), np.int32)
    for holder in holders[::-1]:
        whole *= 10
        whole += digits[holder]
    decimals = np.zeros(columns, int)
    decimals[pointed] = ends[pointed] - points
    return np.asarray(whole / 10 ** decimals[:, None])
