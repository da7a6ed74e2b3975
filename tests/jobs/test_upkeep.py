"""A user's own server, its roles, backups and verification."""

import zipfile

import psycopg
import pytest

from archive.store.database import connect
from archive.store.stations import locked
from tests.support import Metocean, OwnServer, public_rows


@pytest.fixture(scope="module")
def filled(new_archive, yearly_files, raw_file):
    metocean = new_archive(name="filled")
    metocean("update", "s", yearly_files, raw_file)
    metocean(
        "flag", "s", "--from", "1996-01-01", "--to", "1996-01-02", "--as", "fail", "--reason", "x"
    )
    return metocean


@pytest.fixture(scope="module")
def served(own_server, yearly_files, raw_file):
    metocean = own_server.new_archive()
    metocean("update", "s", yearly_files, raw_file)
    return metocean


def database_of(metocean):
    return metocean.db.rsplit("/", 1)[1]


def test_postgresql_15_without_a_superuser_gives_the_same_values(served, filled):
    values = """SELECT variable, period_years, value FROM return_values
                WHERE is_default AND month IS NULL AND sector IS NULL ORDER BY 1, 2"""
    assert served.value("SHOW server_version").startswith("15")
    assert served.value("SHOW is_superuser") == "off"
    assert len(served.rows(values)) >= 12
    assert served.rows(values) == filled.rows(values)
    served("db", "verify")


def test_a_schema_made_by_the_administrator_is_enough(own_server):
    database, role = database_of(own_server.new_archive()), own_server.new_role()
    metocean = own_server.as_role(role, database)
    assert "owns the database" in metocean("status", status=1).err
    with psycopg.connect(own_server.admin.info.dsn, dbname=database) as admin:
        admin.execute(f"CREATE SCHEMA metocean AUTHORIZATION {role}")
    metocean("station", "add", "s")


def test_a_password_never_shows(served):
    secret = OwnServer.PASSWORD
    said = [served("db", "url"), served("trace", 1), served("db", "stop", status=1)]
    for wrong in (
        served.db + "x",
        served.db.replace(secret, f"{secret}@{secret}"),
        served.db.replace(secret, f"{secret}/{secret}"),
        served.db.replace(secret, f"{secret}%zz"),
        served.db.replace("postgresql", "mysql"),
        served.db.replace("postgresql://", ""),
        served.db.replace(f":{secret}", "") + f"x?password={secret}",
        "sslmode=disable " + psycopg.conninfo.make_conninfo(served.db, dbname="x"),
        psycopg.conninfo.make_conninfo(served.db, dbname="x"),
    ):
        said.append(Metocean(wrong)("status", status=None))
        assert said[-1].status in (1, 2)
    assert not any(secret in done.out + done.err for done in said)
    assert secret not in str(served.sql("SELECT * FROM runs"))


def test_a_reader_can_use_everything_and_change_nothing(own_server, served, tmp_path):
    role = own_server.new_role()
    reader = own_server.as_role(role, database_of(served))
    assert "db grant" in reader("status", status=1).err
    served("db", "grant", role)
    assert public_rows(reader) == public_rows(served)
    functions = """SELECT count(*), return_period('s', 7), expected_highest_wave(8, 10)
                   FROM occurrence_table('s', 'hm0', 1)"""
    assert reader.rows(functions) == served.rows(functions)
    for line in (
        ["status"],
        ["file", "get", 1, "-o", tmp_path / "a"],
        ["db", "backup", tmp_path / "b"],
    ):
        reader(*line)
    for line in (
        ["station", "add", "x"],
        ["extremes", "s", "--periods", 7],
        ["file", "remove", 1, "--yes"],
    ):
        assert "may not" in reader(*line, status=1).err
    rights = """
        SELECT relname FROM pg_class WHERE relnamespace = 'metocean'::regnamespace AND CASE relkind
            WHEN 'S' THEN has_sequence_privilege(oid, 'USAGE, UPDATE')
            ELSE has_table_privilege(oid, 'INSERT, UPDATE, DELETE, TRUNCATE') END
        UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = 'metocean'::regnamespace
            AND (prosecdef OR NOT has_function_privilege(oid, 'EXECUTE'))
        UNION ALL SELECT 'schema' WHERE has_schema_privilege('metocean', 'CREATE')"""
    assert reader.rows(rights) == []
    served("db", "grant", role, "--as", "none")
    reader("status", status=1)


