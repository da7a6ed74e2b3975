"""Quality control and analysis of simulated records, on arrays."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from archive.waves.cleaning import clean
from archive.waves.comparison import WAVE_CLASSES
from archive.waves.models import jonswap
from archive.waves.records import Records, analyse_records
from archive.waves.simulation import WaveSystem, simulate_sea

RATE = 2
TIME = np.arange(3600) / RATE
INSTRUMENTS = [("elevation", "east", "north"), ("elevation", "u", "v"), ("pressure", "u", "v")]


def analyse(channels, height=np.nan, **options):
    channels = {name: np.atleast_2d(values) for name, values in channels.items()}
    count = len(next(iter(channels.values())))
    return analyse_records(
        Records(RATE, channels, np.full(count, height), np.zeros(count)), **options
    )


def sea(hm0=3, tp=9, seed=0):
    return simulate_sea(WaveSystem(hm0, tp), 1800, RATE, seed=seed)["elevation"]


def changed(rows, value):
    record = sea()
    record[rows] = value
    return record


@pytest.mark.parametrize("channels", INSTRUMENTS)
@pytest.mark.parametrize("quadrant", range(4))
@settings(max_examples=8)
@given(st.floats(0.3, 2), st.floats(8, 13), st.floats(0, 89), st.integers(0, 999))
def test_a_simulated_sea_comes_back(channels, quadrant, hm0, tp, angle, seed):
    bearing = 90 * quadrant + angle
    system = WaveSystem(hm0, tp, bearing, spread=20, gamma=3.3)
    record = simulate_sea(
        system, 1800, RATE, channels=channels, depth=8, sensor_height=1, seed=seed
    )
    found = analyse(record, height=1, depth=8)
    values = {name: value[0] for name, value in found.values.items()}
    assert found.quality < 4
    assert values["hm0"] == pytest.approx(hm0, rel=0.08)
    assert values["tp"] == pytest.approx(tp, rel=0.12)
    assert values["te"] == pytest.approx(0.903 * tp, rel=0.05)
    assert abs((values["mean_dir"] - bearing + 180) % 360 - 180) < 7
    assert abs((values["peak_dir"] - bearing + 180) % 360 - 180) < 18
    assert values["mean_spread"] == pytest.approx(20, abs=5)


def test_pressure_under_a_rising_tide_gives_back_the_surface():
    # For 8 s in 10 m, k = 0.08862 and Kp = cosh(0.5k)/cosh(10k) = 0.7054.
    surface = 0.5 * np.sin(2 * np.pi * TIME / 8)
    head = 9.5 + 0.7054 * surface + (TIME - 900) / 3600
    values = analyse({"pressure": 1025 * 9.81 * head}, height=0.5).values
    assert values["depth"] == pytest.approx(10, abs=0.001)
    assert values["hm0"] == pytest.approx(2**0.5, rel=0.002)
    assert values["hmean"] == pytest.approx(1, rel=0.002)
    assert values["hmax"] == pytest.approx(1, rel=0.03)
    assert values["pressure_cutoff"] == pytest.approx(0.274, abs=0.002)


def test_a_tide_on_a_wave_staff_changes_nothing():
    still, tidal = (analyse({"elevation": sea(1) + r * np.cos(TIME / 7116 + 1)}) for r in (0, 4))
    assert tidal.quality == 1
    for name in ("hm0", "h13", "hmax", "crest_max", "waves"):
        assert tidal.values[name] == pytest.approx(still.values[name], rel=0.01)


def test_short_gaps_are_bridged_and_long_ones_left():
    nan = np.nan
    cleaned = clean(np.array([[nan, 1, nan, nan, 4, nan, nan, nan, 0, nan]]), rate=1)
    assert (cleaned.bridged, cleaned.good_share, cleaned.level) == (2, 0.3, 2)
    assert cleaned.values[0].tolist() == [0, -1, 0, 1, 2, 0, 0, 0, -2, 0]


@pytest.mark.parametrize(
    ("record", "quality", "reason"),
    [
        (changed(slice(100, 103), np.nan), 1, None),
        (changed(slice(100, 300), np.nan), 3, "gap too long to bridge"),
        (changed(slice(100, 500), np.nan), 4, "under 90% good samples"),
        (changed(slice(100, 200), 0.3), 3, "stuck sensor"),
        (changed(slice(100, 900), 0.3), 4, "under 90% good samples; stuck sensor"),
        (np.zeros(3600), 4, "under 90% good samples; stuck sensor"),
        (changed(100, 4.5), 3, "spike"),
        (changed(100, 9), 4, "crest or trough beyond 8 robust standard deviations"),
        (changed(100, 99.99), 4, "out of range"),
        (changed(100, 1e300), 4, "out of range"),
        (sea() + 1.5 * (TIME > 1000), 4, "shift of the mean"),
        (sea().clip(-1.5, 1.5), 3, "clipped at the instrument's range"),
        (sea() + 0.5 * np.sin(TIME / 8), 3, "much energy at periods over 33 s"),
        (sea(1, 36), 4, "energy at periods that no sea has"),
        (sea()[:400], 3, "too short for a sea state"),
    ],
)
def test_each_fault_is_named(record, quality, reason):
    found = analyse({"elevation": record})
    assert found.quality == quality
    assert found.reason[0] == reason or found.reason[0].startswith(reason)


@pytest.mark.parametrize(("hm0", "tp"), [(15, 20), (18, 15), (2, 25), (3, 28), (0.1, 4)])
def test_no_real_sea_fails(hm0, tp):
    found = analyse({"elevation": [sea(hm0, tp, seed).round(2) for seed in range(30)]})
    assert found.quality.max() < 4


def test_a_long_low_swell_in_shallow_water_is_a_sea():
    record = simulate_sea(WaveSystem(0.6, 20), 1800, RATE, channels=INSTRUMENTS[0], depth=6, seed=1)
    assert analyse(record).quality < 4
    record["east"] *= 3
    assert analyse(record).reason[0].startswith("the buoy does not follow the surface")


def test_a_sensor_that_falls_dry_fails():
    found = analyse({"pressure": 1e4 * np.maximum(0.2 + sea(0.4), 0)}, height=0.1)
    assert "sensor out of the water" in found.reason[0]
    assert found.quality == 4


def test_a_broken_sideways_channel_costs_only_the_direction():
    record = simulate_sea(WaveSystem(2, 8), 1800, RATE, channels=INSTRUMENTS[0], seed=1)
    record["east"][:1000] = np.nan
    found = analyse(record)
    assert found.quality == 1
    assert np.isnan(found.values["mean_dir"])


@pytest.mark.parametrize("fill", [np.nan, 0, 1e30])
@pytest.mark.parametrize("samples", [4, 5, 30, 500])
@pytest.mark.parametrize("channels", INSTRUMENTS)
def test_nonsense_is_never_good(fill, samples, channels, recwarn):
    found = analyse(dict.fromkeys(channels, np.full(samples, float(fill))), height=1)
    assert found.quality >= 3
    assert not recwarn


def test_linear_seas_follow_their_theory():
    records = [
        simulate_sea(WaveSystem(2, 12, gamma=7), 1800, RATE, seed=s)["elevation"] for s in range(60)
    ]
    found = analyse({"elevation": records})
    mean = {name: values.mean(axis=0) for name, values in found.values.items()}
    assert 0.93 < mean["h13"] / mean["hm0"] < 1
    assert mean["hmax_forristall"] < mean["hmax"] < mean["hmax_rayleigh"]
    assert mean["crest_max"] == pytest.approx(mean["crest_max_rayleigh"], rel=0.03)
    assert mean["kurtosis"] == pytest.approx(3, abs=0.1)
    assert (np.diff(mean["cutoff_epsilon"]) < 0).all()
    assert (np.diff(mean["cutoff_waves"]) < 0).all()

    observed = found.observed.sum(axis=0) / found.values["waves"].sum()
    apart = np.abs(observed - found.expected.mean(axis=0))
    distributions = np.array([f"{c.variable} {c.law}" for c in WAVE_CLASSES])
    assert apart[distributions == "crest rayleigh"].max() < 0.05
    assert apart[distributions == "height_period cavanie"].sum() < 0.7
    assert found.expected[0, distributions == "height_period cavanie"].sum() == pytest.approx(
        1, abs=0.03
    )


def test_the_spectrum_has_the_shape_of_the_sea():
    records = [
        simulate_sea(WaveSystem(3, 7, gamma=3.3), 1800, RATE, seed=s)["elevation"]
        for s in range(20)
    ]
    found = analyse({"elevation": records}, band=(0.1, 0.5))
    assert found.spectra.density.mean(axis=0) == pytest.approx(
        jonswap(found.spectra.frequency, 3, 7, 3.3), rel=0.2, abs=0.1
    )
    assert np.median(found.values["gamma"]) == pytest.approx(3.3, abs=0.5)
