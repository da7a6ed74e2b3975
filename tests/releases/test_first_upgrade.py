"""From schema 0001: what users had around their archive survives, and better readers reach it."""

import json

import psycopg
import pytest

from archive.store import versions
from tests.releases.freeze import HERE
from tests.releases.test_releases import as_it_was_released, assert_whole

USERS_VIEW = "CREATE VIEW metocean.gales AS SELECT * FROM metocean.sea_states WHERE hm0 > 5"

# As `db grant` of release 0001 gave them.
GRANTS = """
    GRANT USAGE ON SCHEMA metocean TO {role};
    GRANT {rights} ON ALL TABLES IN SCHEMA metocean TO {role};
    GRANT SELECT, USAGE ON ALL SEQUENCES IN SCHEMA metocean TO {role};
    ALTER DEFAULT PRIVILEGES IN SCHEMA metocean GRANT {rights} ON TABLES TO {role};
    ALTER DEFAULT PRIVILEGES IN SCHEMA metocean GRANT SELECT, USAGE ON SEQUENCES TO {role}"""


def execute(metocean, statement):
    with psycopg.connect(metocean.db, autocommit=True) as conn:
        cursor = conn.execute(statement)
        return cursor.fetchall() if cursor.description else None


def test_on_a_server_roles_and_a_users_view_go_on_working(own_server, tmp_path):
    owner = as_it_was_released(own_server.new_archive(), "0001")
    database = owner.db.rpartition("/")[2]
    roles = {
        rights: own_server.new_role() for rights in ("SELECT", "SELECT, INSERT, UPDATE, DELETE")
    }
    for rights, role in roles.items():
        execute(owner, GRANTS.format(role=role, rights=rights))
    reader, writer = (own_server.as_role(role, database) for role in roles.values())
    execute(owner, USERS_VIEW)
    [(gales,)] = execute(owner, "SELECT count(*) FROM metocean.gales")

    assert "db upgrade" in reader("status", status=1).err
    reader("db", "upgrade", status=1)
    assert "source by source" in owner("db", "upgrade").err
    assert_whole(reader, "0001")
    assert reader.value("SELECT count(*) FROM gales") == gales > 0
    assert "stale: reread" in reader("status").out

    (tmp_path / "wind.csv").write_text("time,wind_speed\n2020-01-01T00:00Z,12.5\n")
    reader("ingest", "simulated", tmp_path / "wind.csv", status=1)
    writer("update", "simulated", tmp_path / "wind.csv")
    assert reader.value("SELECT value FROM observations WHERE time > '2019-12-01Z'") == 12.5
    assert "stale" not in reader("status").out
    reader("db", "verify")


def test_a_users_relation_with_a_new_name_stops_the_upgrade_and_stays(new_archive):
    metocean = as_it_was_released(new_archive("template0"), "0001")
    execute(metocean, "CREATE TABLE metocean.events AS SELECT 'launch' AS what")
    assert '"events" already exists' in metocean("db", "upgrade", status=1).err
    execute(metocean, "ALTER TABLE metocean.events RENAME TO my_events")
    metocean("db", "upgrade")
    assert metocean.value("SELECT what FROM my_events") == "launch"


def test_its_backup_restores_with_every_value_among_the_observations(metocean):
    execute(metocean, USERS_VIEW)
    metocean("db", "restore", HERE / "0001.zip")
    assert_whole(metocean, "0001")
    assert metocean.value("SELECT count(*) FROM gales") > 0
    for name in ("hm0", "tp", "mean_dir", "wind_speed"):
        wide = f"SELECT source, time, {name} FROM sea_states WHERE {name} IS NOT NULL ORDER BY 1, 2"
        long = (
            f"SELECT source, time, value FROM observations WHERE variable = '{name}' ORDER BY 1, 2"
        )
        assert metocean.rows(long) == metocean.rows(wide) != []


def in_the_first_schema(today, empty):
    """An archive of schema 0001 with the same files and sea states."""
    versions.migrate(empty.db, "0001")
    tables = (
        "stations",
        "_sources",
        "_streams",
        "_stream_pieces",
        "_files",
        "_readings",
        "_sea_states",
    )
    with psycopg.connect(empty.db) as conn:
        for table in (f"metocean.{name}" for name in tables):
            [(rows,)] = execute(today, f"SELECT json_agg(t) FROM {table} t")
            conn.execute(
                f"INSERT INTO {table} OVERRIDING SYSTEM VALUE"
                f" SELECT * FROM json_populate_recordset(NULL::{table}, %s)",
                [json.dumps(rows)],
            )
        conn.execute("SELECT setval('metocean._revision', 100)")
    return empty


def test_a_height_that_the_first_release_misread_is_mended(metocean, new_archive, data):
    """It took the "mm" of a comment for the unit, as if --unit had said so."""
    metocean("ingest", "x", data.parent / "faults" / "files" / "comment_mm.csv", "--unit", "hm0=mm")
    old = in_the_first_schema(metocean, new_archive("template0"))
    execute(old, "UPDATE metocean._files SET options = '{}'")
    first = "SELECT hm0 FROM sea_states ORDER BY time LIMIT 1"

    old("db", "upgrade")
    assert old.value(first) == pytest.approx(0.0032)
    old("db", "verify")
    assert "of hm0 changed" in old("update").out
    assert old.value(first) == 3.2
    old("db", "verify")
