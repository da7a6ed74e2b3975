"""Real raw records against their makers' results and independent analyses."""

import numpy as np
import pytest
from scipy.signal.windows import tukey

from archive.waves.direction import directional_parameters, from_displacements
from archive.waves.welch import auto_spectrum
from tests.products.analyze.records import BUOY, write_all

START = "2020-01-01T00:00:00Z"


def columns(metocean, query):
    return np.array(metocean.rows(query), float).T


def turn(one, other):
    return np.abs((one - other + 180) % 360 - 180)


@pytest.fixture(scope="module")
def datawell(new_archive, data):
    metocean = new_archive()
    metocean("ingest", "buoy", data / "raw/datawell")
    metocean("analyze", "buoy")
    return metocean


def makers(data, suffix, *wanted):
    path = data / f"raw/datawell_results/buoy}}2005-07.{suffix}"
    return np.loadtxt(path, delimiter=",", usecols=wanted, unpack=True)


def test_datawell_waves_match_the_buoys_own(datawell, data):
    hmax, h13, count = makers(data, "hiw", 2, 6, 11)[:, :24]
    ours = columns(datawell, "SELECT hmax, h13, waves, quality FROM segments ORDER BY time")
    assert ours[0].tolist() == (hmax / 100).tolist()
    assert ours[1] == pytest.approx(h13 / 100, rel=0.006)
    assert ours[2] == pytest.approx(count, rel=0.016)
    assert set(ours[3]) == {1}
    single = "SELECT max(height), count(*) FROM waves GROUP BY segment_time ORDER BY segment_time"
    assert columns(datawell, single).tolist() == ours[[0, 2]].tolist()


def test_datawell_heights_file_by_file(datawell, data):
    [hm0] = columns(datawell, "SELECT hm0 FROM sea_states ORDER BY time")
    # The buoy's windows start 11 minutes before the files. In one file 4σ itself is 11% off.
    apart = np.sort(np.abs(100 * hm0 / makers(data, "his", 5)[:24] - 1))
    assert apart[-2] < 0.08
    assert apart[-1] < 0.1


def buoys_windows(datawell):
    """The 2,048 samples behind each row of the buoy's history but the first."""
    rows = datawell.rows("SELECT elevation, east, north FROM raw_records ORDER BY start_time")
    joined = np.hstack(rows)
    return [joined[:, 2304 * row - 884 :][:, :2048] for row in range(1, 24)]


def test_datawell_on_the_buoys_own_windows(datawell, metocean, data, tmp_path):
    first = np.datetime64("2005-07-01T00:10")
    bursts = [
        (dict(zip(BUOY, window, strict=True)), first + np.timedelta64(30 * row, "m"))
        for row, window in enumerate(buoys_windows(datawell))
    ]
    metocean("ingest", "buoy", write_all(tmp_path / "windows.csv", bursts))
    metocean("analyze", "buoy")
    hm0, peak_dir = columns(metocean, "SELECT hm0, peak_dir FROM sea_states ORDER BY time")
    their_dir, their_hm0 = makers(data, "his", 2, 5)[:, 1:24]
    assert hm0 == pytest.approx(their_hm0 / 100, rel=0.04)
    assert np.mean(100 * hm0 / their_hm0) == pytest.approx(1, abs=0.014)
    # Another taper weighs other waves, so single directions scatter. The next test has the buoy's.
    assert np.median(turn(peak_dir, their_dir)) < 3
    assert turn(peak_dir.mean(), their_dir.mean()) < 2


def test_datawell_directions_with_the_buoys_own_taper(datawell, data):
    windows = np.array(buoys_windows(datawell)).reshape(23, 3, 8, 256)
    heave, east, north = np.fft.rfft(windows * tukey(256, 0.25)).swapaxes(0, 1)
    a1, b1, *_ = from_displacements(heave, east, north)
    found = directional_parameters(np.ones(129), auto_spectrum(heave), a1, b1)
    their_dir, their_spread = makers(data, "his", 2, 3)[:, 1:24]
    assert turn(found["peak_dir"], their_dir).max() < 2
    assert found["spread"] == pytest.approx(their_spread, abs=2)


def test_the_stored_spectrum_integrates_to_hm0(datawell):
    query = """
        SELECT 4 * sqrt(sum(d * b)) / hm0 FROM spectra JOIN sea_states USING (time),
            unnest(density, bandwidth) AS band (d, b) GROUP BY time, hm0"""
    assert columns(datawell, query)[0] == pytest.approx(np.ones(24))


