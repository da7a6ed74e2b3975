"""The correction of a model, on arrays whose true relation is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from archive.arrays import HOUR
from archive.climate.correction.analysis import NoRelation, calibrate
from archive.climate.correction.drift import yearly_ratios
from archive.climate.correction.fit import fit_correction
from archive.climate.correction.pairs import pair
from archive.climate.correction.skill import held_out
from archive.climate.correction.uncertainty import widened
from archive.climate.correction.warnings import calibration_warnings
from archive.climate.extremes.series import Series
from archive.climate.simulation import simulate_station, smooth_noise
from archive.model.variables import VARIABLES
from archive.model.warnings import DOUBT, severity
from benchmarks.calibration import score
from benchmarks.hindcast import LEAST_COVERAGE, MOST_BIAS, pooled, study

SEA = simulate_station(6, seed=4, start="2000-01-01")
TIME, HM0 = SEA["time"], SEA["hm0"]
YEAR = TIME.astype("M8[Y]").astype(int) + 1970
MONTH = TIME.astype("M8[M]").astype(int) % 12 + 1
ALL = slice(None)


def series(values, part=ALL, name="hm0"):
    return Series.of(VARIABLES[name], TIME[part], values[part])


def error(share, seed=0):
    return np.exp(share * smooth_noise(np.random.default_rng(seed), TIME.size, 8))


def doubts(model, part=ALL):
    found = calibrate(series(model), series(HM0, part))
    return {code: text for code, text in calibration_warnings(found) if severity(code) == DOUBT}


def test_an_exact_line_is_found_and_goes_on_beyond_the_highest_pair():
    found = calibrate(series((HM0 + 0.3) / 1.25), series(HM0, YEAR == 2002))
    assert found.pairs.model.max() < 8
    for curve in (found.correction.off_peak, found.correction.peak_curve):
        assert curve(np.array([2, 5, 12.0])) == pytest.approx([2.2, 5.95, 14.7], rel=0.01)


def test_noise_does_not_shrink_the_spread_as_a_regression_does():
    model = 0.8 * HM0 * error(0.25)
    found = calibrate(series(model), series(HM0))
    regressed = np.polyval(np.polyfit(model, HM0, 1), model)
    levels = [0.1, 0.5, 0.9, 0.99]
    assert np.quantile(found.corrected, levels) == pytest.approx(np.quantile(HM0, levels), rel=0.01)
    assert regressed.std() < 0.92 * HM0.std()
    assert found.corrected.std() == pytest.approx(HM0.std(), rel=0.02)


def test_the_peaks_of_a_blurred_model_are_restored():
    def peaks(values):
        return pd.Series(values, TIME).resample("10D").max().nlargest(30).mean()

    blurred = pd.Series(HM0).rolling(9, center=True, min_periods=1).mean().to_numpy()
    by_rank = np.sort(HM0)[stats.rankdata(blurred, "ordinal") - 1]
    corrected = calibrate(series(blurred), series(HM0)).corrected
    assert peaks(by_rank) < 0.97 * peaks(HM0)
    assert peaks(corrected) == pytest.approx(peaks(HM0), rel=0.015)


def test_a_smooth_model_gets_both_the_peaks_and_the_time_over_each_level():
    """One curve cannot give both, and a bend among the storms would look like a heavy tail."""

    def peaks(values):
        return pd.Series(values, TIME).resample("10D").max().nlargest(60).to_numpy().reshape(3, -1)

    measured = HM0 * (1 + 0.1 * np.random.default_rng(0).standard_normal(HM0.size))
    model = 0.8 * pd.Series(HM0).rolling(9, center=True, min_periods=1).mean().to_numpy()
    corrected = calibrate(series(model), series(measured)).corrected
    assert peaks(corrected).mean(axis=1) == pytest.approx(peaks(measured).mean(axis=1), rel=0.025)
    levels = [0.5, 0.9, 0.99, 0.997]
    assert np.quantile(corrected, levels) == pytest.approx(np.quantile(measured, levels), rel=0.035)


def test_the_reference_is_averaged_over_the_models_time_step():
    means = pd.Series(HM0).rolling(3, center=True, min_periods=1).mean().to_numpy()
    model = series(means, slice(None, None, 3))
    found = calibrate(model, series(HM0))
    assert found.averaging_hours == 3
    assert found.before.rms_error < 1e-5
    assert calibrate(model, series(HM0), averaging_hours=0).before.rms_error > 0.03


@pytest.mark.parametrize("seed", range(4))
def test_the_curve_rises_and_keeps_calms_whatever_the_rounding(seed):
    rng = np.random.default_rng(seed)
    part, step = slice(start := rng.integers(40_000), start + 2000), (0.1, 0.5, 1, 2)[seed]
    model = np.maximum(HM0 * error(0.2, seed) - 1, 0).round(1)
    pairs = pair(series(model, part), series(np.round(HM0 / step) * step, part), 0)
    correction = fit_correction(pairs, is_period=False)
    for curve in (correction.off_peak, correction.peak_curve):
        corrected = curve(np.linspace(0, 20, 500))
        assert corrected[0] == 0
        assert (np.diff(corrected) > 0).all()


def test_sectors_are_used_only_where_the_error_goes_by_direction():
    direction, buoy = SEA["mean_dir"], series(HM0, YEAR < 2002)
    shelter = 1 + 0.2 * np.sin(np.radians(direction - 270))
    plain = calibrate(series(0.8 * HM0 * error(0.08)), buoy, direction=direction)
    assert plain.correction.sectors is None

    model = series(0.8 * HM0 * shelter * error(0.08))
    found = calibrate(model, buoy, direction=direction)
    factor = found.correction.sectors.factor
    assert factor[8] / factor[10] == pytest.approx(1.1 / 0.9, rel=0.06)  # 240° and 300°
    without = calibrate(model, buoy, direction=direction, sectors=False)
    assert found.after.rms_error < 0.8 * without.after.rms_error


def test_periods_are_right_in_the_storms_too():
    tp, high = SEA["tp"], np.quantile(HM0, 0.97) < HM0
    model = 0.9 * tp * np.interp(HM0, np.quantile(HM0, [0.75, 0.95]), [1, 0.88])
    found = calibrate(series(model, name="tp"), series(tp, name="tp"), hm0=(HM0, HM0))
    assert found.corrected[high].mean() == pytest.approx(tp[high].mean(), rel=0.02)
    assert found.corrected.mean() == pytest.approx(tp.mean(), rel=0.02)


def test_a_month_has_no_say_in_its_own_skill():
    part, march = YEAR == 2000, MONTH == 3
    pairs = pair(series(HM0, part), series(np.where(march, 2 * HM0, HM0), part), 0)
    own = march[part]
    assert held_out(pairs, is_period=False)[own] == pytest.approx(pairs.model[own], rel=1e-6)


def test_too_little_in_common_is_refused():
    with pytest.raises(NoRelation, match="have 31 days in common"):
        calibrate(series(HM0), series(HM0, (YEAR == 2001) & (MONTH == 1)))
    with pytest.raises(NoRelation, match="no time in common"):
        calibrate(series(HM0, YEAR == 2000), series(HM0, YEAR == 2003))
    with pytest.raises(NoRelation, match="hardly follow each other"):
        calibrate(series(np.roll(HM0, 200)), series(HM0))
    with pytest.raises(NoRelation, match="never changes"):
        calibrate(series(np.full(HM0.size, 2.0)), series(HM0))


def test_a_short_overlap_and_one_of_summers_are_in_doubt():
    model = 0.8 * HM0 * error(0.08)
    winter = (np.datetime64("2001-11") < TIME) & (np.datetime64("2002-04") > TIME)
    assert set(doubts(model, winter)) == {"short_overlap"}
    summers = doubts(model, np.isin(MONTH, [5, 6, 7, 8, 9]))
    assert set(summers) == {"no_storm_season"}
    assert "Jan" in summers["no_storm_season"]


@pytest.mark.parametrize("seed", range(3))
def test_a_steady_model_is_not_in_doubt_though_its_error_goes_by_season(seed):
    model = HM0 * (0.85 - 0.08 * np.cos(np.pi * MONTH / 6)) * error(0.12, seed)
    assert doubts(model, slice(4000 * seed, 4000 * seed + 18_000 * (seed + 1))) == {}


def test_a_step_and_a_trend_are_drifts():
    model = 0.8 * HM0 * error(0.1)
    stepped = doubts(np.where(YEAR == 2003, 1.15, 1) * model)
    assert "% in 2003" in stepped["drifting_relation"]
    assert "drifting_relation" in doubts(model * 1.025 ** ((TIME - TIME[0]) / HOUR / 8766))


def test_with_whole_years_the_drift_test_is_the_textbook_analysis_of_variance():
    part = YEAR < 2005
    model = HM0 * error(0.1)
    pairs = pair(series(model, part), series(HM0, part), 0)
    means = pd.DataFrame({"m": model, "r": HM0})[part].groupby([YEAR[part], MONTH[part]]).mean()
    table = np.log(means.m / means.r).unstack().to_numpy()
    years = table.mean(axis=1, keepdims=True) - table.mean()
    rest = table - table.mean(axis=0) - years
    f = (12 * np.sum(years**2) / 4) / (np.sum(rest**2) / 44)
    found = yearly_ratios(pairs, pairs.model)
    assert found.chance == pytest.approx(stats.f.sf(f, 4, 44))
    assert np.log(found.ratio) == pytest.approx(table.mean(axis=1))


def test_more_overlap_and_less_extrapolation_narrow_the_interval():
    model = series(0.8 * HM0 * error(0.1))
    short, long = (calibrate(model, series(HM0, end > YEAR)).band for end in (2001, 2006))
    assert long.margin(7) < 0.7 * short.margin(7)
    assert short.margin(2) < short.margin(7) < short.margin(12)


def test_two_log_normal_errors_add_as_they_should():
    value, sigma = np.array([10.0, np.nan]), 0.1
    ends = (value * np.exp(side * 1.96 * sigma) for side in (-1, 1))
    lower, upper = widened(value, *ends, np.full(2, 1.96 * 0.05))
    draws = stats.lognorm(np.hypot(sigma, 0.05), scale=10)
    assert (lower[0], upper[0]) == pytest.approx(draws.interval(0.95), rel=1e-4)
    assert np.isnan([lower[1], upper[1]]).all()


def test_the_simulated_study_in_brief():
    """The median of so few seas is off by chance, so each is held against its own 30 years."""
    results = study(["light tail", "exponential tail"], ["power law", "weak storms"], 3, seed=2)
    measured = pooled(results, "buoy", 30)[:, 0]
    assert np.median(pooled(results, "model", 0)[:, 0] / measured) < 0.88
    for years in (1, 3):
        corrected = pooled(results, "corrected", years)
        assert np.median(corrected[:, 0] / measured) == pytest.approx(1, abs=MOST_BIAS)
        assert score(corrected, 1)[1] >= LEAST_COVERAGE
