import gzip
import socket
import time
from datetime import timedelta

import pytest

from archive.jobs.fetch import download

HEADER = (
    "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS{}  TIDE\n"
    "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa  degC  degC  degC  nmi{}    ft\n"
)
PAGE = b"\n<!DOCTYPE html>\n<html><body>Unable to access data file</body></html>\n"
YEAR = "historical/stdmet/46035h2019.txt.gz"
REALTIME = "realtime2/46035.txt"


def checked(year, month, hm0):
    rest = "10.00  7.00 270 1010.0   5.0   4.0 999.0 99.0 99.00"
    rows = (f"{year} {month:02} 10 {h:02} 00 260  8.0 10.0 {hm0:5.2f} {rest}\n" for h in range(3))
    return (HEADER.format("", "") + "".join(rows)).encode()


def realtime(*days):
    rest = "10   7.0 270 1010.0   5.0   4.0    MM   MM   MM    MM"
    rows = (f"2021 03 {day:02} 00 00 260  8.0 10.0   2.1    {rest}\n" for day in days)
    return (HEADER.format(" PTDY", "  hPa") + "".join(rows)).encode()


def packed(text):
    return gzip.compress(text, mtime=0)


WHOLE_YEAR = packed(checked(2019, 6, 1.19))


@pytest.fixture
def buoy(server):
    """Mid-March 2021: last year's file is not out yet, and February's is not packed yet."""
    server.files |= {
        "historical/stdmet/46035h1995.txt.gz": packed(checked(1995, 6, 1.95)),
        YEAR: WHOLE_YEAR,
        "stdmet/Nov/46035b2020.txt.gz": packed(checked(2020, 11, 1.11)),
        "stdmet/Jan/4603512021.txt.gz": packed(checked(2021, 1, 1.01)),
        "stdmet/Feb/46035.txt": checked(2021, 2, 1.02),
        REALTIME: realtime(14),
    }
    return server


def heights(metocean):
    query = "SELECT to_char(time, 'YYYY-MM'), max(hm0) FROM sea_states GROUP BY 1 ORDER BY 1"
    return dict(metocean.rows(query))


def fetch(metocean, *options, status=0):
    return metocean("fetch", "ndbc", "46035", *options, status=status)


def asked_by(server, command):
    server.asked.clear()
    command()
    return list(server.asked)


def test_years_months_and_realtime_make_one_series(metocean, buoy):
    fetch(metocean)
    assert heights(metocean) == {
        "1995-06": 1.95,
        "2019-06": 1.19,
        "2020-11": 1.11,
        "2021-01": 1.01,
        "2021-02": 1.02,
        "2021-03": 2.1,
    }


def test_what_is_held_is_not_downloaded_again_however_it_came(metocean, buoy, tmp_path):
    (tmp_path / "46035H1995.txt").write_bytes(checked(1995, 6, 1.95))
    (tmp_path / "renamed.txt.gz").write_bytes(WHOLE_YEAR)
    metocean("ingest", "46035", tmp_path)
    assert not any("h1995" in path for path in asked_by(buoy, lambda: fetch(metocean)))
    again = asked_by(buoy, lambda: fetch(metocean))
    assert set(again) & set(buoy.files) == {REALTIME, "stdmet/Feb/46035.txt"}  # as February 2020
    assert "historical/stdmet/46035h1996.txt.gz" in again
    assert metocean.value("SELECT count(*) FROM files") == 6


def test_update_keeps_the_station_current_and_seldom_asks_for_what_is_absent(metocean, buoy):
    fetch(metocean)
    buoy.files[REALTIME] = realtime(15, 14)
    assert asked_by(buoy, lambda: metocean("update")) == [REALTIME]
    assert metocean.value("SELECT max(time) FROM sea_states") == "2021-03-15T00:00:00Z"

    buoy.now += timedelta(days=1)
    buoy.files["historical/stdmet/46035h2020.txt.gz"] = packed(checked(2020, 11, 1.2))
    asked = asked_by(buoy, lambda: metocean("update", "46035"))
    assert asked == [*(f"historical/stdmet/46035{h}2020.txt.gz" for h in ("h", "hb")), REALTIME]
    assert heights(metocean)["2020-11"] == 1.2

    buoy.now += timedelta(days=30)
    buoy.files["historical/stdmet/46035h2001.txt.gz"] = packed(checked(2001, 6, 2.01))
    buoy.files["stdmet/Mar/46035.txt"] = checked(2021, 3, 2.13)
    metocean("update")
    assert (heights(metocean)["2001-06"], heights(metocean)["2021-03"]) == (2.01, 2.13)


