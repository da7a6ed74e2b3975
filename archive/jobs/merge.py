"""Which value counts where files, or kinds of data, overlap. Pure functions on arrays.

A series here has `time`, every variable, and the height's `file_id`, `quality` and `reason`.
"""

from collections.abc import Sequence

import numpy as np

from archive.arrays import TIME, Floats, Ints, Mask, Times
from archive.climate.quality.heights import out_of_range
from archive.constants import FAIL, SUSPECT
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.store.bulk import Columns
from archive.store.readings import Readings

Span = tuple[np.datetime64, np.datetime64]  # both ends included

_OF_THE_HEIGHT = ("hm0", "file_id", "quality", "reason")
_SAME_MEASUREMENT = np.timedelta64(10, "m")  # NDBC stamps its products up to this far apart


def merge_readings(blocks: Sequence[Readings], span: Span, checked: Sequence[Span]) -> Columns:
    """Value by value the later file wins, but a realtime file only ever fills in."""
    ranked = sorted(blocks, key=lambda block: (not block.realtime, block.file_id))
    counts = [
        _inside(b.time, [span]) & ~_inside(b.time, checked if b.realtime else []) for b in ranked
    ]
    series = _empty(_union([block.time[kept] for block, kept in zip(ranked, counts, strict=True)]))
    given_by = {
        name: np.zeros(len(series["time"]), np.int64) for name in ("wind_speed", "wind_height")
    }
    given_by["hm0"] = series["file_id"]
    for block, kept in zip(ranked, counts, strict=True):
        if block.variable != "hm0":  # an impossible value must not erase a known one
            kept &= ~out_of_range(block.variable, block.values)
        rows = _rows_of(block.time[kept], series["time"])
        values, flags = block.values[kept], 0 if block.flags is None else block.flags[kept]
        if block.variable == "hm0":
            series["quality"][rows] = flags
        else:
            values = np.where(flags == FAIL, np.nan, values)
        series[block.variable][rows] = values
        if block.variable in given_by:
            given_by[block.variable][rows] = block.file_id
    series["wind_height"][given_by["wind_height"] != given_by["wind_speed"]] = np.nan
    series["reason"][series["quality"] >= SUSPECT] = "flagged by the provider"
    return _without_impossible_values(series)


def overlay(lower: Columns, higher: Columns) -> Columns:
    """Put analysed sea states over those of a lower kind.

    A lower sea state that falls in a higher one's segment, or within ten minutes of its spectrum,
    is the same sea. It must not count twice, so it only supplies what the higher one lacks.
    """
    if not len(higher["time"]):
        return lower
    covering = _covering(lower["time"], higher["time"], higher["duration"])
    moved = (covering >= 0) & ~np.isnan(lower["hm0"])
    lower_time = np.where(moved, higher["time"][covering], lower["time"])
    series = _empty(_union([lower_time, higher["time"]]))
    for time, layer in ((lower_time, lower), (higher["time"], _without_impossible_values(higher))):
        rows = _rows_of(time, series["time"])
        for name in series.keys() & layer.keys() - {"time"}:
            led_by = "hm0" if name in _OF_THE_HEIGHT else name
            known = ~np.isnan(layer["wind_speed" if name == "wind_height" else led_by])
            series[name][rows[known]] = layer[name][known]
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


def _without_impossible_values(series: Columns) -> Columns:
    """The height stays, to be shown as failed; any other value out of range is left out."""
    series = dict(series)
    for name in series.keys() & SEA_STATE_VARIABLES.keys() - {"hm0"}:
        if not np.isnan(values := series[name]).all():
            values = np.where(out_of_range(name, values), np.nan, values)
            series[name] = np.where(values == 360, 0, values) if name.endswith("_dir") else values
    return series


def _empty(time: Times) -> Columns:
    return {
        "time": time,
        **{name: np.full(len(time), np.nan) for name in SEA_STATE_VARIABLES},
        "file_id": np.zeros(len(time), np.int64),
        "quality": np.zeros(len(time), np.int8),
        "reason": np.full(len(time), None, object),
    }


def _union(times: list[Times]) -> Times:
    # As integers, and by a sort that is quick on runs that are in order already.
    ticks = np.sort(np.concatenate([np.empty(0, TIME), *times]).view(np.int64), kind="stable")
    return ticks[np.diff(ticks, prepend=ticks[:1] - 1) > 0].view(TIME)


def _rows_of(time: Times, among: Times) -> Ints:
    return np.searchsorted(among.view(np.int64), time.view(np.int64))


def _inside(time: Times, spans: Sequence[Span]) -> Mask:
    inside = np.zeros(len(time), bool)
    for first, last in spans:
        inside |= (time >= first) & (time <= last)
    return inside
