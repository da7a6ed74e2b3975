"""The record of runs, and the parameters remembered for the next one."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from psycopg import sql
from psycopg.types.json import Jsonb

from archive.model.variables import HM0, SeriesKey
from archive.model.warnings import severity
from archive.store.database import Connection, scalar
from archive.store.doubts import note_raised
from archive.store.stations import Source
from archive.version import __version__

Parameters = dict[str, Any]  # plain JSON


@dataclass(frozen=True)
class PastRun:
    id: int
    parameters: Parameters
    depth: float | None
    method_version: int
    revision: int | None
    data_through: datetime | None


def remembered_parameters(conn: Connection, source_id: int, kind: str) -> Parameters:
    query = "SELECT choices FROM _choices WHERE source_id = %s AND kind = %s"
    return scalar(conn, query, [source_id, kind]) or {}


def remember_parameters(
    conn: Connection, source_id: int, kind: str, parameters: Parameters
) -> None:
    conn.execute(
        "INSERT INTO _choices VALUES (%s, %s, %s)"
        " ON CONFLICT (source_id, kind) DO UPDATE SET choices = excluded.choices",
        [source_id, kind, Jsonb(parameters)],
    )


def latest_run(conn: Connection, source_id: int, kind: str) -> PastRun | None:
    row = conn.execute(
        "SELECT run_id, parameters, depth, method_version, revision, data_through FROM _runs"
        " WHERE source_id = %s AND kind = %s AND finished_at IS NOT NULL"
        " ORDER BY run_id DESC LIMIT 1",
        [source_id, kind],
    ).fetchone()
    return None if row is None else PastRun(*row)


def insert_run(
    conn: Connection,
    source: Source,
    kind: str,
    version: int,
    parameters: Parameters,
    revision: int | None,
) -> int:
    """Begin a run. The station is locked, so any other unfinished one was killed: sweep it away."""
    conn.execute(
        "DELETE FROM _runs WHERE source_id = %s AND kind = %s AND finished_at IS NULL",
        [source.id, kind],
    )
    statement = """
        INSERT INTO _runs
            (source_id, kind, parameters, depth, software_version, method_version, revision)
        VALUES (%s, %s, %s, %s, %s, %s, %s) RETURNING run_id"""
    values = [source.id, kind, Jsonb(parameters), source.depth, __version__, version, revision]
    return int(scalar(conn, statement, values))


def kinds_run(conn: Connection, source_id: int) -> list[str]:
    query = "SELECT kind FROM _choices WHERE source_id = %s ORDER BY kind"
    return [kind for (kind,) in conn.execute(query, [source_id])]


def finish_run(conn: Connection, run_id: int, series: SeriesKey = HM0) -> None:
    conn.execute(
        """
        UPDATE _runs r SET finished_at = clock_timestamp(), data_through = (
            SELECT times[cardinality(times)] FROM _series_months WHERE series_id = (
                SELECT series_id FROM _series WHERE source_id = r.source_id
                   AND variable = %s AND level IS NOT DISTINCT FROM %s)
            ORDER BY month DESC LIMIT 1)
        WHERE run_id = %s""",
        [series.variable.removesuffix("_low"), series.level, run_id],
    )


def clear_results(conn: Connection, table: str, source: Source, **keys: Any) -> None:
    """Delete the source's rows, or those of them that have these values."""
    equal = (sql.SQL(" AND {} IS NOT DISTINCT FROM %s").format(sql.Identifier(k)) for k in keys)
    statement = sql.SQL("DELETE FROM {} WHERE station = %s AND source = %s{}")
    conn.execute(
        statement.format(sql.Identifier(table), sql.Composed(list(equal))),
        [source.station, source.name, *keys.values()],
    )


def replace_warnings(
    conn: Connection, source: Source, kind: str, run_id: int, warnings: list[tuple[str, str]]
) -> None:
    key = [source.station, source.name, kind]
    delete = """
        DELETE FROM warnings WHERE station = %s AND source = %s AND kind = %s
        RETURNING code, message"""
    note_raised(conn, source, kind, conn.execute(delete, key).fetchall(), warnings)
    conn.cursor().executemany(
        "INSERT INTO warnings (station, source, kind, code, message, run_id, severity)"
        " VALUES (%s, %s, %s, %s, %s, %s, %s)",
        [(*key, code, message, run_id, severity(code)) for code, message in warnings],
    )


def standing_doubts(conn: Connection, source: Source) -> list[tuple[int, str, str]]:
    """The run, code and message of each."""
    query = """
        SELECT run_id, code, message FROM warnings
        WHERE station = %s AND source = %s AND severity = 'doubt' ORDER BY run_id"""
    return conn.execute(query, [source.station, source.name]).fetchall()


def drop_superseded_runs(conn: Connection, source_id: int, kind: str) -> int:
    """Of the runs on each past day in UTC, keep the last. Returns how many went."""
    statement = """
        DELETE FROM _runs WHERE run_id IN (
            SELECT run_id FROM (
                SELECT run_id, finished_at::date AS day,
                       lead(finished_at::date) OVER (ORDER BY run_id) AS next_day
                FROM _runs WHERE source_id = %s AND kind = %s AND finished_at IS NOT NULL) AS runs
            WHERE day = next_day AND day < current_date)"""
    return conn.execute(statement, [source_id, kind]).rowcount