def test_a_year_goes_on_in_its_second_file(metocean, server, data):
    folder = data / "ndbc" / "46022"
    for ours, theirs in (("2004", "w2004"), ("2004b", "wb2004")):
        content = (folder / f"SWD-46022-{ours}.txt.gz").read_bytes()
        server.files[f"historical/swden/46022{theirs}.txt.gz"] = content
    metocean("fetch", "ndbc", "46022", "--spectra", "--since", 2004, "--base-url", server.url)
    assert metocean.value("SELECT rows_stored FROM files WHERE name LIKE '%wb2004%'") == 2214


def test_a_month_left_over_from_another_year_does_not_overwrite_that_year(metocean, buoy):
    buoy.files["stdmet/Jun/46035.txt"] = checked(2019, 6, 3.0)
    fetch(metocean)
    assert heights(metocean)["2019-06"] == 1.19


def test_the_id_source_first_year_and_address_are_remembered(metocean, server):
    server.files["/mirror/historical/stdmet/burl1h2019.txt.gz"] = WHOLE_YEAR
    mirror = server.url.replace("/data/", "/mirror")
    options = ["--id", "Burl1", "--source", "buoy", "--since", 2019, "--base-url", mirror]
    metocean("fetch", "ndbc", "delta", *options)
    assert metocean.rows("SELECT DISTINCT station, source FROM sea_states") == [("delta", "buoy")]
    assert asked_by(server, lambda: metocean("update")) == ["/mirror/realtime2/BURL1.txt"]
    again = asked_by(server, lambda: metocean("fetch", "ndbc", "delta"))
    assert again[1] == "/mirror/historical/stdmet/burl1h2020.txt.gz"


def test_the_environment_gives_the_address_unless_the_option_does(metocean, buoy, monkeypatch):
    monkeypatch.setenv("METOCEAN_NDBC_URL", buoy.url.replace("/data/", "/moved/"))
    assert REALTIME in asked_by(buoy, lambda: fetch(metocean, "--base-url", buoy.url))
    assert asked_by(buoy, lambda: metocean("update")) == [f"/moved/{REALTIME}"]


def test_stopping_keeps_the_data(metocean, buoy):
    fetch(metocean)
    assert "no longer" in fetch(metocean, "--stop").out
    assert asked_by(buoy, lambda: metocean("update")) == []
    assert len(heights(metocean)) == 6


def test_a_removed_file_stays_out_in_update_and_comes_back_with_fetch(metocean, buoy):
    fetch(metocean)
    metocean("file", "remove", "46035h2019.txt.gz", "--yes")
    metocean("update")
    assert "2019-06" not in heights(metocean)
    fetch(metocean)
    assert "2019-06" in heights(metocean)


def test_a_station_that_follows_ndbc_can_be_removed(metocean, buoy):
    fetch(metocean)
    metocean("station", "remove", "46035", "--yes")
    assert asked_by(buoy, lambda: metocean("update", status=None)) == []


@pytest.mark.parametrize("answer", [404, PAGE], ids=["404", "html"])
def test_an_unknown_id_makes_no_station(metocean, server, answer):
    server.otherwise = answer
    assert "no files for 46035" in fetch(metocean, status=1).err
    assert metocean.sql("SELECT * FROM stations") == []


@pytest.mark.parametrize("page", [PAGE, packed(PAGE), b""], ids=["html", "packed", "empty"])
def test_a_page_in_place_of_data_is_absent_until_tomorrow(metocean, buoy, page):
    buoy.files[YEAR] = [page, WHOLE_YEAR]
    assert "web page" in fetch(metocean).err
    assert "2019-06" not in heights(metocean)
    buoy.now += timedelta(days=1)
    metocean("update")
    assert "2019-06" in heights(metocean)


def cut(handler):
    handler.send(WHOLE_YEAR[:60], headers={"Content-Length": len(WHOLE_YEAR)})


def cut_without_length(handler):
    handler.send(checked(2019, 6, 1.19)[:-50], headers={})


def silent(handler):
    handler.rfile.read()  # until the client hangs up


def endless(handler):
    handler.send(b"", headers={})
    while True:
        handler.wfile.write(b"0" * 4096)


def trickle(handler):
    handler.send(b"", headers={})
    while True:
        handler.wfile.write(b"0")
        time.sleep(0.02)


def circular(handler):
    handler.send(b"", 302, {"Location": handler.path, "Content-Length": 0})


