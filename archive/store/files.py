"""The record of ingested files."""

import json
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any, NamedTuple

from psycopg import sql
from psycopg.types.json import Jsonb

from archive.errors import ArchiveError
from archive.store.database import Connection, scalar


@dataclass(frozen=True)
class StoredFile:
    file_id: int
    station: str
    source: str
    source_id: int
    spectra_source_id: int | None
    kind: str
    name: str
    sha256: str
    size: int
    format: str
    options: dict[str, Any]
    near: list[float] | None
    site: dict[str, float]
    first_time: datetime | None
    last_time: datetime | None
    base_file_id: int | None
    stream_id: int
    ranges: list[int]
    removed_revision: int | None
    provider: str
    standing: str
    reader_version: int
    refused_version: int | None
    path: str | None
    magnetic_north: bool | None


class LatestFile(NamedTuple):
    """What tells whether a file on disk is this one."""

    file_id: int
    source: str
    size: int
    sha256: str
    stamp: str | None
    has_path: bool
    options: dict[str, Any]
    format: str
    seen_by_version: int


_SELECT = (
    f"SELECT {', '.join(field.name for field in fields(StoredFile))}"
    " FROM _files JOIN _sources USING (source_id) WHERE "
)
_HELD = "removed_revision IS NULL"


def _select(conn: Connection, condition: str, *params: Any) -> list[StoredFile]:
    return [StoredFile(*row) for row in conn.execute(_SELECT + condition, params)]


def get_file(conn: Connection, file_id: int) -> StoredFile:
    if found := _select(conn, f"file_id = %s AND {_HELD}", file_id):
        return found[0]
    raise ArchiveError(f"There is no file {file_id}. `metocean file list` shows those there are.")


def files_of(conn: Connection, station: str) -> list[StoredFile]:
    return _select(conn, f"station = %s AND {_HELD} ORDER BY file_id", station)


def files_named(conn: Connection, name: str) -> list[StoredFile]:
    return _select(conn, f"%s IN (name, sha256) AND {_HELD} ORDER BY file_id", name)


def files_from(conn: Connection, path: str) -> list[StoredFile]:
    return _select(conn, f"path = %s AND {_HELD} ORDER BY file_id", path)


def grown_from(conn: Connection, file_id: int) -> list[StoredFile]:
    return _select(conn, f"base_file_id = %s AND {_HELD} ORDER BY file_id", file_id)


def same_bytes(conn: Connection, station: str, source: str | None, sha256: str) -> list[StoredFile]:
    """The files held with these bytes, and then those that a person removed.

    Without a source's name, that is the source named after the kind of file.
    """
    return _select(
        conn,
        f"station = %s AND sha256 = %s AND source = coalesce(%s, kind) AND ({_HELD} OR skip)"
        " ORDER BY removed_revision DESC NULLS FIRST, file_id",
        station,
        sha256,
        source,
    )


def latest_like(conn: Connection, station: str, source: str | None, name: str) -> list[StoredFile]:
    """The last few files of this name, and then the last few others that were given options."""
    condition = f"station = %s AND source = coalesce(%s, kind) AND {_HELD} AND "
    latest = " ORDER BY file_id DESC LIMIT 6"
    return [
        file
        for which in ("name = %s", "name <> %s AND options <> '{}'")
        for file in _select(conn, condition + which + latest, station, source, name)
    ]


def latest_at(
    conn: Connection, station: str, source: str | None, name: str, path: str | None
) -> StoredFile | None:
    """The file last stored from this path, or else the last of this name whose path is unknown."""
    condition = f"""
        station = %s AND source = coalesce(%s, kind) AND name = %s AND (path = %s OR path IS NULL)
        AND {_HELD} ORDER BY path IS NULL, file_id DESC LIMIT 1"""
    return next(iter(_select(conn, condition, station, source, name, path)), None)


