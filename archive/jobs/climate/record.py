"""A source's usable sea states, made ready for statistics."""

import numpy as np

from archive.arrays import Floats, Times
from archive.climate.descriptive.coverage import Sample
from archive.climate.descriptive.power import ENERGY_PERIOD_RATIOS, energy_period, sea_state_power
from archive.errors import ArchiveError
from archive.model.variables import WAVE_DIRECTIONS
from archive.store.bulk import Columns

COLUMNS = ("hm0", *ENERGY_PERIOD_RATIOS, *WAVE_DIRECTIONS, "wind_speed", "wind_height")

_ABSURD_HEIGHT = 1000.0  # m


class Record:
    """The columns of `sea_states` by name, with wave power, and with winds of one height only."""

    def __init__(self, columns: Columns, depth: float | None) -> None:
        _refuse_absurd_heights(columns["time"], columns["hm0"])
        self.time: Times = columns["time"]
        self.values: dict[str, Floats] = {name: columns[name] for name in COLUMNS}
        self.values["power"] = sea_state_power(
            columns["hm0"], energy_period(columns), depth or np.inf
        )
        self.wind_height, self.winds_left_out = self._keep_one_wind_height()
        self._samples: dict[bytes, Sample] = {}

    def count(self, name: str) -> int:
        return int(np.count_nonzero(~np.isnan(self.values[name])))

    def sample(self, name: str) -> Sample:
        """The sea states that have this quantity, weighted among themselves."""
        known = ~np.isnan(self.values[name])
        key = known.tobytes()  # most quantities are known at the same times
        if key not in self._samples:
            self._samples[key] = Sample.of(self.time, known)
        return self._samples[key]

    def wind_height_of(self, name: str | None) -> float:
        return self.wind_height if name == "wind_speed" else np.nan

    def _keep_one_wind_height(self) -> tuple[float, int]:
        """Blank the winds not at the commonest height, where "unknown" counts as a height."""
        speed, height = self.values["wind_speed"], self.values["wind_height"]
        heights, counts = np.unique(height[~np.isnan(speed)], return_counts=True)
        if len(heights) == 0:
            return np.nan, 0
        kept = float(heights[counts.argmax()])
        there = np.isnan(height) if np.isnan(kept) else height == kept
        self.values["wind_speed"] = np.where(there, speed, np.nan)
        return kept, int(counts.sum() - counts.max())


def _refuse_absurd_heights(time: Times, hm0: Floats) -> None:
    """A verdict of good on a span of time also covers any code for "missing" within it."""
    absurd = np.flatnonzero((hm0 < 0) | (hm0 >= _ABSURD_HEIGHT))
    if len(absurd):
        when = np.datetime_as_string(time[absurd[0]], "m")
        raise ArchiveError(
            f"A flag lets a height of {hm0[absurd[0]]:g} m at {when} into the statistics."
            " Withdraw it there with `metocean flag --as auto`."
        )
