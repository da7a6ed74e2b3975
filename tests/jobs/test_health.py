"""`status --check`: when it fails, and how it comes to pass again. The data is simulated."""

import json
import re
import shlex
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from archive.cli.main import run
from archive.jobs import health
from archive.products.climate import Climate
from archive.store.queries.session import reading
from archive.store.runs import replace_warnings
from archive.store.stations import get_source
from archive.store.updating import updating

MANUAL = Path(__file__).parents[2] / "docs" / "running.md"


def write(path, *hours_ago, height="2.5"):
    times = (datetime.now(UTC) - timedelta(hours=hours) for hours in hours_ago)
    with path.open("a") as file:
        file.write("time,hm0\n" * (not file.tell()))
        file.writelines(f"{time:%Y-%m-%dT%H:%M:%SZ},{height}\n" for time in times)
    return path


@pytest.fixture(scope="module")
def template(new_archive, tmp_path_factory):
    """46035 has a feed with data of two hours ago, and the record `old` ends in 2017."""
    folder, metocean = tmp_path_factory.mktemp("health"), new_archive(name="health")
    metocean("feed", "add", "46035", write(folder / "live.csv", 3, 2))
    (folder / "old.csv").write_text("time,hm0\n2017-05-31 12:00,1.5\n")
    metocean("ingest", "old", folder / "old.csv")
    metocean("update")
    return folder


@pytest.fixture
def metocean(new_archive, template):
    return new_archive("health")


def problems(metocean, *options):
    done = metocean("status", "--check", "--json", *options, status=None)
    document = json.loads(done.out)
    assert done.status == (not document["ok"]) == bool(document["problems"])
    return [(each["station"], each["problem"]) for each in document["problems"]]


def states(metocean):
    with metocean.open() as db, reading(db) as queries:
        return {code: each.state for code, each in health.station_health(queries).items()}


def test_a_closed_record_is_silent_only_by_a_given_age_or_with_a_feed(metocean, template):
    assert problems(metocean) == []
    assert re.search(r"old .* current to 2017-05", metocean("status").out)
    assert problems(metocean, "--max-age", "6") == [("old", "silent")]
    assert problems(metocean, "46035", "--max-age", "1.5") == [("46035", "silent")]

    metocean("feed", "add", "old", template / "old.csv")
    metocean("update")
    assert problems(metocean) == [("old", "silent")]
    out = metocean("status", "old").out
    assert "no data since 2017-05-31 12:00" in out and "current" not in out
    quiet = json.loads(metocean("feed", "list", "--quiet", "--json").out)
    assert [(feed["station"], feed["health"]) for feed in quiet] == [("old", "silent")]
    metocean("feed", "add", "old", template / "old.csv", "--max-age", "0")
    assert problems(metocean, "--max-age", "6") == []


def test_one_feed_does_not_hide_the_silence_or_failure_of_another(metocean, tmp_path):
    metocean("feed", "add", "46035", path := write(tmp_path / "slow.csv", 30))
    metocean("update")
    assert problems(metocean) == [("46035", "silent")]
    write(path, 1)
    metocean("update")
    assert problems(metocean) == []
    path.unlink()
    metocean("update", status=1)
    assert problems(metocean) == [("46035", "failing")]
    assert "failing" in metocean("status", "--quiet").out


@pytest.mark.parametrize(("days", "expected"), [(0.5, []), (3, [("w", "silent")]), (40, [])])
def test_wind_does_not_hide_that_the_waves_have_stopped(metocean, tmp_path, days, expected):
    then, now = (datetime.now(UTC) - timedelta(days=ago) for ago in (days, 0.1))
    path = tmp_path / "w.csv"
    path.write_text(f"time,hm0,wind_speed\n{then:%FT%TZ},2.5,8\n{now:%FT%TZ},,9\n")
    metocean("feed", "add", "w", path)
    metocean("update")
    assert problems(metocean) == expected


def test_empty_rows_and_future_times_are_no_sign_of_life(metocean, tmp_path):
    metocean("feed", "add", "empty", write(write(tmp_path / "e.csv", 30), 1, height=""))
    metocean("ingest", "future", write(tmp_path / "f.csv", 31, -5000))
    with metocean.open() as db:
        db.conn.execute("UPDATE _files SET ingested_at = now() - interval '30 h'")
    metocean("update", "empty")
    metocean("feed", "add", "future", tmp_path / "f.csv")
    metocean("update", "future")
    assert problems(metocean) == [("empty", "silent"), ("future", "silent")]
    metocean("feed", "remove", "future")
    assert problems(metocean, "future", "--max-age", "24") == [("future", "silent")]


