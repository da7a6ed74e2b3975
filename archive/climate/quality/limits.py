"""The checks of any variable, by the limits in its catalogue entry (IOOS QARTOD)."""

import numpy as np

from archive.arrays import Flags, Floats, Mask, Times
from archive.climate.quality.patterns import flat_lines, neighbours, out_of_range
from archive.constants import FAIL, GOOD, SUSPECT
from archive.model.variables import Variable

_WHOLE, _HIGH, _LOW, _SPIKE, _DROP, _FLAT, _DEAD, _RANGE = range(1, 9)

_SPIKE_RATIO = 2.5  # a cyclone's peak stands far above its neighbours, but they are high too


def findings(variable: Variable) -> tuple[tuple[int, str | None], ...]:
    """The quality and the reason of each number that `assess_limits` gives."""
    too_long = f"for over {variable.checks.flat_hours or 0:g} hours"
    return (
        (GOOD, None),
        (SUSPECT, f"flat line: the same whole number {too_long}"),
        (SUSPECT, "possible spike: far above both neighbours"),
        (SUSPECT, "possible drop-out: far below both neighbours"),
        (FAIL, "isolated spike: far above both neighbours"),
        (FAIL, "isolated drop-out: far below both neighbours"),
        (FAIL, f"flat line: the same value {too_long}"),
        (FAIL, f"dead sensor: 0 {too_long}"),
        (FAIL, "out of range"),
    )


def assess_limits(variable: Variable, time: Times, values: Floats, failed: Mask) -> Flags:
    """Each value's place in `findings`. Those that have `failed` get the range check alone."""
    finding = np.zeros(len(time), np.int8)
    finding[out_of_range(variable, values)] = _RANGE
    checks = []
    if variable.checks.flat_hours is not None:
        checks.append(_flat_line)
    if variable.checks.spike is not None and not variable.circular:
        # Zeros go first, or a true value between two of them would be the spike.
        checks += [_lone_zero, _spike] if _is_magnitude(variable) else [_spike]
    for check in checks:
        left = np.flatnonzero((finding < _SPIKE) & ~failed)
        finding[left] = np.maximum(finding[left], check(variable, time[left], values[left]))
    return finding


def _flat_line(variable: Variable, time: Times, values: Floats) -> Flags:
    longest = np.timedelta64(round(60 * (variable.checks.flat_hours or 0)), "m")
    if _is_magnitude(variable):
        kind = np.where(values == 0, _DEAD, _FLAT)
    else:  # at sea, a temperature in whole degrees can truly last for a week
        kind = np.where(values == np.rint(values), _WHOLE, _FLAT)
    return np.asarray(flat_lines(time, longest, values) * kind, np.int8)


def _lone_zero(variable: Variable, time: Times, values: Floats) -> Flags:
    """Not even the eye of a cyclone is exactly calm."""
    low, _ = neighbours(time, values)
    lone = (values == 0) & (low > (variable.checks.spike or 0) / 2)
    return np.asarray(lone * _DROP, np.int8)


def _spike(variable: Variable, time: Times, values: Floats) -> Flags:
    spike = variable.checks.spike or 0
    low, high = neighbours(time, values)
    above, below = values - high > spike, low - values
    finding = np.zeros(len(time), np.int8)
    finding[above] = _SPIKE
    if _is_magnitude(variable):
        finding[above & (values <= _SPIKE_RATIO * high)] = _HIGH
    finding[below > spike] = _LOW
    finding[below > (variable.checks.drop or spike)] = _DROP
    return finding


def _is_magnitude(variable: Variable) -> bool:
    """Whether 0 means none of it, as for a speed and unlike a temperature."""
    return variable.low == 0 and not variable.circular
