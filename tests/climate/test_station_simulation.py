import numpy as np
import pytest

from archive.climate.simulation import simulate_station, smooth_noise
from archive.model.quantities import SEA_STATE_VARIABLES


def test_a_seed_fixes_the_station():
    first, again, other = (simulate_station(0.1, seed)["hm0"] for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_the_station_is_hourly_plausible_and_seasonal():
    station = simulate_station(10, seed=1, start="2001-01-01")
    time, hm0 = station.pop("time"), station["hm0"]
    assert time[0] == np.datetime64("2001-01-01")
    assert set(np.diff(time)) == {np.timedelta64(1, "h")}
    for name, values in station.items():
        variable = SEA_STATE_VARIABLES[name]
        assert variable.low <= values.min() and values.max() < variable.high
    assert (2 * np.pi * hm0 / (9.81 * station["tm02"] ** 2)).max() < 1 / 10
    month = time.astype("datetime64[M]").astype(int) % 12
    assert hm0[month == 0].mean() > 1.4 * hm0[month == 6].mean()


def test_smooth_noise_has_the_stated_variance_and_memory():
    noise = smooth_noise(np.random.default_rng(0), 200_000, memory=10)
    assert noise.std() == pytest.approx(1, abs=0.03)
    assert np.corrcoef(noise[10:], noise[:-10])[0, 1] == pytest.approx(2 / np.e, abs=0.02)
