import numpy as np
import pytest
from scipy import stats

from archive.arrays import HOUR
from archive.climate.descriptive.coverage import month_of, time_weights
from archive.climate.descriptive.weibull import fit_weibull
from archive.climate.extremes.analysis import RecordTooShort
from archive.climate.extremes.series import Series
from archive.climate.simulation import simulate_station
from archive.climate.wave_design.all_sea_states import sea_state_estimates
from archive.climate.wave_design.design_values import design_values
from archive.climate.wave_design.warnings import design_warnings
from archive.model.variables import VARIABLES

STATION = simulate_station(10, seed=4)
TIME, HM0 = STATION["time"], STATION["hm0"]
ROW = np.arange(TIME.size)


def lone_storms(directions, seed=0):
    """25 calm years, 6-hourly, with a storm of one reading from each direction in turn."""
    time = np.arange("1990", "2015", 6 * HOUR, dtype="M8[h]")
    places = np.linspace(10, time.size - 10, len(directions)).astype(int)
    hm0, direction = np.ones(time.size), np.full(time.size, 270.0)
    hm0[places] = 4 + np.random.default_rng(seed).exponential(size=places.size)
    direction[places] = directions
    return {"time": time, "hm0": hm0, "peak_dir": direction}


def sectors_of(record):
    estimates = design_values(record, threshold=4).estimates
    return {e.sector: e for e in estimates if e.sector is not None and e.variable == "hm0"}


def test_thin_sectors_get_their_counts_and_no_values():
    sectors = sectors_of(lone_storms([90] * 5 + [270] * 500))
    assert {s: e.n for s, e in sectors.items()} == dict.fromkeys(range(0, 360, 30), 0) | {
        90: 5,
        270: 500,
    }
    assert [s for s, e in sectors.items() if np.isfinite(e.return_values(100).value)] == [270]
    assert "5" in sectors[90].reason


def test_sector_rates_count_only_time_that_has_a_direction():
    record = lone_storms([350, 10] * 250)
    record["peak_dir"][record["time"] >= np.datetime64("2000")] = np.nan
    north = sectors_of(record)[0]
    assert north.n == pytest.approx(200, abs=1)
    assert north.curve.best.rate == pytest.approx(20, rel=0.01)


def test_a_storm_gives_its_highest_to_each_sector_that_it_crosses():
    record = lone_storms([270] * 100)
    after = np.flatnonzero(record["hm0"] > 4) + 1
    record["hm0"][after], record["peak_dir"][after] = (4 + record["hm0"][after - 1]) / 2, 300
    sectors = sectors_of(record)
    assert sectors[300].curve.sample == pytest.approx((4 + sectors[270].curve.sample) / 2)


def test_each_month_has_values_of_its_own():
    result = design_values(STATION)
    # Half of all Januaries pass the level that is passed once in 1/ln 2 of them.
    months = {e.month: e.return_values(1 / np.log(2)).value for e in result.estimates if e.month}
    serial = TIME.astype("M8[M]")
    firsts = np.unique(serial, return_index=True)[1]
    maxima = np.maximum.reduceat(HM0, firsts)[:120].reshape(10, 12)
    assert months[1] > 1.3 * months[7]
    assert np.ravel([*months.values()]) == pytest.approx(np.median(maxima, axis=0), rel=0.15)


def test_values_of_all_sea_states_follow_the_weibull_fits_at_the_sampled_duration():
    time, hm0 = TIME[::3], HM0[::3]
    for estimate in sea_state_estimates(Series.of(VARIABLES["hm0"], time, hm0)):
        fit = fit_weibull(hm0, time_weights(time), estimate.estimator)
        expected = stats.weibull_min(fit.gamma, fit.h0, fit.scale).isf(3 / (8766 * 100))
        assert estimate.return_values(100).value == pytest.approx(expected, rel=1e-4)


def test_intervals_of_all_sea_states_allow_for_their_dependence():
    """Each height lasts two days. Taken as independent, a quarter of the intervals would hold."""
    distribution, rng = stats.weibull_min(1.4, 0.5, 2), np.random.default_rng(0)
    time, truth, held = TIME[::6], distribution.isf(6 / 876_600), []
    for _ in range(40):
        hm0 = np.repeat(distribution.rvs(time.size // 8 + 1, rng), 8)[: time.size]
        [fit] = [
            e
            for e in sea_state_estimates(Series.of(VARIABLES["hm0"], time, hm0))
            if e.estimator == "moments"
        ]
        _, lower, upper = fit.return_values(100)
        held.append(lower < truth < upper < 1.35 * truth)
    assert np.mean(held) >= 0.85


def warned(hm0=HM0, keep=slice(None), **options):
    record = {name: values[keep] for name, values in (STATION | {"hm0": hm0}).items()}
    found = design_warnings(design_values(record, **{"depth": 200, "periods": [1, 10]} | options))
    return {code: " ".join(text for c, text in found if c == code) for code, _ in found}


def test_a_sound_record_has_no_warning():
    assert warned() == {}


@pytest.mark.parametrize(
    ("code", "words", "change"),
    [
        ("long_period", "100 years", {"periods": [10, 100]}),
        ("depth_limit", "depth of 10 m", {"depth": 10}),
        ("shallow_water", "too shallow", {"depth": 10}),
        ("sparse_sampling", "12 h apart", {"keep": ROW % 12 == 0}),
        ("short_separation", "2 h", {"separation_hours": 2}),
        ("record_over_design", "24.00 m", {"hm0": np.where(ROW == 5000, 24.0, HM0)}),
        ("no_depth", "deep water", {"depth": None}),
        ("no_fit", "another --threshold", {"threshold": 20}),
        ("thin_season", "January (1.0)", {"keep": (month_of(TIME) > 2) | (ROW < 8000)}),
        ("sampling_change", "1 h from 1999", {"keep": (ROW % 3 == 0) | (ROW > 36_000)}),
        ("peak_at_gap", f"{HM0.max():.2f} m", {"keep": np.abs(ROW - HM0.argmax() - 25) > 24}),
        ("shape_at_bound", "±0.5", {"hm0": np.minimum(HM0, 5.5 + HM0 / 100), "threshold": 4}),
        ("coarse_rounding", "rounded to 1.00 m", {"hm0": HM0.round()}),
    ],
)
def test_each_weakness_has_its_warning(code, words, change):
    assert words in warned(**change)[code]


def test_a_height_that_the_default_cannot_explain_is_warned_of():
    hm0 = np.where(ROW == 5000, 24.0, HM0)
    messages = [
        message for _, message in design_warnings(design_values({"time": TIME, "hm0": hm0}))
    ]
    assert any("24.00 m" in message and "default fit" in message for message in messages)
    assert any("no wave periods" in message for message in messages)


@pytest.mark.parametrize("rows", [0, 1, 2 * 8766])
def test_a_short_record_is_refused_with_its_length(rows):
    with pytest.raises(RecordTooShort, match="too short"):
        design_values({"time": TIME[:rows], "hm0": HM0[:rows]})
