"""Harmonic analysis, tidal levels and the trend, against UTide's own solver, NOAA and algebra."""

import functools
import json

import numpy as np
import pytest
import utide

from archive.climate.tides.harmonics import Constituents, analyse
from archive.climate.tides.levels import tidal_levels
from archive.climate.tides.prediction import hours_of, mid_year
from archive.climate.tides.regimes import regime
from archive.climate.tides.sea_level import trend_margin
from tests.climate.gauges import LATITUDES, gauge
from tests.climate.simulated_tides import ESTUARY, estuary, sampled, weather

# M2, S2, N2, K1 and O1 in m and degrees; the trend in mm a year; the residual's standard deviation.
REFERENCE = {
    "virginia_key": (
        [0.2909, 0.0504, 0.0629, 0.0314, 0.0272], [40.6, 71.1, 21.5, 263.2, 289.2], 4.73, 0.085,
    ),
    "hoek": (
        [0.7862, 0.1931, 0.1166, 0.0739, 0.1059], [57.4, 116.9, 30.9, 345.5, 176.4], 2.76, 0.255,
    ),
    "halifax": (
        [0.6034, 0.1255, 0.1379, 0.1003, 0.0444], [350.4, 24.0, 330.2, 120.5, 96.6], 0, 0.113,
    ),
}  # fmt: skip
MAIN = ["M2", "S2", "N2", "K1", "O1"]


@functools.cache
def analysed(data, name):
    time, level = gauge(data, name)
    return analyse(hours_of(time), level, LATITUDES[name])


def predicted(analysis, hours):
    tide = analysis.constituents.oscillation(hours[0], hours[-1])
    return analysis.sea_level.at(hours) + tide.at(hours)


def constants(analysis, names):
    found = analysis.constituents
    rows = [found.name.index(name) for name in names]
    return found.amplitude[rows], found.phase[rows]


def made(**amplitudes):
    names = [*dict.fromkeys([*MAIN, *amplitudes])]
    speed = np.array([ESTUARY[name][0] for name in names])
    amplitude = np.array([amplitudes.get(name, 1e-9) for name in names])
    return Constituents(names, speed, amplitude, np.zeros(len(names)), 50.0)


@pytest.mark.parametrize("name", REFERENCE)
def test_the_reference_values(data, name):
    amplitudes, phases, trend, spread = REFERENCE[name]
    (time, level), analysis = gauge(data, name), analysed(data, name)
    amplitude, phase = constants(analysis, MAIN)
    assert amplitude == pytest.approx(amplitudes, abs=0.0005)
    assert phase == pytest.approx(phases, abs=0.2)
    assert 1000 * analysis.sea_level.trend == pytest.approx(trend, abs=0.01)
    assert (analysis.trend_margin is None) == (name == "halifax")
    surge = level - predicted(analysis, hours_of(time))
    assert surge.std() == pytest.approx(spread, abs=0.0005)
    if name != "halifax":
        threshold, peaks = (1.0, 109) if name == "hoek" else (0.25, 58)
        assert 1 + np.sum(np.diff(hours_of(time[surge > threshold])) > 48) == peaks


def test_virginia_key_agrees_with_noaas_constants_and_datums(data):
    noaa = json.loads((data / "water_level/noaa_8723214_constants_datums.json").read_text())
    analysis, datums = analysed(data, "virginia_key"), noaa["datums"]
    theirs = {each["name"]: each for each in noaa["harmonic_constituents"]}
    names = [*MAIN, "K2", "NU2", "P1"]
    amplitude, phase = constants(analysis, names)
    assert amplitude == pytest.approx([theirs[name]["amplitude"] for name in names], abs=0.008)
    assert phase == pytest.approx([theirs[name]["phase"] for name in names], abs=4)
    assert analysis.sea_level.at(mid_year(1992)) == pytest.approx(datums["MSL"], abs=0.03)
    levels = tidal_levels(analysis.constituents, analysis.sea_level.hours)
    for name in ("HAT", "MHHW", "MHW", "MLW", "MLLW", "LAT"):
        margin = 0.03 if name.endswith("AT") else 0.01
        assert levels[name.lower()] == pytest.approx(datums[name] - datums["MSL"], abs=margin)


