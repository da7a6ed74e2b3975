"""The recommended fit, its predictive value, and the warnings about it."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from archive.arrays import HOUR
from archive.climate.extremes.analysis import analyse_extremes
from archive.climate.extremes.columns import tables
from archive.climate.extremes.default import DefaultFit, fit_default
from archive.climate.extremes.kinds import KindFits
from archive.climate.extremes.peaks import Peaks
from archive.climate.extremes.series import Series
from archive.climate.extremes.thresholds import with_its_rounding
from archive.climate.extremes.warnings import extreme_warnings
from archive.climate.wave_design import columns as wave_columns
from archive.climate.wave_design.design_values import design_values
from archive.model.variables import VARIABLES
from tests.climate.design_records import designed, sea_states

HM0, AIR = VARIABLES["hm0"], VARIABLES["air_temperature"]
TIME = np.arange("1990", "2000", 12 * HOUR, dtype="M8[h]")


def pareto_peaks(shape, count=100):
    """Its quantiles over 4 m, as ten years' peaks."""
    values = stats.genpareto(shape, 4, 1.2).ppf((np.arange(count) + 0.5) / count)
    return Peaks(HM0, 4.0, values, np.full(count, 0.1), TIME[:count])


def with_peaks(peaks, base=1.0):
    values = np.full(TIME.size, base)
    places = np.linspace(5, TIME.size - 5, len(peaks)).astype(int)
    values[places] = np.random.default_rng(0).permutation(peaks)
    return values


def messages(analysis, code):
    return [message for found, message in extreme_warnings(analysis) if found == code]


def hundred_years(analysis):
    return analysis.default.return_values(100).value[0]


@pytest.mark.parametrize("shape", [-0.3, 0.05, 0.35])
def test_the_default_maximises_the_penalised_likelihood_of_the_manual(shape):
    peaks = pareto_peaks(shape)

    def cost(parameters):
        xi, scale = parameters
        beyond = max(-xi, 0, xi - 0.12)
        loglik = stats.genpareto.logpdf(peaks.values, xi, 4, scale).sum()
        return -(loglik + 3.5 * xi - 3 * xi**2 - (beyond / 0.15) ** 2 / 2)

    xi, scale = optimize.minimize(cost, [0.05, 1.2], method="Nelder-Mead").x
    expected = stats.genpareto(xi, 4, scale).isf(1 / 1000)
    assert peaks.fit_by("shape_prior").best.level(100) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("shape", [-0.3, 0.35])
def test_the_prior_never_narrows_the_interval(shape):
    plain, default = (pareto_peaks(shape).fit_by(e) for e in ("likelihood", "shape_prior"))
    assert abs(default.best.shape) < abs(plain.best.shape)
    (_, lower, upper), (_, least, most) = (f.return_values([1, 100]) for f in (default, plain))
    assert np.all((lower <= least) & (most <= upper))


@pytest.mark.parametrize(("shape", "count"), [(-0.1, 100), (0.1, 30)])
def test_the_predictive_value_is_passed_once_in_its_period_over_the_posterior(shape, count):
    peaks = pareto_peaks(shape, count)
    fit = DefaultFit(4.0, peaks, KindFits([], [], {}), peaks.fit_by("likelihood"))
    [level] = fit.predictive().return_values(100).value
    grid = stats.genpareto(
        np.linspace(-0.5, 0.5, 101)[:, None, None], 4, np.geomspace(0.3, 5, 100)[:, None]
    )
    posterior = np.exp(grid.logpdf(peaks.values).sum(axis=2))
    rate = count / 10 * np.average(grid.sf(level)[..., 0], weights=posterior)
    assert rate == pytest.approx(0.01, rel=0.05)
    assert level > fit.curve.best.level(100)


@pytest.mark.parametrize(("name", "corrected"), [("44007", 11.32), ("42040", 27.96)])
def test_the_earlier_estimators_keep_their_names_and_values(data, name, corrected):
    whole = [e for e in designed(data, name).estimates if not e.is_subset]
    pareto = {e.estimator: e for e in whole if (e.distribution, e.duration_hours) == ("gpd", 1)}
    assert list(pareto) == ["shape_prior", "predictive", "bias_corrected", "likelihood"]
    assert pareto["bias_corrected"].return_values(100).value == pytest.approx(corrected, abs=0.02)


@pytest.mark.parametrize("name", ["46035", "44007", "46026"])
def test_heights_in_half_metres_give_the_same_value(data, name):
    record = sea_states(data, name)
    fine, coarse = (
        fit_default(with_its_rounding(Series.of(HM0, record["time"], hm0))).curve.best.level(100)
        for hm0 in (record["hm0"], np.rint(2 * record["hm0"]) / 2)
    )
    assert coarse == pytest.approx(fine, rel=0.03)


