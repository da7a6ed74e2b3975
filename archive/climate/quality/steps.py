"""Steps from one reading to the next that nature does not make, and the runs between two."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.quality.seas import HOLE_HOURS, NEAR_HOURS

_LONGEST_RUN_HOURS = 73
_AROUND_HOURS = 12  # and the run's own length, on each side: what the usual level is taken from
_SMALL, _SHOULDERS = 1 / 3, 0.08  # the changes beside a step, as shares of it
_SWINGS = 7  # changes on each side, of which most must be small
_GROSS = 4  # times the limit


class Excursion(NamedTuple):
    """A run of readings that the series steps into and out of again."""

    rows: slice
    is_high: bool
    excess: float  # the geometric mean of its two steps, each over its limit
    is_sudden: bool  # the series neither builds up to it nor dies down from it


@dataclass(frozen=True)
class Steps:
    hours: Floats  # of each reading, rising
    change: Floats  # to the next reading, less what was expected
    limit: Floats  # of each change

    @cached_property
    def size(self) -> Floats:
        """Each change over its limit, with its sign; 0 across a gap."""
        return np.where(np.diff(self.hours) <= NEAR_HOURS, self.change / self.limit, 0)

    @cached_property
    def _level(self) -> Floats:
        return np.append(0, np.cumsum(self.change))

    def _beyond(self, share: float) -> Ints:
        """The steps over this share of their limit. Step i leads to reading i + 1."""
        return np.flatnonzero(np.abs(self.size) > share)

    def sudden(self) -> Ints:
        """The steps over their limit between two small changes, and the gross ones."""
        steps = self._beyond(1)
        lone = [all(abs(self._beside(step, side)) < _SMALL for side in (-1, 1)) for step in steps]
        return np.asarray(steps[np.array(lone, bool) | (np.abs(self.size[steps]) > _GROSS)])

    def excursions(self) -> Iterator[Excursion]:
        """Both of an excursion's steps are over half their limit."""
        steps = self._beyond(0.5)
        ends = np.searchsorted(self.hours[steps], self.hours[steps + 1] + _LONGEST_RUN_HOURS)
        for place, (entry, end) in enumerate(zip(steps, ends, strict=True)):
            later = steps[place:end]
            offset = np.abs(np.cumsum(self.change[later]))
            if (back := offset < offset[0] / 2).any():
                leaving = later[back.argmax()]
                rows = slice(entry + 1, leaving + 1)
                if self._stands_out(rows, [entry, leaving + 1]):
                    excess = np.sqrt(np.abs(self.size[entry] * self.size[leaving]))
                    is_sudden = self._is_sudden(entry, leaving, excess > _GROSS)
                    yield Excursion(rows, self.change[entry] > 0, excess, is_sudden)

    def leaps(self) -> Iterator[slice]:
        """Brief runs with a gross step on one side, and on the other a gap or the record's end."""
        if not len(gross := self._beyond(_GROSS)):
            return
        edges = np.flatnonzero(np.diff(self.hours, prepend=-np.inf, append=np.inf) > NEAR_HOURS)
        for step in gross:
            after = np.searchsorted(edges, step, side="right")
            later, earlier = slice(step + 1, edges[after]), slice(edges[after - 1], step + 1)
            for rows, neighbour, outward in ((later, step, -1), (earlier, step + 1, 1)):
                is_brief = self.hours[rows.stop - 1] - self.hours[rows.start] <= HOLE_HOURS
                builds_up = self._beside(step, outward) > _SHOULDERS
                if is_brief and not builds_up and self._stands_out(rows, [neighbour]):
                    yield rows

    def _is_sudden(self, entry: int, leaving: int, is_gross: bool) -> bool:
        """A storm's peak has shoulders, and a seiche or a tsunami swings on. A fault does not."""
        beside = np.array([self._beside(entry, -1), self._beside(leaving, 1)])
        if beside.min() > 0 and beside.mean() > _SHOULDERS:
            return False
        for step, side in ((entry, -1), (leaving, 1)):
            further = [abs(self._beside(step, side * away)) for away in range(1, _SWINGS + 1)]
            if np.median(further) > _SMALL:
                return False
        # A step that is undone at once belongs to the next false value.
        return is_gross or bool((np.fmin(np.abs(beside), np.abs(beside + 1)) < _SMALL).all())

    def _beside(self, step: int, away: int) -> float:
        """The change so many places from a step, as a share of it; 0 where there is none."""
        if not 0 <= step + away < len(self.size) or not self.size[step + away]:
            return 0
        return float(self.change[step + away] / self.change[step])

    def _stands_out(self, rows: slice, neighbours: list[int]) -> bool:
        """Whether a run is further from the usual level than its neighbours are.

        True readings between two false ones have the same steps, but not this.
        """
        first, last = self.hours[[rows.start, rows.stop - 1]]
        margin = _AROUND_HOURS + last - first
        start, end = np.searchsorted(self.hours, [first - margin, last + margin])
        usual = np.median(self._level[start:end])
        away = np.abs(self._level[rows] - usual).min()
        return bool(away > np.abs(self._level[neighbours] - usual).max())