@pytest.mark.parametrize(("days", "minutes", "latitude"), [(3, 6, 38), (20, 60, -35), (200, 60, 2)])
def test_it_is_the_solution_and_the_prediction_of_utide(days, minutes, latitude):
    time, hours = sampled(days, minutes)
    level = estuary(np.random.default_rng(0), hours, 8)
    theirs = utide.solve(time, level, lat=latitude, trend=False, conf_int="none", verbose=False)
    ours = analyse(hours_of(time), level, latitude)
    assert set(ours.constituents.name) == set(theirs.name)
    assert constants(ours, theirs.name)[0] == pytest.approx(theirs.A, abs=1e-4)
    between = time[:: len(time) // 50] + np.timedelta64(97, "s")
    expected = utide.reconstruct(between, theirs, verbose=False).h
    assert predicted(ours, hours_of(between)) == pytest.approx(expected, abs=2e-4)


@pytest.mark.parametrize("latitude", [None, 0.0])
def test_without_a_latitude_and_on_the_equator(data, latitude):
    time, level = gauge(data, "halifax")
    amplitude, phase = constants(analyse(hours_of(time), level, latitude), MAIN)
    assert amplitude == pytest.approx(REFERENCE["halifax"][0], abs=0.005)
    assert phase[0] == pytest.approx(350.4, abs=1)


def test_gaps_and_sampling_take_away_what_the_span_alone_would_resolve():
    time, hours = sampled(400, 60)
    level, day = estuary(np.random.default_rng(0), hours, 4), hours / 24

    def names(kept):
        analysis = analyse(hours_of(time[kept]), level[kept], 50)
        return analysis and set(analysis.constituents.name)

    assert {"K2", "P1", "SA", "S4"} <= names(day >= 0)
    assert names(day % 365 < 30) & {*MAIN, "K2", "P1", "SA"} == set(MAIN)
    assert names(hours % 3 == 0) & {"M4", "S4"} == {"M4"}
    for kept in (hours % 24 == 0, hours < 10, hours < 1, hours < 0):
        assert names(kept) is None


def test_dense_values_weigh_no_more_than_hourly_ones():
    time, hours = sampled(120, 6)
    level = np.cos(np.radians(ESTUARY["M2"][0] * hours)) + 0.1 * (hours >= 1440)
    kept = (hours >= 1440) | (hours % 1 == 0)
    analysis = analyse(hours_of(time[kept]), level[kept], 50)
    assert analysis.sea_level.level == pytest.approx(0.05, abs=0.003)


def test_the_intervals_of_amplitudes_hold_in_red_noise():
    time, hours = sampled(200, 60)
    rng, held = np.random.default_rng(0), []
    for _ in range(5):
        analysis = analyse(hours_of(time), weather(rng, hours, 0.2), 50)
        found = analysis.constituents
        held += [*(np.abs(found.amplitude * np.cos(np.radians(found.phase))) < analysis.error)]
    assert 0.9 < np.mean(held) < 0.99


def test_the_interval_of_the_trend_holds_where_years_persist():
    rng, hours, held = np.random.default_rng(0), np.arange(0, 20 * 8766.0, 24), []
    for _ in range(300):
        level = weather(rng, np.arange(20), 0.03, 1.0)[(hours // 8766).astype(int)]
        line = np.polyfit(hours / 8766, level, 1)
        held.append(abs(line[0]) <= trend_margin(hours, level - np.polyval(line, hours / 8766)))
    assert 0.91 < np.mean(held) < 0.99


def test_springs_and_neaps_are_the_sum_and_the_difference_of_m2_and_s2():
    levels = tidal_levels(made(M2=2, S2=0.6), 0)
    expected = {"mhws": 2.6, "mhwn": 1.4, "mlwn": -1.4, "mlws": -2.6}
    assert {name: levels[name] for name in expected} == pytest.approx(expected, abs=0.01)
    # M2 is 3.8% above its mean once in the nodal cycle.
    assert [levels["hat"], -levels["lat"]] == pytest.approx([2 * 1.038 + 0.6] * 2, abs=0.01)


def test_shallow_water_lifts_both_high_and_low_water():
    levels = tidal_levels(made(M2=2, M4=0.3), 0)
    assert [levels["mhw"], levels["mlw"]] == pytest.approx([2.3, -1.7], abs=0.005)


def test_a_diurnal_tide_has_no_springs_and_a_negligible_one_no_high_waters():
    diurnal, negligible = {"K1": 0.5, "M2": 0.01}, {"M2": 0.02, "K1": 0.01}
    levels = tidal_levels(made(**diurnal), 0)
    assert levels.keys() == {"hat", "lat", "mhhw", "mllw"}
    assert levels["mhhw"] - levels["mllw"] == pytest.approx(1.0, abs=0.02)
    assert tidal_levels(made(**negligible), 0).keys() == {"hat", "lat"}
    none = dict.fromkeys(MAIN, 0.0)
    assert [regime(none | diurnal), regime(none | negligible)] == ["diurnal", "negligible"]
