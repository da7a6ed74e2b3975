"""A source's water levels, as the tide is fitted to them and predicted for them."""

import hashlib
from dataclasses import dataclass

import numpy as np

from archive.arrays import TIME, Floats, Ints, Times
from archive.constants import FAIL
from archive.products.tide import WATER_LEVEL
from archive.store.queries.results import Results

_MONTHS = """
    SELECT times, numbers, qualities, file_ids FROM _series JOIN _series_months USING (series_id)
    WHERE source_id = %s AND variable = %s AND level IS NULL ORDER BY month"""


@dataclass(frozen=True)
class Record:
    time: Times
    level: Floats  # NaN where it failed
    file_id: Ints

    def since(self, start: np.datetime64) -> "Record":
        rows = slice(np.searchsorted(self.time, start), None)
        return Record(self.time[rows], self.level[rows], self.file_id[rows])

    def usable(self) -> tuple[Times, Floats]:
        known = ~np.isnan(self.level)
        return self.time[known], self.level[known]

    def digest(self, end: np.datetime64) -> bytes:
        """It changes with anything before `end` on which the tide or the surge depends."""
        count, digest = np.searchsorted(self.time, end), hashlib.sha256()
        for values in (self.time.view(np.int64), self.level, self.file_id):
            digest.update(values[:count].data)
        return digest.digest()


def load_record(results: Results) -> Record:
    months = results.queries.arrays(_MONTHS, [results.source.id, WATER_LEVEL.variable])
    levels = (
        level if quality is None else np.where(quality < FAIL, level, np.nan)
        for level, quality in zip(months["numbers"], months["qualities"], strict=True)
    )
    return Record(
        np.concatenate([np.empty(0, TIME), *months["times"]]),
        np.concatenate([np.empty(0), *levels]),
        np.concatenate([np.empty(0, np.int64), *months["file_ids"]]),
    )
