"""Kills, full disks, lost connections and crowds, all on real processes."""

import os
import random
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from archive.products.extremes import run as extremes
from archive.store.database import Database, connect
from archive.store.stations import locked
from tests.support import COMMAND, Metocean, public_rows, unavailable, wait_until

# What an interrupted attempt may use up or shift.
NUMBERS_AND_CLOCKS = (
    "file_id",
    "run_id",
    "ingested_at",
    "started_at",
    "finished_at",
    "computed_at",
)

WRITERS = """SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND granted
             AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"""

HALVES = """
    SELECT name FROM files f WHERE rows_stored <> CASE source
        WHEN 'raw' THEN (SELECT sum(samples) FROM raw_records WHERE file_id = f.file_id)
        ELSE (SELECT count(*) FROM sea_states WHERE file_id = f.file_id) END OR rows_stored = 0
    UNION ALL SELECT 'a run without rows' FROM runs r WHERE source = 'reported'
        AND kind ~ '^(climate|extremes)' AND NOT EXISTS (
        SELECT FROM occurrence WHERE run_id = r.run_id
        UNION ALL SELECT FROM return_levels WHERE run_id = r.run_id)
    UNION ALL SELECT 'rows without a run' FROM (
        SELECT run_id FROM occurrence UNION SELECT run_id FROM return_values
        EXCEPT SELECT run_id FROM runs) q
    UNION ALL SELECT 'half an analysis' FROM sea_states WHERE source = 'raw'
        HAVING count(*) NOT IN (0, 96)"""


@pytest.fixture(scope="module")
def job(yearly_files, raw_file):
    return "update", "s", yearly_files, raw_file


@pytest.fixture(scope="module")
def undisturbed(new_archive, job):
    metocean = new_archive()
    metocean(*job)
    return public_rows(metocean, NUMBERS_AND_CLOCKS)


@pytest.fixture(scope="module")
def empty_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("empty") / "archive"
    Database(folder).close()
    return folder


def reach(conn, command, stage):
    """Wait until the command is at work on a stage, or has ended."""
    runs = "SELECT last_value FROM pg_sequences WHERE sequencename = '_runs_run_id_seq'"
    begun = {"ingest": 0, "climate": 1, "extremes": 2, "analyze": 3}[stage]
    wait_until(
        lambda: (
            command.poll() is not None
            or (
                conn.execute(WRITERS).fetchone()
                and (conn.execute(runs).fetchone()[0] or 0) >= begun
            )
        )
    )


@pytest.mark.parametrize("victim", ["command", "server"])
def test_a_kill_leaves_whole_files_and_runs(tmp_path, empty_folder, job, undisturbed, victim):
    rng = random.Random(victim)
    metocean = Metocean(shutil.copytree(empty_folder, tmp_path / "archive"))
    interrupted = 0
    for stage in ("ingest", "ingest", "climate", "extremes", "analyze"):
        with metocean.open() as watcher:
            command = metocean.spawn(*job, start_new_session=True)
            reach(watcher.conn, command, stage)
            time.sleep(rng.uniform(0, 0.12))
            if victim == "server":
                pid = Path(metocean.db, "postgres", "postmaster.pid").read_text().split()[0]
                os.kill(int(pid), signal.SIGKILL)
            else:
                command.kill()
            _, said = command.communicate(timeout=120)
        assert victim == "command" or "Traceback" not in said
        interrupted += command.returncode != 0
        assert metocean.rows(HALVES) == []
    assert interrupted >= 2
    metocean(*job)
    assert public_rows(metocean, NUMBERS_AND_CLOCKS) == undisturbed
    metocean("db", "verify")


@pytest.mark.parametrize("delay", [0.5, 1.2])
def test_a_kill_in_the_very_first_use_leaves_nothing_in_the_way(tmp_path, delay):
    metocean = Metocean(tmp_path / "archive")
    command = metocean.spawn("status")
    wait_until((tmp_path / "archive" / "control.lock").exists)
    time.sleep(delay)
    command.kill()
    command.communicate()
    assert metocean.value("SELECT count(*) FROM stations") == 0
    assert not (tmp_path / "archive" / "postgres" / "postmaster.pid").exists()


