"""Cutting stretches of samples into segments, on the clock and across the ends of files.

Only the stretches' times are needed. Times here are microseconds since 1970.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

SECOND = 1_000_000
DAY = 86_400 * SECOND

_BURST_GAP = 120 * SECOND  # a shorter silence is a drop-out
_EARLY = 0.05  # of a sample: a rounded time stamp may fall this far short of the clock


class Stretch(NamedTuple):
    start: int
    rate: float  # Hz
    samples: int

    def time_of(self, sample: int) -> int:
        return self.start + round(sample * SECOND / self.rate)


class Part(NamedTuple):
    """`length` samples of a stretch, from its sample `first`, go to a segment from `slot` on."""

    stretch: int
    first: int
    length: int
    slot: int = 0


class Segment(NamedTuple):
    time: int  # on the clock; for a burst, the second in which it starts
    first_sample: int  # the time of slot 0
    rate: float
    slots: int
    parts: list[Part]  # in the order of the stretches: where they overlap, the later one counts


def reach(duration: int) -> int:
    """How far before and after a day the stretches bear on the segments that start in it."""
    return duration + _BURST_GAP + SECOND


def cut_segments(stretches: Sequence[Stretch], duration: int) -> list[Segment]:
    """Segments of this `duration`, counted from each midnight, in order of time.

    A burst, no longer than that and with a silence on both sides, is one segment wherever it falls.
    """
    bursts = {}
    on_clock: dict[int, list[Part]] = defaultdict(list)
    for group in _unbroken_groups(stretches, min(_BURST_GAP, duration // 10)):
        first = stretches[group[0]].start
        last = max(stretches[i].time_of(stretches[i].samples - 1) for i in group)
        if last - first < duration:
            time = (first + SECOND // 100) // SECOND * SECOND
            bursts[time] = _lay_out(
                stretches, [Part(i, 0, stretches[i].samples) for i in group], time
            )
        else:
            for index in group:
                for time, part in _clock_parts(index, stretches[index], duration):
                    on_clock[time].append(part)
    segments = list(bursts.values())
    for time, parts in on_clock.items():
        segment = _lay_out(stretches, parts, time, _next_tick(time, duration) - time)
        segments.append(segment._replace(time=segment.first_sample) if time in bursts else segment)
    return sorted(segments)


def _unbroken_groups(stretches: Sequence[Stretch], gap: int) -> list[list[int]]:
    groups: list[list[int]] = []
    end = -math.inf
    for index in sorted(range(len(stretches)), key=stretches.__getitem__):
        stretch = stretches[index]
        if stretch.start - end >= gap:
            groups.append([])
        groups[-1].append(index)
        end = max(end, stretch.time_of(stretch.samples))
    return groups


def _clock_parts(index: int, stretch: Stretch, duration: int) -> Iterator[tuple[int, Part]]:
    tick = stretch.start - stretch.start % DAY % duration
    first = 0
    while first < stretch.samples:
        following = _next_tick(tick, duration)
        before = math.ceil((following - stretch.start) * stretch.rate / SECOND - _EARLY)
        end = min(before, stretch.samples)
        if end > first:
            yield tick, Part(index, first, end - first)
        tick, first = following, end


def _next_tick(tick: int, duration: int) -> int:
    return min(tick + duration, (tick // DAY + 1) * DAY)


def _lay_out(
    stretches: Sequence[Stretch], parts: list[Part], time: int, duration: int | None = None
) -> Segment:
    """Put the parts on one grid."""
    kept, rate = _at_main_rate(stretches, parts)
    starts = [stretches[part.stretch].time_of(part.first) for part in kept]
    origin = min(starts)
    places = [round((start - origin) * rate / SECOND) for start in starts]
    if duration is None:
        slots = max(slot + part.length for part, slot in zip(kept, places, strict=True))
    else:
        slots = math.ceil(duration * rate / SECOND - _EARLY)
    fitted = [
        Part(part.stretch, part.first, min(part.length, slots - slot), slot)
        for part, slot in zip(kept, places, strict=True)
        if slot < slots
    ]
    return Segment(time, origin, rate, slots, fitted)


def _at_main_rate(stretches: Sequence[Stretch], parts: list[Part]) -> tuple[list[Part], float]:
    """Of several sampling rates, the one that covers most is kept."""
    if len(parts) == 1:
        return parts, stretches[parts[0].stretch].rate
    by_rate: dict[float, list[Part]] = defaultdict(list)
    for part in sorted(parts):
        by_rate[float(f"{stretches[part.stretch].rate:.5g}")].append(part)
    _, _, kept = max(
        (round(sum(part.length for part in same) / rate, -1), same[-1].stretch, same)
        for rate, same in by_rate.items()
    )
    return kept, stretches[max(kept, key=lambda part: part.length).stretch].rate
