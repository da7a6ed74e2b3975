"""`fetch erddap` against a simulated server with simulated rows: what is asked for, and when."""

import base64
import hashlib
import math
import threading
import zipfile
from datetime import UTC, datetime, timedelta

import pytest

from archive import Archive
from archive.errors import UsageError
from archive.jobs.fetch.erddap.address import Address
from tests.jobs.fetch.tabledap import Table, error, iso

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
NOW = datetime(2021, 3, 15, tzinfo=UTC)  # the server's
BUOY = {
    "station": {"type": "String", "cf_role": "timeseries_id"},
    "latitude": {"units": "degrees_north"},
    "longitude": {"units": "degrees_east"},
    "v1": {"standard_name": "sea_surface_wave_significant_height", "units": "cm"},
    "v1_qc_agg": {"flag_values": "1, 2, 3, 4", "flag_meanings": "PASS NOT_EVALUATED SUSPECT FAIL"},
}


def row(time, station="007", **more):
    height = round(200 + 80 * math.sin(time.timestamp() / 50_000))
    place = {"station": station, "latitude": 10.5, "longitude": 265.0}
    return {"time": iso(time), "v1": height, "v1_qc_agg": 1} | place | more


def rows(first, last, step=HOUR, **more):
    return [row(first + n * step, **more) for n in range((last - first) // step + 1)]


@pytest.fixture
def table(erddap):
    erddap.tables["buoy"] = Table.described(BUOY, first=datetime(2018, 1, 1, tzinfo=UTC))
    erddap.tables["buoy"].rows = rows(NOW - 4 * DAY, NOW)
    return erddap.tables["buoy"]


@pytest.fixture
def fetch(metocean, erddap):
    def run(*options, status=0, url=None):
        return metocean("fetch", "erddap", "b", url or erddap.url("buoy"), *options, status=status)

    return run


@pytest.fixture
def update(metocean, monkeypatch):
    """Without the analyses, which would take most of the time."""
    monkeypatch.setattr("archive.jobs.update.recompute", lambda *_, **__: ())
    return lambda status=0: metocean("update", status=status)


def heights(metocean):
    query = "SELECT extract(epoch FROM time)::float8, value FROM observations WHERE variable='hm0'"
    return {iso(datetime.fromtimestamp(t, UTC)): round(v * 100) for t, v in metocean.rows(query)}


def served(table, station="007"):
    return {r["time"]: r["v1"] for r in table.rows if r["station"] == station and "v1" in r}


def test_a_record_comes_in_pieces_that_are_kept_as_they_were_sent(
    metocean, erddap, table, fetch, new_archive, tmp_path
):
    table.rows = rows(NOW - 900 * DAY, NOW, 5 * DAY)
    fetch()
    assert heights(metocean) == served(table)
    assert metocean.rows("SELECT latitude, longitude FROM stations") == [(10.5, -95)]
    files = metocean.rows("SELECT file_id, sha256, rows_stored FROM files ORDER BY 1")
    assert [file[1] for file in files] == [hashlib.sha256(b).hexdigest() for b in erddap.sent]
    assert len(files) > 2
    assert sum(file[2] for file in files) == len(table.rows)

    erddap.tables.clear()  # what follows needs no server
    metocean("db", "backup", tmp_path / "backup.zip")
    restored = new_archive()
    restored("db", "restore", tmp_path / "backup.zip")
    restored("reread")
    restored("db", "verify")
    restored("file", "get", files[0][0], "--output", tmp_path / "first.csv")
    assert (tmp_path / "first.csv").read_bytes() == erddap.sent[0]
    assert heights(restored) == served(table)
    restored("climate", "b")
    trace = restored("trace", restored.value("SELECT max(run_id) FROM runs")).out
    assert "buoy_007_latest_2021-03.csv" in trace
    assert "standard_name" not in trace


@pytest.mark.parametrize("newest_first", [False, True])
def test_hourly_updates_store_each_row_once(
    metocean, server, erddap, table, fetch, update, newest_first
):
    table.rows.sort(key=lambda row: row["time"], reverse=newest_first)
    fetch()
    for hour in range(1, 5):
        server.now = NOW + hour * HOUR
        table.set("NC_GLOBAL", "time_coverage_end", iso(server.now))
        table.set("v1", "actual_range", f"0, {hour}")
        new = row(server.now)
        if hour == 4:
            del new["v1"]
        if hour != 2:
            table.rows.insert(0 if newest_first else len(table.rows), new)
        erddap.periods()
        assert update().err == ""
        [(start, _)] = erddap.periods()
        assert start >= NOW - 2 * DAY
    assert metocean.rows("SELECT rows_stored FROM files ORDER BY file_id") == [(97,), (1,), (1,)]
    assert heights(metocean) == served(table)
    metocean("db", "verify")


def test_late_corrected_and_back_filled_rows_arrive_in_their_time(
    metocean, server, erddap, table, fetch, update
):
    table.rows = rows(NOW - 200 * DAY, NOW - 190 * DAY, 6 * HOUR)
    table.rows += rows(NOW - 100 * DAY, NOW, 6 * HOUR)
    fetch()
    table.rows.append(row(NOW - 25 * HOUR))
    update()
    assert heights(metocean) == served(table)

    before = served(table)
    table.rows[-40] |= {"v1": 333, "v1_qc_agg": 4}
    table.rows += rows(NOW - 150 * DAY, NOW - 149 * DAY) + rows(NOW - 300 * DAY, NOW - 299 * DAY)
    update()
    assert heights(metocean) == before
    server.now += DAY
    update()
    assert heights(metocean) == served(table)
    assert metocean.rows("SELECT hm0 FROM sea_states WHERE quality = 4") == [(3.33,)]
    assert metocean.value("SELECT rows_read FROM files WHERE last_time = '2021-03-06 00:00Z'") == 5

    table.rows += rows(NOW - 120 * DAY, NOW - 119 * DAY)
    server.now += DAY
    erddap.periods()
    update()
    assert min(erddap.periods())[0] == NOW - 62 * DAY
    server.now += 30 * DAY
    update()
    assert heights(metocean) == served(table)
    assert not any(start <= NOW - 80 * DAY < end for start, end in erddap.periods())
    count = metocean.value("SELECT count(*) FROM files")
    fetch()
    assert metocean.value("SELECT count(*) FROM files") == count


def test_a_correction_stands_and_a_removed_answer_stays_out_until_the_next_fetch(
    metocean, server, table, fetch, update, tmp_path
):
    table.rows = rows(NOW - 500 * DAY, NOW - 499 * DAY) + table.rows
    fetch()
    (tmp_path / "mine.csv").write_text(f"time,hm0\n{iso(NOW)},1.11\n")
    metocean("ingest", "b", tmp_path / "mine.csv", "--source", "reported")
    metocean("file", "remove", 1, "--yes")
    server.now += 40 * DAY
    update()
    assert len(heights(metocean)) == 97
    fetch()
    assert heights(metocean) == served(table) | {iso(NOW): 111}


def test_a_fetch_follows_a_rename_and_fills_a_removed_source_again(metocean, table, fetch, update):
    fetch()
    metocean("station", "rename", "b", "c")
    assert "feed 1" in metocean("source", "remove", "c", "reported", "--yes").err
    update()
    assert metocean.rows("SELECT station, count(*) FROM sea_states GROUP BY 1") == [("c", 97)]


def test_a_row_from_the_future_does_not_pass_for_the_latest(metocean, server, table, fetch, update):
    table.rows.append(row(NOW + 900 * DAY))
    fetch()
    server.now += 10 * DAY
    table.rows += rows(NOW + HOUR, server.now, 6 * HOUR)
    update()
    assert heights(metocean).keys() == served(table).keys() - {iso(NOW + 900 * DAY)}


def test_too_much_is_halved_and_a_busy_server_is_waited_for(metocean, erddap, table, fetch):
    erddap.most_rows = 60
    later = lambda handler: handler.send(b"", 429, {"Retry-After": 42, "Content-Length": 0})  # noqa: E731
    erddap.faults = [error(503, "Service Unavailable"), later, error(408, "Request Timeout")]
    fetch()
    assert heights(metocean) == served(table)
    assert erddap.pauses == [5, 42]


@pytest.mark.parametrize(
    "cut",
    [
        lambda h: h.send(h.body[:-40], 200, {"Content-Length": len(h.body)}),
        lambda h: h.send(h.body[:-4]),
        lambda h: h.send(h.body[: h.body.index(b"2021")]),
        lambda h: h.send(h.body[:-4] + b'Error {\n    code=500;\n    message="Out";\n}\n'),
        lambda h: h.send(b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x4b", 200, {"Content-Encoding": "gzip"}),
    ],
    ids=["of its length", "in a number", "after the header", "by an error", "in its gzip"],
)
def test_an_answer_that_was_cut_short_is_never_stored(metocean, erddap, table, fetch, cut):
    erddap.faults = [cut]
    fetch()
    assert metocean.rows("SELECT size FROM files") == [(len(erddap.sent[0]),)]
    assert heights(metocean) == served(table)


def test_an_answer_cut_between_rows_leaves_no_hole(metocean, erddap, table, fetch):
    table.rows = rows(NOW - 700 * DAY, NOW, 10 * DAY)
    erddap.faults = [lambda h: h.send(b"".join(h.body.splitlines(keepends=True)[:5]))]
    fetch()
    assert heights(metocean) == served(table)


def test_update_goes_on_where_a_failure_stopped_it_until_the_feed_is_removed(
    metocean, erddap, table, fetch, update
):
    table.rows = rows(NOW - 1000 * DAY, NOW, 10 * DAY)
    erddap.faults = [None, *[error(503, "Service Unavailable")] * 4]
    assert "503" in fetch(status=1).err
    [(feed, location, failure)] = metocean.rows("SELECT feed_id, location, error FROM feeds")
    assert location == f"{erddap.base}/tabledap/buoy"
    assert "4 attempts" in failure
    assert "erddap" in metocean("feed", "list").out
    reached = datetime.fromisoformat(max(heights(metocean)))
    erddap.periods()
    update()
    assert erddap.periods()[0][0] == reached - 2 * DAY
    assert heights(metocean) == served(table)
    assert metocean.rows("SELECT error, data_through = '2021-03-15Z' FROM feeds") == [(None, True)]
    metocean("feed", "remove", feed)
    update()
    assert erddap.asked == []


def test_update_goes_on_after_a_kill(metocean, erddap, table, update):
    table.rows = rows(NOW - 1000 * DAY, NOW, 10 * DAY)
    is_waiting = threading.Event()
    erddap.faults = [None, lambda handler: (is_waiting.set(), handler.rfile.read(1))]
    with metocean.spawn("fetch", "erddap", "b", erddap.url("buoy")) as process:
        assert is_waiting.wait(120)
        process.kill()
    assert 0 < len(heights(metocean)) < len(table.rows)
    update()
    assert heights(metocean) == served(table)


def test_what_cannot_be_fetched_is_told_apart(metocean, erddap, table, fetch):
    assert "does not know this data set" in fetch(status=1, url=erddap.url("other")).err
    wrong = erddap.url("buoy").replace("/erddap/", "/elsewhere/")
    assert "404, and not as ERDDAP does" in fetch(status=1, url=wrong).err
    assert 'no variable "Station"' in fetch("--where", "Station=007", status=2).err
    assert "takes a number" in fetch("--where", "latitude=north", status=2).err
    assert "has no values since 2022" in fetch("--since", 2022, status=1).err
    for status, cure in [(400, "constraints"), (401, ".netrc"), (403, "blocked")]:
        erddap.faults = [error(status, "Its \x1b[2Jreason."), None]
        said = fetch(status=1).err
        assert cure in said
        assert "reason." in said
        assert "\x1b" not in said
        assert erddap.faults == [None]  # it was not asked again
    erddap.faults = [lambda handler: handler.send(b"<html>Log in</html>")]
    assert "a web page" in fetch(status=1).err
    erddap.most_rows, table.rows = 1, rows(NOW - HOUR, NOW, HOUR / 6)
    assert "Even the shortest" in fetch(status=1).err
    assert metocean.rows("SELECT station FROM stations") == []


def test_stations_are_never_mixed(metocean, server, erddap, table, fetch, update):
    fetch()
    table.rows += rows(NOW + HOUR, NOW + 3 * HOUR, station="St Anne's")
    server.now += 3 * HOUR
    update()
    assert heights(metocean) == served(table)
    said = fetch(status=1).err
    assert """2 stations, under "station": "007", "St Anne's\"""" in said
    assert "--where station=007" in said
    assert '''is one of "007", "St Anne's"''' in fetch("--where", "station=7", status=1).err
    assert "holds another station" in fetch("--where", "station=St Anne's", status=1).err
    fetch("--where", "station=St Anne's", "--source", "anne")
    query = "SELECT source, count(*) FROM sea_states GROUP BY 1 ORDER BY 1"
    assert metocean.rows(query) == [("anne", 3), ("reported", 97)]


def test_positions_tell_stations_that_have_no_names(metocean, erddap, table, fetch):
    table.info = [each for each in table.info if each[1] != "station"]
    table.rows += rows(NOW - 900 * DAY, NOW - 899 * DAY, station="other", latitude=10.7)
    assert "--where latitude=10.5 --where longitude=265.0" in fetch(status=1).err
    fetch("--where", "latitude=10.5", "--where", "longitude=265.0")
    assert heights(metocean) == served(table)
    assert "holds another station" in fetch("--where", "latitude=10.7", status=1).err


def test_a_password_is_sent_and_never_shown_or_stored(
    metocean, erddap, table, fetch, update, tmp_path
):
    url = erddap.url("buoy").replace("//", "//anne:s3cr%40t@")
    sent = "Basic " + base64.b64encode(b"anne:s3cr@t").decode()
    runs = [fetch(url=url)]
    assert set(erddap.logins) == {sent}
    assert ".netrc" in runs[0].err
    runs.append(fetch(url=url.replace("buoy", "other"), status=1))
    runs.append(fetch(url=url.replace("%40", "/"), status=2))
    runs.append(fetch(url=f"{erddap.url('buoy')}?&token=s3cr", status=2))
    assert not any("s3cr" in run.out + run.err for run in runs)
    metocean("db", "backup", tmp_path / "backup.zip")
    with zipfile.ZipFile(tmp_path / "backup.zip") as backup:
        assert not any(b"s3cr" in backup.read(name) for name in backup.namelist())
    (tmp_path / ".netrc").write_text("machine 127.0.0.1 login anne password s3cr@t\n")
    (tmp_path / ".netrc").chmod(0o600)
    erddap.logins.clear()
    update()
    assert set(erddap.logins) == {sent}


def test_options_are_remembered_and_reach_earlier_answers(metocean, server, table, fetch, update):
    table.rows = rows(NOW - 500 * DAY, NOW - 499 * DAY) + table.rows
    with Archive(metocean.db) as archive:
        url = server.otherwise.url("buoy")
        files = archive.fetch_erddap("b", url, where={"station": "007", "latitude": 10.5})
    assert files["rows_stored"].tolist() == [25, 97]
    for options in ([], ["--unit", "hm0=mm"], []):
        server.now += HOUR
        table.rows.append(row(server.now))
        fetch(*options) if options else update()
    assert metocean.value("SELECT count(*) FROM feeds") == 1
    expected = [each["v1"] / 1000 for each in table.rows]
    stored = metocean.rows("SELECT hm0 FROM sea_states ORDER BY time")
    assert [value for (value,) in stored] == pytest.approx(expected)
    metocean("db", "verify")


def test_an_answer_is_read_with_the_metadata_of_its_day(metocean, server, erddap, fetch, update):
    wind = {"standard_name": "wind_speed", "units": "m s-1", "sensor_height": "4"}
    erddap.tables["buoy"] = table = Table.described({"w": wind}, first=NOW)
    table.rows = [{"time": iso(NOW), "w": 7}]
    fetch()
    table.set("w", "sensor_height", "5")
    table.rows = [{"time": iso(NOW + HOUR), "w": 8}]
    update()
    metocean("reread")
    query = "SELECT level, value FROM observations ORDER BY time"
    assert metocean.rows(query) == [(4, 7), (5, 8)]


def test_a_list_of_variables_keeps_their_flags_and_limits_of_time_are_not_used(
    metocean, erddap, table, fetch
):
    table.info += Table.described({"wtmp": {"units": "degree_C"}}).info[3:]
    table.rows[5] |= {"wtmp": 9, "v1_qc_agg": 4}
    url = erddap.url("buoy").replace(".html", ".csv?time%2Cv1&time%3E=now-1day&orderBy(%22time%22)")
    assert "limits of time, orderBy()" in fetch(url=url).err
    assert heights(metocean) == served(table)
    query = "SELECT variable, count(*) FILTER (WHERE quality = 4) FROM observations GROUP BY 1"
    assert metocean.rows(query) == [("hm0", 1)]


@pytest.mark.parametrize(
    ("rest", "query"),
    [
        ("tabledap/a_1", ""),
        ("de/tabledap/a_1.html#top", ""),
        ("info/a_1/index.html", ""),
        ("files/a_1/", ""),
        ("tabledap/a_1.graph?time,hs&.draw=lines&time>=2020", "?time,hs"),
        (
            "tabledap/a_1.csvp?hs%26id%3D%22A%26B%2B%20C%22%26z%3C%3D2",
            "?hs&id=%22A%26B%2B%20C%22&z%3C=2",
        ),
    ],
)
def test_the_forms_of_an_address(rest, query):
    address = Address.parse(f"https://me:pw@Example.org:8443/erddap/{rest}")
    assert str(address) == f"https://example.org:8443/erddap/tabledap/a_1{query}"
    assert Address.parse(str(address)) == address
    assert "pw" not in repr(address)


@pytest.mark.parametrize(
    "url",
    [
        "example.org/erddap/tabledap/a",
        "file:///erddap/tabledap/a",
        "https://example.org/erddap",
        "https://example.org/erddap/griddap/a.html",
        "https://example.org:port/erddap/tabledap/a",
        "https://me:1/pw@example.org/erddap/tabledap/a",
    ],
)
def test_what_is_no_address_of_a_table(url):
    with pytest.raises(UsageError):
        Address.parse(url)
