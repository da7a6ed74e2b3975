"""The service as a process: its start and end, and its life beside writers and restarts."""

import os
import re
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import httpx
import psycopg
import pytest

from archive.store.database import scalar
from archive.web.pool import CONNECTIONS
from tests.support import Metocean, ndbc_text, wait_until
from tests.web.serving import serving

_OTHERS = "FROM pg_stat_activity WHERE datname = %s AND pid <> pg_backend_pid()"


@contextmanager
def command(metocean, **options):
    """The process, and a client of the address that it prints."""
    with metocean.spawn("serve", "--port", 0, **options) as process:
        try:
            address = re.search(r"http://127.0.0.1:\d+", process.stdout.readline())
            assert address, process.stderr.read()
            with httpx.Client(base_url=address[0], timeout=120, trust_env=False) as client:
                yield process, client
        finally:
            process.terminate()


def test_it_restarts_a_dead_embedded_server_and_a_signal_stops_both(tmp_path):
    metocean = Metocean(tmp_path / "archive")
    pid_file = tmp_path / "archive" / "postgres" / "postmaster.pid"
    with command(metocean) as (process, client):
        assert client.get("/api/v1/stations").json() == []
        os.kill(int(pid_file.read_text().split()[0]), signal.SIGINT)
        wait_until(lambda: not pid_file.exists())
        assert client.get("/health").status_code == 200
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 0
        assert "Traceback" not in process.stderr.read()
    assert not pid_file.exists()


def test_a_reader_role_serves_with_a_token_until_ctrl_c(own_server):
    owner, role, token = own_server.new_archive(), own_server.new_role(), "0123456789abcdef"
    owner("station", "add", "x")
    owner("db", "grant", role)
    reader = own_server.as_role(role, owner.db.rpartition("/")[2])
    with command(reader, env=os.environ | {"METOCEAN_TOKEN": token}) as (process, client):
        assert client.get("/api/v1/stations").status_code == 401
        assert client.get("/api/v1/stations/x/events", auth=("", token)).json() == []
        for page in "/", "/stations/x":
            assert client.get(page, auth=("", token)).status_code == 200
        process.send_signal(signal.SIGINT)
        assert (process.communicate(), process.returncode) == (("", ""), 0)


def test_a_query_under_way_does_not_hold_up_the_end(metocean):
    waiting = "SELECT count(*) FROM pg_locks WHERE relation = 'stations'::regclass AND NOT granted"
    with metocean.open() as db, ThreadPoolExecutor() as pool, ExitStack() as running:
        client = running.enter_context(serving(metocean, timeout=0))
        with db.conn.transaction():
            db.conn.execute("LOCK stations")
            url = client.base_url.join("/api/v1/stations")
            asked = pool.submit(httpx.get, url, timeout=120, trust_env=False)
            wait_until(lambda: scalar(db.conn, waiting))
            running.close()
            assert scalar(db.conn, waiting) == 0
        with pytest.raises(httpx.TransportError):
            asked.result()


def test_a_port_in_use_is_named(metocean):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use" in metocean("serve", "--port", port, status=1).err
    assert "0 to 65535" in metocean("serve", "--port", 70_000, status=2).err


def test_it_answers_503_while_the_database_is_away_and_then_recovers(own_server):
    metocean, admin = own_server.new_archive(), own_server.admin
    name = metocean.db.rpartition("/")[2]

    def drop_connections():
        admin.execute(f"SELECT pg_terminate_backend(pid, 60000) {_OTHERS}", [name])

    with serving(metocean) as client:
        assert client.get("/health").status_code == 200
        drop_connections()
        assert client.get("/health").status_code == 200
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        drop_connections()
        for _ in range(CONNECTIONS + 1):
            response = client.get("/api/v1/stations")
            assert (response.status_code, response.headers["retry-after"]) == (503, "5")
        assert name not in response.text
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
        assert client.get("/api/v1/stations").json() == []


def test_many_clients_see_whole_files_while_update_runs(metocean, tmp_path):
    for day in range(4):
        hours = range(24 * day, 24 * day + 24)
        (tmp_path / f"{day}.txt").write_text(ndbc_text([(h, 1 + h % 7 / 9, 8) for h in hours]))
    metocean("ingest", "x", tmp_path / "0.txt")
    url = "/api/v1/stations/x/observations?variable=hm0"
    with serving(metocean) as client, ThreadPoolExecutor(50) as clients:
        counts = set(clients.map(lambda _: len(client.get(url).json()), range(100)))
        with psycopg.connect(metocean.db) as conn:
            assert scalar(conn, f"SELECT count(*) {_OTHERS}", [conn.info.dbname]) <= CONNECTIONS
        with metocean.spawn("update", "x", tmp_path) as update:
            while True:
                counts.add(len(client.get(url).raise_for_status().json()))
                try:
                    update.communicate(timeout=0.05)
                    break
                except subprocess.TimeoutExpired:
                    continue
        counts.add(len(client.get(url).json()))
    assert update.returncode == 0
    assert {24, 96} <= counts <= {24, 48, 72, 96}


def test_other_commands_do_not_load_it(metocean):
    script = "import sys; from archive.cli.main import run; run(sys.argv[1:]); print(*sys.modules)"
    words = [sys.executable, "-c", script, "status", "--db", metocean.db]
    loaded = subprocess.run(words, capture_output=True, text=True, check=True).stdout.split()
    assert "archive.api.serve" in loaded
    assert not {"fastapi", "starlette", "uvicorn"} & set(loaded)
