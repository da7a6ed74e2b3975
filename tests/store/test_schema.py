from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory

from archive.products.schema import all_areas
from archive.store import versions
from archive.store.database import connect

CATALOG = """
    WITH ours AS (SELECT * FROM pg_class
                  WHERE relnamespace = 'metocean'::regnamespace AND relname NOT LIKE 'alembic%')
    SELECT concat_ws(' ', relname, relkind, pg_get_viewdef(c.oid), obj_description(c.oid),
                     CASE relkind WHEN 'i' THEN pg_get_indexdef(c.oid) END) FROM ours c
    UNION ALL
    SELECT concat_ws(' ', relname, attname, format_type(atttypid, atttypmod), attnotnull,
                     attidentity, attstorage, pg_get_expr(adbin, adrelid),
                     col_description(c.oid, attnum))
    FROM ours c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
    LEFT JOIN pg_attrdef ON adrelid = c.oid AND adnum = attnum
    UNION ALL
    SELECT relname || ' ' || pg_get_constraintdef(k.oid)
    FROM ours c JOIN pg_constraint k ON conrelid = c.oid
    UNION ALL
    SELECT concat_ws(' ', pg_get_functiondef(oid), obj_description(oid)) FROM pg_proc
    WHERE pronamespace = 'metocean'::regnamespace"""


def test_the_migrations_build_what_the_models_declare(metocean, new_archive):
    with connect(new_archive("template0").db) as modelled, metocean.open() as migrated:
        modelled.execute("CREATE SCHEMA metocean")
        for area in all_areas():
            modelled.execute(";".join(area.statements))
        expected = set(modelled.execute(CATALOG))
        assert len(expected) > 300
        assert set(migrated.conn.execute(CATALOG)) == expected


def test_the_listed_revisions_are_alembics():
    scripts = ScriptDirectory.from_config(versions.alembic_config()).walk_revisions()
    assert [script.revision for script in scripts][::-1] == list(versions.REVISIONS)


def test_every_relation_column_and_function_has_a_comment(metocean):
    uncommented = """
        SELECT relname, attname FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0
        WHERE relnamespace = 'metocean'::regnamespace AND relkind IN ('r', 'v')
          AND (obj_description(c.oid) IS NULL OR col_description(c.oid, attnum) IS NULL)
        UNION ALL SELECT proname, NULL FROM pg_proc
        WHERE pronamespace = 'metocean'::regnamespace AND obj_description(oid) IS NULL"""
    assert metocean.rows(uncommented) == []


@pytest.mark.parametrize(("revision", "cure"), [("0000", "db upgrade"), ("9999", "newest")])
def test_an_older_or_newer_archive_is_told_what_to_do(metocean, revision, cure):
    with metocean.open() as db:
        db.conn.execute("UPDATE alembic_version SET version_num = %s", [revision])
    assert cure in metocean("station", "list", status=1).err


def test_alembic_in_a_checkout_finds_nothing_to_migrate(metocean, monkeypatch):
    monkeypatch.setenv("METOCEAN_DB", metocean.db)
    command.check(Config(Path(__file__).parents[2] / "alembic.ini"))
