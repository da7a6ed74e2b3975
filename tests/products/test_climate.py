import numpy as np
import pytest
from pytest import approx

from archive.climate.descriptive.coverage import month_of, year_of
from tests.support import write_series

WHOLE = "year IS NULL AND month IS NULL"


def every(minutes, start, end):
    return np.arange(start, end, np.timedelta64(minutes, "m"), dtype="datetime64[us]")


def hourly(count):
    return np.datetime64("2001-01-01", "us") + np.arange(count) * np.timedelta64(1, "h")


def swell(time):
    """Heights from 1 to 3 m, with a mean of 2 m, that quality control has no quarrel with."""
    return 2 + np.sin((time - np.datetime64("2000-01-01")) / np.timedelta64(17, "h"))


@pytest.fixture
def ingest(metocean, tmp_path):
    def ingest(station="x", **columns):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        arrays = np.broadcast_arrays(*columns.values())
        metocean("ingest", station, write_series(path, dict(zip(columns, arrays, strict=True))))

    return ingest


@pytest.fixture(scope="module")
def buoys(new_archive, data):
    metocean = new_archive()
    metocean("ingest", "46035", data / "ndbc" / "46035")
    metocean("ingest", "44007", data / "benchmark" / "A.txt", data / "benchmark" / "Ar.txt")
    metocean("ingest", "A", data / "benchmark" / "A.txt")
    for station in ("46035", "44007", "A"):
        metocean("climate", station)
    return metocean


@pytest.mark.parametrize(
    ("station", "where", "records"),
    [
        ("46035", "y = 'tp' AND x_low = 2 AND y_low = 8 AND month IS NULL", 5512),
        ("44007", "y = 'tm02' AND x_low = 1 AND y_low = 4 AND month IS NULL", 13_793),
        ("44007", "y IS NULL AND month = 1", 14_799),
        ("44007", "y IS NULL AND month IS NULL", 175_320),
    ],
)
def test_the_counts_of_real_buoys(buoys, station, where, records):
    table = f"occurrence WHERE station = '{station}' AND x = 'hm0'"
    assert buoys.value(f"SELECT sum(records) FROM {table} AND {where}") == records


def test_every_table_sums_to_one_in_every_month(buoys):
    sums = buoys.rows("SELECT sum(fraction) FROM occurrence GROUP BY station, x, y, month")
    assert [total for (total,) in sums] == approx([1] * 13 * (6 + 3 + 3))


def test_the_benchmark_fits_move_little_when_time_is_weighed(buoys):
    fits = buoys.rows(
        "SELECT estimator, ARRAY[h0, hc - h0, gamma] FROM weibull_fits"
        " WHERE station = 'A' AND month IS NULL"
    )
    assert dict(fits)["moments"] == approx([0.3876, 0.5191, 0.8701], rel=0.015)
    assert dict(fits)["likelihood"] == approx([0.0981, 0.9445, 1.4818], rel=0.015)


def test_a_long_record_has_every_fit_and_a_trend(buoys):
    assert buoys.value("SELECT count(gamma) FROM weibull_fits WHERE station = '46035'") == 3 * 25
    assert buoys.value("SELECT count(*) FROM trends WHERE station = '46035'") == 4
    assert buoys.rows(
        "SELECT maximum, maximum_time FROM climate_statistics"
        f" WHERE station = '46035' AND variable = 'hm0' AND {WHOLE}"
    ) == [(15.4, "1996-11-03T20:00:00Z")]
    assert (
        buoys.value("SELECT sum(hours) FROM coverage WHERE station = '46035' AND year = 2013") == 0
    )


def test_any_sampling_gives_the_same_hours_and_energy(metocean, ingest):
    for minutes in (30, 60, 180):
        ingest(f"s{minutes}", time=every(minutes, "2001-01-01", "2001-01-02"), hm0=2.0, te=10.0)
        metocean("climate", f"s{minutes}")
    found = metocean.rows(
        f"SELECT hours, hours * mean FROM climate_statistics WHERE variable = 'power' AND {WHOLE}"
    )
    assert found == [approx((24, 24 * 490.6 * 2**2 * 10), rel=1e-4)] * 3


def test_missing_winters_do_not_bend_the_tables(metocean, ingest):
    time = every(180, "2001-01-01", "2005-01-01")
    time = time[(month_of(time) > 2) | (year_of(time) == 2001)]
    ingest(time=time, hm0=swell(time) / 4 + np.where(month_of(time) <= 2, 1.3, 0))
    metocean("climate", "x", "--hm0-width", "1")
    winter = approx(59.25 / 365.25)
    whole_year = "month IS NULL"
    assert (
        metocean.value(f"SELECT sum(fraction) FROM occurrence WHERE x_low >= 1 AND {whole_year}")
        == winter
    )
    assert (
        metocean.value(f"SELECT fraction FROM exceedance WHERE hm0 = 1 AND {whole_year}") == winter
    )