def latest_by_name(
    conn: Connection, station: str, source: str | None, names: list[str]
) -> dict[str, LatestFile]:
    query = f"""
        SELECT name, file_id, source, size, sha256, stamp, path IS NOT NULL,
               nullif(options, '{{}}'), format, greatest(reader_version, refused_version)
        FROM _sources s, unnest(%(names)b::text[]) AS wanted, LATERAL (
            SELECT * FROM _files WHERE source_id = s.source_id AND name = wanted AND {_HELD}
               AND s.source = coalesce(%(source)s, kind) ORDER BY file_id + 0 DESC LIMIT 1) AS f
        WHERE station = %(station)s ORDER BY file_id"""
    rows = conn.execute(query, {"station": station, "source": source, "names": names}, binary=True)
    return {
        row[0]: LatestFile._make((*row[1:7], row[7] or {}, *row[8:])) for row in rows.fetchall()
    }


def note_seen(conn: Connection, seen: list[tuple[int, str, str | None]]) -> None:
    """Record the path and stamp at which each file was found, unless another command is at it."""
    statement = """
        UPDATE _files f SET path = coalesce(f.path, seen.path), stamp = seen.stamp
        FROM unnest(%(ids)s::integer[], %(paths)s::text[], %(stamps)s::text[])
            AS seen (id, path, stamp)
        WHERE file_id = id AND file_id IN (
            SELECT file_id FROM _files WHERE file_id = ANY(%(ids)s) FOR NO KEY UPDATE SKIP LOCKED)
    """
    columns = map(list, zip(*seen, strict=True))
    if scalar(conn, "SELECT has_table_privilege('_files', 'UPDATE')"):
        conn.execute(statement, dict(zip(("ids", "paths", "stamps"), columns, strict=True)))


def marks_in_use(
    conn: Connection, source_id: int, names: list[Any], first_times: list[Any], digests: list[Any]
) -> set[Any]:
    """The names, first times and digests of the files that share any of these, removed ones too."""
    one = """
        SELECT f.* FROM unnest(%s::{1}[]) AS wanted, LATERAL (
            SELECT name, first_time, sha256 FROM _files WHERE source_id = %s AND {0} = wanted
            LIMIT 1) AS f"""
    kinds = {"name": "text", "first_time": "timestamptz", "sha256": "text"}
    query = " UNION ALL ".join(one.format(*pair) for pair in kinds.items())
    params = [names, source_id, first_times, source_id, digests, source_id]
    return {mark for row in conn.execute(query, params) for mark in row if mark}


def has_other_provider(
    conn: Connection, source_id: int, provider: str, first: datetime, last: datetime
) -> bool:
    query = f"""
        SELECT FROM _files WHERE source_id = %s AND provider <> %s AND {_HELD}
           AND last_time >= %s AND first_time <= %s LIMIT 1"""
    return conn.execute(query, [source_id, provider, first, last]).fetchone() is not None


def own_ids(conn: Connection, station: str, provider: str) -> list[str]:
    """What this provider's files have called the station."""
    query = f"""
        SELECT DISTINCT own_id FROM _files JOIN _sources USING (source_id)
        WHERE station = %s AND provider = %s AND own_id IS NOT NULL AND {_HELD} ORDER BY 1"""
    return [name for (name,) in conn.execute(query, [station, provider])]


def possible_earlier_versions(
    conn: Connection, source_id: int, name: str, first_time: datetime | None
) -> list[StoredFile]:
    return _select(
        conn,
        f"source_id = %s AND (name = %s OR first_time = %s) AND {_HELD}"
        " ORDER BY file_id DESC LIMIT 6",
        source_id,
        name,
        first_time,
    )


def insert_file(conn: Connection, **values: Any) -> int:
    values = {name: Jsonb(v) if isinstance(v, dict) else v for name, v in values.items()}
    statement = sql.SQL(
        "INSERT INTO _files (added_revision, {}) VALUES (nextval('_revision'), {})"
        " RETURNING file_id"
    ).format(
        sql.SQL(", ").join(map(sql.Identifier, values)),
        sql.SQL(", ").join(map(sql.Placeholder, values)),
    )
    return int(scalar(conn, statement, values))


