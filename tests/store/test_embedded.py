"""The embedded server, on real processes."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pandas as pd
import psycopg
import pytest

from archive.store.server.embedded import EmbeddedServer
from tests.support import COMMAND, Metocean, free_port, public_rows


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """An archive whose path is too long for a socket, with spaces, accents and a comma."""
    metocean = Metocean(tmp_path_factory.mktemp("base") / ("Bølger på sjøen, " * 6) / "l'archive")
    metocean("station", "add", "s")
    return metocean


@pytest.fixture
def embedded(awkward):
    yield awkward
    awkward("db", "stop")


def is_running(metocean):
    return Path(metocean.db, "postgres", "postmaster.pid").exists()


def test_the_last_command_to_end_stops_the_server(embedded):
    assert not is_running(embedded)
    with embedded.open() as other:
        assert embedded.value("SELECT station FROM stations") == "s"
        assert "at work" in embedded("db", "stop").out
        assert other.conn.execute("SELECT 1").fetchone() == (1,)
    assert not is_running(embedded)


def test_db_start_keeps_it_up_for_other_programs(embedded):
    assert "db start" in embedded("db", "url").err
    embedded("db", "start")
    embedded("status")
    with psycopg.connect(embedded("db", "url").out.strip()) as conn:
        assert conn.execute("SELECT station FROM stations").fetchall() == [("s",)]
        assert conn.execute("SHOW listen_addresses").fetchone() == ("",)
        assert conn.execute("SHOW is_superuser").fetchone() == ("off",)
    url = embedded("db", "url").out.strip().replace("postgresql:", "postgresql+psycopg:")
    assert pd.read_sql("SELECT station FROM stations", url)["station"].tolist() == ["s"]
    embedded("db", "stop")
    assert not is_running(embedded)


def test_a_port_serves_readers_with_the_password_and_nobody_else(embedded):
    port = free_port()
    said = embedded("db", "start", "--port", port).out
    password = Path(embedded.db, "reader-password").read_text().strip()
    assert password not in said + embedded("db", "url").out
    address = {"host": "127.0.0.1", "port": port, "dbname": "metocean"}
    with psycopg.connect(**address, user="metocean_reader", password=password) as conn:
        assert conn.execute("SELECT station FROM stations").fetchall() == [("s",)]
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            conn.execute("DELETE FROM stations")
    for user in ("metocean_reader", "metocean", "postgres"):
        with pytest.raises(psycopg.OperationalError):
            psycopg.connect(**address, user=user, password="guess")


def test_nothing_is_open_to_others_and_nothing_outside_changes(tmp_path):
    folder = tmp_path / "shared with all"
    folder.mkdir()
    (folder / "notes.txt").touch()
    before = {path: path.stat().st_mode for path in (folder, *folder.parents)}
    with Metocean(folder).open():
        made = [path for path in folder.iterdir() if path.name != "notes.txt"]
        sockets = [path for path in (folder / "postgres").iterdir() if path.is_socket()]
        assert len(sockets) == 1
        assert all(stat.S_IMODE(path.stat().st_mode) & 0o077 == 0 for path in made + sockets)
    assert {path: path.stat().st_mode for path in before} == before


@pytest.mark.skipif(os.geteuid() != 0, reason="every other test then runs as an ordinary user")
def test_an_ordinary_user_needs_no_namespace(tmp_path):
    ordinary = ["unshare", "--user", "--map-user=65534", "--map-group=65534"]
    script = (
        "from archive.store.server import cluster; assert cluster._as_unprivileged_user() == []"
    )
    subprocess.run([*ordinary, sys.executable, "-c", script], check=True)
    command = [*ordinary, *COMMAND, "sql", "SELECT 41 + 1", "--db", tmp_path / "a"]
    assert "42" in subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.skipif(os.geteuid() != 0, reason="only root needs a namespace")
def test_root_without_namespaces_is_told_what_to_do(tmp_path, monkeypatch):
    refusing = tmp_path / "unshare"
    refusing.write_text("#!/bin/sh\necho 'unshare: Operation not permitted' >&2; exit 1\n")
    refusing.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "ordinary user" in Metocean(tmp_path / "a")("status", status=1).err


def test_an_archive_of_postgresql_16_opens_and_moves_to_the_newest(tmp_path):
    metocean = Metocean(tmp_path / "made in 2026 $HOME")
    old = EmbeddedServer(tmp_path / "made in 2026 $HOME", major=16)
    old.acquire()
    old.release()
    (tmp_path / "a.csv").write_text("time,hm0\n2020-01-01 00:00,1.1\n")
    metocean("ingest", "s", tmp_path / "a.csv")
    assert metocean.value("SHOW server_version").startswith("16")
    before = public_rows(metocean)
    assert "PostgreSQL 18" in metocean("db", "upgrade").out
    assert metocean.value("SHOW server_version").startswith("18")
    assert public_rows(metocean) == before