def test_a_writer_can_do_the_whole_job(own_server, yearly_files, raw_file):
    owner, role = own_server.new_archive(), own_server.new_role()
    owner("db", "grant", role, "--as", "writer")
    writer = own_server.as_role(role, database_of(owner))
    writer("update", "s", yearly_files / "1995.csv", raw_file)
    writer("file", "remove", 1, "--yes")
    assert owner.value("SELECT count(*) FROM sea_states") == 96
    writer("db", "grant", role, status=1)


def test_a_backup_made_in_use_goes_to_a_server_and_back(filled, own_server, metocean, tmp_path):
    expected = public_rows(filled)
    with filled.open() as db, locked(db.conn, "s"), db.conn.transaction(force_rollback=True):
        db.conn.execute("DELETE FROM _sea_states")
        filled("db", "backup", tmp_path / "there.zip")
    server = own_server.new_archive()
    server("db", "restore", tmp_path / "there.zip")
    server("db", "backup", tmp_path / "back.zip")
    metocean("db", "restore", tmp_path / "back.zip")
    assert public_rows(server) == public_rows(metocean) == expected
    assert "stale: climate" in metocean("status").out
    metocean("update")
    metocean("db", "verify")


def test_neither_restore_nor_backup_overwrites(filled, metocean, tmp_path):
    filled("db", "backup", tmp_path / "a.zip")
    metocean("station", "add", "mine")
    assert "never overwrites" in metocean("db", "restore", tmp_path / "a.zip", status=1).err
    assert metocean.rows("SELECT station FROM stations") == [("mine",)]
    assert "--overwrite" in metocean("db", "backup", tmp_path / "a.zip", status=1).err
    metocean("db", "backup", tmp_path / "a.zip", "--overwrite")


@pytest.mark.parametrize("damage", ["cut", "changed"])
def test_a_damaged_backup_is_found_before_anything_is_loaded(
    filled, metocean, tmp_path, monkeypatch, damage
):
    monkeypatch.setattr("archive.store.backup.load", lambda *_: pytest.fail("it was loaded"))
    filled("db", "backup", tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as bundle:
        at = bundle.getinfo("_sea_states.copy").header_offset + 5000
    whole = (tmp_path / "a.zip").read_bytes()
    rest = b"" if damage == "cut" else bytes([whole[at] ^ 1]) + whole[at + 1 :]
    (tmp_path / "a.zip").write_bytes(whole[:at] + rest)
    assert "Nothing was restored" in metocean("db", "restore", tmp_path / "a.zip", status=1).err
    assert metocean.value("SELECT count(*) FROM stations") == 0


@pytest.mark.parametrize(
    ("tampering", "fault"),
    [
        (
            "UPDATE _readings SET numbers[9] = 1.234 WHERE file_id = 2 AND variable = 'tp'",
            "readings of tp",
        ),
        (
            "UPDATE _sea_states SET hm0 = hm0 + 0.01 WHERE time = '1997-03-04 05:00Z'",
            "1997-03-04 05:00 (hm0)",
        ),
        ("DELETE FROM _sea_states WHERE time = '1997-03-04 05:00Z'", "in their number"),
        (
            "UPDATE _stream_pieces SET compressed = overlay(compressed PLACING 'x' FROM 900)",
            "SHA-256",
        ),
    ],
)
def test_verify_finds_a_changed_value(filled, new_archive, tampering, fault):
    metocean = new_archive("filled")
    with connect(metocean.db) as conn:
        conn.execute(tampering)
    assert fault in metocean("db", "verify", status=1).out
