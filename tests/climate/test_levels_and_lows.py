"""Extremes of variables without a true zero: datums, low extremes, trends and tides."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.signal import lfilter
from scipy.stats import genpareto

from archive.climate.extremes import columns
from archive.climate.extremes.analysis import analyse_extremes
from archive.climate.extremes.sea_level import rise_until, tide_warnings
from archive.climate.extremes.series import percentile
from archive.climate.extremes.warnings import extreme_warnings
from archive.model.variables import described

HIGH, LOW = described("water_level"), described("water_level_low")


def gauge(years=6, springs=0.3, surge=0.2, seed=1):
    """Simulated hourly levels: M2 of 1 m, S2, and a surge that remembers about a day."""
    time = np.arange("2001-01-01T00", f"{2001 + years}-01-01T00", dtype="datetime64[h]")
    hours = np.arange(time.size)
    tide = np.cos(2 * np.pi * hours / 12.4206) + springs * np.cos(2 * np.pi * hours / 12)
    noise = np.random.default_rng(seed).normal(size=time.size)
    return time, tide + surge * lfilter([0.28], [1, -0.96], noise)


def levels(variable, time, values, **options):
    tables = columns.tables(analyse_extremes(variable, time, values, **options))
    return pd.DataFrame(tables["return_levels"]), pd.DataFrame(tables["events"])


@pytest.mark.parametrize(("variable", "digits"), [(HIGH, 2), (HIGH, 3), (LOW, 3), (HIGH, 9)])
def test_a_shift_of_datum_shifts_every_level_and_changes_nothing_else(variable, digits):
    time, values = gauge(years=4)
    values, shift = values.round(digits), -7.1234
    (here, events), (there, moved) = (levels(variable, time, values + s) for s in (0, shift))
    assert list(moved["peak_time"]) == list(events["peak_time"])
    assert list(there["n"]) == list(here["n"])
    for name in ("value", "lower", "upper"):
        np.testing.assert_allclose(there[name], here[name] + shift, atol=1e-4)


def test_low_extremes_are_real_values_that_agree_with_scipy():
    time, values = gauge()
    found, events = levels(LOW, time, values, threshold=-1.55)
    troughs = pd.Series(values, time)[values < -1.55]
    spell = (troughs.index.to_series().diff() > pd.Timedelta(hours=48)).cumsum()
    lowest = troughs.groupby(spell).min().to_numpy()
    assert list(events["value"]) == list(lowest)

    shape, _, scale = genpareto.fit(-1.55 - lowest, floc=0)
    expected = -1.55 - genpareto.isf(6 / lowest.size / 50, shape, scale=scale)
    default = found[found["is_default"] & found["month"].isna()].set_index("period_years")
    assert default.loc[50, "value"] == approx(expected, abs=0.005)
    known = found.dropna(subset="lower")
    assert ((known["lower"] <= known["value"]) & (known["value"] <= known["upper"])).all()


def test_warnings_of_low_extremes_name_the_real_reading():
    time, values = gauge()
    values[20_000] = -3.5
    said = dict(extreme_warnings(analyse_extremes(LOW, time, values)))
    assert (
        "holds -3.50 m on 2003-04-14, below the 100-year value of -" in said["record_over_design"]
    )
    assert "may also be too high" in said["record_over_design"]
    assert not any("highest" in message for message in said.values())


def test_a_trend_is_taken_to_the_middle_of_the_year():
    time = np.array(["1990-07-02", "2000-07-02", "2010-01-01"], "datetime64[us]")
    assert rise_until(2000, time, 0.004) == approx([0.04, 0, -0.038], abs=1e-4)


@pytest.mark.parametrize("variable", [HIGH, LOW])
def test_the_tide_is_held_against_the_fit(variable):
    sign = 1 if variable is HIGH else -1
    stormy, calm = (analyse_extremes(variable, *gauge(4, surge=s)) for s in (0.2, 0.02))
    assert not dict(tide_warnings(stormy, sign * 1.3))
    assert dict(tide_warnings(calm, sign * 1.34)).keys() == {"tide_dominated"}
    assert f"tide of {sign * 1.6:.2f} m" in dict(tide_warnings(calm, sign * 1.6))["below_tide"]


@pytest.mark.parametrize("count", [1, 2, 11, 1000])
def test_the_quick_percentile_is_numpys(count):
    values = np.random.default_rng(count).normal(size=count).round(1)
    for percent in (0, 70, 99.9, 100):
        assert percentile(values, percent) == approx(np.percentile(values, percent))
