"""What a command says of the archive itself, and how it ends when it is told to."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest

from archive.store.server import cluster
from tests.support import Metocean, wait_until

NAP = "SELECT pg_sleep(600)"


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    metocean = Metocean(tmp_path_factory.mktemp("manners") / "mistyped")
    metocean.first = metocean("station", "list", "--quiet")
    return metocean


def test_only_the_command_that_creates_an_archive_says_so(embedded):
    assert embedded.first.err == f"Created a new archive in {embedded.db}.\n"
    assert embedded.first.out == embedded("status").err == ""


def test_a_new_archive_on_a_server_is_named_without_its_password(own_server):
    metocean = own_server.new_archive()
    address = metocean.db.replace(f":{own_server.PASSWORD}", "")
    assert metocean("db", "upgrade").err == f"Created a new archive in {address}.\n"


@pytest.mark.parametrize("moment", ["starting", "querying"])
def test_sigterm_stops_the_server_that_the_command_started(embedded, moment):
    data = Path(embedded.db, "postgres")
    command = embedded.spawn("sql", NAP)
    wait_until((data / "postmaster.pid").exists)
    if moment == "querying":
        wait_until(lambda: is_napping(data))
    command.terminate()
    assert command.communicate() == ("", "")
    assert command.returncode == 128 + signal.SIGTERM
    assert not (data / "postmaster.pid").exists()


def is_napping(data):
    try:
        with psycopg.connect(host=str(data), port=5432, user="metocean", dbname="metocean") as conn:
            query = "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
            return conn.execute(query).fetchone()
    except psycopg.OperationalError:
        return False


def test_sigterm_ends_the_workers():
    script = """if True:
        import os, time
        from archive.cli import main
        from archive.workers import Workers

        def run(arguments):
            with Workers(1) as workers:
                print(workers.submit(os.getpid).result(), flush=True)
                workers.submit(time.sleep, 600).result()

        main.run = run
        main.main()"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as command:
        worker = int(command.stdout.readline())
        command.terminate()
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


@pytest.mark.parametrize(("system", "flushes"), [("darwin", True), ("linux", False)])
def test_on_macos_every_start_flushes_through_the_drives_cache(
    embedded, monkeypatch, system, flushes
):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(subprocess, "Popen", lambda command, **_: command)
    command = cluster.launch(Path(embedded.db, "postgres"), None, 0, 0)
    assert ("--wal_sync_method=fsync_writethrough" in command) == flushes


def test_a_backup_names_the_users_own_objects_and_no_others(metocean, tmp_path):
    assert metocean("db", "backup", tmp_path / "a.zip").err == ""
    with metocean.open() as db:
        db.conn.execute("""
            CREATE VIEW public.winters AS SELECT * FROM sea_states;
            CREATE TABLE public.jobs (id serial PRIMARY KEY, n int GENERATED ALWAYS AS IDENTITY);
            CREATE TABLE metocean.mine (station text);
            CREATE INDEX by_name ON stations (name);
            CREATE SCHEMA work;
            CREATE TYPE work.kind AS ENUM ('lift');
            CREATE FUNCTION work.feet(float8) RETURNS float8 RETURN $1 / 0.3048""")
    said = metocean("db", "backup", tmp_path / "b.zip").err
    assert said.partition("your own ")[2].partition(". ")[0].split(", ") == [
        "function work.feet(double precision)",
        "index metocean.by_name",
        "table metocean.mine",
        "table public.jobs",
        "type work.kind",
        "view public.winters",
    ]