def test_spotter_matches_its_own_spectra(metocean, data, tmp_path):
    time, *motion = np.loadtxt(
        data / "raw/spotter/0026_FLT.CSV", delimiter=",", skiprows=1, usecols=(1, 2, 3, 4)
    ).T
    rows = np.loadtxt(
        data / "raw/spotter/0026_SPC.CSV", delimiter=",", skiprows=1, usecols=range(3, 5 + 12 * 128)
    )
    band = slice(21, 82)  # 0.2 to 0.8 Hz
    windows, theirs = [], []
    for end, count, *values in rows[:38:3]:
        last = np.abs(time - end).argmin()
        kept = slice(last + 1 - 128 * int(count + 1), last + 1)
        if kept.start < 600 or np.ptp(np.diff(time[kept])) > 0.1:
            continue
        record = dict(
            zip(
                ("east", "north", "elevation"),
                np.round(np.array(motion)[:, kept] / 1e3, 5),
                strict=True,
            )
        )
        windows.append((record, np.datetime64(int(time[kept.start]), "s")))
        spectra = np.reshape(values, (128, 12))[band]
        peak = spectra[spectra[:, 2].argmax()]
        theirs.append(
            (4e-3 * spectra[:, 2].sum() ** 0.5, np.degrees(np.arctan2(-peak[10], -peak[11])))
        )
    metocean("ingest", "spotter", write_all(tmp_path / "windows.csv", windows, rate=2.5))
    metocean("analyze", "spotter", "--band", "0.2,0.8")
    hm0, peak_dir = columns(metocean, "SELECT hm0, peak_dir FROM sea_states ORDER BY time")
    their_hm0, their_dir = np.array(theirs).T
    assert len(hm0) >= 12
    assert 250 < np.median(peak_dir) < 320  # down the strait, from the Pacific
    assert hm0 == pytest.approx(their_hm0, rel=0.0075)
    assert turn(peak_dir, their_dir).max() < 0.5


def test_a_spotters_day_passes_but_for_its_lost_fixes(metocean, data):
    metocean("ingest", "spotter", data / "raw/spotter/0026_FLT.CSV")
    metocean("analyze")
    count, highest = metocean.rows("SELECT count(*), max(hm0) FROM sea_states WHERE quality < 4")[0]
    assert count >= 44
    assert highest < 0.65


@pytest.mark.parametrize("segment", [10, 30])
def test_a_buoy_on_the_quay_is_no_sea(metocean, data, segment):
    metocean("ingest", "quay", data / "raw/spotter_no_sea")
    done = metocean("analyze", "quay", "--segment", segment)
    assert "energy at periods that no sea has" in " ".join(
        metocean.value("SELECT array_agg(reason) FROM segments")
    )
    assert metocean.rows("SELECT DISTINCT quality FROM sea_states") == [(4,)]
    assert metocean.value("SELECT count(*) FROM waves") == 0
    assert "fail quality control" in done.err


def test_pressure_bursts_match_oceanlyz(metocean, data, tmp_path):
    bursts = np.loadtxt(data / "raw/pressure/waterpressure_5burst.csv").reshape(5, -1)
    records = [({"pressure": burst}, f"2020-01-01T0{hour}:20") for hour, burst in enumerate(bursts)]
    metocean(
        "ingest",
        "bay",
        write_all(tmp_path / "p.csv", records, rate=10),
        "--sensor-height",
        0.05,
        "--unit",
        "pressure=Pa",
    )
    metocean("analyze", "bay")
    hm0, depth = columns(metocean, "SELECT hm0, depth FROM spectral_parameters ORDER BY time")
    assert hm0 == pytest.approx([0.32, 0.33, 0.35, 0.35, 0.36], abs=0.02)
    assert depth == pytest.approx([1.03, 1.05, 1.08, 1.11, 1.13], abs=0.01)


def test_pressure_and_velocity_show_swell_and_wind_sea(metocean, data):
    options = (
        "--channels",
        "pressure,u,v",
        "--unit",
        "pressure=m",
        "--rate",
        2,
        "--sensor-height",
        0.2,
    )
    metocean("ingest", "perth", data / "raw/pressure/sample.dat", "--start", START, *options)
    metocean("analyze", "perth")
    [(hm0, tp, swell)] = metocean.rows("SELECT hm0, tp, peak_dir FROM sea_states WHERE quality = 1")
    assert (hm0, tp) == pytest.approx((0.93, 12.8), abs=0.01)
    assert swell == pytest.approx(260, abs=1)
    metocean("analyze", "perth", "--band", "0.22,0.28")
    assert metocean.value("SELECT mean_dir FROM sea_states") == pytest.approx(236, abs=1)


def test_wafos_sea(metocean, data):
    options = "--channels", "time,elevation", "--start", START
    metocean("ingest", "sea", data / "raw/elevation/sea.dat", *options)
    metocean("analyze", "sea", "--segment", 40)
    [state] = metocean.sql("SELECT * FROM sea_states")
    assert (state["quality"], state["hmax"]) == (1, 2.93)
    assert (state["hm0"], state["tm02"], state["h13"]) == pytest.approx(
        (1.90, 4.12, 1.772), abs=0.002
    )
    assert metocean.value("SELECT count(*) FROM waves") == 534
