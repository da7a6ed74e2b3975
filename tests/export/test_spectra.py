import numpy as np
import pandas as pd
import pytest
import xarray as xr

from archive.export import write as job

COLUMNS = ["time", "frequency", "bandwidth", "density", "a1", "b1", "a2", "b2"]


@pytest.fixture(scope="module")
def buoy(new_archive, tmp_path_factory):
    """Reported heights, then an hour of a simulated buoy and an hour of a staff at another rate."""
    metocean, folder = new_archive(), tmp_path_factory.mktemp("records")
    (folder / "0.csv").write_text("time,hm0\n2020-01-01T00:00Z,1.5\n")
    metocean("simulate", "--duration", 60, "--seed", 1, "-o", folder / "1.csv")
    staff = ["--channels", "elevation", "--rate", 0.8, "--start", "2020-01-02", "--seed", 2]
    metocean("simulate", "--duration", 60, *staff, "-o", folder / "2.csv")
    metocean("update", "b", folder)
    return metocean


def stored(buoy):
    return buoy.sql(f"SELECT {', '.join(COLUMNS)} FROM spectra ORDER BY time")


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_spectra_go_out_long(buoy, tmp_path, extension):
    file = tmp_path / f"b.{extension}"
    buoy("export", "b", "--source", "raw", "--what", "spectra", "-o", file)
    table = pd.read_excel(file) if extension == "xlsx" else pd.read_csv(file)
    assert list(table) == [*COLUMNS, "quality"]
    for (_, bands), spectrum in zip(table.groupby("time"), stored(buoy), strict=True):
        for name in COLUMNS[1:]:
            expected = np.array(spectrum[name] or [None] * len(bands), float)
            assert bands[name].to_numpy() == pytest.approx(expected, nan_ok=True)
    hm0 = 4 * np.sqrt((table.density * table.bandwidth).groupby(table.time).sum())
    assert hm0.tolist() == pytest.approx([2] * 4, rel=0.1)


def test_netcdf_keeps_each_set_of_bands(buoy, tmp_path):
    buoy("export", "b", "--source", "raw", "-o", tmp_path / "b.nc")
    _, second, third, _ = stored(buoy)
    with xr.open_dataset(tmp_path / "b.nc") as file:
        assert file.density.standard_name == "sea_surface_wave_variance_spectral_density"
        assert (file.density.units, file.frequency.units) == ("m2 s", "Hz")
        assert file.b1.sel(spectrum_time="2020-01-01T00:30").values.tolist() == second["b1"]
        assert file.frequency_2.values.tolist() == third["frequency"] != second["frequency"]
        assert file.density_2[0].values.tolist() == third["density"]
        assert file.a1_2.isnull().all()


@pytest.mark.parametrize("extension", ["csv", "xlsx", "nc"])
def test_analysed_sea_states_ingest_back_beside_their_spectra(buoy, tmp_path, extension):
    file = tmp_path / f"b.{extension}"
    buoy("export", "b", "--source", "raw", "-o", file)
    query = "SELECT time, hm0, tp, tm02, hmax, h13, mean_dir, spread, quality FROM sea_states"
    buoy("update", "copy", file)
    copy = buoy.sql(f"{query} WHERE station = 'copy' AND source = 'reported' ORDER BY time")
    buoy("station", "remove", "copy", "--yes")
    assert copy == buoy.sql(f"{query} WHERE source = 'raw' ORDER BY time")


def test_the_source_that_has_the_spectra_is_named(buoy, tmp_path):
    done = buoy("export", "b", "--what", "spectra", "-o", tmp_path / "b.nc", status=1)
    assert "--source raw" in done.err


def test_a_workbook_takes_many_spectra_only_when_asked(buoy, tmp_path, monkeypatch):
    def sheets():
        return list(pd.read_excel(tmp_path / "b.xlsx", sheet_name=None))

    command = ["export", "b", "--source", "raw", "-o", tmp_path / "b.xlsx"]
    buoy(*command)
    assert "Spectra" in sheets()
    monkeypatch.setattr(job, "_UNASKED_BANDS_IN_A_WORKBOOK", 10)
    assert "--what spectra" in buoy(*command).err
    assert "Spectra" not in sheets()
    buoy(*command, "--what", "sea-states,spectra")
    assert sheets() == ["Sea states", "Spectra", "About"]
