"""A folder of many small raw records, which share transactions."""

import os
import time
from datetime import datetime, timedelta

import numpy as np
import pytest

from archive.jobs.ingest import job, unchanged
from tests.support import public_rows, wait_until

COUNT = 300
CLOCKS = ("file_id", "ingested_at")
WHOLE = """
    SELECT count(*) FROM files f WHERE rows_stored IS DISTINCT FROM
        (SELECT sum(samples) FROM raw_records WHERE file_id = f.file_id)"""


def name_of(number):
    return f"buoy}}{datetime(2021, 1, 1) + timedelta(minutes=30 * number):%Y-%m-%dT%Hh%M}Z.raw"


def samples(seed, count=40):
    rows = np.random.default_rng(seed).integers(-150, 150, (count, 3))
    return "".join("0,{:5},{:5},{:5}\r\n".format(*row) for row in rows)


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "buoy").mkdir()
    for number in range(COUNT):
        (folder / name_of(number)).write_text(samples(number // 2))  # equal bytes, other times
    return folder


def test_together_they_are_stored_as_one_by_one(new_archive, folder, monkeypatch):
    (folder / name_of(50)).write_text("0, 1\r\n" * 9)
    (folder / name_of(60).replace("Z", "Z copy")).write_text(samples(30))
    (folder / name_of(70).replace("Z", "Z grown")).write_text(samples(35) + samples(1))
    (folder / name_of(80)).write_text(samples(2) + "garbled\r\n" + samples(3))
    (folder / "notes.md").write_text("Serviced in May.\n")
    together, singly = new_archive(), new_archive()
    done = together("ingest", "s", folder, status=1)
    monkeypatch.setattr(job, "_FEWEST_FOR_A_WORKER", COUNT)
    assert singly("ingest", "s", folder, status=1) == done

    assert public_rows(together, CLOCKS) == public_rows(singly, CLOCKS)
    assert together.value("SELECT count(DISTINCT added_revision) FROM _files") < 20
    assert together.value("SELECT count(*) FROM files") == COUNT
    assert name_of(50) in done.err
    assert done.err.count("magnetic") == 1
    assert len(done.out.splitlines()) < 50
    together("db", "verify")


def test_a_kill_leaves_each_file_whole_or_absent(metocean, folder):
    with metocean.open() as watcher:
        # The second batch waits at this trigger, with its files written and its samples not.
        watcher.conn.execute("""
            CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN
                IF NEW.file_id = 200 THEN PERFORM pg_advisory_xact_lock(7); END IF;
                RETURN NEW; END';
            CREATE TRIGGER hold BEFORE INSERT ON _raw FOR EACH ROW EXECUTE FUNCTION hold();
            SELECT pg_advisory_lock(7)""")
        command = metocean.spawn("ingest", "s", folder)
        waiting = "SELECT 1 FROM pg_locks WHERE objid = 7 AND NOT granted"
        wait_until(lambda: watcher.conn.execute(waiting).fetchone())
        command.kill()
        command.communicate()
    assert 0 < metocean.value("SELECT count(*) FROM files") < 200
    assert metocean.value(WHOLE) == 0
    metocean("ingest", "s", folder)
    assert metocean.value("SELECT count(*) FROM files") == COUNT
    metocean("db", "verify")


def test_a_file_that_the_database_refuses_takes_no_other_with_it(metocean, folder):
    with metocean.open() as db:
        db.conn.execute("ALTER TABLE _files ADD CHECK (name NOT LIKE '%01-06T23h30%')")
    assert "1 of 300 files failed" in metocean("ingest", "s", folder, status=1).err
    assert metocean.value("SELECT count(*) FROM files") == COUNT - 1


def test_an_untouched_file_is_not_read_and_a_rewritten_one_is(
    metocean, ingest, tmp_path, monkeypatch
):
    monkeypatch.setattr(unchanged, "_SETTLED_NS", 0)
    ingest("a.csv", "time,hm0\n2020-01-01 00:00,1.5\n")
    path = tmp_path / "a.csv"
    with monkeypatch.context() as patch:
        patch.setattr(unchanged, "sha256_of", lambda _: pytest.fail("it was read"))
        assert "unchanged" in metocean("ingest", "s", path).out
    before = path.stat()

    def rewritten_in_place():
        time.sleep(0.01)
        path.write_text("time,hm0\n2020-01-01 00:00,2.5\n")
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        return path.stat().st_ctime_ns != before.st_ctime_ns

    wait_until(rewritten_in_place)
    metocean("ingest", "s", path)
    assert metocean.value("SELECT hm0 FROM sea_states") == 2.5
