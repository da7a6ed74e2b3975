"""Spectra as wavespectra and SWAN take them."""

import numpy as np
import pytest
import xarray as xr

from archive.export import netcdf_efth
from tests.products.analyze.test_by_direction import DIRECTION, FREQUENCY, THREE_SEAS, swan_file
from tests.readers.reading import heights, read_path

HM0 = 4 * np.sqrt(THREE_SEAS.sum() * 30 * 0.02)
# On other bands, and from 60° with r1 = 0.9: hours 3 and 4. The last has no directions.
BUOY = {0.09: 20, 0.11: 40, 0.13: 10, 0.15: 5}


@pytest.fixture(scope="module")
def mixed(new_archive, tmp_path_factory):
    """`model` has three spectra by direction, the last a calm. `both` also has a buoy's two."""
    metocean, folder = new_archive(), tmp_path_factory.mktemp("spectra")
    model = swan_file(folder / "a.sp2", {0: THREE_SEAS, 1: 4 * THREE_SEAS, 2: 0 * THREE_SEAS})
    rows = [
        f"2020-01-01T0{hour}:00Z,{frequency},{density},{directions}\n"
        for hour, directions in ((3, "60,0.9"), (4, ","))
        for frequency, density in BUOY.items()
    ]
    (folder / "b.csv").write_text("time,frequency,density,alpha1,r1\n" + "".join(rows))
    for station, files in (("model", [model]), ("both", [model, folder / "b.csv"])):
        metocean("ingest", station, *files, "--source", "spectra")
        metocean("analyze", station)
    return metocean


def hm0_of(efth):
    """As wavespectra integrates: over the spacing of the coordinates."""
    by_frequency = efth.sum("dir") * 360 / efth.sizes["dir"] if "dir" in efth.dims else efth
    return 4 * np.sqrt(by_frequency.values @ np.gradient(efth.freq))


def test_efth_is_the_files_own_spectrum_and_ingests_back(mixed, tmp_path):
    mixed("export", "model", "-o", tmp_path / "a.nc")
    with xr.open_dataset(tmp_path / "a.nc") as file:
        assert (file.efth.dims, file.efth.units) == (("time", "freq", "dir"), "m2 s degree-1")
        assert (file.freq.values.tolist(), file.dir.values.tolist()) == (FREQUENCY, list(DIRECTION))
        assert file.efth[0].values == pytest.approx(THREE_SEAS)
        assert hm0_of(file.efth) == pytest.approx(file.hm0.values)
        assert file.density.dims == ("spectrum_time", "frequency")
    [spectra] = read_path(tmp_path / "a.nc").spectra
    back = spectra.parts["density"][0, :, None] * spectra.parts["distribution"][0]
    assert (spectra.direction.tolist(), back) == (list(DIRECTION), pytest.approx(THREE_SEAS))


@pytest.mark.parametrize(("what", "axis"), [((), "time"), (("--what", "spectra"), "efth_time")])
def test_other_bands_and_a_buoys_coefficients_join_one_grid(mixed, tmp_path, what, axis):
    mixed("export", "both", "-o", tmp_path / "a.nc", *what)
    buoy = 4 * np.sqrt(0.02 * sum(BUOY.values()))
    with xr.open_dataset(tmp_path / "a.nc") as file:
        efth = file.efth.load()
    assert efth.dims[0] == axis
    assert efth.freq.values.tolist() == [*FREQUENCY, 0.15]
    energy = efth.sum("dir").values * 30 * 0.02
    assert 4 * np.sqrt(energy.sum(axis=1)) == pytest.approx([HM0, 2 * HM0, 0, buoy, buoy])
    first_harmonic = efth[3].sum("freq").values @ np.exp(1j * np.radians(efth.dir.values))
    assert np.angle(first_harmonic, deg=True) == pytest.approx(60, abs=0.5)
    assert "maximum entropy: 1." in efth.comment
    assert all(one.direction is None for one in read_path(tmp_path / "a.nc").spectra)


def test_many_directions_are_estimated_only_when_asked(mixed, tmp_path, monkeypatch):
    monkeypatch.setattr(netcdf_efth, "_UNASKED_ESTIMATES", 10)
    assert "--what spectra" in mixed("export", "both", "-o", tmp_path / "a.nc").err
    with xr.open_dataset(tmp_path / "a.nc") as file:
        assert (file.efth.dims, file.efth.units) == (("time", "freq"), "m2 s")


def test_a_swan_file_follows_the_format_and_reads_back(mixed, tmp_path):
    mixed("export", "model", "-o", tmp_path / "a.sp2", "--to", "2020-01-01T02:00Z")
    lines = (tmp_path / "a.sp2").read_text("ascii").splitlines()
    words = [line.split()[0] for line in lines if not line.startswith("$")]
    keywords = [word for word in words if word[0].isalpha()]
    assert " ".join(keywords[:8]) == "SWAN TIME LONLAT AFREQ NDIR QUANT VaDens m2/Hz/degr"
    table = lines[-5:]
    assert table[0] == "FACTOR" and lines[-6] == "20200101.010000"
    whole = np.array([list(map(int, line.split())) for line in table[2:]])
    assert float(table[1]) * whole == pytest.approx(4 * THREE_SEAS, rel=1e-5)
    content = read_path(tmp_path / "a.sp2")
    assert content.position == (52, 4)
    assert heights(content.spectra[0]) == pytest.approx([HM0, 2 * HM0], rel=1e-5)


def test_swan_gets_no_spectrum_that_failed_or_lacks_directions(mixed, tmp_path):
    span = "--from", "2020-01-01T01:00Z", "--to", "2020-01-01T03:00Z"
    mixed("flag", "both", *span, "--as", "fail", "--reason", "A test")
    said = mixed("export", "both", "-o", tmp_path / "a.sp2").err
    assert "quality control are left out: 2" in said and "no directions are left out: 1" in said
    [spectra] = read_path(tmp_path / "a.sp2").spectra
    assert spectra.time.astype("M8[h]").astype(str).tolist() == ["2020-01-01T00", "2020-01-01T03"]
    for period, cause in ((span, "failed"), (("--from", "2020-01-01T04:00Z"), "no directions")):
        assert cause in mixed("export", "both", "-o", tmp_path / "b.sp2", *period, status=1).err
    assert not (tmp_path / "b.sp2").exists()
