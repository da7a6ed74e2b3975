"""Backups: a zip of every table in PostgreSQL's binary COPY format, with a manifest.

Unlike a `pg_dump`, it needs no client program and moves between any supported server versions.
"""

import json
import logging
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from graphlib import TopologicalSorter
from pathlib import Path

from psycopg import sql

from archive.errors import ArchiveError
from archive.progress import track
from archive.store import versions
from archive.store.database import Connection, scalar, snapshot
from archive.store.ownership import users_objects
from archive.version import __version__
from archive.writing import whole_file

_log = logging.getLogger(__name__)

_MANIFEST = "manifest.json"
_BUFFER = 1 << 20
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    TypeError,
    RuntimeError,
)

_TABLES = """
    SELECT relname,
           ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0
                 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum),
           ARRAY(SELECT relname::text FROM pg_constraint JOIN pg_class o ON o.oid = confrelid
                 WHERE conrelid = c.oid AND confrelid <> c.oid)
    FROM pg_class c
    WHERE relnamespace = 'metocean'::regnamespace AND relkind = 'r' AND relname <> 'alembic_version'
    ORDER BY relname"""


def backup(conn: Connection, path: Path, overwrite: bool = False) -> None:
    """The archive as it stands at one moment, while others go on working."""
    if path.exists() and not overwrite:
        raise ArchiveError(f"{path} exists already. Choose a new name, or give --overwrite.")
    if versions.stored_revision(conn) is None:
        raise ArchiveError("There is no archive here to back up. Check --db.")
    with whole_file(path, 0o600) as draft, snapshot(conn):
        _write(conn, draft)
        left_out = users_objects(conn)
    if left_out:
        _log.warning(
            "Restoring this backup will not bring back your own %s. Save those with pg_dump.",
            ", ".join(left_out),
        )


def restore(conninfo: str, path: Path) -> None:
    """Load a backup into an archive that holds nothing, and migrate it, in one transaction."""
    revision = _schema_of_whole_backup(path)
    versions.require_known(revision)
    with zipfile.ZipFile(path) as bundle, versions.migrating(conninfo) as (conn, upgrade):
        found = versions.stored_revision(conn)
        if found is not None:
            versions.require_known(found)
            _require_empty(conn)
        with _built_aside(conn, upgrade) if found not in (None, revision) else nullcontext():
            upgrade(revision)
            load(conn, bundle)
            upgrade("head")


def _schema_of_whole_backup(path: Path) -> str:
    """Read every table against its checksum, so that damage is found before anything is loaded."""
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as bundle:
                manifest = json.loads(bundle.read(_MANIFEST))
                for table in track(manifest["tables"], "Checking the backup"):
                    with bundle.open(f"{table}.copy") as member:
                        while member.read(_BUFFER):
                            pass
                return str(manifest["schema"])
        except _DAMAGE as error:
            raise ArchiveError(
                f"{path} is not a whole metocean backup ({error}). Nothing was restored."
            ) from None


def _tables(conn: Connection) -> dict[str, list[str]]:
    """Each table's columns, with every table after those that it refers to."""
    rows = conn.execute(_TABLES).fetchall()
    columns = {name: names for name, names, _ in rows}
    order = TopologicalSorter({name: owners for name, _, owners in rows}).static_order()
    return {name: columns[name] for name in order if name in columns}


def _copy(table: str, columns: list[str], direction: str) -> sql.Composed:
    return sql.SQL("COPY {} ({}) {} (FORMAT binary)").format(
        sql.Identifier("metocean", table),
        sql.SQL(", ").join(map(sql.Identifier, columns)),
        sql.SQL(direction),
    )


def _write(conn: Connection, file: Path) -> None:
    tables = _tables(conn)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bundle:
        for table in track(tables, "Backing up"):
            with (
                bundle.open(f"{table}.copy", "w", force_zip64=True) as member,
                conn.cursor().copy(_copy(table, tables[table], "TO STDOUT")) as rows,
            ):
                pending = bytearray()
                for row in rows:
                    pending += row
                    if len(pending) > _BUFFER:
                        member.write(pending)
                        pending.clear()
                member.write(pending)
        sequences = (
            "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = 'metocean'"
        )
        manifest = {
            "schema": versions.stored_revision(conn),
            "software_version": __version__,
            "tables": tables,
            "sequences": dict(conn.execute(sequences).fetchall()),
        }
        bundle.writestr(_MANIFEST, json.dumps(manifest, indent=1))


def _require_empty(conn: Connection) -> None:
    conn.execute("LOCK TABLE metocean.stations IN EXCLUSIVE MODE")
    if scalar(conn, "SELECT count(*) FROM metocean.stations"):
        raise ArchiveError(
            "This archive is not empty, and restore never overwrites data. "
            "Give --db a new folder, or the URL of a new database."
        )


@contextmanager
def _built_aside(conn: Connection, upgrade: Callable[[str], None]) -> Iterator[None]:
    """Let an archive be built afresh, and then move its rows into the empty one that was there.

    So a backup of another schema loads into an archive that keeps its grants and users' objects.
    """
    upgrade("head")
    conn.execute("ALTER SCHEMA metocean RENAME TO metocean_restored")
    yield
    statement = sql.SQL("INSERT INTO {} ({names}) OVERRIDING SYSTEM VALUE SELECT {names} FROM {}")
    for table, columns in track(_tables(conn).items(), "Moving into place"):
        places = (sql.Identifier(schema, table) for schema in ("metocean_restored", "metocean"))
        names = sql.SQL(", ").join(map(sql.Identifier, columns))
        conn.execute(statement.format(*places, names=names))
    conn.execute(
        "SELECT setval(format('metocean_restored.%I', sequencename), last_value)"
        " FROM pg_sequences WHERE schemaname = 'metocean'"
    )
    conn.execute("DROP SCHEMA metocean CASCADE; ALTER SCHEMA metocean_restored RENAME TO metocean")


def load(conn: Connection, bundle: zipfile.ZipFile) -> None:
    """Fill empty tables of the backup's own schema."""
    manifest = json.loads(bundle.read(_MANIFEST))
    known = _tables(conn)
    for table, columns in track(manifest["tables"].items(), "Restoring"):
        if table not in known:
            _log.warning("Table %s is no part of an archive, and stays in the backup only.", table)
            continue
        with (
            bundle.open(f"{table}.copy") as member,
            conn.cursor().copy(_copy(table, columns, "FROM STDIN")) as rows,
        ):
            while piece := member.read(_BUFFER):
                rows.write(piece)
    for name, value in manifest["sequences"].items():
        conn.execute(
            "SELECT setval(to_regclass(format('metocean.%%I', %s::text)), %s)", [name, value]
        )