def test_a_lost_connection_is_a_message_and_the_repeat_makes_it_good(metocean, job, undisturbed):
    with connect(metocean.db) as watcher:
        command = metocean.spawn(*job)
        wait_until(
            lambda: watcher.execute(
                f"SELECT pg_terminate_backend(pid) FROM ({WRITERS}) q"
            ).fetchone()
        )
        _, said = command.communicate()
    assert command.returncode == 1
    assert "Repeat the command" in said
    assert metocean.rows(HALVES) == []
    metocean(*job)
    assert public_rows(metocean, NUMBERS_AND_CLOCKS) == undisturbed


def test_a_full_disk_is_a_message_and_the_repeat_makes_it_good(
    tmp_path, empty_folder, job, undisturbed
):
    private_mounts = ["unshare", "--user", "--map-root-user", "--mount"]
    if subprocess.run([*private_mounts, "true"]).returncode:
        unavailable("a small disk needs user namespaces")
    disk = tmp_path / "disk"
    disk.mkdir()
    script = f"""
        mount -t tmpfs -o size=200m none "$1" && cp -a "$2" "$1/archive" || exit 9
        fallocate -l $(( $(df -B1 --output=avail "$1" | tail -1) - 6000000 )) "$1/filler"
        {shlex.join(map(str, [*COMMAND, *job]))} --db "$1/archive"; status=$?
        rm "$1/filler"; {shlex.join(COMMAND)} db stop --db "$1/archive"
        cp -a "$1/archive" "$3"; exit $status"""
    command = [*private_mounts, "sh", "-c", script, "sh", disk, empty_folder, tmp_path / "freed"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1, done.stderr
    assert "No space left" in done.stderr
    assert "Traceback" not in done.stderr
    metocean = Metocean(tmp_path / "freed")
    assert metocean.rows(HALVES) == []
    metocean(*job)
    assert public_rows(metocean, NUMBERS_AND_CLOCKS) == undisturbed


def test_commands_at_once_from_the_very_first_use(tmp_path, job, yearly_files, undisturbed):
    metocean = Metocean(tmp_path / "archive")
    lines = [
        job,
        job,
        ("ingest", "s", yearly_files),
        ("update", "other", yearly_files / "1995.csv"),
    ]
    commands = [metocean.spawn(*line) for line in lines]
    while any(command.poll() is None for command in commands):
        assert (
            metocean.rows(
                HALVES.replace("source = 'reported'", "source = 'reported' AND station = 's'")
            )
            == []
        )
        time.sleep(0.2)
    for command in commands:
        assert command.returncode == 0, command.communicate()[1]
        command.communicate()
    metocean("station", "remove", "other", "--yes")
    assert public_rows(metocean, NUMBERS_AND_CLOCKS) == undisturbed
    assert not (tmp_path / "archive" / "postgres" / "postmaster.pid").exists()


def test_one_stations_failure_does_not_stop_the_rest(metocean, yearly_files, monkeypatch):
    def run(db, task, request, working=extremes.run):
        return 1 / 0 if task.source.station == "a" else working(db, task, request)

    for station in "ab":
        metocean("ingest", station, yearly_files / "1995.csv")
    monkeypatch.setattr(extremes, "run", run)
    assert "a (reported): extremes failed" in metocean("update", status=1).err
    assert metocean.rows("SELECT station FROM runs WHERE kind = 'extremes'") == [("b",)]


def test_ctrl_c_ends_quietly_and_a_busy_station_blocks_no_reader(metocean, yearly_files):
    with metocean.open() as db, locked(db.conn, "s"):
        command = metocean.spawn("ingest", "s", yearly_files)
        wait_until(lambda: metocean.value("SELECT count(*) FROM pg_locks WHERE NOT granted"))
        command.send_signal(signal.SIGINT)
        assert command.communicate(timeout=60) == ("", "")
    assert command.returncode == 130