def insert_files(conn: Connection, rows: list[dict[str, Any]]) -> list[int]:
    """Files with the same columns, as one change of data. Their numbers rise in their order."""
    names = sql.SQL(", ").join(map(sql.Identifier, rows[0]))
    statement = sql.SQL("""
        INSERT INTO _files (added_revision, {names}) SELECT (SELECT nextval('_revision')), {names}
        FROM json_populate_recordset(NULL::_files, %s) WITH ORDINALITY ORDER BY ordinality
        RETURNING file_id""").format(names=names)
    listed = json.dumps(rows, default=datetime.isoformat)
    return sorted(file_id for (file_id,) in conn.execute(statement, [listed]))


def update_file(conn: Connection, file_id: int, **values: Any) -> None:
    values = {name: Jsonb(v) if isinstance(v, dict) else v for name, v in values.items()}
    changes = (sql.SQL("{} = %s").format(sql.Identifier(name)) for name in values)
    statement = sql.SQL("UPDATE _files SET {} WHERE file_id = %s")
    conn.execute(statement.format(sql.SQL(", ").join(changes)), [*values.values(), file_id])


def retire_file(conn: Connection, file_id: int, skip: bool) -> None:
    conn.execute(
        "UPDATE _files SET removed_revision = nextval('_revision'), skip = %s,"
        " base_file_id = NULL, stream_id = NULL, ranges = NULL WHERE file_id = %s",
        [skip, file_id],
    )


def reader_versions(conn: Connection, source_id: int) -> list[tuple[str, int, int]]:
    """Each format, the latest reader that has seen files of it, and how many they are."""
    query = f"""
        SELECT format, greatest(reader_version, refused_version), count(*) FROM _files
        WHERE source_id = %s AND {_HELD} GROUP BY 1, 2"""
    return conn.execute(query, [source_id]).fetchall()


def refusals(conn: Connection, source_id: int) -> list[tuple[int, str, str]]:
    """The id, name and cause of each file that keeps the rows of an earlier reader."""
    query = f"""
        SELECT file_id, name, refusal FROM _files
        WHERE source_id = %s AND refusal IS NOT NULL AND {_HELD} ORDER BY file_id"""
    return conn.execute(query, [source_id]).fetchall()


def checked_spans(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> list[tuple[datetime, datetime]]:
    """Where checked NDBC files of parameters supersede the realtime ones."""
    query = f"""
        SELECT first_time, last_time FROM _files
        WHERE source_id = %s AND kind = 'reported' AND standing = 'checked' AND {_HELD}
          AND last_time >= %s AND first_time <= %s"""
    return conn.execute(query, [source_id, first, last]).fetchall()


def later_overlapping(conn: Connection, file: StoredFile) -> list[str]:
    """The names of the later ingests into its source that share time with it."""
    query = f"""
        SELECT name FROM _files WHERE source_id = %s AND file_id > %s AND {_HELD}
           AND first_time <= %s AND last_time >= %s ORDER BY file_id"""
    params = [file.source_id, file.file_id, file.last_time, file.first_time]
    return [name for (name,) in conn.execute(query, params)]


def overlapping_foreign_files(conn: Connection, file_id: int) -> list[tuple[int, str, str, bool]]:
    """The files in other providers' layouts that share its source and time.

    For each its id, name and kind, and whether both have spectra there.
    """
    query = """
        SELECT other.file_id, other.name, other.kind,
               other.spectra_source_id = new.spectra_source_id IS TRUE
        FROM _files new JOIN _files other
          ON (other.source_id = new.source_id OR other.spectra_source_id = new.spectra_source_id)
        WHERE new.file_id = %s AND other.provider <> new.provider AND other.removed_revision IS NULL
          AND other.first_time <= new.last_time AND other.last_time >= new.first_time
        ORDER BY other.file_id"""
    return conn.execute(query, [file_id]).fetchall()
