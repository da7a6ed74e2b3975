"""Which days a run partitions: those whose spectra, quality or wind have changed."""

from datetime import datetime
from hashlib import blake2b

import numpy as np

from archive.arrays import TIME, Times
from archive.products.partition.wind import NO_SERIES, Wind
from archive.products.partition.wind_series import WindSeries
from archive.products.runs import Run
from archive.store.bulk import as_datetime
from archive.store.queries.results import Results
from archive.store.queries.spectra import analysed_days
from archive.store.runs import latest_run

NO_TIMES = 0  # the digest of a day on which everything failed


def day_digests(time: Times, wind: Wind, offered: list[WindSeries]) -> dict[datetime, int]:
    """For each day, a number that changes when its times or their wind do."""
    names = np.array([*(_digest(str(series).encode()) for series in offered), NO_SERIES])
    bits = (column.view(np.int64) for column in (time, wind.speed, wind.direction))
    rows = np.column_stack([*bits, names[wind.series]])
    days, starts = np.unique(time.astype("M8[D]"), return_index=True)
    return {
        as_datetime(day): _digest(part.tobytes())
        for day, part in zip(days.astype(TIME), np.split(rows, starts[1:]), strict=False)
    }


def _digest(data: bytes) -> int:
    return int.from_bytes(blake2b(data, digest_size=8).digest(), signed=True)


def days_due(run: Run, results: Results, digests: dict[datetime, int]) -> list[datetime]:
    query = "SELECT day, digest FROM _partitioned_days WHERE source_id = %s"
    done: dict[datetime, int] = dict(run.conn.execute(query, [run.source.id]).fetchall())
    past = latest_run(run.conn, run.source.id, run.task.kind)
    terms = run.source.depth, run.task.product.version
    if not done or past is None or (past.depth, past.method_version) != terms:
        return sorted({*done, *analysed_days(results)})
    changed = (day for day, digest in done.items() if digests.get(day, NO_TIMES) != digest)
    return sorted({*changed, *analysed_days(results, past.id)})
