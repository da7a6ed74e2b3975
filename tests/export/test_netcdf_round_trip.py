"""What a NetCDF export says of its variables, and what comes back when it is ingested."""

import netCDF4

from tests.readers.netcdf_files import DEGREES, FREQUENCY, HS, TIME, made

SPREAD = "sea_surface_wave_directional_spread"


def test_spreads_stay_apart_and_a_failed_spectrum_stays_failed(metocean, tmp_path):
    flagged = {"flag_values": [1, 4], "flag_meanings": "good bad"}
    variables = {
        "WPDS": ("time", [20.0, 21], DEGREES),
        "WMDS": ("time", [44.0, 45], DEGREES),
        "frequency": ("frequency", FREQUENCY, {}),
        "ef": ("time frequency", [[0, 1.25, 0, 0], [0, 5, 0, 0]], {"units": "m2 s"}),
        "ef_qc": ("time", [1, 4], flagged),
    }
    (tmp_path / "buoy.nc").write_bytes(made(TIME | HS | variables))
    metocean("ingest", "a", tmp_path / "buoy.nc")
    for source, what in (("reported", "observations"), ("spectra", "spectra")):
        metocean("export", "a", "--source", source, "--what", what, "-o", tmp_path / f"{what}.nc")
        metocean("ingest", "b", tmp_path / f"{what}.nc")

    with netCDF4.Dataset(tmp_path / "observations.nc") as file:
        assert file["spread"].standard_name == SPREAD + "_at_variance_spectral_density_maximum"
        assert file["mean_spread"].standard_name == SPREAD
    spreads = "SELECT variable, min(value) FROM observations WHERE station = 'b'"
    spreads += " AND variable IN ('spread', 'mean_spread') GROUP BY 1 ORDER BY 1"
    assert metocean.rows(spreads) == [("mean_spread", 44), ("spread", 20)]
    failed = "SELECT quality = 4 FROM spectra WHERE station = 'b' ORDER BY time"
    assert metocean.rows(failed) == [(False,), (True,)]
