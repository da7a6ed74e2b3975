"""A source's usable values, made ready for statistics."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from archive.arrays import Floats, Mask, Times
from archive.climate.descriptive.coverage import Sample
from archive.climate.descriptive.power import ENERGY_PERIOD_RATIOS, energy_period, sea_state_power
from archive.climate.descriptive.statistics import Tallied
from archive.errors import ArchiveError
from archive.model.variables import HM0, VARIABLES, SeriesKey, off_standard_height
from archive.store.queries.results import Results
from archive.store.queries.series import Usable, usable

POWER = SeriesKey("power")

_ALL = slice(None)
_PERIODS = {"hm0_wind_sea": SeriesKey("tp_wind_sea"), "hm0_swell": SeriesKey("tp_swell")}
_TOKEN_HEIGHT = 0.1  # m
_ABSURD_HEIGHT = 1000.0  # m
_ABSURD_RANGES = 10  # any other value, beyond its range by so many times that range


@dataclass(frozen=True)
class Pair:
    """Two series at the times that both have."""

    sample: Sample
    x: Floats
    y: Floats
    y_key: SeriesKey


class Record:
    """Each series of a source, at every time that it has a usable value."""

    def __init__(self, results: Results) -> None:
        self.held = results.held()
        loaded = {key: usable(results, key) for key in self.held}
        self.series = {key: series for key, series in loaded.items() if len(series.time)}
        self._samples: list[Sample] = []
        self._beside: dict[tuple[SeriesKey, SeriesKey], Floats] = {}
        self._pairs: dict[tuple[SeriesKey, SeriesKey], Pair] = {}
        for key, series in self.series.items():
            _refuse_absurd_values(key, series)
        if HM0 in self.series:
            self._add_power(results.source.depth or np.inf)

    @cached_property
    def tallied(self) -> dict[SeriesKey, Tallied]:
        """Of all but the directions."""
        return {
            key: Tallied(self.sample(key), series.value)
            for key, series in self.series.items()
            if key == POWER or not VARIABLES[key.variable].circular
        }

    def levels(self, variable: str) -> list[SeriesKey]:
        """The one nearest 10 m first."""
        return sorted((k for k in self.series if k.variable == variable), key=off_standard_height)

    def commonest(self, variable: str) -> SeriesKey | None:
        """The level with the most values, where "unknown" counts as a level."""
        return max(self.levels(variable), key=lambda key: len(self.series[key].time), default=None)

    def pairs(self, x: SeriesKey, variables: tuple[str, ...]) -> Iterator[Pair]:
        """With each variable that `x` meets, at the level at which it meets it most often.

        A series that has a level meets only the same level, or an unknown one.
        """
        for name in variables:
            levels = self.levels(name)
            if x.level is not None or (SeriesKey(name) in levels and x != HM0):
                levels = [k for k in levels if k.level == x.level] or [
                    k for k in levels if k.level is None
                ]
            found = (pair for key in levels if (pair := self._pair(x, key)))
            if commonest := max(found, key=lambda pair: len(pair.x), default=None):
                yield commonest

    def sample(self, key: SeriesKey, rows: Mask | slice = _ALL) -> Sample:
        """A series' times, weighted among themselves. Many series share theirs with another."""
        time = self.series[key].time[rows]
        # Currents are measured in campaigns of weeks, whose odd days must not weigh a month.
        is_current = key.variable.startswith("current_")
        for sample in self._samples:
            if sample.whole_years_only == is_current and _same(sample.time, time):
                return sample
        self._samples.append(Sample(time, whole_years_only=is_current))
        return self._samples[-1]

    def _pair(self, x: SeriesKey, y: SeriesKey) -> Pair | None:
        if (x, y) not in self._pairs:
            values, beside = self.series[x].value, self._at(x, y)
            known = ~np.isnan(beside)
            if x.variable in _PERIODS:
                known &= ~self._is_absent(x)
            if not known.any():
                return None
            rows = _ALL if known.all() else known
            self._pairs[x, y] = Pair(self.sample(x, rows), values[rows], beside[rows], y)
        return self._pairs[x, y]

    def _is_absent(self, system: SeriesKey) -> Mask:
        """A model writes a wind sea that is not there with a token height and a token direction."""
        height, period = self.series[system].value, _PERIODS[system.variable]
        no_period = period in self.series and np.isnan(self._at(system, period))
        return np.asarray((height == 0) | (no_period & (height <= _TOKEN_HEIGHT)))

    def _at(self, x: SeriesKey, y: SeriesKey) -> Floats:
        if (x, y) not in self._beside:
            self._beside[x, y] = self.series[y].at(self.series[x].time)
        return self._beside[x, y]

    def _add_power(self, depth: float) -> None:
        time, hm0 = self.series[HM0]
        held = (name for name in ENERGY_PERIOD_RATIOS if SeriesKey(name) in self.series)
        periods = {name: self._at(HM0, SeriesKey(name)) for name in held}
        power = sea_state_power(hm0, energy_period(periods), depth)
        if not np.isnan(power).all():
            power[hm0 == 0] = 0  # a calm, or ice, has no period
            known = ~np.isnan(power)
            self.series[POWER] = Usable(time[known], power[known])


def _same(one: Times, other: Times) -> bool:
    return np.array_equal(one.view(np.int64), other.view(np.int64))  # faster than as times


def _refuse_absurd_values(key: SeriesKey, series: Usable) -> None:
    """A verdict of good on a span of time also covers any code for "missing" within it."""
    variable, (time, value) = VARIABLES[key.variable], series
    slack = _ABSURD_RANGES * (variable.high - variable.low)
    low, high = (0, _ABSURD_HEIGHT) if key == HM0 else (variable.low - slack, variable.high + slack)
    if value.min() >= low and value.max() < high:
        return
    row = ((value < low) | (value >= high)).argmax()
    what, option = "a height", ""
    if key != HM0:
        what, option = f"a value of {key}", f"--variable {key.variable} "
    raise ArchiveError(
        f"A flag lets {what} of {value[row]:g} {variable.unit} at "
        f"{np.datetime_as_string(time[row], 'm')} into the statistics."
        f" Withdraw it there with `metocean flag {option}--as auto`."
    )
