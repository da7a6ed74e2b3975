"""Simulated raw records, written as files and ingested as a user would."""

import numpy as np

from archive.waves.simulation import WaveSystem, simulate_sea

BUOY = ("elevation", "east", "north")
RESULTS = (
    "sea_states",
    "segments",
    "spectra",
    "spectral_parameters",
    "waves",
    "energy_cutoffs",
    "wave_theory",
    "wave_distributions",
)


def sea(minutes=30, rate=1.28, hm0=2, tp=8, direction=270, channels=("elevation",), seed=0):
    system = WaveSystem(hm0, tp, direction)
    record = simulate_sea(system, 60 * minutes, rate, channels=channels, seed=seed)
    return {name: values.round(3) for name, values in record.items()}


def write(path, record, start, rate=1.28, kept=slice(None)):
    """A table with times to the millisecond, of the `kept` samples of a record."""
    return write_all(path, [(record, start)], rate, kept)


def write_all(path, records, rate=1.28, kept=slice(None)):
    lines = [",".join(["time", *records[0][0]])]
    for record, start in records:
        seconds = np.arange(len(next(iter(record.values())))) / rate
        time = np.datetime64(start, "ms") + np.rint(1000 * seconds).astype("m8[ms]")
        columns = [values[kept].astype(str).tolist() for values in (time, *record.values())]
        lines += map(",".join, zip(*columns, strict=True))
    path.write_text("\n".join(lines).replace("nan", "") + "\n")
    return path


def daily_bursts(path, days):
    """Five minutes at noon each day: many units of work, and little to do in each."""
    noon = np.datetime64("2021-01-01T12:00")
    bursts = [(sea(5, seed=day), noon + np.timedelta64(day, "D")) for day in range(days)]
    return write_all(path, bursts)


def results(metocean, station):
    """A digest of each public relation, without what names the station, its files and its runs."""
    digest = "sum(hashtextextended((to_jsonb(r) - 'station' - 'file_id' - 'run_id')::text, 0))"
    with metocean.open() as db:
        return {
            name: db.conn.execute(
                f"SELECT count(*), {digest} FROM {name} r WHERE station = %s",
                [station],
            ).fetchone()
            for name in RESULTS
        }
