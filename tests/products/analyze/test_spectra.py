"""Ingested spectra: merged from their files, and analysed."""

import random

import numpy as np
import pytest

from archive.products.analyze.directional import directional_spectrum
from archive.store.queries.results import Results
from archive.store.queries.session import Queries
from archive.store.stations import get_source
from tests.products.analyze.records import results, sea, write

BANDS_38 = np.arange(3, 41) / 100
BANDS_47 = np.r_[
    0.02, 0.0325 + 0.005 * np.arange(13), np.arange(10, 36) / 100, 0.365 + 0.02 * np.arange(7)
]
REALTIME = {"w": "data_spec", "d": "swdir", "i": "swdir2", "j": "swr1", "k": "swr2"}


def yearly(folder, letter, rows, bands=BANDS_47, year=2020):
    """An NDBC file of `rows`: hour of 1 January, and a value for each band or for all."""
    lines = ["#YY  MM DD hh mm " + " ".join(f"{f:.4f}"[1:] for f in bands)]
    for hour, values in rows.items():
        cells = (
            f"{v:.2f}" if letter == "w" else f"{v:.0f}" for v in np.broadcast_to(values, len(bands))
        )
        lines.append(f"{year} 01 01 {hour:02} 00 " + " ".join(cells))
    folder.mkdir(exist_ok=True)
    path = folder / f"41001{letter}{year}.txt"
    path.write_text("\n".join(lines) + "\n")
    return path


def realtime(folder, letter, rows):
    name = {"w": "spec", "d": "alpha1", "i": "alpha2", "j": "r1", "k": "r2"}[letter]
    lines = [f"#YY  MM DD hh mm {'Sep_Freq  < ' * (letter == 'w')}{name}_1 (freq_1) ... >"]
    for hour, value in sorted(rows.items(), reverse=True):
        pairs = " ".join(f"{value:.3f} ({f + 1e-6:.3f})" for f in BANDS_47[1:])
        lines.append(f"2020 01 01 {hour:02} 00 {'0.200 ' * (letter == 'w')}{pairs}")
    path = folder / f"41001.{REALTIME[letter]}"
    path.write_text("\n".join(lines) + "\n")
    return path


def peaked(height=1.0, bands=BANDS_47):
    return height * np.exp(-(((bands - 0.1) / 0.03) ** 2))


def analysed(metocean, *paths, station="41001"):
    for path in paths:
        metocean("ingest", station, path)
    metocean("analyze", station)
    return metocean


def test_realtime_spectra_give_ndbcs_own_heights(metocean, data):
    folder = data / "ndbc/realtime"
    analysed(metocean, folder / "44013.data_spec", folder / "44013.txt", station="44013")
    [(count, bias, rms)] = metocean.rows("""
        SELECT count(*), avg(s.hm0 - r.hm0), sqrt(avg((s.hm0 - r.hm0) ^ 2))
        FROM sea_states s JOIN sea_states r USING (time)
        WHERE s.source = 'spectra' AND r.source = 'reported' AND r.hm0 IS NOT NULL""")
    assert count == 1075
    assert abs(bias) <= 0.015
    assert rms <= 0.037


@pytest.mark.parametrize(
    ("name", "count", "highest"),
    [
        ("ndbc/spectra/46042w1996.txt.gz", 8600, 6.468),
        ("ndbc/spectra/SWD-46022-2004b.txt", 2214, 6.701),
        ("netcdf/41001_swden_2008.nc", 302, 2.597),
    ],
)
def test_real_spectra_give_the_manifests_heights(metocean, data, name, count, highest):
    analysed(metocean, data / name)
    found = metocean.rows("SELECT count(*), max(hm0) FROM sea_states WHERE source = 'spectra'")
    assert found == [(count, pytest.approx(highest, rel=0.01))]


def test_datawell_spectra_give_the_height_in_their_header(metocean, data):
    files = sorted((data / "raw/datawell_results").glob("*.spt"))
    analysed(metocean, *files)
    for file, state in zip(
        files, metocean.sql("SELECT * FROM sea_states ORDER BY time"), strict=True
    ):
        peak = max(np.loadtxt(file, delimiter=",", skiprows=12).tolist(), key=lambda row: row[1])
        assert state["hm0"] == pytest.approx(float(file.read_text().split()[1]) / 100, rel=0.01)
        assert (1 / state["tp"], state["peak_dir"], state["spread"]) == pytest.approx(
            (peak[0], *peak[2:4])
        )


def test_the_five_files_may_come_in_any_order(metocean, data):
    files = sorted((data / "ndbc/spectra").glob("41010*"))
    analysed(metocean, *files, station="together")
    random.Random(1).shuffle(files)
    for file in files:
        analysed(metocean, file, station="apart")
    assert results(metocean, "apart") == results(metocean, "together")
    assert metocean.value("SELECT count(peak_dir) FROM sea_states WHERE station = 'apart'") == 99
    assert metocean.value("SELECT count(b2) FROM spectra WHERE station = 'apart'") == 99
    metocean("db", "verify")


def test_spectra_keep_their_own_bands_in_one_series(metocean, tmp_path):
    old = yearly(tmp_path, "w", {0: 1.0}, BANDS_38, year=2003)
    analysed(metocean, old, yearly(tmp_path, "w", {0: 1.0}))
    assert metocean.rows("SELECT cardinality(frequency) FROM spectra ORDER BY time") == [
        (38,),
        (47,),
    ]
    variances = [v for (v,) in metocean.rows("SELECT (hm0 / 4) ^ 2 FROM sea_states ORDER BY time")]
    assert variances == pytest.approx([0.38, 0.01 + 13 * 0.005 + 26 * 0.01 + 7 * 0.02])


