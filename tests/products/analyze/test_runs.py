"""What a run analyses, remembers and survives."""

import os
import signal
import time

import pytest

from tests.products.analyze.records import daily_bursts, results, sea, write

DAYS = 30


@pytest.fixture(scope="module")
def bursts(tmp_path_factory):
    return daily_bursts(tmp_path_factory.mktemp("raw") / "bursts.csv", DAYS)


@pytest.fixture(scope="module")
def undisturbed(new_archive, bursts):
    metocean = new_archive()
    metocean("ingest", "x", bursts)
    metocean("analyze", "--jobs", 1)
    found = results(metocean, "x")
    assert found["sea_states"][0] == DAYS
    return found


def wait_until(conn, query):
    deadline = time.monotonic() + 120
    while not conn.execute(query).fetchone()[0]:
        assert time.monotonic() < deadline
        time.sleep(0.02)


def stall_day(db, day):
    """Hold up the worker that comes to this day, until the lock is released."""
    db.conn.execute(f"""
        CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(7); RETURN NEW; END';
        CREATE TRIGGER stall BEFORE INSERT ON _analysed_days
            FOR EACH ROW WHEN (NEW.day = '{day}') EXECUTE FUNCTION stall();
        SELECT pg_advisory_lock(7)""")


STALLED = """
    SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND objid = 7 AND NOT granted
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"""


def test_adding_a_day_analyses_that_day_only(metocean, tmp_path):
    def add(day, start="00:00", minutes=1440):
        path = write(
            tmp_path / f"{day}.csv", sea(minutes, 1, seed=day), f"2021-01-0{day}T{start}", 1
        )
        metocean("ingest", "x", path)

    add(1, "23:00", 60)
    add(3, minutes=60)
    metocean("analyze")
    add(2)
    assert "Analysed 1 day of x (raw), 2021-01-02: segments 48" in metocean("update").out
    query = "SELECT DISTINCT extract(day FROM time)::int, run_id FROM segments ORDER BY 1"
    assert metocean.rows(query) == [(1, 1), (2, 2), (3, 1)]
    assert "Nothing new" in metocean("analyze").out


def test_a_burst_before_midnight_is_cut_anew_when_the_record_goes_on(metocean, tmp_path):
    record, query = sea(50, 1), "SELECT to_char(time, 'HH24:MI') FROM segments ORDER BY time"
    for name, kept, expected in (
        ("a", slice(1200), ["23:40"]),
        ("b", slice(1200, None), ["23:30", "00:00"]),
    ):
        metocean(
            "ingest", "x", write(tmp_path / f"{name}.csv", record, "2021-01-01T23:40", 1, kept)
        )
        metocean("analyze")
        for relation in ("segments", "sea_states"):
            assert [t for (t,) in metocean.rows(query.replace("segments", relation))] == expected


def test_choices_are_remembered_tried_and_reset(metocean, tmp_path):
    path = write(tmp_path / "raw.csv", sea(60), "2021-01-01")
    metocean("ingest", "x", path)
    path.unlink()
    metocean("analyze", "--segment", 20)
    up = metocean.rows("SELECT hmax FROM sea_states ORDER BY time")
    assert (
        "segment 20; band automatic; crossing down" in metocean("analyze", "--crossing", "down").out
    )
    down = metocean.rows("SELECT hmax FROM sea_states ORDER BY time")
    assert len(down) == 3
    assert down != up

    before = results(metocean, "x")
    assert "segments 6" in metocean("analyze", "--segment", 10, "--dry-run").out
    assert results(metocean, "x") == before
    assert metocean.value("SELECT count(*) FROM _analysed_days") == 1
    assert "segment 30; band automatic; crossing up" in metocean("analyze", "--reset").out
    assert metocean.value("SELECT count(*) FROM sea_states") == 2


def test_a_new_depth_analyses_everything_again(metocean, tmp_path):
    metocean("update", "x", write(tmp_path / "raw.csv", sea(tp=12), "2021-01-01"))
    deep = metocean.value("SELECT power FROM spectral_parameters")
    metocean("station", "edit", "x", "--depth", 30)
    metocean("update")
    assert metocean.value("SELECT power FROM spectral_parameters WHERE depth = 30") > 1.1 * deep


