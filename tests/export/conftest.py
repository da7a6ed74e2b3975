import pytest

from archive.climate.simulation import simulate_station
from tests.support import write_series


@pytest.fixture(scope="package")
def studied(new_archive, tmp_path_factory):
    """Station `sim` with twelve simulated years, every six hours, and all its results."""
    metocean = new_archive()
    series = {name: values[::6] for name, values in simulate_station(12, seed=1).items()}
    site = ["--name", "Simulated", "--lat", 60.5, "--lon", -2.25, "--depth", 120]
    metocean("station", "add", "sim", *site)
    metocean("update", "sim", write_series(tmp_path_factory.mktemp("sim") / "sim.csv", series))
    return metocean


@pytest.fixture
def small(metocean, tmp_path):
    """Station `s` with two sea states."""
    (tmp_path / "s.csv").write_text("time,hm0\n2020-01-01T00:00Z,1.5\n2020-01-01T01:00Z,1.6\n")
    metocean("ingest", "s", tmp_path / "s.csv")
    (tmp_path / "s.csv").unlink()
    return metocean
