"""Quality control and people's verdicts, as they show in SQL."""

import pytest


@pytest.fixture
def ingest(metocean, tmp_path):
    def run(text):
        (tmp_path / "a.csv").write_text(text)
        metocean("ingest", "s", tmp_path / "a.csv")

    return run


def qualities(metocean):
    return [quality for (quality,) in metocean.rows("SELECT quality FROM sea_states ORDER BY time")]


def test_a_bad_height_shows_and_a_bad_period_is_null_but_both_are_kept(metocean, ingest):
    ingest("time,hm0,tp,mean_dir\n2020-01-01 00:00,41,9,360\n2020-01-01 01:00,2,71,400\n")
    assert metocean.rows("SELECT hm0, tp, mean_dir, quality FROM sea_states ORDER BY time") == [
        (41, 9, 0, 4),
        (2, None, None, 1),
    ]
    failed = "SELECT variable, value, reason, file_id FROM readings WHERE quality = 4 ORDER BY 1"
    assert metocean.rows(failed) == [
        ("hm0", 41, "out of range", 1),
        ("mean_dir", 400, "out of range", 1),
        ("tp", 71, "out of range", 1),
    ]


def test_a_spike_at_the_end_of_a_file_is_judged_when_the_next_one_comes(metocean, ingest):
    ingest("time,hm0\n2020-01-01 00:00,1.1\n2020-01-01 01:00,5.0\n")
    assert qualities(metocean) == [1, 3]
    ingest("time,hm0\n2020-01-01 02:00,1.1\n")
    assert qualities(metocean) == [1, 4, 1]
    metocean("file", "remove", 2, "--yes")
    assert qualities(metocean) == [1, 3]


def test_a_wind_never_takes_the_height_of_another_files_wind(metocean, ingest):
    ingest("time,hm0,wind_speed,wind_height\n2020-01-01 00:00,1.1,12,100\n")
    ingest("time,hm0,wind_speed\n2020-01-01 00:00,1.1,9\n")
    assert metocean.rows("SELECT wind_speed, wind_height FROM sea_states") == [(9, None)]


def test_the_latest_verdict_counts_also_for_later_ingests(metocean, ingest):
    def flag(start, end, verdict):
        span = ("--from", f"2020-01-01T0{start}:00", "--to", f"2020-01-01T0{end}:00")
        metocean("flag", "s", *span, "--as", verdict, "--reason", "O'Brien; seen")
        return qualities(metocean)

    ingest("time,hm0\n2020-01-01 00:00,1.1\n2020-01-01 01:00,5.0\n2020-01-01 02:00,1.1\n")
    assert flag(1, 2, "good") == [1, 1, 1]
    assert flag(2, 4, "fail") == [1, 1, 4]
    ingest("time,hm0\n2020-01-01 03:00,1.2\n2020-01-01 04:00,1.2\n")
    assert qualities(metocean) == [1, 1, 4, 4, 1]
    assert flag(0, 3, "auto") == [1, 4, 1, 4, 1]
    reason = "SELECT reason FROM sea_states WHERE time = '2020-01-01 03:00Z'"
    assert metocean.value(reason) == "flagged fail: O'Brien; seen"
    metocean("db", "verify")


@pytest.mark.parametrize(
    "wrong",
    [
        ("--from", "2020-01-02", "--to", "2020-01-01", "--reason", "x"),
        ("--from", "yesterday", "--to", "2020-01-01", "--reason", "x"),
        ("--from", "2020-01-01", "--to", "2020-01-02"),
    ],
)
def test_a_senseless_verdict_is_wrong_usage(metocean, ingest, wrong):
    ingest("time,hm0\n2020-01-01 00:00,1.1\n")
    metocean("flag", "s", "--as", "fail", *wrong, status=2)
    assert qualities(metocean) == [1]


def test_46035_has_its_reference_counts_and_loses_no_storm(metocean, data):
    metocean("ingest", "46035", data / "ndbc" / "46035")
    counts = """
        SELECT count(hm0), count(*) FILTER (WHERE hm0 = 0), max(hm0),
               count(*) FILTER (WHERE hm0 >= 2 AND hm0 < 2.5 AND tp >= 8 AND tp < 9),
               count(*) FILTER (WHERE hm0 = 0 AND quality < 3),
               count(*) FILTER (WHERE hm0 > 6 AND quality > 1) FROM sea_states"""
    assert metocean.rows(counts) == [(218_944, 139, 15.4, 5512, 0, 0)]
    [(quality, reason)] = metocean.rows(
        "SELECT quality, reason FROM sea_states WHERE time = '1991-10-24 05:00Z'"
    )
    assert quality == 4
    assert "spike" in reason


def test_44007_has_its_reference_counts_and_loses_no_storm(metocean, data):
    metocean("ingest", "44007", data / "benchmark" / "A.txt", data / "benchmark" / "Ar.txt")
    counts = """
        SELECT count(*), round(avg(hm0)::numeric, 5), max(hm0),
               count(*) FILTER (WHERE hm0 >= 1 AND hm0 < 1.5 AND tm02 >= 4 AND tm02 < 5),
               count(*) FILTER (WHERE quality = 4) FROM sea_states"""
    assert metocean.rows(counts) == [(175_320, 0.94122, 11.7976, 13_793, 0)]