def test_the_design_values_heed_the_rounding_of_hm0():
    hm0 = np.rint(2 * with_peaks(pareto_peaks(0, 400).values)) / 2
    assert design_values({"time": TIME, "hm0": hm0}).default.threshold % 0.5 == 0.25


def test_a_false_peak_is_named_with_the_value_that_flagging_it_gives(data):
    time, hm0 = (sea_states(data, "44007")[name] for name in ("time", "hm0"))
    time, hm0 = time[time < np.datetime64("2006")], hm0[time < np.datetime64("2006")]
    hm0[time == np.datetime64("2001-03-22T22")] = 11.5
    [message] = messages(analyse_extremes(HM0, time, hm0), "suspect_peak")
    start, end = (np.datetime64(message.split(f"--{o} ")[1].split()[0]) for o in ("from", "to"))
    flagged = analyse_extremes(HM0, time, np.where((start <= time) & (time < end), np.nan, hm0))
    assert f"11.50 m of 2001-03-22 22:00 it is {hundred_years(flagged):.2f} m" in message
    assert messages(flagged, "suspect_peak") == []


def test_a_peak_of_suspect_quality_is_named_however_little_it_moves():
    values = with_peaks(pareto_peaks(-0.1).values)
    middling, calm = np.argsort(values)[[-20, 0]]
    [message] = messages(
        analyse_extremes(HM0, TIME, values, suspect=TIME[[middling]]), "suspect_peak"
    )
    without = analyse_extremes(HM0, TIME, np.where(TIME[middling] == TIME, np.nan, values))
    assert str(TIME[middling])[:10] in message and f"is {hundred_years(without):.2f} m" in message
    assert not messages(analyse_extremes(HM0, TIME, values, suspect=TIME[[calm]]), "suspect_peak")


@pytest.mark.parametrize("zero", [-40, -11, 20])
def test_a_storms_influence_does_not_depend_on_an_arbitrary_zero(zero):
    peaks = pareto_peaks(-0.1).values
    for highest, count in ((peaks[-1], 0), (16, 1)):
        values = zero + with_peaks([*peaks[:-1], highest])
        assert len(messages(analyse_extremes(AIR, TIME, values), "suspect_peak")) == count


def test_hurricanes_among_gales_get_a_heavy_tail_with_its_cure(data):
    gulf = designed(data, "42040")
    [message] = messages(gulf, "heavy_tail")
    assert 16.91 < hundred_years(gulf) < HM0.high
    assert (
        "Over thresholds" in message and "2005-08-29" in message and "--season NAME=7-10" in message
    )
    assert not any(messages(designed(data, name), "heavy_tail") for name in ("46026", "44007"))


def test_january_in_the_gulf_takes_nothing_from_the_hurricanes(data):
    """The highest that any January saw is 4.9 m."""
    record = sea_states(data, "42040")
    in_season = np.isin(pd.DatetimeIndex(record["time"]).month, (8, 9, 10))
    tamed = np.where(in_season, np.minimum(record["hm0"], 2), record["hm0"])
    real, without = (
        next(e for e in analysis.estimates if e.month == 1).return_values(100).value[0]
        for analysis in (designed(data, "42040"), analyse_extremes(HM0, record["time"], tamed))
    )
    assert real == pytest.approx(without) and real < 7


def test_a_value_beyond_the_physical_range_is_warned_of():
    values = with_peaks(pareto_peaks(0).values)
    [message] = messages(analyse_extremes(HM0, TIME, 2.3 * values), "beyond_range")
    assert "50-year Hm0" in message and "limit 25" in message
    assert not messages(analyse_extremes(HM0, TIME, values), "beyond_range")


def test_a_fit_that_misses_the_tail_is_marked_in_its_own_rows_and_warned_of_nowhere(data):
    """At 46026 the Weibull fit of all sea states by likelihood stays under what was seen."""
    result = designed(data, "46026")
    for name in ("extreme_fits", "return_values"):
        marked = pd.DataFrame(wave_columns.tables(result)[name]).dropna(subset="warning")
        assert set(marked["method"] + " " + marked["estimator"]) == {"all_sea_states likelihood"}
    assert not messages(result, "rare_observation") + messages(result, "methods_disagree")


def test_a_fit_whose_shape_is_at_its_bound_is_marked():
    made = tables(analyse_extremes(HM0, TIME, with_peaks(pareto_peaks(-0.8).values)))
    fits = pd.DataFrame(made["fits"]).query("distribution == 'gpd' and month.isna()")
    assert "bound" in fits.set_index("estimator").loc["likelihood", "warning"]


def test_large_storms_without_a_direction_are_warned_of(data):
    [message] = messages(designed(data, "46026"), "few_directions")
    assert "7 of the 10 highest" in message
    assert not any(messages(designed(data, name), "few_directions") for name in ("NORA10", "44007"))
