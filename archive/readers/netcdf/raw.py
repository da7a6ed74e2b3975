"""Raw records in NetCDF: elevation, displacements, pressure and velocities, a piece at a time."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from archive.arrays import Floats, Mask, Times
from archive.constants import SUSPECT
from archive.model.records import RawStretch
from archive.readers.columns import mapping, units
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import NoData, quoted
from archive.readers.netcdf import flags
from archive.readers.netcdf.instances import Instances
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.timing import Timing
from archive.readers.netcdf.variable import Variable
from archive.readers.options import typed
from archive.readers.table import raw as table_raw
from archive.readers.table import sampling
from archive.readers.values import numbers
from archive.readers.values.declination import MAGNETIC

_SAMPLES_AT_ONCE = 200_000


def leading(matches: list[Match]) -> Match | None:
    """The channel that would make a raw record of the file."""
    found = [match for match in matches if match.name in ("elevation", "pressure")]
    return min(found, key=lambda m: (not m.is_users, m.name != "elevation", m.rank), default=None)


def read(reading: Reading, instances: Instances, timing: Timing) -> Iterator[RawStretch]:
    """The first stretch is read at once, so that the usual refusals come before any storing."""
    samples = _Samples(reading, instances, timing)
    stretches = samples.stretches()
    first = next(stretches, None)
    if first is None:
        raise NoData("It has too few samples to tell their rate.", "Give --rate HZ.")
    mapping.describe(samples.chosen, reading.content)
    table_raw.check_channels(samples.chosen, reading.options)
    table_raw.check_sizes(first, samples.chosen, reading.content)
    reading.content.understood.append(f"samples: {first.rate:g} Hz from {first.start}Z")
    _settle_north(reading, samples.chosen)
    return chain([first], stretches)


class _Samples:
    def __init__(self, reading: Reading, instances: Instances, timing: Timing) -> None:
        self._reading, self._timing, main = reading, timing, timing.main
        instances.refuse_blend(main, timing.axes[0])
        self._point = reading.point(*timing.axes)
        alike = [
            match
            for match in reading.matches
            if match.name in table_raw.COLUMNS
            and match.label.name not in reading.dataset.sizes
            and set(timing.axes) <= reading.variable(match).sizes.keys()
            and (match.is_users or reading.variable(match).sizes.keys() <= main.sizes.keys())
        ]
        self.chosen = mapping.choose(alike, reading.provider, reading.options, reading.content)
        if "elevation" in self.chosen and not self._is_wanted("pressure"):
            self.chosen.pop("pressure", None)
        self._flags: dict[str, flags.Flag] = {}
        for name, match in self.chosen.items():
            variable = reading.variable(match)
            if extra := [axis for axis in variable.left(self._point) if axis not in timing.axes]:
                raise instances.several(variable, extra[0])
            variable.will_stream(self._point)
            reading.use(variable, name)
            for flag in flags.find(reading, variable, name):
                if timing.axes[0] in flag.variable.sizes:
                    self._flags[flag.variable.name] = flag

    def _is_wanted(self, name: str) -> bool:
        """Beside an elevation, a pressure is read only if the sensor's height is given."""
        is_named = name in self.chosen and self.chosen[name].is_users
        return is_named or self._reading.options.sensor_height is not None

    def stretches(self) -> Iterator[RawStretch]:
        splitter = None
        for time, channels, bad in self._blocks():
            if splitter is None and (rate := self._timing.rate or self._rate(time)):
                splitter = sampling.Splitter(rate)
            if splitter:
                new = ~splitter.repeats(time)
                self._skip(int((~new).sum()), "have the time of another")
                if new.any():
                    own = {name: values[new] for name, values in channels.items()}
                    yield from splitter.split(time[new], own, bad[new] if self._flags else None)

    def _rate(self, time: Times) -> float | None:
        return table_raw.checked_rate(time, self._reading.options)

    def _skip(self, count: int, reason: str) -> None:
        if count:
            self._reading.notice(f"Samples that {reason} were skipped.")

    def _blocks(self) -> Iterator[tuple[Times, dict[str, Floats], Mask]]:
        """In rising time within each. A block without any value is a gap."""
        reading, sizes = self._reading, self._timing.main.sizes
        axis, *within = self._timing.axes
        length = math.prod(sizes[name] for name in within)
        step = max(_SAMPLES_AT_ONCE // length, 1)
        for start in range(0, sizes[axis], step):
            span = slice(start, start + step)
            channels = self._channels(span)
            filled = np.asarray(~np.isnan(list(channels.values())).all(axis=0))
            time = self._timing.times(span)
            ours = np.repeat(reading.kept[axis][span], length) if axis in reading.kept else True
            self._skip(int((filled & ours & np.isnat(time)).sum()), "have no valid time")
            rows = np.flatnonzero(ours & ~np.isnat(time))
            if filled[rows].any():
                rows = rows[np.argsort(time[rows], kind="stable")]
                bad = np.zeros(len(time), bool)
                for flag in self._flags.values():
                    bad |= flag.verdicts(self._flat(flag.variable, span)) >= SUSPECT
                reading.content.rows_read += len(rows)
                yield time[rows], {name: one[rows] for name, one in channels.items()}, bad[rows]

    def _channels(self, span: slice) -> dict[str, Floats]:
        channels = {}
        for name, match in self.chosen.items():
            variable = self._reading.variable(match)
            values = numbers.convert(self._flat(variable, span), match)
            is_down = name == "elevation" and variable.attributes.text("positive") == "down"
            channels[name] = 0 - values if is_down else values
        if "pressure" in channels and not self._reading.content.rows_read:
            self._settle_pressure(channels["pressure"])
        if "pressure" in channels and table_raw.is_absolute(self.chosen):
            channels["pressure"] -= table_raw.ATMOSPHERE
        if "west" in channels:
            channels.setdefault("east", 0 - channels.pop("west"))
        return channels

    def _settle_pressure(self, pressure: Floats) -> None:
        """CF's sea_water_pressure includes the atmosphere, though not every provider's does."""
        match = self.chosen["pressure"]
        is_absolute = match.label.standard_name == "sea_water_pressure" or units.is_absolute(
            match.label.description
        )
        known = pressure[~np.isnan(pressure)]
        can_be = len(known) and np.median(known) > 0.9 * table_raw.ATMOSPHERE
        is_open = "pressure" not in self._reading.options.units and not units.is_absolute(
            match.unit
        )
        if is_absolute and can_be and is_open:
            self.chosen["pressure"] = replace(match, unit=f"{match.unit} absolute")
            self._reading.notice(
                f"By its attributes {quoted(match.label.name)} includes the atmosphere. If it does"
                f" not, give {typed('units', f'{match.unit} gauge', 'pressure')}."
            )

    def _flat(self, variable: Variable, span: slice) -> Floats:
        """A value for each sample, also of a flag that a whole burst shares."""
        axes, sizes = self._timing.axes, self._timing.main.sizes
        left = variable.left(self._point)
        values = variable.numbers(self._point | {axes[0]: span})
        values = values.transpose([left.index(axis) for axis in axes if axis in left])
        shape = len(values), math.prod(sizes[axis] for axis in axes[1:])
        return np.broadcast_to(values.reshape(len(values), -1), shape).ravel()


def _settle_north(reading: Reading, chosen: Chosen) -> None:
    """Samples are stored as measured, and turned by the declination when they are analysed."""
    content, angle = reading.content, reading.options.declination
    across = chosen.get("north") or chosen.get("u")
    is_magnetic = across and across.magnetic
    # CDIP corrects the directions of its sea states, but leaves the displacements as they came.
    if across and across.magnetic is None and across.label.key == "xyzxdisplacement":
        is_magnetic = True
    if is_magnetic and angle is None:
        content.magnetic_north = True
        own = (one for one in reading.dataset if "declination" in one.title.lower())
        stated = [one.texts()[0] for one in own if one.is_numeric and one.size == 1]
        reading.notice(MAGNETIC + (f" The file gives it as {stated[0]}." if stated else ""))
    elif angle and (across is None or is_magnetic is False):
        reason = "Its north is true." if across else "It has no directions."
        content.ignored_options[reading.options.as_typed("declination")] = reason
