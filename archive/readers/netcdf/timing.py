"""How raw samples are timed: each by itself, in bursts, or by a start and a rate."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats, Ints, Times
from archive.readers.columns import units
from archive.readers.columns.labels import key
from archive.readers.errors import Unreadable, quoted
from archive.readers.netcdf import time_axis
from archive.readers.netcdf.instances import Instances
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Variable
from archive.readers.table import sampling
from archive.readers.table.raw import SLOWEST
from archive.readers.values import numbers

_SAMPLES_TO_TELL = 4096
_WITHIN_A_BURST = re.compile(r"sample|scan|subtime")
_RATES = ("sample_rate", "sampling_rate", "sample_frequency", "sampling_frequency", "fs")
_INTERVALS = ("sample_interval", "sampling_interval", "instrument_sample_interval")


@dataclass(frozen=True)
class Timing:
    """How the samples of a file lie."""

    main: Variable
    axes: tuple[str, ...]  # that of the samples; or that of the bursts, and the one within a burst
    times: Callable[[slice], Times]  # flat, of a span along the first axis
    rate: float | None = None  # Hz, where the times follow from it


def find(reading: Reading, instances: Instances, main: Variable) -> Timing | None:
    """None if the variable is no record of waves, but of tides or weather."""
    axes = main.left(reading.point())
    clock = time_axis.clock_of(reading, main)
    if not axes:
        return None
    if clock is None or not clock.sizes:
        axis = max(axes, key=main.sizes.__getitem__)
        start, rate = _start(reading, main, clock), _rate(reading, main)
        if start is None or rate is None:
            lacking = ["--start TIME"] * (start is None) + ["--rate HZ"] * (rate is None)
            cause = f"The samples of {quoted(main.name)} have no times."
            raise Unreadable(cause, f"Give {' and '.join(lacking)}.")
        return _from_a_start(main, axis, start, rate)
    timed = [name for name in clock.left(reading.point()) if name in axes]
    for name in timed[:-1]:
        if instances.names_places_along(name):
            instances.refuse_blend(main, timed[-1])
    if not 0 < len(timed) < 3:
        return None
    ticks = time_axis.Clock(reading, clock, is_of_samples=True)

    def stamps(span: slice) -> Times:
        return ticks.read(reading.point() | {timed[0]: span})

    within = [n for n in axes if n not in timed and _WITHIN_A_BURST.search(key(n))]
    if len(timed) == 1 and within:
        seconds, rate = _within_a_burst(reading, main, within[0])
        offsets = _after(seconds, 1.0)
        return Timing(
            main,
            (timed[0], within[0]),
            lambda span: (stamps(span)[:, None] + offsets).ravel(),
            rate,
        )
    first = stamps(slice(0, 1 if len(timed) == 2 else _SAMPLES_TO_TELL))
    rate = sampling.nominal_rate(np.sort(first[~np.isnat(first)]))
    is_asked = any(m.is_users and reading.variable(m) is main for m in reading.matches)
    if not is_asked and (rate is None or rate < SLOWEST):
        return None
    return Timing(main, tuple(timed), stamps)


def _from_a_start(main: Variable, axis: str, start: np.datetime64, rate: float) -> Timing:
    def times(span: slice) -> Times:
        return _after(np.arange(*span.indices(main.sizes[axis])), rate) + start

    return Timing(main, (axis,), times, rate)


def _after(counts: Floats | Ints, rate: float) -> NDArray[np.timedelta64]:
    return np.rint(counts * (1e6 / rate)).astype("m8[us]")


def _start(reading: Reading, main: Variable, clock: Variable | None) -> np.datetime64 | None:
    """CDIP's first sample precedes its start time by the delay of the buoy's filter."""
    if given := reading.options.start_time():
        reading.given |= {"start", "timezone"}
        return np.datetime64(given, "us")
    starts = (one for one in reading.dataset if "start" in key(one.title) and one.size == 1)
    clock = clock or next(filter(time_axis.is_clock, starts), None)
    if clock is None:
        return None
    (start,) = time_axis.Clock(reading, clock, is_of_samples=True).read(reading.point())
    delay = _stated(reading, main, ("filter_delay",)) or 0.0
    return None if np.isnat(start) else start - _after(np.array([delay]), 1)[0]


def _rate(reading: Reading, main: Variable) -> float | None:
    rate, interval = _stated(reading, main, _RATES), _stated(reading, main, _INTERVALS)
    stated = rate or (interval and 1 / interval) or None
    return reading.options.rate or (stated if stated and 0 < stated <= 1000 else None)


def _stated(reading: Reading, main: Variable, names: tuple[str, ...]) -> float | None:
    """A number in Hz or s, from a variable of one value or from an attribute."""
    for variable in reading.dataset:
        is_named = key(variable.title).removeprefix("xyz") in map(key, names)
        is_plain = any(units.factor(variable.unit or ours, ours) == 1 for ours in ("Hz", "s"))
        if is_named and is_plain and variable.is_numeric and variable.size == 1:
            reading.use(variable)
            value = float(variable.numbers().ravel()[0])
            return None if np.isnan(value) else value
    for attributes in (main.attributes, reading.dataset.attributes):
        text = re.sub(r"\s*(hz|hertz|s|sec|seconds?)$", "", attributes.text(*names).lower())
        if text:
            return numbers.number(text)
    return None


def _within_a_burst(reading: Reading, main: Variable, axis: str) -> tuple[Floats, float | None]:
    """The seconds from a burst's time to each sample, and the rate if they follow from it."""
    main.allowance.hold(main.name, main.sizes[axis])
    coordinate = reading.dataset.coordinate(axis)
    if coordinate and coordinate.is_numeric and units.factor(coordinate.unit, "s"):
        return np.nan_to_num(coordinate.numbers()).clip(-1e6, 1e6), None
    rate = _rate(reading, main)
    if rate is None:
        cause = f"It does not say at what rate the bursts of {quoted(main.name)} are sampled."
        raise Unreadable(cause, "Give --rate HZ.")
    reading.notice("The time of each burst was taken for that of its first sample.")
    return np.arange(main.sizes[axis]) / rate, rate