def test_r1_gives_one_spread_from_both_kinds_of_file(metocean, tmp_path):
    checked = [yearly(tmp_path, k, {0: v}) for k, v in {"w": peaked(), "d": 200, "j": 85}.items()]
    recent = [realtime(tmp_path, k, {5: v}) for k, v in {"w": 1, "d": 200, "j": 0.85}.items()]
    analysed(metocean, *checked, *recent)
    found = metocean.rows("SELECT spread, peak_dir FROM sea_states")
    assert found == [pytest.approx((31.4, 200), abs=0.05)] * 2


def test_missing_directions_leave_height_and_period(metocean, tmp_path):
    values = {"w": peaked(), "d": 999, "i": 999, "j": 999, "k": 999}
    analysed(metocean, *(yearly(tmp_path, letter, {0: value}) for letter, value in values.items()))
    [(hm0, *rest)] = metocean.rows("SELECT hm0, tp, mean_dir, peak_dir, spread FROM sea_states")
    assert hm0 == pytest.approx(4 * (0.03 * np.pi**0.5) ** 0.5, rel=0.01)
    assert rest == [10, None, None, None]


def test_the_mean_direction_weighs_bands_by_their_width(metocean, tmp_path):
    narrow, wide = np.eye(47)[[5, 45]]
    values = {"w": narrow + wide, "d": 90 * wide, "j": 80}
    analysed(metocean, *(yearly(tmp_path, letter, {0: value}) for letter, value in values.items()))
    assert metocean.value("SELECT mean_dir FROM sea_states") == pytest.approx(75.96, abs=0.01)


@pytest.mark.parametrize("method", ["maximum_entropy", "fourier"])
def test_a_directional_spectrum_is_never_negative_and_keeps_the_energy(metocean, tmp_path, method):
    values = {"w": peaked(), "d": 0, "i": 0, "j": 90, "k": 90}
    for hour, (letter, value) in enumerate(values.items(), 1):
        metocean("ingest", "41001", yearly(tmp_path, letter, {0: value, hour: value}))
    with metocean.open() as db:
        found = directional_spectrum(
            Results(Queries(db.conn), get_source(db.conn, "41001")), "2020-01-01T00:00", method
        )
    assert found.density.min() >= 0
    assert 5 * found.density.sum(axis=1) == pytest.approx(peaked().round(2))
    assert found.direction[found.density.sum(axis=0).argmax()] == 0


@pytest.mark.parametrize("order", [1, -1])
def test_a_checked_file_supersedes_realtime_over_its_span(metocean, tmp_path, order):
    recent = realtime(tmp_path, "w", {1: 9.0, 2: 9.0, 3: 9.0, 4: 2.0})
    checked = yearly(tmp_path, "w", {0: 1.0, 1: 1.0, 2: 999, 3: 1.0})
    analysed(metocean, *[recent, checked][::order])
    query = """
        SELECT extract(hour FROM time)::int, density[5]
        FROM spectra JOIN sea_states USING (time) ORDER BY 1"""
    assert metocean.rows(query) == [(0, 1), (1, 1), (3, 1), (4, 2)]

    metocean(
        "file",
        "remove",
        metocean.value("SELECT file_id FROM files WHERE name LIKE '%2020.txt'"),
        "--yes",
    )
    assert metocean.value("SELECT count(*) FROM sea_states") == 1
    metocean("analyze")
    assert metocean.rows(query) == [(1, 9), (2, 9), (3, 9), (4, 2)]


def test_a_later_file_wins_value_by_value(metocean, tmp_path):
    later = np.full(47, 2.0)
    later[10] = 999
    analysed(
        metocean, yearly(tmp_path / "a", "w", {0: 1.0}), yearly(tmp_path / "b", "w", {0: later})
    )
    assert metocean.value("SELECT density[10:12] FROM spectra") == [2, 1, 2]


def test_a_spectrum_without_its_peak_fails(metocean, tmp_path):
    whole = peaked(5)
    rows = {0: np.where(BANDS_47 > 0.4, 999, whole), 1: np.where(whole > 4, 999, whole)}
    analysed(metocean, yearly(tmp_path, "w", rows))
    found = metocean.rows("SELECT quality, reason FROM sea_states ORDER BY time")
    assert found == [(1, None), (4, "bands missing")]


def test_a_band_limits_the_parameters_and_leaves_the_spectrum(metocean, tmp_path):
    metocean("ingest", "41001", yearly(tmp_path, "w", {0: 1.0}))
    metocean("analyze", "--band", "0.1,0.2")
    found = metocean.rows("SELECT band_low, band_high, m0 FROM spectral_parameters")
    assert found == [pytest.approx((0.095, 0.205, 0.11))]
    assert metocean.value("SELECT cardinality(density) FROM spectra") == 47


def test_raw_outranks_spectra_in_one_source(metocean, tmp_path):
    record = write(tmp_path / "raw.csv", sea(hm0=2), "2020-01-01T00:00")
    metocean(
        "ingest",
        "41001",
        record,
        yearly(tmp_path, "w", {0: peaked(3), 1: peaked(3)}),
        "--source",
        "buoy",
    )
    metocean("analyze")
    for relation in ("sea_states", "spectral_parameters"):
        found = metocean.rows(f"SELECT hm0 FROM {relation} ORDER BY time")
        assert found == [(pytest.approx(2, rel=0.05),), (pytest.approx(1.6, rel=0.01),)]
    assert metocean.rows("SELECT dof IS NULL FROM spectra ORDER BY time") == [(False,), (True,)]