def test_the_trend_leaves_out_years_that_lack_their_winter(metocean, ingest):
    time = every(360, "2001-01-01", "2013-01-01")
    time = time[(month_of(time) > 2) | (year_of(time) < 2011)]
    rise = 0.02 * (year_of(time) - 2001)
    ingest(time=time, hm0=swell(time) / 2 + rise + np.where(month_of(time) <= 2, 1, 0))
    metocean("climate", "x")
    [trend] = metocean.sql("SELECT * FROM trends WHERE statistic = 'mean'")
    assert (trend["years"], trend["last_year"]) == (10, 2010)
    assert trend["slope"] == approx(0.02, abs=0.001)


def test_thin_sectors_get_their_counts_and_no_fit(metocean, ingest):
    time = hourly(500)
    ingest(time=time, hm0=swell(time), mean_dir=np.where(np.arange(500) < 5, 350.0, 270.0))
    metocean("climate", "x")
    sectors = metocean.rows(
        "SELECT sector, n, gamma IS NOT NULL FROM weibull_fits"
        " WHERE estimator = 'moments' AND sector IS NOT NULL ORDER BY 1"
    )
    assert sectors == [(s, {0: 5, 270: 495}.get(s, 0), s == 270) for s in range(0, 360, 30)]


def test_winds_of_two_heights_are_not_pooled(metocean, ingest):
    time, early = hourly(300), np.arange(300) < 100
    speed, height = (
        np.where(early, 7.0, 11.0) + np.sin(np.arange(300)) / 2,
        np.where(early, 4.0, 10.0),
    )
    ingest(time=time, hm0=swell(time), wind_speed=speed, wind_height=height)
    assert "only the values at 10 m. The 100 at other heights" in metocean("climate", "x").err
    assert metocean.rows(
        "SELECT y_low, wind_height, sum(records) FROM occurrence"
        " WHERE y = 'wind_speed' AND month IS NULL GROUP BY 1, 2"
    ) == [(10, 10, 200)]


def test_a_short_record_gets_its_tables_and_is_told_what_it_lacks(metocean, ingest):
    ingest(time=hourly(3), hm0=np.array([0.2, 0.5, 1.0]))
    metocean("climate", "x", "--table", "all")
    assert metocean.rows(
        "SELECT x_low, x_high, records FROM occurrence WHERE month IS NULL ORDER BY 1"
    ) == [(0, 0.5, 1), (0.5, 1, 1), (1, 1.5, 1)]
    assert metocean.value("SELECT count(gamma) FROM weibull_fits") == 0
    codes = metocean.rows("SELECT code FROM warnings ORDER BY 1")
    assert codes == [("months_missing",), ("no_weibull_fit",)]


def test_a_month_that_rests_on_two_days_is_named(metocean, ingest):
    time = every(180, "2001-01-30", "2002-01-01")
    ingest(time=time, hm0=swell(time), tp=np.where(month_of(time) == 7, np.nan, 9.0))
    warnings = metocean("climate", "x").err
    assert "a week or less was observed in January, and" in warnings
    assert "little or no tp in July, so" in warnings


def test_failed_heights_leave_no_results_behind(metocean, ingest):
    ingest(time=hourly(200), hm0=swell(hourly(200)))
    metocean("climate", "x")
    metocean(
        "flag",
        "x",
        "--from",
        "2000-01-01",
        "--to",
        "2002-01-01",
        "--as",
        "fail",
        "--reason",
        "adrift",
    )
    assert "No sea state has a height" in metocean("climate", "x").err
    for relation in ("occurrence", "weibull_fits", "coverage", "climate_statistics"):
        assert metocean.value(f"SELECT count(*) FROM {relation}") == 0


def test_an_impossible_height_that_was_flagged_good_is_named(metocean, ingest):
    ingest(time=hourly(3), hm0=np.array([1, -5.5, 1]))
    span = "--from", "2000-01-01", "--to", "2002-01-01"
    metocean("flag", "x", *span, "--as", "good", "--reason", "checked")
    for command in ("extremes", "climate"):
        assert "-5.5 m at 2001-01-01T01:00" in metocean(command, "x", status=1).err


def test_choices_are_remembered_one_by_one_until_reset(metocean, ingest):
    def stored():
        return (
            metocean.value("SELECT max(x_high - x_low) FROM occurrence"),
            metocean.value("SELECT array_agg(DISTINCT hm0_limit) FROM weather_windows"),
        )

    ingest(time=hourly(200), hm0=swell(hourly(200)))
    metocean("climate", "x", "--hm0-width", "0.25")
    assert "hm0-width 0.25" in metocean("climate", "x", "--window-limits", "2,1.2,2").out
    assert stored() == (0.25, [1.2, 2])
    assert "\n2–4 " in metocean("climate", "x", "--hm0-width", "2", "--dry-run").out
    assert stored() == (0.25, [1.2, 2])
    metocean("climate", "x", "--reset")
    assert stored() == (0.5, [1, 1.5, 2, 2.5, 3])


@pytest.mark.parametrize(
    "option",
    [
        "--hm0-width=0",
        "--period-width=-1",
        "--sector-width=25",
        "--window-hours=12,x",
        "--month=13",
    ],
)
def test_senseless_choices_are_refused_and_forgotten(metocean, ingest, option):
    ingest(time=hourly(3), hm0=1.0)
    assert option.split("=")[0] in metocean("climate", "x", option, status=2).err
    assert metocean.value("SELECT count(*) FROM runs") == 0