@pytest.mark.parametrize(
    ("answer", "cause", "attempts"),
    [
        (cut, "cut short", 3),
        (cut_without_length, "cut short", 3),
        (WHOLE_YEAR[:60], "cut short", 3),
        (silent, "no answer", 3),
        (503, "503", 3),
        (403, "403", 1),
        (endless, "larger than the limit", 1),
        (packed(b"0" * 200_000), "larger than the limit", 1),
        (trickle, "took more than", 1),
        (circular, "redirects", 21),
    ],
    ids=lambda value: "gzip" if isinstance(value, bytes) else None,
)
def test_a_failed_download_stores_nothing_and_the_rest_goes_on(
    metocean, server, monkeypatch, answer, cause, attempts
):
    server.files = {YEAR: answer, REALTIME: realtime(14)}
    monkeypatch.setattr(download, "MOST_BYTES", 100_000)
    monkeypatch.setattr(download, "TIMEOUT", 0.5 if answer is silent else 30)
    monkeypatch.setattr(download, "DEADLINE", 0.5 if answer is trickle else 30)
    done = fetch(metocean, "--since", 2019, status=1)
    assert "46035h2019.txt" in done.err
    assert cause in done.err
    assert server.asked.count(YEAR) == attempts
    assert list(heights(metocean)) == ["2021-03"]


def test_update_tries_a_failed_download_again(metocean, buoy):
    buoy.files[YEAR] = [cut, cut, cut, WHOLE_YEAR]
    fetch(metocean, status=1)
    metocean("update")
    assert heights(metocean)["2019-06"] == 1.19


def test_retries_back_off_and_heed_the_server_within_a_bound(buoy, monkeypatch):
    pauses = []
    monkeypatch.setattr(download, "PAUSES", (1, 4, 16))
    monkeypatch.setattr(download.time, "sleep", pauses.append)

    def busy(handler):
        handler.send(b"", 429, {"Retry-After": 3600, "Content-Length": 0})

    buoy.files[YEAR] = [500, cut, busy, WHOLE_YEAR]
    with download.open_client(buoy.url) as client:
        assert download.download(client, YEAR).original == WHOLE_YEAR
    assert pauses == [1, 4, 30]


def test_a_failing_server_is_soon_left_alone(metocean, server):
    server.otherwise = 500
    assert "no more files" in fetch(metocean, status=1).err
    assert len(server.asked) == 9


@pytest.mark.parametrize("trouble", ["down", "mistyped"])
def test_a_failed_download_never_blocks_the_analysis(metocean, buoy, monkeypatch, trouble):
    fetch(metocean)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and nothing listens
        scheme = "http" if trouble == "down" else "htp"
        monkeypatch.setenv("METOCEAN_NDBC_URL", f"{scheme}://127.0.0.1:{closed.getsockname()[1]}")
        done = metocean("update", status=1)
    assert ("no connection" if trouble == "down" else "METOCEAN_NDBC_URL") in done.err
    assert metocean.value("SELECT count(*) FROM occurrence") > 0


@pytest.mark.parametrize(
    ("option", "value"),
    [("--id", "../x"), ("--since", 1800), ("--since", 2030), ("--base-url", "data")],
)
def test_wrong_usage_asks_for_nothing(metocean, server, option, value):
    assert option in fetch(metocean, option, value, status=2).err
    assert server.asked == []


def test_an_address_with_a_password_is_refused_and_not_repeated(metocean, server):
    done = fetch(metocean, "--base-url", server.url.replace("//", "//me:secret@"), status=2)
    assert "secret" not in done.out + done.err
    assert server.asked == []


def test_spectra_come_on_request_and_monthly_directions_are_told_apart(metocean, server, data):
    folders = {"w": "swden", "d": "swdir", "i": "swdir2", "j": "swr1", "k": "swr2"}
    for letter, folder in folders.items():
        original = data / f"ndbc/spectra/41010{letter}2019part.txt.gz"
        server.files[f"{folder}/Feb/4101022019.txt.gz"] = original.read_bytes()
    server.files["stdmet/Jan/4101012019.txt.gz"] = packed(checked(2019, 1, 1.5))
    server.now = server.now.replace(year=2019)

    metocean("fetch", "ndbc", "41010", "--since", 2019)
    assert not any(path.startswith("sw") for path in server.asked)
    metocean("fetch", "ndbc", "41010", "--spectra")
    assert "realtime2/41010.data_spec" in server.asked
    metocean("update")

    metocean("update", "by-hand", *(data / "ndbc/spectra").glob("41010*"))
    query = "SELECT time, density, a1, b1, a2, b2 FROM spectra WHERE station = '{}' ORDER BY time"
    fetched = metocean.sql(query.format("41010"))
    assert fetched == metocean.sql(query.format("by-hand"))
    assert fetched[0]["b2"]
