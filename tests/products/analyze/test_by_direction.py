"""Spectra that come by frequency and direction stay so, from the file to SQL and to Python."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from archive import Archive
from archive.angles import rebinned
from archive.readers.io import limits
from archive.store.queries.results import Results
from archive.store.queries.session import reading
from archive.store.queries.spectra import analysed_days, spectra_of_days
from archive.store.stations import get_source
from tests.readers.reading import read_path

FREQUENCY = [0.08, 0.1, 0.12]
# Three seas in one band, which four Fourier coefficients cannot tell apart.
THREE_SEAS = np.zeros((3, 12))
THREE_SEAS[1, [1, 5, 9]] = 0.5, 0.3, 0.2
THREE_SEAS[2, 1] = 0.1
DIRECTION = 15.0 + 30 * np.arange(12)


def swan_file(path, spectra, direction=DIRECTION, keyword="NDIR"):
    """`spectra` by their hour on 1 January 2020."""
    lines = ["SWAN 1", "TIME", "1", "LONLAT", "1", "4.0 52.0", "AFREQ", "3", *FREQUENCY]
    lines += [keyword, len(direction), *direction, "QUANT", "1", "VaDens", "m2/Hz/degr", "-99"]
    for hour, density in spectra.items():
        lines += [f"20200101.{hour:02}0000", "FACTOR", "0.001"]
        lines += [" ".join(f"{value:.0f}" for value in band) for band in 1000 * density]
    path.write_text("".join(f"{line}\n" for line in lines))
    return path


def netcdf_file(path, direction=DIRECTION, **about):
    """As wavespectra writes one."""
    about = about or {"standard_name": "sea_surface_wave_from_direction"}
    xr.Dataset(
        {
            "efth": (("time", "freq", "dir"), [THREE_SEAS], {"units": "m2 s degree-1"}),
            "wspd": ("time", [7.5], {"units": "m s-1", "standard_name": "wind_speed"}),
            "wdir": ("time", [250.0], {"units": "degree", "standard_name": "wind_from_direction"}),
        },
        {
            "time": np.array(["2020-01-01"], "M8[ns]"),
            "freq": ("freq", FREQUENCY, {"units": "Hz"}),
            "dir": ("dir", direction, {"units": "degree", **about}),
        },
    ).to_netcdf(path)
    return path


def in_sql(metocean, hour=0):
    query = f"""
        SELECT direction, density FROM directional_spectra
        WHERE time = '2020-01-01T{hour:02}:00Z' ORDER BY frequency"""
    rows = metocean.rows(query)
    return (np.array(rows[0][0]), np.array([density for _, density in rows])) if rows else None


def seas_of(spectra):
    """The density in the middle band of the first time, by the directions that have any."""
    density = spectra.parts["density"][0, 1] * spectra.parts["distribution"][0, 1]
    return {
        angle: round(float(value), 6)
        for angle, value in zip(spectra.direction, density, strict=True)
        if value
    }


def test_three_seas_in_a_band_reach_sql_and_python(metocean, tmp_path):
    metocean("update", "m", swan_file(tmp_path / "a.sp2", {0: THREE_SEAS, 1: 2 * THREE_SEAS}))
    direction, density = in_sql(metocean, 1)
    assert direction.tolist() == DIRECTION.tolist()
    assert density == pytest.approx(2 * THREE_SEAS)
    metocean("db", "verify")
    with Archive(metocean.db) as archive, reading(archive._db) as queries:
        results = Results(queries, get_source(queries.conn, "m", "spectra"))
        [batch] = spectra_of_days(results, analysed_days(results))
        assert batch.density[1, :, None] * batch.distribution[1] == pytest.approx(density)
    with Archive(metocean.db) as archive:
        own = archive.directional_spectrum("m", "2020-01-01", sectors=None)
        finer = archive.directional_spectrum("m", "2020-01-01")
        estimate = archive.directional_spectrum("m", "2020-01-01", method="maximum_entropy")
    assert (own.method, own.dir.values.tolist()) == ("as_given", DIRECTION.tolist())
    assert own.efth.values == pytest.approx(THREE_SEAS)
    assert finer.efth.sel(dir=[40, 100, 170]).values[1] == pytest.approx([0.5, 0, 0.3])
    assert estimate.efth.sel(dir=100).values[1] > 0
    for other in (finer, estimate):
        assert 5 * other.efth.values.sum(axis=1) == pytest.approx(30 * THREE_SEAS.sum(axis=1))


def test_a_later_file_takes_the_directions_over_and_hands_them_back(metocean, tmp_path):
    metocean("ingest", "m", swan_file(tmp_path / "a.sp2", {0: THREE_SEAS, 1: THREE_SEAS}))
    metocean("ingest", "m", swan_file(tmp_path / "b.sp2", {1: THREE_SEAS[:, ::-1]}))
    assert in_sql(metocean, 1)[1] == pytest.approx(THREE_SEAS[:, ::-1])
    rows = "".join(f"2020-01-01T00:00Z,{f},60\n" for f in FREQUENCY)
    (tmp_path / "c.csv").write_text(f"time,frequency,density\n{rows}")
    metocean("ingest", "m", tmp_path / "c.csv", "--source", "spectra")
    assert in_sql(metocean)[1][1] == pytest.approx(2 * THREE_SEAS[1])
    for file_id in (2, 3):
        metocean("file", "remove", file_id, "--yes")
    for hour in (0, 1):
        assert in_sql(metocean, hour)[1] == pytest.approx(THREE_SEAS)


def test_files_that_an_earlier_reader_reduced_are_read_again(metocean, tmp_path, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(limits, "NETCDF_VALUES", 30)
        done = metocean("update", "m", swan_file(tmp_path / "a.sp2", {0: THREE_SEAS}))
    assert "split the file by time" in done.err
    assert in_sql(metocean) is None
    with metocean.open() as db:
        db.conn.execute("UPDATE _files SET reader_version = 1")
    metocean("update")
    assert in_sql(metocean)[1] == pytest.approx(THREE_SEAS)


@pytest.mark.parametrize(
    ("about", "options", "expected"),
    [
        ({}, {}, (45, 165, 285)),
        ({"standard_name": "sea_surface_wave_to_direction"}, {}, (225, 345, 105)),
        ({"long_name": "d"}, {"units": {"alpha1": "cartesian-towards"}}, (225, 105, 345)),
        ({}, {"declination": 80}, (125, 245, 5)),
    ],
)
def test_netcdf_directions_become_from_true_north(tmp_path, about, options, expected):
    content = read_path(netcdf_file(tmp_path / "a.nc", **about), **options)
    assert seas_of(content.spectra[0]) == dict(zip(expected, (0.5, 0.3, 0.2), strict=True))
    assert content.sea_states.values["wind_speed"].tolist() == [7.5]


def test_a_sector_of_the_circle_is_continued_around_it(tmp_path):
    file = swan_file(tmp_path / "a.sp2", {0: THREE_SEAS}, 10.0 * np.arange(12) - 50, "CDIR")
    [spectra] = read_path(file).spectra
    assert len(spectra.direction) == 36
    assert seas_of(spectra) == {310: 0.5, 270: 0.3, 230: 0.2}


@pytest.mark.parametrize(("count", "new_count"), [(24, 36), (36, 7), (4, 360)])
def test_other_sectors_keep_the_energy(count, new_count):
    density = np.random.default_rng(1).random(count)
    centres, onto = 7.5 + np.arange(count) * 360 / count, np.arange(new_count) * 360 / new_count
    assert rebinned(density, centres, onto).mean() == pytest.approx(density.mean())


def test_wavewatchs_netcdf_is_kept_bin_for_bin(data):
    path = data / "model_spectra" / "ww3file.nc"
    [spectra] = read_path(path, select={"station": "2"}).spectra
    with xr.open_dataset(path) as file:
        theirs = file.efth.sel(station=2, direction=(spectra.direction + 180) % 360).values
    ours = spectra.parts["density"][..., None] * spectra.parts["distribution"]
    assert ours == pytest.approx(np.radians(theirs), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "select"),
    [
        ("swanfile.spec", {}),
        ("ww3station.spec", {}),
        ("era5file.nc", {"latitude": "-36", "longitude": "0"}),
    ],
)
def test_real_distributions_have_the_mean_direction_of_another_program(data, name, select):
    path = data / "model_spectra" / name
    [spectra] = read_path(path, select=select).spectra
    reference = pd.read_csv(f"{path}.ref.csv").query("part == 'total'")
    reference = reference.query("lat == -36 and lon == 0") if select else reference
    density = spectra.parts["density"][..., None] * spectra.parts["distribution"]
    mean = np.angle(spectra.bandwidth @ density @ np.exp(1j * np.radians(spectra.direction)), True)
    assert mean % 360 == pytest.approx(reference.dm.to_numpy(), abs=0.5)
