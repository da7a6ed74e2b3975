"""One path, whose file is rotated, rewritten, put back, or holds a rolling window."""

import shutil
from datetime import datetime, timedelta

import pytest

HEIGHTS = "SELECT hm0 FROM sea_states ORDER BY time"


def rows(hours, newest_first=False, comment=""):
    lines = [
        f"{datetime(2020, 1, 1) + timedelta(hours=hour)},{1 + hour * 37 % 101 / 200}\n"
        for hour in sorted(hours, reverse=newest_first)
    ]
    return comment + "time,hm0\n" + "".join(lines)


@pytest.fixture
def turn(metocean, data, tmp_path):
    def copy_and_update(name, *options):
        shutil.copy(data.parent / "faults" / "loggers" / name, tmp_path / "log.csv")
        return metocean("update", "s", tmp_path / "log.csv", *options)

    return copy_and_update


def test_a_rotated_file_keeps_the_options_of_its_path(metocean, turn):
    turn("rotate-1.csv", "--unit", "hm0=ft", "--timezone", "Australia/Brisbane")
    assert "--unit hm0=ft" in turn("rotate-2.csv").err
    stored = metocean.rows("SELECT time, hm0 FROM sea_states ORDER BY time")
    assert (len(stored), stored[-1]) == (13, ("2016-03-14T02:50:00Z", pytest.approx(2.99 * 0.3048)))


def test_a_file_that_is_put_back_counts_again(metocean, turn):
    for name, height in [("A", 2.37), ("B", 3.37), ("A", 2.37), ("B", 3.37), ("A", 2.37)]:
        turn(f"aba-{name}.csv")
        assert metocean.rows(HEIGHTS)[1] == (height,)
    assert "unchanged" in turn("aba-A.csv").out
    metocean("db", "verify")


def test_the_same_bytes_under_another_path_change_nothing(metocean, ingest, tmp_path):
    first = "time,hm0\n2020-01-01 00:00,1.5\n"
    ingest("log.csv", first)
    ingest("log.csv", first.replace("1.5", "2.5"))
    (tmp_path / "old").mkdir()
    for name in ("copy.csv", "old/log.csv"):
        assert "unchanged" in ingest(name, first).out
    assert metocean.value(HEIGHTS) == 2.5


def test_options_stay_with_their_path_until_they_are_given_anew(metocean, ingest, tmp_path):
    (tmp_path / "other").mkdir()
    line = "time,hm0\n2020-01-0{} 00:00,10\n".format
    ingest("log.csv", line(1), "--unit", "hm0=ft")
    ingest("other/log.csv", line(2))
    ingest("log.csv", line(3))
    ingest("log.csv", line(4), "--unit", "hm0=m")
    ingest("log.csv", line(5))
    assert metocean.rows(HEIGHTS) == [(3.048,), (10,), (3.048,), (10,), (10,)]


def test_a_file_that_grew_and_was_renamed_keeps_its_options(metocean, ingest):
    ingest("log.csv", rows(range(2)), "--timezone", "+10:00")
    ingest("log-1.csv", rows(range(3)))
    assert metocean.value("SELECT max(time) FROM sea_states") == "2019-12-31T16:00:00Z"


def test_a_rotated_record_does_not_start_when_the_last_one_did(ingest):
    options = "--channels", "elevation", "--rate", 2
    ingest("raw.txt", "0.1\n-0.1\n" * 50, *options, "--start", "2020-01-01")
    assert "--start" in ingest("raw.txt", "0.2\n-0.2\n" * 50, status=1).err


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("comment", ["", "# written by request {}\n"])
def test_a_rolling_window_stores_only_its_new_rows(
    metocean, ingest, tmp_path, newest_first, comment
):
    starts = [0, 1, 2, 700]
    windows = [rows(range(at, at + 1080), newest_first, comment.format(at)) for at in starts]
    for window in windows:
        ingest("window.csv", window)
    assert metocean.rows("SELECT rows_stored FROM files ORDER BY file_id") == [
        (1080,),
        (1,),
        (1,),
        (698,),
    ]
    assert metocean.value("SELECT sum(length) FROM _stream_pieces") < len(rows(range(1780))) + 200
    metocean("file", "remove", 2, "--yes")
    metocean("file", "get", 3, "--output", tmp_path / "back")
    assert (tmp_path / "back").read_text() == windows[2]
    assert len(metocean.rows(HEIGHTS)) == 1780
    metocean("db", "verify")
