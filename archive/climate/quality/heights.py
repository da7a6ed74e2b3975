"""The checks of Hm0, which also use the periods, the wind and what a sea can do.

The tests are those that IOOS QARTOD names, with limits wide enough that no real storm fails.
"""

import numpy as np

from archive.arrays import Flags, Mask
from archive.climate.quality import dead, runs, stuck
from archive.climate.quality.patterns import out_of_range
from archive.climate.quality.seas import Seas
from archive.constants import FAIL, GOOD, SUSPECT
from archive.model.variables import VARIABLES

TOO_STEEP = "impossible steepness: over 1/7 for its period"

FINDINGS = (
    (GOOD, None),
    (SUSPECT, "a height of 0 in a calm: true, or a fading sensor"),
    (SUSPECT, "flat line: the same low height for over 48 hours"),
    (SUSPECT, "flat line: the same height and periods for over 12 hours"),
    (SUSPECT, "possible spike: far above both neighbours"),
    (SUSPECT, "possible spike: a sudden height beside a gap"),
    (FAIL, "isolated spike: far above both neighbours"),
    (FAIL, "spike: a sudden height that the period or the wind contradicts"),
    (FAIL, "spike: a leap that no sea makes in the time"),
    (FAIL, "isolated drop-out: far below both neighbours"),
    (FAIL, TOO_STEEP),
    (FAIL, "interpolated: a straight line for days"),
    (FAIL, "flat line: only the last digit moves for days"),
    (FAIL, "flat line: the same height and periods for over 24 hours"),
    (FAIL, "flat line: the same height for over 48 hours"),
    (FAIL, "dead sensor: a height near 0 that is no calm"),
    (FAIL, "dead sensor: a height of 0 with no calm around it"),
    (FAIL, "a code for missing, such as 9.99"),
    (FAIL, "out of range"),
)
(
    _ZERO,
    _LOW_FLAT,
    _HELD,
    _HIGH,
    _SUDDEN,
    _SPIKE,
    _CONTRADICTED,
    _LEAP,
    _DROP,
    _STEEP,
    _LINE,
    _FLICKER,
    _FROZEN,
    _FLAT,
    _FADED,
    _DEAD,
    _CODE,
    _RANGE,
) = range(1, len(FINDINGS))

_STEEPEST = 1 / 7  # real storms reach 1/10
_FIVE_DAYS = 120  # hours
_CODES = (9.99, 9.999)  # m; heights that storms do reach, so readers must let them through
_COARSE_CODE = 9.9


def assess_heights(seas: Seas, failed: Mask) -> Flags:
    """Each height's place in `FINDINGS`.

    Each test sees only the heights that have not `failed`, before or in an earlier test.
    """
    finding = np.zeros(len(seas), np.int8)
    zero = seas.hm0 == 0

    def passing(among: Mask | bool = True) -> tuple[Mask, Seas]:
        rows = (finding < _SPIKE) & ~failed & among
        return rows, seas if rows.all() else seas.take(np.flatnonzero(rows))

    def note(rows: Mask, found: dict[int, Mask]) -> None:
        for number, which in found.items():
            places = np.flatnonzero(rows)[which]
            finding[places] = np.maximum(finding[places], number)

    finding[out_of_range(VARIABLES["hm0"], seas.hm0)] = _RANGE
    rows, left = passing(~zero)
    note(rows, {_CODE: _fill_codes(left)} | _stuck(left))
    finding[(seas.steepness() > _STEEPEST) & (finding < _SPIKE)] = _STEEP

    calm = dead.in_a_calm(seas.take(np.flatnonzero(zero)), passing(~zero)[1])
    rows, left = passing()
    note(rows, {_FADED: dead.near_zero(left)})
    finding[zero] = np.where(calm & (finding[zero] != _FADED), _ZERO, _DEAD)

    rows, left = passing()
    note(rows, {_DROP: runs.drop_outs(left), _SPIKE: runs.spikes(left)})
    rows, left = passing()
    high, false_high = runs.doubtful_spikes(left)
    sudden, false_sudden = runs.doubtful_leaps(left)
    found = {_HIGH: high, _SUDDEN: sudden, _CONTRADICTED: false_high | false_sudden}
    note(rows, found | {_LEAP: runs.leaps(left)})
    return finding


def _stuck(seas: Seas) -> dict[int, Mask]:
    flat = stuck.flat(seas, stuck.FLAT_HOURS)
    # A low sea can keep a height rounded to 0.1 m for three days, but then its period still moves.
    sure = (seas.hm0 >= 2) | (np.abs(seas.hm0 - seas.hm0.round(1)) > 1e-5)
    if flat.any():
        sure |= stuck.flat(seas, stuck.FLAT_HOURS, seas.period) | stuck.flat(seas, _FIVE_DAYS)
    return {
        _LOW_FLAT: flat,
        _FLAT: flat & sure & (seas.hm0 > stuck.LOW + 1e-5),
        _HELD: stuck.frozen(seas, 12),
        _FROZEN: stuck.frozen(seas, 24),
        _FLICKER: stuck.flickering(seas),
        _LINE: stuck.interpolated(seas),
    }


def _fill_codes(seas: Seas) -> Mask:
    """A row of one number, or nines that stand out from the sea around them or do not move."""
    nines = np.isclose(seas.hm0[:, None], _CODES, rtol=1e-6).any(axis=1)
    coarse = np.isclose(seas.hm0, _COARSE_CODE, rtol=1e-6)
    # A mean period alone is often near the height in m; a peak period is far longer.
    found = (seas.hm0 == seas.tp) & (seas.hm0 == seas.period) & (seas.hm0 > 8) | nines & (
        (seas.hm0 == seas.tp) | (seas.hm0 == seas.period)
    )
    if not (nines | coarse).any():
        return np.asarray(found)
    repeated = seas.covered(*seas.stretches(1.5, np.diff(seas.hm0) == 0, 3))
    rows = np.flatnonzero(nines | coarse & repeated)
    others = seas.take(np.flatnonzero(~nines & ~(coarse & repeated)))
    around, distance = others.around(seas.hours[rows], stuck.FLAT_HOURS)
    near = (distance <= 1.25).all(axis=0) | repeated[rows]
    stands_out = np.fmax(*around) * np.where(near, 1.3, 2) < seas.hm0[rows]
    found[rows] |= stands_out | (nines & repeated)[rows]
    return np.asarray(found)
