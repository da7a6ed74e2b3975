"""The archive that is kept of each release: simulated data in every kind of table."""

import numpy as np

from archive.cli.main import run
from archive.climate.simulation import simulate_station, simulate_water
from archive.jobs.demo import write_sea_states
from tests.products.partition.test_keeping_current import spectra

STATION = "simulated"


def fill(metocean, folder):
    hourly = simulate_station(3, seed=5)
    series = {name: values[::12] for name, values in hourly.items()}
    _waves(metocean, folder, series)
    _water(metocean, folder, {name: values[:1500] for name, values in hourly.items()})
    _hindcast(metocean, folder, series)
    metocean("ingest", STATION, spectra(folder / "ndbc", [1, 2]), "--source", "directional")
    metocean("analyze", STATION, "--source", "directional", "--partition")
    metocean("export", STATION, "--source", "directional", "-o", folder / "boundary.sp2")
    metocean("ingest", STATION, folder / "boundary.sp2", "--source", "swan")
    metocean("operability", STATION, "--limit", "hm0=2", "--limit", "wind_speed=12", "--hours", 48)
    metocean("joint", STATION, "--with", "gauge")
    metocean("note", "add", STATION, "Simulated change of hull", "--from", "1996-03-01")
    metocean("feed", "add", STATION, folder / "simulated.csv")
    metocean("update")
    with metocean.open() as db:  # only the runs of past days are packed
        db.conn.execute("UPDATE _runs SET finished_at = finished_at - interval '1 day'")
    metocean("db", "prune")


def _waves(metocean, folder, series):
    for rows in (2000, None):
        file = write_sea_states(folder / "simulated.csv", {n: v[:rows] for n, v in series.items()})
        metocean("ingest", STATION, file)
    sea = ["--hm0", "3", "--tp", "9", "--duration", "30", "--rate", "1", "--start", "1996-01-01"]
    run(["simulate", *sea, "--seed", "1", "--output", str(folder / "raw.csv")])
    metocean("ingest", STATION, folder / "raw.csv")
    metocean("station", "edit", STATION, "--depth", 80, "--name", "Simulated")
    metocean("station", "edit", STATION, "--lat", 60, "--lon", 3)
    span = ("--from", "1995-02-01", "--to", "1995-02-03")
    metocean("flag", STATION, *span, "--as", "fail", "--reason", "Simulated icing")
    metocean("climate", STATION, "--hm0-width", 3, "--period-width", 5, "--wind-width", 10)
    metocean("update")
    wind = "--wind-height", 5, "--averaging-minutes", 10, "--hub-height", 100
    metocean("extremes", STATION, "--variable", "wind_speed", *wind)
    metocean("extremes", STATION, "--separation", 72)
    metocean("extremes", STATION, "--season", "winter=11-2")
    metocean("export", STATION, "--source", "raw", "--what", "spectra", "-o", folder / "s.csv")
    metocean("update", STATION, folder / "s.csv")
    metocean("compare", STATION, "raw", "reported")


def _water(metocean, folder, series):
    file = write_sea_states(folder / "water.csv", simulate_water(series, 5), "water.")
    metocean("ingest", STATION, file, "--source", "gauge", "--datum", "CD", "--level", -2)


def _hindcast(metocean, folder, series):
    model = {"time": series["time"], "hm0": np.round(0.85 * series["hm0"], 2)}
    metocean("ingest", STATION, write_sea_states(folder / "model.csv", model), "--source", "model")
    metocean("calibrate", STATION, "model", "reported", "--into", "calibrated")