def test_a_stale_result_fails_unless_an_update_is_at_work(metocean):
    metocean("station", "edit", "old", "--depth", "40")
    assert problems(metocean) == [("old", "stale")]
    would_run = json.loads(metocean("update", "--dry-run", "--json").out)["would_run"]
    assert {(each["station"], each["reason"]) for each in would_run} == {("old", "depth changed")}
    for station, expected in [(None, []), ("old", []), ("46035", [("old", "stale")])]:
        with metocean.open() as db, updating(db.conn, station):
            assert problems(metocean) == expected


def test_the_short_cut_asks_no_product_and_misses_no_change(metocean, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.delattr(health, "all_that_is_due")
        assert states(metocean) == {"46035": "ok", "old": "ended"}
    with monkeypatch.context() as patch:
        patch.setattr(Climate, "version", 0)
        assert set(states(metocean).values()) == {"stale"}
    span = ("--from", "2017-01-01", "--to", "2018-01-01", "--as", "suspect", "--reason", "ice")
    for change in [
        ("station", "edit", "old", "--depth", "40"),
        ("flag", "old", *span),
        ("ingest", "old", write(tmp_path / "more.csv", 500)),
    ]:
        metocean(*change)
        assert states(metocean) == {"46035": "ok", "old": "stale"}
        metocean("update")
    assert states(metocean)["old"] == "ended"


def test_a_reader_can_run_the_check(own_server, tmp_path):
    owner, role = own_server.new_archive(), own_server.new_role()
    owner("feed", "add", "s", tmp_path / "absent")
    owner("update", status=1)
    owner("db", "grant", role, "--as", "reader")
    reader = own_server.as_role(role, owner.db.rpartition("/")[2])
    assert problems(reader) == [("s", "failing")]
    assert states(reader) == {"s": "failing"}


def test_a_doubt_is_new_for_36_hours_however_often_it_is_restated(metocean):
    def restate(*warnings, hours_later=0):
        run_id = metocean.value("SELECT max(run_id) FROM runs")
        with metocean.open() as db:
            replace_warnings(db.conn, get_source(db.conn, "old"), "extremes", run_id, warnings)
            earlier = "UPDATE _doubts_raised SET raised_at = raised_at - %s"
            db.conn.execute(earlier, [timedelta(hours=hours_later)])
        return problems(metocean)

    new = [("old", "doubt")]
    assert restate(("long_period", "Only a note.")) == []
    assert restate(("suspect_peak", "9 m of 2016-01-02 03:00 gives 12 m"), hours_later=35) == new
    assert restate(("suspect_peak", "9 m of 2016-01-02 03:00 gives 13 m"), hours_later=2) == []
    assert restate(("suspect_peak", "9 m of 2016-01-02 03:00, 8 m of 2017-02-03 04:00")) == new
    assert restate() == []


def test_a_spike_is_told_once_and_fails_the_check_until_it_is_removed(
    new_archive, yearly_files, tmp_path
):
    metocean = new_archive()
    metocean("update", "s", *sorted(yearly_files.iterdir())[:4])
    assert problems(metocean) == []
    (tmp_path / "spike.csv").write_text("time,hm0\n1999-01-05 00:00,19\n")
    done = metocean("update", "s", tmp_path / "spike.csv", "--quiet")
    assert done.out == "" and re.search("new doubt: .*1999-01-05", done.err)
    assert set(problems(metocean)) == {("s", "doubt")}
    assert metocean("update", "--quiet").err == ""
    metocean("file", "remove", "spike.csv", "--yes")
    metocean("update")
    assert "1999-01-05" not in metocean("status").out


def test_the_manuals_cron_line_unit_and_checks_run(metocean, monkeypatch, capsys):
    monkeypatch.setenv("METOCEAN_DB", metocean.db)
    text = "".join(re.findall(r"(?ms)^```(?:cron|ini|sh)\n(.*?)^```", MANUAL.read_text()))
    lines = re.findall(r"(?m)(?:^|/bin/)metocean (.*)", text)
    assert len(lines) == 5
    for line in lines:
        assert run([metocean.db if w == "/srv/waves" else w for w in shlex.split(line)]) == 0
        said = "".join(capsys.readouterr())
        assert (said == "") == ("--quiet" in line), line
