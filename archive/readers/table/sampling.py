"""Samples with time stamps to evenly spaced stretches, at the rate that the instrument meant."""

from collections.abc import Iterator

import numpy as np

from archive.arrays import TIME, Floats, Ints, Mask, Times
from archive.model.records import RawStretch
from archive.readers.errors import Unreadable

_MICROSECONDS = 1e6
_BINARY_RATES = (1.28, 2.56, 3.84, 5.12)  # of buoys; any other round rate or period is found
_CLOCK_ERROR = 1e-4
_SLACK = 0.45  # of a period: how far a stamp may be from its sample, besides its rounding


def nominal_rate(time: Times) -> float | None:
    """The roundest rate in Hz that agrees with these rising stamps; None if they show none."""
    stamps = time.astype(np.int64)
    steps = np.diff(stamps)
    if not (steps > 0).any():
        return None
    resolution, step = _resolution(stamps), float(np.median(steps[steps > 0]))
    # Rounded stamps make steps of two sizes. So do lost samples, but those leave the line.
    run = _longest_run(stamps, steps <= 1.5 * step + resolution)
    period, scatter = _line(run)
    if scatter > max(1.1 * resolution, _SLACK * period):
        run = _longest_run(stamps, steps <= 1.5 * step)
        period, scatter = _line(run)
    if period <= 0:
        return None
    rate = _MICROSECONDS / period
    tolerance = max(_CLOCK_ERROR, 2 * scatter / (run[-1] - run[0]))
    for digits in range(1, 7):
        rounded = float(f"{rate:.{digits}g}"), 1 / float(f"{1 / rate:.{digits}g}")
        for nominal in (rounded[0], *_BINARY_RATES, rounded[1]):
            if abs(nominal / rate - 1) <= tolerance:
                return nominal
    return rate


class Splitter:
    """Cuts block after block of samples at their gaps. A stretch goes on where none is."""

    def __init__(self, rate: float) -> None:
        self._rate, self._period = rate, _MICROSECONDS / rate
        self._anchor, self._count = 0, 0  # the open stretch's first stamp, and its samples so far
        self._spans = np.empty((0, 2), np.int64)  # of the blocks before

    def repeats(self, time: Times) -> Mask:
        """Which of these rising stamps belong to samples that have been given already."""
        stamps = time.astype(np.int64)
        if _resolution(stamps) > self._period:  # several samples share a stamp
            return np.zeros(len(stamps), bool)
        repeated = np.append(stamps[1:] == stamps[:-1], False)
        before = np.searchsorted(self._spans[:, 0], stamps, side="right") - 1
        if len(self._spans):
            repeated |= (before >= 0) & (stamps <= self._spans[before, 1])
        return repeated

    def split(
        self, time: Times, channels: dict[str, Floats], bad: Mask | None
    ) -> Iterator[RawStretch]:
        stamps = time.astype(np.int64)
        resolution = _resolution(stamps)
        is_rounded = abs(self._period / resolution - round(self._period / resolution)) > 1e-6
        slack = _SLACK * self._period + resolution * is_rounded
        start, crumbs, spans = 0, 0, []
        while start < len(stamps):
            length = self._on_time(stamps[start:], slack) if self._count else 0
            if not length:
                self._anchor, self._count = int(stamps[start]), 0
                length = self._on_time(stamps[start:], slack)
            crumbs += length < 4
            if crumbs > max(50, len(stamps) / 20):
                cause = (
                    f"From {time[start]}Z its samples are not evenly spaced at {self._rate:g} Hz."
                )
                raise Unreadable(
                    cause,
                    "If it has several rates, save each as a file of its own, in order of time. "
                    "If its times are too coarse, skip them with - in --channels, and give "
                    "--start and --rate.",
                )
            piece = slice(start, start + length)
            first = np.int64(self._anchor + round(self._count * self._period)).astype(TIME)
            own = {name: values[piece] for name, values in channels.items()}
            yield RawStretch(first, self._rate, own, None if bad is None else bad[piece])
            spans.append((stamps[start], stamps[start + length - 1]))
            start, self._count = start + length, self._count + length
        joined = np.concatenate([self._spans, np.array(spans, np.int64).reshape(-1, 2)])
        self._spans = joined[np.argsort(joined[:, 0], kind="stable")]

    def _on_time(self, stamps: Ints, slack: float) -> int:
        """How many of the stamps continue the open stretch. The window grows, to stay linear."""
        window = 64
        while True:
            part = stamps[:window]
            expected = (self._count + np.arange(len(part))) * self._period
            off = np.flatnonzero(np.abs(part - self._anchor - expected) > slack)
            if len(off) or window >= len(stamps):
                return int(off[0]) if len(off) else len(stamps)
            window *= 8


def _resolution(stamps: Ints) -> int:
    """The last decimal of a second to which the stamps are written, in µs."""
    elapsed = stamps - stamps[:1]
    return next(
        step for step in (10**6, 10**5, 10**4, 1000, 100, 10, 1) if not (elapsed % step).any()
    )


def _longest_run(stamps: Ints, joined: Mask) -> Ints:
    edges = np.concatenate([[0], np.flatnonzero(~joined) + 1, [len(stamps)]])
    longest = int(np.diff(edges).argmax())
    return stamps[edges[longest] : edges[longest + 1]]


def _line(stamps: Ints) -> tuple[float, float]:
    """The slope of stamps against their numbers, and the range of what that leaves over."""
    number = np.arange(len(stamps)) - (len(stamps) - 1) / 2
    elapsed = (stamps - stamps[0]).astype(np.float64)
    slope = float((number * elapsed).sum() / max((number**2).sum(), 1e-9))
    return slope, float(np.ptp(elapsed - slope * number))
