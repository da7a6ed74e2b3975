"""A series with the files that gave its values, and the commands that flag a span of them."""

from functools import cached_property

import numpy as np

from archive.arrays import TIME, Floats, Ints, Mask, Times
from archive.climate.quality.heights import TOO_STEEP
from archive.constants import FAIL, GOOD
from archive.model.variables import HM0
from archive.products.arguments import flag_options
from archive.store.bulk import as_datetime64
from archive.store.flags import flags_of
from archive.store.notes import DatedNote, notes_of
from archive.store.queries.results import Results

_MONTHS = """
    SELECT times, numbers, qualities, file_ids FROM _series JOIN _series_months USING (series_id)
    WHERE source_id = %s AND variable = %s AND level IS NOT DISTINCT FROM %s ORDER BY month"""

_FAILED_AS = """
    SELECT time FROM _series JOIN _series_months USING (series_id)
    CROSS JOIN unnest(times, reasons) AS v (time, reason)
    WHERE source_id = %s AND variable = 'hm0' AND %s = ANY(reasons) AND reason = %s
    ORDER BY time"""


class Record:
    """`time`, `value` and `file_id` are of the values that did not fail; of Hm0, those above 0."""

    def __init__(self, results: Results) -> None:
        self.results = results
        months = results.queries.arrays(_MONTHS, [results.source.id, *results.series])
        qualities = [
            np.full(len(time), GOOD) if quality is None else quality
            for time, quality in zip(months["times"], months["qualities"], strict=True)
        ]
        self.every_time: Times = np.concatenate([np.empty(0, TIME), *months["times"]])
        self.every_value: Floats = np.concatenate([np.empty(0), *months["numbers"]])
        self.failed: Mask = np.concatenate([np.empty(0), *qualities]) == FAIL
        used = ~self.failed & ((self.every_value > 0) | (results.series != HM0))
        self.time, self.value = self.every_time[used], self.every_value[used]
        self.file_id: Ints = np.concatenate([np.empty(0, np.int64), *months["file_ids"]])[used]

    def too_steep(self) -> Times:
        found = self.results.queries.arrays(_FAILED_AS, [self.results.source.id, *[TOO_STEEP] * 2])
        return np.asarray(found["time"], TIME)

    def flagged(self) -> Mask:
        """Of every time, whether a person has judged it."""
        judged = np.zeros(len(self.every_time), bool)
        for flag in flags_of(self.results.queries.conn, self.results.source.id):
            if flag.covers(self.results.series):
                ends = [as_datetime64(flag.start), as_datetime64(flag.end)]
                judged[slice(*np.searchsorted(self.every_time, ends))] = flag.verdict != "auto"
        return judged

    def flag_command(self, first: np.datetime64, last: np.datetime64, *verdict: str) -> str:
        """It covers the readings from `first` to `last` and no others, by the roundest times."""
        start, stop = np.searchsorted(self.every_time, [first, last]) + np.array([0, 1])
        before, after = self.every_time[:start][-1:], self.every_time[stop:][:1]
        units = ("M8[D]", "M8[m]", "M8[s]", "M8[us]")
        starts = (first.astype(unit) for unit in units)
        hour = last.astype("M8[h]") + 1
        ends = [
            last.astype("M8[D]") + 1,
            hour.astype("M8[m]"),
            *(last.astype(u) + 1 for u in units[1:]),
        ]
        since = next(time for time in starts if (time > before).all())
        until = next(time for time in ends if (time <= after).all())
        span = "--from", str(since), "--to", str(until)
        return f"`{self.results.command('flag', *self._source, *span, '--as', *verdict)}`"

    @cached_property
    def notes(self) -> list[DatedNote]:
        results = self.results
        return notes_of(results.queries.conn, results.source, results.series.variable)

    @cached_property
    def _source(self) -> list[str]:
        return flag_options(self.results)
