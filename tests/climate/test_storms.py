import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from archive.arrays import HOUR
from archive.climate.extremes.block_maxima import annual_maxima, maxima_estimates
from archive.climate.extremes.declustering import decluster, event_rates
from archive.climate.extremes.peaks import peaks_over_threshold
from archive.climate.extremes.series import Series
from archive.climate.simulation import simulate_station
from archive.model.variables import VARIABLES

HM0 = VARIABLES["hm0"]


def calm(start, end, storms, step=3):
    """A sea of 1 m, but for the given heights by time."""
    time = np.arange(start, end, step * HOUR, dtype="M8[h]")
    hm0 = np.ones(time.size)
    for when, height in storms.items():
        hm0[time == np.datetime64(when)] = height
    return time, hm0


@given(st.lists(st.tuples(st.integers(1, 60), st.integers(0, 6)), min_size=1, max_size=60))
def test_storms_are_those_of_a_plain_loop(records):
    hours, hm0 = np.cumsum([step for step, _ in records]), [height for _, height in records]
    runs = []
    for place in (place for place, height in enumerate(hm0) if height > 3):
        if not runs or hours[place] - hours[runs[-1][-1]] > 48:
            runs.append([])
        runs[-1].append(place)
    series = Series.of(HM0, np.datetime64("2001") + hours * HOUR, hm0)
    storms = decluster(series, 3)
    assert list(zip(storms.first, storms.peak, storms.last, strict=True)) == [
        (run[0], max(run, key=hm0.__getitem__), run[-1]) for run in runs
    ]
    thresholds = np.arange(0.5, 7, 0.5)
    counts = [len(decluster(series, threshold)) for threshold in thresholds]
    assert event_rates(series, np.ones(12), thresholds, 48).tolist() == counts


def test_50_storms_in_10_observed_years_spread_over_20_are_5_a_year():
    days = [f"{year}-{month:02}-10" for year in range(2001, 2021, 2) for month in (1, 2, 3, 11, 12)]
    time, hm0 = calm("2001", "2021", dict.fromkeys(days, 6))
    hm0[time.astype("M8[Y]").astype(int) % 2 == 0] = np.nan
    peaks = peaks_over_threshold(Series.of(HM0, time, hm0), threshold=4)
    assert peaks.values.size == 50
    assert peaks.rate == pytest.approx(5, rel=0.005)


def test_missing_winters_do_not_lower_the_rate():
    time, hm0 = calm("2001", "2011", {f"{year}-01-10": 6 for year in range(2001, 2011)})
    hm0[(time < np.datetime64("2007")) & (time.astype("M8[M]").astype(int) % 12 < 3)] = np.nan
    assert peaks_over_threshold(Series.of(HM0, time, hm0), threshold=4).rate == pytest.approx(1)


def test_a_month_seen_for_a_day_takes_its_rate_from_its_neighbours():
    days = [f"{year}-{month:02}-10" for year in range(2001, 2005) for month in (1, 2, 12)]
    time, hm0 = calm("2001", "2005", dict.fromkeys(days, 6))
    january = time.astype("M8[M]").astype(int) % 12 == 0
    hm0[january & (time.astype("M8[D]") != np.datetime64("2002-01-10"))] = np.nan
    assert peaks_over_threshold(Series.of(HM0, time, hm0), threshold=4).rate == pytest.approx(
        3, rel=0.005
    )


@pytest.mark.parametrize(("factor", "decimals"), [(1, 2), (1, 1), (0.15, 2)])
def test_the_chosen_threshold_leaves_about_100_storms_in_10_years(factor, decimals):
    station = simulate_station(10, seed=2)
    hm0 = np.round(factor * station["hm0"], decimals)
    peaks = peaks_over_threshold(Series.of(HM0, station["time"], hm0))
    assert 101 <= peaks.values.size <= 120
    assert np.abs(hm0 - peaks.threshold).min() < 0.051
    assert decimals == 2 or peaks.threshold not in hm0


def test_the_duration_is_the_usual_interval_whatever_is_missing():
    time, hm0 = calm("2001", "2004", {}, step=1)
    scattered = np.random.default_rng(0).random(time.size) < 0.5
    assert Series.of(HM0, time[scattered], hm0[scattered]).duration_hours == 1
    mostly_3_hourly = (time > np.datetime64("2003")) | (np.arange(time.size) % 3 == 0)
    assert Series.of(HM0, time[mostly_3_hourly], hm0[mostly_3_hourly]).duration_hours == 3


def test_running_means_do_not_reach_across_a_gap():
    time = np.datetime64("2001") + np.array([0, 1, 2, 3, 50]) * HOUR
    means = Series.of(HM0, time, [1, 2, 6, 1, 9]).running_means(3)
    assert means.values.tolist() == [1.5, 3, 3, 3.5, 9]


def test_one_winter_gives_two_calendar_maxima_or_one_from_july():
    series = Series.of(HM0, *calm("2000", "2002", {"2000-12-15": 9, "2001-01-01": 8.9}))
    assert annual_maxima(series).values.tolist() == [9, 8.9]
    from_july = annual_maxima(series, first_month=7)
    assert from_july.year.tolist() == [1999, 2000, 2001]
    assert from_july.values[from_july.used].tolist() == [9]


def test_a_missing_year_and_a_lone_summer_are_left_out_but_a_missing_summer_is_not():
    station = simulate_station(5, seed=1, start="2001-01-01")
    time, hm0 = station["time"], station["hm0"]
    year, month = time.astype("M8[Y]").astype(int) + 1970, time.astype("M8[M]").astype(int) % 12
    summer = (month >= 4) & (month <= 8)
    hm0[(year == 2002) | ((year == 2003) & summer) | ((year >= 2005) & ~summer)] = np.nan
    series = Series.of(HM0, time, hm0)
    maxima = annual_maxima(series)
    assert maxima.year[~maxima.used].tolist() == [2002, 2005]
    assert maxima.values[maxima.used].tolist() == [
        np.nanmax(hm0[year == y]) for y in (2001, 2003, 2004)
    ]
    assert [(e.n, e.curve) for e in maxima_estimates(series, maxima)] == [(3, None)] * 2
