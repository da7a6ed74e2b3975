"""The bookkeeping of analysis: which days need it, and swapping new days for old."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from archive.arrays import Floats
from archive.constants import FAIL
from archive.errors import ArchiveError
from archive.store.bulk import Columns, fetch_columns, literal
from archive.store.database import Connection, scalar
from archive.store.files import StoredFile
from archive.store.rows import Rows, fetch_rows

_UNIT_LOCKS = 0x6D657475  # the class of our advisory locks
_DAYS_AT_ONCE = 512


def mark_unanalysed(conn: Connection, source_id: int, first: datetime, last: datetime) -> None:
    conn.execute("INSERT INTO _unanalysed VALUES (%s, %s, %s)", [source_id, first, last])


def unanalysed_spans(conn: Connection, source_id: int) -> list[tuple[datetime, datetime]]:
    query = "SELECT first_time, last_time FROM _unanalysed WHERE source_id = %s"
    return conn.execute(query, [source_id]).fetchall()


def days_held(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> dict[datetime, bool]:
    """Each day in [first, last] with input or results, and whether it has raw records."""
    query = """
        SELECT date_trunc('day', time, 'UTC'), bool_or(raw) FROM (
            -- A last sample stamped just before midnight may open the next day's first segment.
            SELECT unnest(ARRAY[start_time, end_time + interval '1 s']), true FROM _raw
            WHERE source_id = %(source)s
              AND start_time BETWEEN %(first)s - interval '1 day' AND %(last)s
            UNION ALL
            SELECT DISTINCT date_bin('1 day', time, '2000-01-01Z'), false FROM _spectra
            WHERE source_id = %(source)s AND time BETWEEN %(first)s AND %(last)s
            UNION ALL
            SELECT day, false FROM _analysed_days
            WHERE source_id = %(source)s AND day BETWEEN %(first)s AND %(last)s
        ) AS held (time, raw) GROUP BY 1"""
    return dict(conn.execute(query, {"source": source_id, "first": first, "last": last}).fetchall())


def claim_days(conn: Connection, source_id: int, run_id: int, days: Sequence[datetime]) -> None:
    """Begin a worker's transaction, so that doing a unit twice is the same as doing it once."""
    conn.execute(
        "SELECT pg_advisory_xact_lock(%s, hashtext(%s))", [_UNIT_LOCKS, f"{run_id} {days[0]}"]
    )
    query = "SELECT 1 FROM _runs WHERE run_id = %s AND finished_at IS NULL FOR SHARE"
    if scalar(conn, query, [run_id]) is None:
        raise ArchiveError(f"Run {run_id} is over, or this worker reached another database.")
    conn.execute(
        "DELETE FROM _analysed_days WHERE source_id = %s AND run_id = %s AND day BETWEEN %s AND %s",
        [source_id, run_id, days[0], days[-1]],
    )


def stored_cuts(
    conn: Connection, source_id: int, days: Sequence[datetime]
) -> dict[datetime, bytes | None]:
    query = "SELECT day, cut FROM _analysed_days WHERE source_id = %s AND day BETWEEN %s AND %s"
    return dict(conn.execute(query, [source_id, days[0], days[-1]]).fetchall())


def insert_days(
    conn: Connection, source_id: int, run_id: int, cuts: dict[datetime, bytes]
) -> dict[datetime, int]:
    """The number of each day, in the order of the days."""
    statement = """
        INSERT INTO _analysed_days (source_id, run_id, day, cut)
        SELECT %s, %s, to_timestamp(midnight), cut
        FROM unnest(%s::float8[], %b::bytea[]) AS days (midnight, cut) RETURNING day, day_id"""
    if not cuts:
        return {}
    midnights = literal(np.array([day.timestamp() for day in cuts]))
    found = conn.execute(statement, [source_id, run_id, midnights, [*cuts.values()]])
    return dict(sorted(found.fetchall()))


def set_tallies(conn: Connection, tallies: dict[int, Floats]) -> None:
    """By the number of the day."""
    literals = list(map(literal, tallies.values()))
    statement = """
        UPDATE _analysed_days
        SET tally = (%b::text[])[array_position(%b::bigint[], day_id)]::float8[]
        WHERE day_id = ANY(%b::bigint[])"""
    conn.execute(statement, [literals, list(tallies), list(tallies)])


def replace_days(conn: Connection, source_id: int, run_id: int) -> list[datetime]:
    """Delete what the run's days replace, and return those days in order."""
    conn.execute(
        """
        DELETE FROM _analysed_days WHERE source_id = %s AND run_id <> %s
            AND day = ANY(ARRAY(SELECT day FROM _analysed_days WHERE run_id = %s))""",
        [source_id, run_id, run_id],
    )
    conn.execute("DELETE FROM _unanalysed WHERE source_id = %s", [source_id])
    query = "SELECT day FROM _analysed_days WHERE run_id = %s ORDER BY day"
    return [day for (day,) in conn.execute(query, [run_id])]


def discard_run(conn: Connection, run_id: int) -> None:
    conn.execute("DELETE FROM _runs WHERE run_id = %s AND finished_at IS NULL", [run_id])


