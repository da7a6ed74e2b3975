"""The schema's version: checked on every opening, and moved on by Alembic."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import psycopg

from archive.errors import ArchiveError

if TYPE_CHECKING:
    from alembic.config import Config

# Every migration, oldest first. Listed so that opening an archive need not import Alembic.
REVISIONS = ("0001", "0002")

_MIGRATION_LOCK = 0x6D65746F


def stored_revision(conn: psycopg.Connection[Any]) -> str | None:
    """The database's schema version; None if it holds no archive."""
    tables = "SELECT FROM pg_tables WHERE schemaname = 'metocean' AND tablename = 'alembic_version'"
    if conn.execute(tables).fetchone() is None:
        return None
    row = conn.execute("SELECT version_num FROM metocean.alembic_version").fetchone()
    return None if row is None else str(row[0])


def require_current(conn: psycopg.Connection[Any], conninfo: str) -> bool:
    """True if the database was empty, and has been set up now."""
    revision = stored_revision(conn)
    if revision is None:
        try:
            migrate(conninfo)
        except psycopg.errors.InsufficientPrivilege:
            raise ArchiveError(
                "This database holds no archive, and this role may not set one up. Connect as a "
                "role that owns the database, or a schema in it named metocean."
            ) from None
    elif revision != REVISIONS[-1]:
        require_known(revision)
        raise ArchiveError(
            f"This archive has schema {revision}, older than this program's {REVISIONS[-1]}. "
            "Run `metocean db upgrade`."
        )
    return revision is None


def require_known(revision: str) -> None:
    if revision > REVISIONS[-1]:
        raise ArchiveError(
            f"This archive has schema {revision}, newer than this program's {REVISIONS[-1]}. "
            "Upgrade the program: install the newest metocean-archive. Nothing was changed."
        )


def alembic_config() -> "Config":
    from importlib.resources import files

    from alembic.config import Config

    config = Config()
    folder = str(files("archive.migrations"))
    config.set_main_option("script_location", folder.replace("%", "%%"))
    return config


def migrate(conninfo: str, revision: str = "head") -> None:
    with migrating(conninfo) as (_, upgrade):
        upgrade(revision)


@contextmanager
def migrating(conninfo: str) -> Iterator[tuple[psycopg.Connection[Any], Callable[[str], None]]]:
    """One transaction at a time: its connection, and a function that migrates in it."""
    import sqlalchemy
    from alembic import command

    from archive.store.access import keeping_access

    conn = psycopg.connect(conninfo, client_encoding="UTF8")
    engine = sqlalchemy.create_engine(
        "postgresql+psycopg://", creator=lambda: conn, poolclass=sqlalchemy.NullPool
    )
    try:
        with engine.begin() as connection:
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
            config = alembic_config()
            config.attributes["connection"] = connection

            def upgrade(revision: str) -> None:
                try:
                    with keeping_access(conn):
                        command.upgrade(config, revision)
                except psycopg.errors.DuplicateTable as error:
                    raise ArchiveError(
                        f"The new schema needs a name that is taken: {error.diag.message_primary}. "
                        "Rename your own, or move it to another schema. Nothing was changed."
                    ) from None

            yield conn, upgrade
    except sqlalchemy.exc.DBAPIError as error:
        raise error.orig or error from None
    finally:
        conn.close()
