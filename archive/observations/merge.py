"""Which value counts where files, or kinds of data, overlap. Pure functions on arrays."""

from collections.abc import Iterator, Sequence

import numpy as np

from archive.arrays import TIME, Floats, Ints, Mask, Times
from archive.climate.quality.checks import out_of_range
from archive.constants import SUSPECT
from archive.model.catalogue.sea_systems import SEA_SYSTEMS
from archive.model.quantities import LEVELS, SEA_STATE_VARIABLES
from archive.model.records import Observations
from archive.model.variables import HM0, VARIABLES, SeriesKey
from archive.store.bulk import Columns
from archive.store.observations import Held
from archive.store.readings import Readings

Span = tuple[np.datetime64, np.datetime64]  # both ends included

_SAME_MEASUREMENT = np.timedelta64(10, "m")  # NDBC stamps its products up to this far apart
_LEVEL_DECIMALS = 2  # 4.1 m in single precision is the same level as 4.1 m


def merge_readings(blocks: Sequence[Readings], span: Span, checked: Sequence[Span]) -> Held:
    """Value by value the later file wins, but a realtime file only ever fills in."""
    layers: dict[SeriesKey, list[Observations]] = {}
    levels = _levels_by_file(blocks)
    for block in sorted(blocks, key=lambda block: (not block.realtime, block.file_id)):
        if block.variable not in VARIABLES:
            continue
        # No checked file has wind sea and swell, so none could bring them back.
        gives_way = block.realtime and VARIABLES[block.variable] not in SEA_SYSTEMS
        counts = inside(block.time, [span]) & ~inside(block.time, checked if gives_way else [])
        for level, rows in _by_level(block, counts, levels):
            key = SeriesKey(block.variable, level)
            layers.setdefault(key, []).append(_as_given(block, rows))
    return {key: _uppermost(key, stack) for key, stack in layers.items()}


def overlay(lower: Held, analysed: Columns) -> Held:
    """Put analysed sea states over those of a lower kind.

    A lower sea state that falls in a higher one's segment, or within ten minutes of its spectrum,
    is the same sea. It must not count twice, so it only supplies what the higher one lacks.
    """
    if not len(analysed["time"]):
        return lower
    layers = {key: [series] for key, series in lower.items()}
    for key, [series] in layers.items():
        if HM0 in lower and key.variable in SEA_STATE_VARIABLES:
            covering = _covering(series.time, analysed["time"], analysed["duration"])
            moved = (covering >= 0) & (rows_of(series.time, lower[HM0].time) >= 0)
            series = series.take(slice(None))
            series.time = np.where(moved, analysed["time"][covering], series.time)
            layers[key] = [series]
    for name in VARIABLES.keys() & analysed.keys():
        quality, reason = analysed["quality"].astype(np.int8), analysed["reason"]
        if name != HM0.variable:  # what analysis found is about the height
            quality, reason = np.zeros_like(quality), np.full(len(quality), None)
        file_id = analysed["file_id"].astype(np.int64)
        series = Observations(analysed["time"], analysed[name], quality, reason, file_id)
        if (known := ~np.isnan(series.value)).any():
            layers.setdefault(SeriesKey(name), []).append(series.take(known))
    return {key: _uppermost(key, stack) for key, stack in layers.items()}


def union(times: Sequence[Times]) -> Times:
    # As integers, and by a sort that is quick on runs that are in order already.
    ticks = np.sort(np.concatenate([np.empty(0, TIME), *times]).view(np.int64), kind="stable")
    return ticks[np.diff(ticks, prepend=ticks[:1] - 1) > 0].view(TIME)


def rows_of(time: Times, among: Times) -> Ints:
    """The place of each time among rising ones, or -1."""
    if not len(among):
        return np.full(len(time), -1)
    if np.array_equal(time, among):
        return np.arange(len(time))
    rows = np.minimum(np.searchsorted(among.view(np.int64), time.view(np.int64)), len(among) - 1)
    return np.where(among[rows] == time, rows, -1)


def values_at(series: Observations | None, time: Times) -> Floats:
    """NaN where it has none."""
    if series is None:
        return np.full(len(time), np.nan)
    return np.append(series.value, np.nan)[rows_of(time, series.time)]


def inside(time: Times, spans: Sequence[Span]) -> Mask:
    found = np.zeros(len(time), bool)
    for first, last in spans:
        found |= (time >= first) & (time <= last)
    return found


def _levels_by_file(blocks: Sequence[Readings]) -> dict[tuple[int, str], list[Readings]]:
    levels: dict[tuple[int, str], list[Readings]] = {}
    for block in blocks:
        if block.variable in LEVELS:
            levels.setdefault((block.file_id, block.variable), []).append(block)
    return levels


def _by_level(
    block: Readings, counts: Mask, levels: dict[tuple[int, str], list[Readings]]
) -> Iterator[tuple[float | None, Mask]]:
    """Each level that the block has values at, and which they are."""
    column = VARIABLES[block.variable].level_from or ""
    given = levels.get((block.file_id, column)) if block.level is None else None
    if not given:
        if counts.any():
            yield block.level and round(block.level, _LEVEL_DECIMALS), counts
        return
    level = np.full(len(block.time), np.nan)
    for part in given:
        rows = rows_of(block.time, part.time)
        level[rows >= 0] = part.values[rows[rows >= 0]]
    level = np.where(out_of_range(LEVELS[column], level), np.nan, level.round(_LEVEL_DECIMALS))
    for each in np.unique(level[counts]).tolist():
        yield (each, counts & (level == each)) if each == each else (None, counts & np.isnan(level))


def _as_given(block: Readings, rows: Mask) -> Observations:
    time = block.time[rows]
    quality = np.zeros(len(time), np.int8) if block.flags is None else block.flags[rows]
    reason = np.full(len(time), None)
    reason[quality >= SUSPECT] = "flagged by the provider"
    return Observations(
        time, block.values[rows], quality, reason, np.full(len(time), block.file_id)
    )


def _uppermost(key: SeriesKey, layers: Sequence[Observations]) -> Observations:
    """At each time, the value of the last layer that has one."""
    variable = VARIABLES[key.variable]
    series = Observations(
        *map(np.concatenate, zip(*(vars(x).values() for x in layers), strict=True))
    )
    ticks = series.time.view(np.int64)
    if (ticks[1:] <= ticks[:-1]).any():
        # An impossible value must not erase a known one, but for a height: that shows as failed.
        possible = ~out_of_range(variable, series.value) | (key == HM0)
        order = np.lexsort((possible, ticks))
        series = series.take(order[np.append(np.diff(ticks[order]) > 0, True)])
    if variable.circular:
        series.value[series.value == 360] = 0
    return series


def _covering(time: Times, higher_time: Times, duration: Floats) -> Ints:
    """For each time the index of the higher sea state that covers it, or -1."""
    segment = ~np.isnan(duration)
    length = (np.nan_to_num(duration) * 1e6).astype("m8[us]")
    starts = np.where(segment, higher_time, higher_time - _SAME_MEASUREMENT)
    ends = higher_time + np.where(segment, length - 1, _SAME_MEASUREMENT)
    before = np.maximum(np.searchsorted(higher_time, time, side="right") - 1, 0)
    covering = np.full(len(time), -1)
    for index in (np.minimum(before + 1, len(higher_time) - 1), before):
        covering = np.where((starts[index] <= time) & (time <= ends[index]), index, covering)
    return covering