def pooled_tally(conn: Connection, source_id: int, classes: int) -> Floats:
    """Observed and expected waves in each class, over the segments that do not fail in the end."""
    total = np.zeros((2, classes))
    query = (
        "SELECT day_id FROM _analysed_days WHERE source_id = %s AND tally IS NOT NULL ORDER BY day"
    )
    days = conn.execute(query, [source_id])
    while batch := [day_id for (day_id,) in days.fetchmany(_DAYS_AT_ONCE)]:
        query = "SELECT tally FROM _analysed_days WHERE day_id = ANY(%s) ORDER BY day"
        total += np.sum(list(fetch_columns(conn, query, [batch])["tally"]), axis=0).reshape(2, -1)
    # The days counted by analysis's own quality flags, which later checks and people may overrule.
    query = f"""
        SELECT CASE WHEN quality < {FAIL} THEN 1 ELSE -1 END AS sign, waves, observed, expected
        FROM _judged_analyses JOIN _segment_series USING (day_id, time)
        WHERE source_id = %s AND kind = 'raw' AND observed IS NOT NULL
          AND (quality < {FAIL}) <> (own_quality < {FAIL})
        ORDER BY time"""
    overruled = fetch_columns(conn, query, [source_id])
    for sign, waves, observed, expected in zip(*overruled.values(), strict=True):
        total += sign * np.array([observed, waves * expected.astype(float)])
    return np.maximum(total, 0)


def delete_wave_classes(conn: Connection, source_id: int) -> None:
    conn.execute("DELETE FROM _wave_classes WHERE source_id = %s", [source_id])


def forget_file(conn: Connection, file_id: int) -> None:
    """Delete a file's raw records and spectra, and whatever was analysed at their times."""
    conn.execute(
        """
        WITH raw AS (
            DELETE FROM _raw WHERE file_id = %(file)s RETURNING source_id, start_time, end_time
        ), spectra AS (
            DELETE FROM _file_spectra WHERE file_id = %(file)s RETURNING source_id, times
        ), touched AS (
            SELECT day_id, time, kind FROM raw JOIN _analyses a USING (source_id)
            WHERE kind = 'raw'
              AND time BETWEEN start_time - interval '1 day' AND end_time + interval '10 ms'
              AND time + duration * interval '1 s' > start_time
            UNION
            SELECT day_id, a.time, kind FROM spectra CROSS JOIN unnest(times) AS t (time)
            JOIN _analyses a USING (source_id, time) WHERE kind = 'spectra'
        ), analyses AS (
            DELETE FROM _analyses WHERE (day_id, time, kind) IN (TABLE touched)
        ), series AS (
            DELETE FROM _segment_series WHERE (day_id, time, 'raw') IN (TABLE touched)
        )
        UPDATE _analysed_days SET cut = NULL WHERE day_id IN (SELECT day_id FROM touched)""",
        {"file": file_id},
    )


def delete_inputs(conn: Connection, file: StoredFile) -> None:
    """Delete a file's raw records and spectra, but not yet what was analysed from them."""
    conn.execute("DELETE FROM _raw WHERE file_id = %s", [file.file_id])
    conn.execute("DELETE FROM _file_spectra WHERE file_id = %s", [file.file_id])
    conn.execute(
        "UPDATE _analysed_days SET cut = NULL WHERE source_id = %s"
        " AND day - interval '1 day' <= %s AND day + interval '2 days' >= %s",
        [file.source_id, file.last_time, file.first_time],
    )


def sea_states_of_file(conn: Connection, file: StoredFile) -> Columns:
    """Those that were analysed mostly from this file."""
    query = """
        SELECT * FROM _analysed_sea_states WHERE source_id = %s AND file_id = %s
           AND time BETWEEN %s::timestamptz - interval '1 day' AND %s ORDER BY time"""
    source_id = file.spectra_source_id or file.source_id
    return fetch_columns(conn, query, [source_id, file.file_id, file.first_time, file.last_time])


def run_summary(conn: Connection, source_id: int, run_id: int, days: int) -> Rows:
    """What a finished run of that many days analysed, counted by kind, quality and reason."""
    query = """
        SELECT kind, quality, reason, count(*), avg(hm0) AS mean_hm0, max(hm0) AS max_hm0
        FROM _judged_analyses WHERE {} GROUP BY 1, 2, 3 ORDER BY 1, 2, 4 DESC, 3"""
    if days < _DAYS_AT_ONCE:
        of_days = "day_id = ANY(ARRAY(SELECT day_id FROM _analysed_days WHERE run_id = %s))"
        return fetch_rows(conn, query.format(of_days), [run_id])
    # The planner has not counted these rows yet, and would look their sea states up one by one.
    # Naming the source keeps the join from reading every other station's.
    conn.execute("SET LOCAL enable_nestloop = off")
    summary = fetch_rows(conn, query.format("source_id = %s AND run_id = %s"), [source_id, run_id])
    conn.execute("SET LOCAL enable_nestloop = DEFAULT")
    return summary
