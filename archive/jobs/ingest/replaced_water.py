"""A notice where a second gauge or current meter would take the place of the first."""

from collections.abc import Iterator

import numpy as np

from archive.jobs.ingest.contents import readings_in
from archive.model.records import Content
from archive.model.variables import VARIABLES, SeriesKey
from archive.store.bulk import as_datetime
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.readings import readings_around

_WATCHED = ("water_level", "current_speed")
_ROUNDING = 0.011  # m or m/s


def replaced_water(conn: Connection, file: StoredFile, new: Content) -> Iterator[str]:
    """Of the first series in which it differs from an earlier file."""
    if new.sea_states is None or new.standing == "realtime":
        return
    if all(name not in table.values for _, table in new.sea_states.by_level() for name in _WATCHED):
        return
    own = {
        SeriesKey(one.variable, one.level): one
        for one in readings_in(new.sea_states, file.file_id)
        if one.variable in _WATCHED and len(one.time)
    }
    if not own:
        return
    span = as_datetime(new.sea_states.time[0]), as_datetime(new.sea_states.time[-1])
    for old in readings_around(conn, file.source_id, *span):
        key = SeriesKey(old.variable, old.level)
        if key not in own or old.file_id == file.file_id or old.realtime:
            continue
        _, ours, theirs = np.intersect1d(own[key].time, old.time, True, return_indices=True)
        change = np.abs(own[key].values[ours] - old.values[theirs])
        if (change > _ROUNDING).any():
            yield (
                f"It replaces values of {key} from file {old.file_id}, some by {change.max():.2f}"
                f" {VARIABLES[key.variable].unit}. If it is another series, remove it with"
                " `file remove`, and give it its own --source or --level."
            )
            return
