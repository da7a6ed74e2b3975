"""The design spectra against other programs' values, in m²/Hz at `FREQUENCY`.

`TORSETHAUGEN` and `ONE_PEAK` are from waveresponse 1.4.1 (`Torsethaugen`, `OchiHubble`),
`MOST_PROBABLE` from WAFO 0.4.0 (`OchiHubble` with `par=0`), and `TMA` from wavespectra 4.9.0
(`construct.frequency.tma`, scaled to Hm0 over 0.01 to 5 Hz). The keys are our arguments.
"""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from archive import waves
from archive.api import Archive
from archive.errors import UsageError

FREQUENCY = np.array([0.06, 0.07, 0.085, 0.1, 0.125, 0.16, 0.2, 0.3])
TORSETHAUGEN = {
    (4, 7): [1.9761, 4.6176, 5.4054, 4.8577, 6.4744, 6.4839, 2.7497, 0.65357],
    (6, 10): [4.4846, 9.2941, 20.883, 42.096, 16.168, 7.5584, 3.3701, 0.698],
    (3, 14): [3.0261, 12.583, 3.9818, 3.6679, 3.3355, 1.9155, 0.92198, 0.19961],
    (10, 16): [194.91, 109.04, 54.417, 38.879, 20.164, 8.3971, 3.5809, 0.7236],
    (1, 12): [0.098314, 0.31539, 1.0153, 0.35265, 0.22056, 0.24864, 0.19552, 0.05778],
}
MOST_PROBABLE = {
    2: [2.7451e-07, 0.0081748, 1.5896, 4.59, 2.0678, 0.89931, 0.56758, 0.078914],
    7: [2.0538, 37.328, 66.857, 30.128, 11.559, 8.0153, 3.9286, 0.65511],
    12: [232.03, 221.23, 70.11, 34.893, 26.612, 15.101, 7.3051, 1.6175],
}
ONE_PEAK = {
    (3, 14, 3): [7.6263, 20.737, 11.142, 2.9232, 0.26482, 0.013294, 0.0007887, 4.2282e-06],
    (2, 6, 0.8): [2.7732e-25, 4.5366e-13, 1.6472e-05, 0.013875, 0.64952, 1.8477, 1.5017, 0.41066],
}
TMA = {
    (2, 10, 8, 3.3): [0.0016532, 0.088126, 0.92215, 5.1964, 1.7219, 1.0889, 0.59754, 0.13267],
    (4, 12, 25, 2): [0.88885, 4.9916, 20.043, 11.315, 7.2592, 3.2314, 1.2001, 0.16393],
    (1, 8, 3, 1): [7.3401e-10, 2.3517e-05, 0.012573, 0.12624, 0.39136, 0.40794, 0.27383, 0.091303],
}


@pytest.mark.parametrize(("sea", "expected"), TORSETHAUGEN.items())
def test_torsethaugen_matches_waveresponse(sea, expected):
    """Which scales the first peak by the paper's fitted formula, and so has 1% too much Hm0."""
    ratio = waves.torsethaugen(FREQUENCY, *sea) / expected
    assert ratio.min() > 0.96
    assert ratio.max() < 1.002


@pytest.mark.parametrize(("hm0", "expected"), MOST_PROBABLE.items())
def test_the_most_probable_ochi_hubble_matches_wafo(hm0, expected):
    """Whose two heights, as published, hold 99.7% of the energy."""
    assert waves.ochi_hubble(FREQUENCY, hm0) == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize(("peak", "expected"), ONE_PEAK.items())
def test_one_ochi_hubble_peak_matches_waveresponse(peak, expected):
    assert waves.ochi_hubble(FREQUENCY, *peak) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("sea", "expected"), TMA.items())
def test_tma_matches_wavespectra(sea, expected):
    assert waves.tma(FREQUENCY, *sea) == pytest.approx(expected, rel=0.005)


@given(hm0=st.floats(0.05, 18), tp=st.floats(3, 28), depth=st.floats(2, 500))
def test_each_has_its_height(hm0, tp, depth):
    frequency = np.geomspace(0.005, 50, 3000)
    for density in (
        waves.torsethaugen(frequency, hm0, tp),
        waves.ochi_hubble(frequency, hm0, tp),
        waves.tma(frequency, hm0, tp, depth),
    ):
        assert 4 * np.sqrt(np.trapezoid(density, frequency)) == pytest.approx(hm0, rel=0.001)


@pytest.mark.parametrize(
    "model", [waves.torsethaugen, waves.ochi_hubble, lambda *sea: waves.tma(*sea, depth=12)]
)
def test_they_broadcast_and_are_zero_in_a_calm_and_at_no_frequency(model):
    hm0, tp, frequency = np.array([0, 3, 5]), np.array([8, 14, 8]), np.array([0, 0.08, 0.2])
    together = model(frequency, hm0[:, None], tp[:, None])
    assert together == pytest.approx(
        np.array([model(frequency, *s) for s in zip(hm0, tp, strict=True)])
    )
    assert not together[0].any()
    assert not together[:, 0].any()


@pytest.mark.parametrize(
    ("sea", "expected"),
    [
        ({"spectrum": "torsethaugen", "hm0": 3, "tp": 14}, TORSETHAUGEN[3, 14]),
        ({"spectrum": "ochi-hubble", "hm0": 7}, MOST_PROBABLE[7]),
        ({"spectrum": "Ochi_Hubble", "hm0": 3, "tp": 14, "shape": 3}, ONE_PEAK[3, 14, 3]),
        ({"spectrum": "tma", "hm0": 2, "tp": 10, "depth": 8, "gamma": 3.3}, TMA[2, 10, 8, 3.3]),
    ],
)
def test_a_simulated_record_has_the_spectrum(tmp_path, sea, expected):
    path, seconds = tmp_path / "sea.csv", 1200
    Archive.simulate(path, duration=seconds / 60, rate=4, channels=["elevation"], **sea)
    elevation = np.loadtxt(path, delimiter=",", skiprows=2, usecols=1)
    density = 2 * seconds * np.abs(np.fft.rfft(elevation, norm="forward")) ** 2
    assert density[np.rint(FREQUENCY * seconds).astype(int)] == pytest.approx(
        expected, rel=0.04, abs=1e-6
    )
    assert f"spectrum {sea['spectrum'].lower().replace('_', '-')}" in path.read_text()[:200]


@pytest.mark.parametrize(
    ("sea", "word"),
    [
        ({"spectrum": "bretschneider"}, "Choose from jonswap"),
        ({"spectrum": "tma"}, "needs a depth"),
        ({"spectrum": "torsethaugen", "gamma": 2}, "take a gamma"),
        ({"shape": 2}, "takes a shape"),
        ({"spectrum": "ochi-hubble", "shape": 0}, "between 0.1 and 100"),
    ],
)
def test_options_that_do_not_fit_the_spectrum_are_refused(tmp_path, sea, word):
    with pytest.raises(UsageError, match=word):
        Archive.simulate(tmp_path / "sea.csv", **sea)
