"""The extremes of variables that are negative, far from zero, seasonal or coarsely rounded."""

import numpy as np
import pytest
from scipy import stats

from archive.arrays import HOUR
from archive.climate.extremes.analysis import RecordTooShort, analyse_extremes
from archive.climate.extremes.columns import tables
from archive.climate.extremes.warnings import extreme_warnings
from archive.climate.simulation import simulate_station
from archive.errors import UsageError
from archive.model.variables import VARIABLES
from tests.climate.real_records import series

WIND, PRESSURE, AIR = (VARIABLES[n] for n in ("wind_speed", "air_pressure", "air_temperature"))
KNOT = 1852 / 3600
TIME = np.arange("1990", "2020", 12 * HOUR, dtype="M8[h]")
EVENTS = 1200


def known_climate(base, scale):
    """30 years whose events are the quantiles of a Pareto distribution, and the 50-year level."""
    truth, rng = stats.genpareto(-0.1, base, scale), np.random.default_rng(0)
    values = base - scale * rng.random(TIME.size)
    places = np.linspace(5, TIME.size - 5, EVENTS).astype(int)
    values[places] = rng.permutation(truth.ppf((np.arange(EVENTS) + 0.5) / EVENTS))
    return values, truth.isf(30 / EVENTS / 50)


def level(analysis, years=50):
    return np.ravel(analysis.default.return_values(years))


@pytest.mark.parametrize(
    ("station", "peaks", "fit", "expected"),
    [("46035", 197, (-0.181, 2.578), 29.46), ("NORA10", 158, (-0.253, 2.433), 27.51)],
)
def test_real_winds_have_the_reference_values(data, station, peaks, fit, expected):
    analysis = analyse_extremes(WIND, *series(data, station, "wind_speed"), threshold=20.05)
    fits = tables(analysis)["fits"]
    default = list(fits["is_default"]).index(True)
    assert (fits["shape"][default], fits["scale"][default]) == pytest.approx(fit, abs=0.002)
    assert len(tables(analysis)["events"]["value"]) == peaks
    assert level(analysis)[0] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("variable", "base", "scale"), [(AIR, -30, 2), (AIR, -4, 2), (PRESSURE, 1020, 5)]
)
def test_negative_and_offset_variables_find_their_truth(variable, base, scale):
    values, truth = known_climate(base, scale)
    analysis = analyse_extremes(variable, TIME, values)
    assert level(analysis)[0] == pytest.approx(truth, abs=0.3 * scale)
    for estimate in analysis.estimates:
        value, lower, upper = np.ravel(estimate.return_values(50))
        assert base < value < base + 20 * scale
        assert (
            estimate.estimator == "predictive" or base < lower < value < upper < base + 20 * scale
        )
    assert analysis.default.n == pytest.approx(175, rel=0.3)


def test_the_zero_of_the_scale_does_not_matter():
    values, _ = known_climate(10, 2)
    warm, cold = (tables(analyse_extremes(AIR, TIME, values + shift)) for shift in (0, -40))
    for column in ("value", "lower", "upper"):
        shifted = np.array(warm["return_levels"][column]) - 40
        assert cold["return_levels"][column] == pytest.approx(shifted, abs=1e-3, nan_ok=True)


@pytest.mark.parametrize(("resolution", "decimals"), [(1, 0), (KNOT, 1), (KNOT, 6), (2 * KNOT, 2)])
def test_coarse_rounding_leaves_the_fit_as_it_was(resolution, decimals):
    values, _ = known_climate(15, 2.5)
    rounded = (np.rint(values / resolution) * resolution).round(decimals)
    coarse = analyse_extremes(WIND, TIME, rounded)
    for trial in coarse.trials:
        assert trial.peaks.threshold / resolution % 1 == pytest.approx(0.5, abs=0.15)
    fit = coarse.default.curve.best
    assert fit.scale == pytest.approx(2.5 - 0.1 * (fit.location - 15), rel=0.06)
    assert level(coarse)[0] == pytest.approx(
        level(analyse_extremes(WIND, TIME, values))[0], rel=0.02
    )


def test_rounding_is_found_where_only_half_the_years_have_it():
    values, _ = known_climate(15, 2.5)
    mixed = np.where(np.datetime64("2005") > TIME, values.round(), values.round(1))
    assert analyse_extremes(WIND, TIME, mixed).default.threshold % 1 == 0.5


@pytest.mark.parametrize("name", ["air_temperature", "sea_temperature"])
def test_a_summer_is_not_taken_for_an_event(data, name):
    """In 32 years, neither passed 13.2 °C in the Bering Sea."""
    value, lower, _ = level(analyse_extremes(VARIABLES[name], *series(data, "46035", name)))
    assert lower < 13.2 < value < 14.5


def test_tables_name_no_variable_and_sectors_follow_the_values_that_are_there():
    station = simulate_station(5, seed=1)
    speed = np.where(np.arange(station["time"].size) % 7, station["wind_speed"], np.nan)
    direction = np.where(np.isnan(speed), 90.0, 270.0)
    made = tables(analyse_extremes(WIND, station["time"], speed, direction=direction))
    assert list(made) == [
        "events",
        "block_maxima",
        "fits",
        "return_levels",
        "curves",
        "threshold_trials",
    ]
    assert not any({"variable", "level", "hm0"} & set(table) for table in made.values())
    counts = dict(zip(made["fits"]["sector"], made["fits"]["n"], strict=True))
    assert (counts[90], counts[270]) == (0, len(made["events"]["value"]))


def test_messages_have_the_unit_and_empty_tables_are_left_out():
    analysis = analyse_extremes(PRESSURE, TIME, known_climate(1020, 5)[0], threshold=1090.25)
    code, message = extreme_warnings(analysis)[0]
    assert code == "no_fit" and "1090.25 hPa" in message
    assert not {"events", "threshold_trials"} & set(tables(analysis))


@pytest.mark.parametrize("value", [0, -5.5])
def test_a_constant_record_has_no_fit(value):
    analysis = analyse_extremes(AIR, TIME, np.full(TIME.size, value))
    assert extreme_warnings(analysis)[0][0] == "no_fit"


@pytest.mark.parametrize("rows", [0, 1, 700])
def test_a_short_record_is_refused_by_name(rows):
    with pytest.raises(RecordTooShort, match="usable wind speed"):
        analyse_extremes(WIND, TIME[:rows], np.ones(rows))


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("air_pressure", {"threshold": 20}, "over 850 hPa"),
        ("wind_speed", {"threshold": np.nan}, "over 0 m/s"),
        ("wind_speed", {"direction": np.ones(3)}, "one direction"),
        ("wind_dir", {}, "no extremes"),
    ],
)
def test_what_makes_no_sense_is_refused(name, options, words):
    with pytest.raises(UsageError, match=words):
        analyse_extremes(VARIABLES[name], TIME, np.ones(TIME.size), **options)
