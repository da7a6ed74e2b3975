"""A source's usable values, made ready for statistics."""

import numpy as np

from archive.arrays import Floats, Times
from archive.climate.descriptive.coverage import Sample
from archive.climate.descriptive.power import ENERGY_PERIOD_RATIOS, energy_period, sea_state_power
from archive.errors import ArchiveError
from archive.model.variables import HM0, WAVE_DIRECTIONS, SeriesKey, described
from archive.store.queries.results import Results
from archive.store.queries.series import Usable, usable

POWER = SeriesKey("power")

_ABSURD_HEIGHT = 1000.0  # m


class Record:
    """Each series that the climate is made of, at every time that it has a usable value."""

    def __init__(self, results: Results) -> None:
        needed = {*ENERGY_PERIOD_RATIOS, *WAVE_DIRECTIONS}
        held = [key for key in results.held() if key.variable in needed or has_statistics(key)]
        loaded = {key: usable(results, key) for key in held}
        self.series = {key: series for key, series in loaded.items() if len(series.time)}
        self.heights = self.series.get(HM0) or usable(results, HM0)
        self.has_heights = HM0 in held  # even if all of them failed
        self._samples: list[Sample] = []
        _refuse_absurd_heights(*self.heights)
        periods = {name: self.beside_heights(name)[1] for name in ENERGY_PERIOD_RATIOS}
        depth = results.source.depth or np.inf
        power = sea_state_power(self.heights.value, energy_period(periods), depth)
        if not np.isnan(power).all():
            power[self.heights.value == 0] = 0  # a calm, or ice, has no period
            known = ~np.isnan(power)
            self.series[POWER] = Usable(self.heights.time[known], power[known])

    def commonest(self, variable: str) -> SeriesKey | None:
        """The level with the most values, where "unknown" counts as a level."""
        levels = [key for key in self.series if key.variable == variable]
        return max(levels, key=lambda key: len(self.series[key].time), default=None)

    def beside_heights(self, variable: str) -> tuple[float | None, Floats]:
        """The level with the most values at the heights' times, and those values, or NaN."""
        time = self.heights.time
        levels = [(k.level, s.at(time)) for k, s in self.series.items() if k.variable == variable]
        none = None, np.full(len(time), np.nan)
        return min(levels, key=lambda level: np.isnan(level[1]).sum(), default=none)

    def sample(self, time: Times) -> Sample:
        """These times, weighted among themselves. Most series share theirs with another."""
        for sample in self._samples:
            if np.array_equal(sample.time, time):
                return sample
        self._samples.append(Sample.of(time, np.ones(len(time), bool)))
        return self._samples[-1]


def has_statistics(series: SeriesKey) -> bool:
    variable = described(series.variable)
    return variable.statistics and not variable.circular


def _refuse_absurd_heights(time: Times, hm0: Floats) -> None:
    """A verdict of good on a span of time also covers any code for "missing" within it."""
    absurd = np.flatnonzero((hm0 < 0) | (hm0 >= _ABSURD_HEIGHT))
    if len(absurd):
        when = np.datetime_as_string(time[absurd[0]], "m")
        raise ArchiveError(
            f"A flag lets a height of {hm0[absurd[0]]:g} m at {when} into the statistics."
            " Withdraw it there with `metocean flag --as auto`."
        )
