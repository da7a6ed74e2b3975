"""Weather windows under several limits at once.

Each series keeps its own times, and nothing is interpolated: time counts as observed where
every series speaks for it, and as workable where every one is within its limit.
"""

from collections.abc import Sequence

import numpy as np

from archive.arrays import Mask, Times
from archive.climate.descriptive.windows import Spans, Timeline, Waits


def operability(conditions: Sequence[tuple[Times, Mask]], duration_hours: float) -> Waits:
    """From each series' ascending times, at least one, and which of them are within its limit."""
    observed, workable = [], []
    for time, is_within in conditions:
        timeline = Timeline.of(time)
        observed.append(timeline.spells(duration_hours))
        workable.append(timeline.spells(duration_hours, is_within))
    # A reading reaches beyond its time, so the spells may begin before any one series does.
    times = np.sort(np.concatenate([time[[0, -1]] for time, _ in conditions]))
    return Waits.of(_in_all(observed), _in_all(workable), duration_hours, times)


def _in_all(spells: list[Spans]) -> Spans:
    """The spans of time that lie within a spell of every series."""
    starts, ends = (np.concatenate(each) for each in zip(*spells, strict=True))
    # An end sorts before a start at the same time, so spells that only touch share nothing.
    edges = np.concatenate([ends, starts])
    order = np.argsort(edges, kind="stable")
    covering = np.cumsum(np.where(order < len(ends), -1, 1))
    opening = np.flatnonzero(covering == len(spells))
    return edges[order][opening], edges[order][opening + 1]
