"""The guard against mixing two providers' heights in one source."""

import numpy as np

from archive.errors import ReadError
from archive.model.records import Content, SeaStates
from archive.store.bulk import fetch_columns
from archive.store.database import Connection
from archive.store.files import StoredFile, overlapping_foreign_files

_INTERLEAVED = np.timedelta64(30, "m")


def refuse_foreign_overlap(conn: Connection, file: StoredFile, new: Content) -> None:
    """So that a hindcast never overwrites a buoy, or slips in between its rows, by accident."""
    for other_id, other_name, other_kind, shares_spectra in overlapping_foreign_files(
        conn, file.file_id
    ):
        only_parameters = "reported" in (file.kind, other_kind) and not shares_spectra
        if not only_parameters or _disturbs(conn, file.source_id, other_id, new.sea_states):
            raise ReadError(
                file.name,
                f"it would replace or blend with heights from {other_name}, which has another "
                "provider's layout.",
                f"Give --source NAME to keep it apart, or --source {file.source} to let it in.",
            )


def _disturbs(conn: Connection, source_id: int, other_id: int, new: SeaStates | None) -> bool:
    if new is None or "hm0" not in new.values:
        return False
    query = "SELECT time, hm0 FROM _sea_states WHERE source_id = %s AND file_id = %s ORDER BY time"
    old_time, old_hm0 = fetch_columns(conn, query, [source_id, other_id]).values()
    if not len(old_time):
        return False
    among = ~np.isnan(new.values["hm0"]) & (new.time >= old_time[0]) & (new.time <= old_time[-1])
    time, hm0 = new.time[among], new.values["hm0"][among]
    at = np.searchsorted(old_time, time)
    distance = np.minimum(old_time[at] - time, np.abs(time - old_time[at - 1]))
    same_time = old_time[at] == time
    return bool(np.where(same_time, old_hm0[at] != hm0, distance < _INTERLEAVED).any())
