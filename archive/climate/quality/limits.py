"""The checks of any variable, by the limits in its catalogue entry (IOOS QARTOD)."""

import numpy as np

from archive.arrays import HOUR, Flags, Floats, Mask, Times
from archive.climate.quality.local_tide import tidal_changes, usual_values
from archive.climate.quality.patterns import equal_runs, flat_lines, neighbours, out_of_range
from archive.climate.quality.seas import over
from archive.climate.quality.steps import Excursion, Steps
from archive.climate.tides.prediction import hours_of
from archive.constants import FAIL, GOOD, SUSPECT
from archive.model.variables import Variable

_WHOLE, _STEP, _MAYBE_RUN, _HIGH, _LOW = range(1, 6)
_SPIKE, _DROP, _RUN, _LEAP, _FAR, _STILL, _FLAT, _DEAD, _RANGE = range(6, 15)

_SPIKE_RATIO = 2.5  # a cyclone's peak stands far above its neighbours, but they are high too
_EYE_HOURS = 12  # no cyclone's eye stays longer between two sharp edges
_DOUBTFUL = 2 / 3  # of the step limit
_FAR_STEPS = 20  # times the step limit: beyond any tide with any surge on top
_STILL_HOURS, _STILL_READINGS = 4, 4
_STILL_SHARE = 0.3  # of the step limit: a tide that should have moved the value by more


def findings(variable: Variable) -> tuple[tuple[int, str | None], ...]:
    """The quality and the reason of each number that `assess_limits` gives."""
    too_long = f"for over {variable.checks.flat_hours or 0:g} hours"
    return (
        (GOOD, None),
        (SUSPECT, f"flat line: the same whole number {too_long}"),
        (SUSPECT, "step: a sudden change from the reading before"),
        (SUSPECT, "possible shifted run: a step into it and a step back"),
        (SUSPECT, "possible spike: far above both neighbours"),
        (SUSPECT, "possible drop-out: far below both neighbours"),
        (FAIL, "isolated spike: far above both neighbours"),
        (FAIL, "isolated drop-out: far below both neighbours"),
        (FAIL, "shifted run: a step into it and a step back"),
        (FAIL, "leap: far from the readings on one side, with none on the other"),
        (FAIL, "out of range: far from all that the days around it show"),
        (FAIL, "flat line: the same value while the tide runs"),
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
        never_zero = _is_magnitude(variable) and variable.checks.steady_up_to is None
        checks += [_lone_zero, _spike] if never_zero else [_spike]
    if variable.checks.step is not None and not variable.circular:
        checks += [_far, _tidal_steps] if variable.checks.tidal else [_steps]
    for check in checks:
        left = np.flatnonzero((finding < _SPIKE) & ~failed)
        if len(left) > 1:
            finding[left] = np.maximum(finding[left], check(variable, time[left], values[left]))
    return finding


def _flat_line(variable: Variable, time: Times, values: Floats) -> Flags:
    longest = np.timedelta64(round(60 * (variable.checks.flat_hours or 0)), "m")
    if _is_magnitude(variable):
        kind = np.where(values == 0, _DEAD, _FLAT)
    else:  # at sea, a temperature in whole degrees can truly last for a week
        kind = np.where(values == np.rint(values), _WHOLE, _FLAT)
    if variable.checks.steady_up_to is not None:
        kind[values <= variable.checks.steady_up_to] = 0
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


def _steps(variable: Variable, time: Times, values: Floats) -> Flags:
    hours = hours_of(time)
    limits = (variable.checks.step or 0) * np.sqrt(np.fmax(np.diff(hours), 1))
    return _judged(variable, values, Steps(hours, np.diff(values), limits))


def _far(variable: Variable, time: Times, values: Floats) -> Flags:
    """A level has no range of its own, since its datum can be anywhere."""
    away = np.abs(values - usual_values(hours_of(time), values))
    return np.asarray((away > _FAR_STEPS * (variable.checks.step or 0)) * _FAR, np.int8)


def _tidal_steps(variable: Variable, time: Times, values: Floats) -> Flags:
    """Flat lines, spikes and steps, against what the tide does."""
    hours, limit = hours_of(time), variable.checks.step or 0
    finding = np.zeros(len(time), np.int8)
    tide, scatter = tidal_changes(hours, values)
    finding[_still(time, values, tide, _STILL_SHARE * limit + scatter / 4)] = _STILL
    if len(left := np.flatnonzero(finding == 0)) > 1:
        tide = np.diff(np.append(0, np.cumsum(tide))[left])
        apart = np.diff(hours[left])
        # An internal wave speeds a current up within minutes; a level has no such cause.
        shortest = 1 if _is_magnitude(variable) else 0.5
        limits = np.fmax(limit * np.fmax(apart, shortest), scatter[left[:-1]])
        steps = Steps(hours[left], np.diff(values[left]) - tide, limits)
        finding[left] = _judged(variable, values[left], steps)
    return finding


def _still(time: Times, values: Floats, tide: Floats, least: Floats) -> Mask:
    """Hours of one value, over which the tide should have changed it by more than `least`.

    Half of that is enough where they last twice as long.
    """
    first, count = equal_runs(time, values)
    last, level = first + count - 1, np.append(0, np.cumsum(tide))
    still = (count >= _STILL_READINGS) & (time[last] - time[first] >= _STILL_HOURS * HOUR)
    runs = first[still], last[still]
    moved = over(np.maximum, level, *runs) - over(np.minimum, level, *runs)
    is_long = time[runs[1]] - time[runs[0]] >= 2 * _STILL_HOURS * HOUR
    still[still] = moved > least[runs[0]] / (1 + is_long)
    return np.repeat(still, count)


def _judged(variable: Variable, values: Floats, steps: Steps) -> Flags:
    finding = np.zeros(len(values), np.int8)
    for run in steps.excursions():
        kind = _kind_of_excursion(variable, values, steps, run)
        finding[run.rows] = np.maximum(finding[run.rows], kind)
    for rows in steps.leaps():
        finding[rows] = np.maximum(finding[rows], _LEAP)
    lone = steps.sudden()
    finding[lone[(finding[lone] == 0) & (finding[lone + 1] == 0)] + 1] = _STEP
    return finding


def _kind_of_excursion(variable: Variable, values: Floats, steps: Steps, run: Excursion) -> int:
    first, last = run.rows.start, run.rows.stop - 1
    if run.excess <= (_DOUBTFUL if variable.checks.tidal and run.is_sudden else 1):
        return 0
    is_false = run.excess > 1 and run.is_sudden
    if variable.checks.drop is not None:  # a cyclone passes, with its eye
        inside, beside = values[run.rows], values[[first - 1, last + 1]]
        is_brief = steps.hours[last] - steps.hours[first] <= _EYE_HOURS
        if is_brief and not run.is_high:
            is_false &= beside.min() - inside.max() > variable.checks.drop
        elif is_brief and _is_magnitude(variable):
            is_false &= inside.min() > _SPIKE_RATIO * beside.max()
    if first < last:
        return _RUN if is_false else _MAYBE_RUN
    if run.is_high:
        return _SPIKE if is_false else _HIGH
    return _DROP if is_false else _LOW


def _is_magnitude(variable: Variable) -> bool:
    """Whether 0 means none of it, as for a speed and unlike a temperature."""
    return variable.low == 0 and not variable.circular
