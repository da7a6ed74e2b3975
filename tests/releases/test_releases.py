"""The two promises: programs keep working, and stored archives keep opening."""

import json
import shutil
import zipfile

import pytest

from archive.store import backup, versions
from archive.store.database import Database
from tests.releases.freeze import HERE, MIGRATIONS, checksums, contents, surface
from tests.support import Metocean

each_release = pytest.mark.parametrize(
    "revision", sorted(path.stem for path in HERE.glob("*.json"))
)


def recorded(revision):
    return json.loads((HERE / f"{revision}.json").read_text())


def as_it_was_released(metocean, revision):
    """The kept archive at its own schema, not migrated."""
    with (
        Database(metocean.db, any_version=True) as db,
        zipfile.ZipFile(HERE / f"{revision}.zip") as bundle,
        versions.migrating(db.conninfo) as (conn, upgrade),
    ):
        upgrade(revision)
        backup.load(conn, bundle)
    return metocean


def assert_whole(metocean, revision):
    record = recorded(revision)
    columns = {relation: names.split() for relation, names in record["columns"].items()}
    with metocean.open() as db:
        assert contents(db.conn, columns) == record["contents"]
    metocean("db", "verify")


def test_nothing_public_has_gone_missing_or_slipped_in(metocean):
    promised = set((HERE / "surface.txt").read_text().splitlines())
    with metocean.open() as db:
        present = set(surface(db.conn))
    assert sorted(promised - present) == [], "released names must stay"
    assert sorted(present - promised) == [], "if these are to be public for good, list them"


@each_release
def test_a_released_migration_never_changes(revision):
    assert checksums(revision) == recorded(revision)["migration"]


@each_release
def test_an_archive_of_each_release_opens_whole(new_archive, revision):
    metocean = as_it_was_released(new_archive("template0"), revision)
    metocean("db", "upgrade")
    assert_whole(metocean, revision)
    for (feed,) in metocean.rows("SELECT feed_id FROM feeds"):  # their files are not here
        metocean("feed", "remove", feed)
    metocean("update")


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Turns the program into one with a further migration."""

    def install(statement):
        folder = shutil.copytree(MIGRATIONS.parent, tmp_path / "migrations", dirs_exist_ok=True)
        (folder / "versions" / "9000_next.py").write_text(
            f"from alembic import op\nrevision, down_revision = '9000', {released[-1]!r}\n"
            f"def upgrade():\n    op.execute({statement!r})\n"
        )
        config = versions.alembic_config()
        config.set_main_option("script_location", str(folder))
        monkeypatch.setattr(versions, "alembic_config", lambda: config)
        monkeypatch.setattr(versions, "REVISIONS", (*released, "9000"))

    released = versions.REVISIONS
    return install


def test_an_embedded_archive_is_backed_up_before_it_is_migrated(
    tmp_path, next_release, new_archive
):
    metocean = as_it_was_released(Metocean(tmp_path / "archive"), "0001")
    next_release("DELETE FROM stations; SELECT 1 / 0")
    assert "db upgrade" in metocean("status", status=1).err
    metocean("db", "upgrade", status=1)
    next_release("ALTER TABLE stations ADD COLUMN operator text")
    assert "Backed up" in metocean("db", "upgrade").out
    assert_whole(metocean, "0001")

    restored = new_archive("template0")
    restored("db", "restore", max((tmp_path / "archive" / "backups").iterdir()))
    assert restored.rows("SELECT station, operator FROM stations") == [("simulated", None)]
    assert_whole(restored, "0001")