def test_a_band_without_frequencies_fails_with_its_reason(metocean, tmp_path):
    metocean("ingest", "x", write(tmp_path / "raw.csv", sea(), "2021-01-01"))
    assert "no frequency inside the band" in metocean("analyze", "--band", "2,3").out
    assert metocean.value("SELECT count(*) FROM sea_states") == 0


@pytest.mark.parametrize(
    "option",
    ["--segment=1", "--segment=nan", "--band=0.5,0.1", "--band=0.1", "--crossing=both", "--jobs=0"],
)
def test_a_senseless_choice_is_wrong_usage(metocean, option):
    assert option.split("=")[0] in metocean("analyze", option, status=2).err


def test_a_station_with_nothing_to_analyse_says_so(metocean):
    metocean("station", "add", "x")
    assert "no raw records or spectra" in metocean("analyze", "x", status=1).err


def test_several_processes_give_the_rows_of_one(metocean, bursts, undisturbed):
    metocean("ingest", "x", bursts)
    metocean("analyze", "--jobs", 2)
    assert results(metocean, "x") == undisturbed
    assert "jobs" not in metocean.value("SELECT parameters FROM runs")


def test_a_killed_run_shows_nothing_and_the_next_one_sweeps_it_away(metocean, bursts, undisturbed):
    metocean("ingest", "x", bursts)
    metocean("analyze", "--crossing", "down", "--jobs", 1)
    before = results(metocean, "x")
    with metocean.open() as db:
        stall_day(db, "2021-01-28")
        command = metocean.spawn("analyze", "--crossing", "up", "--jobs", 2)
        wait_until(db.conn, STALLED)
        assert db.conn.execute("SELECT count(*) FROM _analysed_days").fetchone()[0] > DAYS
        command.kill()
    assert command.communicate()[1] == ""  # which also waits for the workers, that share the pipe
    assert results(metocean, "x") == before
    metocean("analyze", "--crossing", "up", "--jobs", 1)
    assert results(metocean, "x") == undisturbed
    assert metocean.value("SELECT count(*) FROM _analysed_days") == DAYS


def test_a_workers_lost_connection_is_a_plain_message(metocean, bursts):
    metocean("ingest", "x", bursts)
    with metocean.open() as db:
        stall_day(db, "2021-01-02")
        command = metocean.spawn("analyze", "--jobs", 2)
        wait_until(db.conn, STALLED)
        db.conn.execute(STALLED.replace("count(*)", "pg_terminate_backend(pid)"))
        _, said = command.communicate()
    assert command.returncode == 1
    assert "Repeat the command" in said
    assert "Traceback" not in said
    assert metocean.value("SELECT count(*) FROM _analysed_days") == 0


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    from distributed import LocalCluster

    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "n_workers": 2,
        "threads_per_worker": 1,
    }
    with LocalCluster(
        **options,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    ) as cluster:
        yield cluster


def test_a_dask_cluster_gives_the_rows_of_one_process(metocean, bursts, undisturbed, cluster):
    metocean("ingest", "x", bursts)
    metocean("analyze", "--scheduler", cluster.scheduler_address)
    assert results(metocean, "x") == undisturbed


def test_a_dask_worker_killed_midway_changes_no_row(metocean, bursts, undisturbed, cluster):
    metocean("ingest", "x", bursts)
    with metocean.open() as db:
        stall_day(db, "2021-01-20")
        command = metocean.spawn("analyze", "--scheduler", cluster.scheduler_address)
        wait_until(db.conn, STALLED)
        busy = {w.address for w in list(cluster.scheduler.workers.values()) if w.processing}
        victims = [nanny.pid for nanny in cluster.workers.values() if nanny.worker_address in busy]
        assert victims
        for pid in victims:
            os.kill(pid, signal.SIGKILL)
    _, said = command.communicate()
    assert command.returncode == 0, said
    assert results(metocean, "x") == undisturbed
