"""A source's series as arrays, for statistics."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from archive.arrays import TIME, Floats, Times
from archive.constants import FAIL
from archive.model.variables import HM0, SeriesKey
from archive.store.bulk import Columns
from archive.store.queries.results import Results

_MONTHS = """
    SELECT times, numbers, qualities FROM _series JOIN _series_months USING (series_id)
    WHERE source_id = %s AND variable = %s AND level IS NOT DISTINCT FROM %s ORDER BY month"""


class Usable(NamedTuple):
    """The values of one series that did not fail, in rising time."""

    time: Times
    value: Floats

    def at(self, time: Times) -> Floats:
        """The values at other rising times, with NaN where there is none."""
        if np.array_equal(time, self.time):
            return self.value
        if not len(self.time):
            return np.full(len(time), np.nan)
        own, wanted = self.time.view(np.int64), time.view(np.int64)
        rows = np.minimum(np.searchsorted(own, wanted), len(own) - 1)
        return np.where(own[rows] == wanted, self.value[rows], np.nan)


def usable(results: Results, series: SeriesKey) -> Usable:
    months = results.queries.arrays(_MONTHS, [results.source.id, *series])
    times, values = [np.empty(0, TIME)], [np.empty(0)]
    for time, value, quality in zip(*months.values(), strict=True):
        passed = slice(None) if quality is None else quality < FAIL
        times.append(time[passed])
        values.append(value[passed])
    return Usable(np.concatenate(times), np.concatenate(values))


def usable_sea_states(results: Results, names: Iterable[str]) -> Columns:
    """`time`, `hm0` and the named wave parameters, at each time whose height did not fail."""
    time, hm0 = usable(results, HM0)
    return {"time": time, "hm0": hm0} | {n: usable(results, SeriesKey(n)).at(time) for n in names}
