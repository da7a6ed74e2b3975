"""Tables of samples: elevation, displacements, pressure and velocities."""

from collections.abc import Callable, Iterator
from datetime import datetime
from itertools import chain

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.model.quantities import CHANNELS
from archive.model.records import Content, RawStretch
from archive.readers.columns import left_out, mapping, units
from archive.readers.columns.mapping import Chosen
from archive.readers.errors import NoData, Unreadable, quoted
from archive.readers.options import ReadOptions
from archive.readers.table import metadata, sampling
from archive.readers.table.rows import Rows, Table
from archive.readers.table.selection import is_by_order, naming_columns, selected, selecting_columns
from archive.readers.table.time_parser import TimeParser
from archive.readers.time import zones
from archive.readers.values import numbers
from archive.readers.values.declination import MAGNETIC

COLUMNS = (*CHANNELS, "west")
BadSamples = Callable[[Rows], Mask]

ATMOSPHERE = 101_325.0  # Pa
SLOWEST = 0.3  # Hz; slower samples are of tides or weather
_LARGEST_SEA = 8.0  # m: the standard deviation of a sea of 32 m


def read(
    table: Table,
    chosen: Chosen,
    options: ReadOptions,
    bad_samples: BadSamples | None = None,
    timing: tuple[datetime, float] | None = None,
) -> None:
    """Give the content its lazy stretches. `timing` is a format's own start and rate."""
    content = table.content
    table.numeric |= {match.index for match in chosen.values()}
    clock = None if timing else TimeParser(table, options, exact=True)
    if clock and clock.columns:
        pieces = _timed(table, clock, chosen, options, bad_samples)
    else:
        pieces = _untimed(
            table, chosen, options, bad_samples, timing or _timing_from_options(options)
        )
    mapping.describe(chosen, content)
    is_directional = not chosen.keys().isdisjoint(("north", "v"))
    if table.layout.provider.magnetic and is_directional and options.declination is None:
        content.magnetic_north = True
        content.notices.append(MAGNETIC)
    # Reading the first piece now brings the usual refusals out before anything is stored.
    first = next(pieces, None)
    if first is None:
        raise NoData("It has too few samples to tell their rate.", "Give --rate HZ.")
    check_channels(chosen, options)
    check_sizes(first, chosen, content)
    _account(table, chosen, clock, options, first)
    content.understood.append(sampling_in_words(first))
    content.raw = chain([first], pieces)


def sampling_in_words(first: RawStretch) -> str:
    return f"samples: {first.rate:g} Hz from {first.start}Z"


def _account(
    table: Table, chosen: Chosen, clock: TimeParser | None, options: ReadOptions, first: RawStretch
) -> None:
    """Record the columns and the options that have no part in the samples."""
    content, labels = table.content, table.layout.labels
    used = {match.index for match in chosen.values()} | (clock.used if clock else set())
    used |= {*selecting_columns(table, options), *naming_columns(table), *table.marking}
    left_out.record_columns(labels, used, table.layout.provider, content)
    content.left_out = dict.fromkeys(content.left_out)  # no option reads a variable beside samples
    idle = {}
    if "pressure" not in chosen:
        idle["sensor_height"] = "It has no pressure."
    if options.declination and chosen.keys().isdisjoint(("north", "v")):
        idle["declination"] = "It has no directions."
    if clock and clock.columns:
        if not clock.counts_from_start and options.start_time() != first.start.item():
            idle["start"] = "Its samples have times of their own."
    elif options.start is None and not zones.is_utc(zones.find(options.timezone or "UTC")):
        idle["timezone"] = "Its start is in UTC."
    if not (clock and clock.columns):
        idle["date_order"] = "It has no dates."
    for field, name, option in options.given():
        is_unread = field == "units" and name not in (*chosen, "time")
        if field in idle or is_unread or (field == "select" and is_by_order(table, name)):
            content.ignored_options.setdefault(option, idle.get(field, f"It has no {name}."))


def _timing_from_options(options: ReadOptions) -> tuple[datetime, float]:
    start, rate = options.start_time(), options.rate
    if start is None or rate is None:
        lacking = ["--start TIME"] * (start is None) + ["--rate HZ"] * (rate is None)
        raise Unreadable("Its samples have no times.", f"Give {' and '.join(lacking)}.")
    return start, float(rate)


def _untimed(
    table: Table,
    chosen: Chosen,
    options: ReadOptions,
    bad_samples: BadSamples | None,
    timing: tuple[datetime, float],
) -> Iterator[RawStretch]:
    """A sample's time is its number, so a damaged line keeps its place, as a missing sample."""
    start, rate = np.datetime64(timing[0], "us"), timing[1]
    count = 0
    for rows, keep in selected(table, options):
        channels = _channels(table, rows, chosen)
        bad = bad_samples(rows) if bad_samples else None
        skipped = np.array(table.account(rows), np.int64)
        keep = keep & rows.sound()
        if keep.any():
            sound = rows.places[keep]
            numbered = np.arange(len(sound)) + np.searchsorted(skipped, sound)
            size = int(numbered[-1]) + 1
            filled = {name: np.full(size, np.nan) for name in channels}
            for name, values in channels.items():
                filled[name][numbered] = values[keep]
            marked = None if bad is None else np.isin(np.arange(size), numbered[bad[keep]])
            yield RawStretch(
                start + np.timedelta64(round(count * 1e6 / rate), "us"), rate, filled, marked
            )
        count += int(keep.sum()) + len(skipped)


