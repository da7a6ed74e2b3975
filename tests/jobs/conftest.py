import numpy as np
import pytest

from archive.climate.simulation import simulate_station
from tests.support import write_series


@pytest.fixture(scope="session")
def yearly_files(tmp_path_factory):
    """A folder with a file for each of eight simulated years."""
    folder = tmp_path_factory.mktemp("years")
    station = simulate_station(8, seed=3)
    years = station["time"].astype("M8[Y]")
    for year in np.unique(years):
        write_series(folder / f"{year}.csv", {n: v[years == year] for n, v in station.items()})
    return folder


@pytest.fixture(scope="session")
def raw_file(tmp_path_factory):
    """Two simulated days of an elevation at 1 Hz."""
    rng = np.random.default_rng(4)
    seconds = np.arange(2 * 86_400)
    frequency, phase = rng.uniform(0.07, 0.2, (2, 40, 1)) * [[[1]], [[500]]]
    elevation = 0.1 * np.cos(2 * np.pi * frequency * seconds + phase).sum(axis=0)
    columns = {"time": np.datetime64("2003-01-01", "s") + seconds, "elevation (m)": elevation}
    return write_series(tmp_path_factory.mktemp("raw") / "raw.csv", columns)


@pytest.fixture
def ingest(metocean, tmp_path):
    """Writes a text to a file, and ingests it at station s."""

    def run(name, text, *options, **expected):
        (tmp_path / name).write_text(text)
        return metocean("ingest", "s", tmp_path / name, *options, **expected)

    return run
