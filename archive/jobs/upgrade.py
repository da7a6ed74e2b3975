"""`db upgrade`: a backup, then the embedded server, then the schema."""

from collections.abc import Iterator
from datetime import UTC, datetime

from archive.store import versions
from archive.store.database import Database


def upgrade(db: Database) -> Iterator[str]:
    """Bring an embedded server and the schema up to date, saying what was done."""
    from archive.store.backup import backup

    revision, newest = versions.stored_revision(db.conn), versions.REVISIONS[-1]
    if revision is not None:
        versions.require_known(revision)
    if db.server is not None and revision not in (None, newest):
        folder = db.server.folder / "backups"
        folder.mkdir(0o700, exist_ok=True)
        path = folder / f"schema-{revision}-{datetime.now(UTC):%Y%m%dT%H%M%S}.zip"
        backup(db.conn, path, overwrite=True)
        yield f"Backed up to {path}."
    if db.server is not None and db.server.is_outdated():
        db.conn.close()
        kept = db.server.upgrade()
        yield (
            f"Moved to PostgreSQL {db.conn.info.server_version // 10_000}. The old data folder "
            f"is kept as {kept}; delete it when `metocean db verify` has passed."
        )
    if revision != newest:
        versions.migrate(db.conninfo)
    if revision is None:
        db.say_created()
    yield f"The schema is up to date, at {newest}."
    if revision not in (None, newest):
        yield "No stored value has changed. `metocean update` applies today's readers and checks."