def _timed(
    table: Table,
    clock: TimeParser,
    chosen: Chosen,
    options: ReadOptions,
    bad_samples: BadSamples | None,
) -> Iterator[RawStretch]:
    splitter = None
    for rows, keep in selected(table, options):
        time, zoned = clock.read(rows)
        channels = _channels(table, rows, chosen)
        bad = bad_samples(rows) if bad_samples else None
        kept = np.flatnonzero(keep & rows.sound())
        time[kept] = clock.to_utc(time[kept], zoned[kept])
        for row in kept[np.isnat(time[kept])]:
            rows.fault(row, "The clocks of its time zone skipped this time.")
        kept = _in_order(time, kept[~np.isnat(time[kept])])
        if splitter is None and len(kept) and (rate := checked_rate(time[kept], options)):
            splitter = sampling.Splitter(rate)
            clock.describe()
        if splitter and len(kept):
            repeated = splitter.repeats(time[kept])
            for row in kept[repeated]:
                rows.fault(row, "Another line has the same time.")
            kept = kept[~repeated]
        table.account(rows)
        if splitter and len(kept):
            own = {name: values[kept] for name, values in channels.items()}
            yield from splitter.split(time[kept], own, None if bad is None else bad[kept])


def _in_order(time: Times, rows: Ints) -> Ints:
    if len(rows) and time[rows[0]] > time[rows[-1]]:
        rows = rows[::-1]  # newest first, also among samples that share a stamp
    return rows[np.argsort(time[rows].view(np.int64), kind="stable")]


def checked_rate(time: Times, options: ReadOptions) -> float | None:
    rate = sampling.nominal_rate(time)
    if rate and rate < SLOWEST:
        cause = f"Its samples are {1 / rate:g} s apart, which is too far for waves."
        cure = "If its times are not seconds, give --unit time=UNIT. If it holds a current, give"
        raise NoData(cause, f"{cure} --column current_u=NAME --column current_v=NAME.")
    if rate and options.rate and abs(rate / options.rate - 1) > 0.02:
        cause = f"Its times show {rate:g} Hz, but --rate is {options.rate:g}."
        raise Unreadable(cause, "Leave out --rate, or the column of times with --channels.")
    return float(options.rate) if options.rate else rate


def _channels(table: Table, rows: Rows, chosen: Chosen) -> dict[str, Floats]:
    declared = metadata.missing_codes(table.layout.above)
    channels = {
        name: numbers.convert(rows.values(match), match, declared) for name, match in chosen.items()
    }
    if "west" in channels:
        channels.setdefault("east", 0 - channels.pop("west"))
    if "pressure" in channels and is_absolute(chosen):
        channels["pressure"] -= ATMOSPHERE
    return channels


def is_absolute(chosen: Chosen) -> bool:
    match = chosen["pressure"]
    return units.is_absolute(f"{match.label.name} {match.unit}") and "gauge" not in match.unit


def check_channels(chosen: Chosen, options: ReadOptions) -> None:
    present = {"east" if name == "west" else name for name in chosen}
    for pair in ({"east", "north"}, {"u", "v"}):
        if len(present & pair) == 1:
            (has,), (lacks,) = present & pair, pair - present
            cure = f"Give --column {lacks}=NAME, or leave it out with --column {has}=."
            raise Unreadable(f"It has the channel {has} but not {lacks}.", cure)
    if present.isdisjoint(("elevation", "pressure")):
        raise Unreadable("It has neither elevation nor pressure.", "Name one with --channels.")
    if "pressure" in chosen:
        lacking = {}
        if not chosen["pressure"].unit:
            lacking["its unit"] = f"--unit pressure=UNIT (one of {units.examples('Pa')})"
        if options.sensor_height is None:
            lacking["the sensor's height above the bed"] = "--sensor-height M"
        if lacking:
            cause = f"It holds pressure, but does not say {' or '.join(lacking)}."
            raise Unreadable(cause, f"Give {' and '.join(lacking.values())}.")


def check_sizes(first: RawStretch, chosen: Chosen, content: Content) -> None:
    """Say what was assumed of the units, and refuse what the samples themselves deny."""
    if "elevation" in chosen and not chosen["elevation"].unit:
        label, elevation = (
            quoted(chosen["elevation"].label.name),
            _known(first.channels["elevation"]),
        )
        if (
            len(elevation) > 10
            and np.subtract(*np.percentile(elevation, [84, 16])) / 2 > _LARGEST_SEA
        ):
            cause = f"The elevation under {label} has no unit, and is too large for metres."
            raise Unreadable(cause, "Give --unit elevation=cm, or what else it is.")
        content.notices.append(f"The elevation under {label} has no unit, and was read as metres.")
    if "pressure" in chosen and is_absolute(chosen):
        content.notices.append(
            "A standard atmosphere was taken from the absolute pressure."
            " Each hPa by which the real one differed moves the depth by 1 cm."
        )
    elif "pressure" in chosen and (_known(first.channels["pressure"]) > ATMOSPHERE).any():
        content.notices.append(
            "The pressure was read as being without the atmosphere. If it is absolute, say so,"
            f" as in --unit {quoted('pressure=' + chosen['pressure'].unit + ' absolute')}."
        )


def _known(values: Floats) -> Floats:
    return values[~np.isnan(values)]
