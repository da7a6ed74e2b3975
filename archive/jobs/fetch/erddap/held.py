"""What a feed's earlier answers hold: how far they reach, their gaps, and what they lack."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from archive.arrays import Times
from archive.errors import ReadError
from archive.jobs.ingest.contents import readings_in
from archive.jobs.ingest.copies import read_again
from archive.jobs.ingest.notices import doubts
from archive.model.records import Content
from archive.observations.merge import merge_readings, rows_of, union, values_at
from archive.readers.values.sea_states import leading_name
from archive.store import erddap as store
from archive.store.bulk import as_datetime
from archive.store.database import Connection
from archive.store.files import get_file
from archive.store.readings import readings_around

TICK = timedelta(milliseconds=1)  # the finest that a server writes its times

_SHORTEST_GAP = np.timedelta64(1, "D")
_STEPS_IN_A_GAP = 3  # for records with a row a day, or fewer


class Span(NamedTuple):
    start: datetime
    end: datetime  # not included

    def without(self, others: Iterable["Span"]) -> Iterator["Span"]:
        start = self.start
        for other in sorted(others):
            if start < min(other.start, self.end):
                yield Span(start, min(other.start, self.end))
            start = max(start, other.end)
        if start < self.end:
            yield Span(start, self.end)


@dataclass(frozen=True)
class Held:
    """Only the feed's own files count, so that it never undoes a correction from another file."""

    conn: Connection
    answers: store.Answers

    def last_time(self) -> datetime | None:
        return store.last_time(self.conn, self.answers)

    def notices_of_the_last(self) -> list[str]:
        """What was said of the last answer, and need not be every hour."""
        if file_id := store.last_file_id(self.conn, self.answers):
            with suppress(ReadError), read_again(self.conn, get_file(self.conn, file_id)) as last:
                return [*last.notices, *doubts(last, None)]
        return []

    def removed(self) -> list[Span]:
        spans = store.removed_spans(self.conn, self.answers)
        return [Span(first, last + TICK) for first, last in spans]

    def gaps(self, within: Span) -> list[Span]:
        """Where the leading variable is missing: the wave height, if there is one."""
        name = leading_name(store.variables(self.conn, self.answers))
        held = union(store.times_of(self.conn, self.answers, name) if name else [])
        usual = np.median(np.diff(held)) if len(held) > 1 else _SHORTEST_GAP
        return list(within.without(_runs(held, max(_SHORTEST_GAP, _STEPS_IN_A_GAP * usual))))

    def lacking(self, content: Content) -> list[Span]:
        """Where it has values or flags that are new, or that the server has changed."""
        assert content.sea_states is not None
        time = content.sea_states.time
        span, ends = (time[0], time[-1]), (as_datetime(time[0]), as_datetime(time[-1]))
        ours = store.file_ids(self.conn, self.answers, *ends)
        blocks = [
            block
            for source_id in set(ours.values())
            for block in readings_around(self.conn, source_id, *ends)
            if block.file_id in ours
        ]
        before, times = merge_readings(blocks, span, []), []
        new = readings_in(content.sea_states, max(ours, default=0) + 1)
        for key, series in merge_readings(blocks + new, span, []).items():
            differs = series.value != values_at(old := before.get(key), series.time)
            if old is not None:
                differs |= (
                    series.quality != np.append(old.quality, 0)[rows_of(series.time, old.time)]
                )
            times.append(series.time[differs])
        return _runs(union(times), _SHORTEST_GAP)


def _runs(time: Times, longest_step: np.timedelta64) -> list[Span]:
    runs = np.split(time, np.flatnonzero(np.diff(time) > longest_step) + 1) if len(time) else []
    return [Span(as_datetime(run[0]), as_datetime(run[-1]) + TICK) for run in runs]
