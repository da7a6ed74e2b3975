"""A simulated sea, with a long model of it that is too low and a buoy that saw its last years."""

import numpy as np

from archive.climate.simulation import simulate_station, smooth_noise
from tests.support import write_series


def hindcast_and_buoy(years=5, buoy_years=1.0, seed=3):
    """The sea, the model and the buoy, each 3-hourly and as columns."""
    sea = {n: v[::3] for n, v in simulate_station(years, seed, start="2010-01-01").items()}
    rng, size = np.random.default_rng(seed), sea["time"].size

    def error(share):
        return np.exp(share * smooth_noise(rng, size, 3))

    model = {
        "time": sea["time"],
        "hm0": 0.9 * sea["hm0"] ** 0.9 * error(0.06),
        "tp": 0.9 * sea["tp"] * error(0.03),
        "mean_dir": sea["mean_dir"],
        "wind_speed": 1.2 * sea["wind_speed"] * error(0.06),
        "wind_dir": sea["wind_dir"],
        "wind_height": np.full(size, 10.0),
    }
    measured = sea | {"wind_height": np.full(size, 4.0)}
    first = size - round(size * buoy_years / years)
    return sea, model, {n: v[first:] for n, v in measured.items() if not n.endswith("_dir")}


def write_hindcast_and_buoy(folder, **lengths):
    """As `hindcast/model.csv` and `buoy/buoy.csv`. Returns the sea."""
    sea, model, buoy = hindcast_and_buoy(**lengths)
    for path, columns in (("hindcast/model.csv", model), ("buoy/buoy.csv", buoy)):
        (folder / path).parent.mkdir(parents=True)
        write_series(folder / path, columns)
    return sea
