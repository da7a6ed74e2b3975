"""The real tide gauges and current meters as arrays, read without the product's readers."""

import functools

import numpy as np
import pandas as pd

LATITUDES = {"virginia_key": 25.731, "hoek": 51.978, "halifax": 44.667}


def _times(stamps):
    return pd.to_datetime(stamps, utc=True).dt.tz_localize(None).to_numpy("M8[us]")


@functools.cache
def gauge(data, name):
    """Times, and water levels in m."""
    folder = data / "water_level"
    if name == "virginia_key":
        parts = ["year", "month", "day", "hour"]
        table = pd.read_csv(folder / "h755a_VirginiaKeyFL.csv.gz", names=[*parts, "mm"])
        table = table[table.mm != -32767]
        return _times(table[parts]), table.mm.to_numpy() / 1000
    if name == "hoek":
        table = pd.read_csv(folder / "hoek_van_holland.csv.gz", dtype={"time": str})
        local = np.array([stamp.removesuffix("+01:00") for stamp in table.time], "M8[us]")
        return local - np.timedelta64(1, "h"), table.iloc[:, 1].to_numpy() / 100
    if name == "halifax":
        table = pd.read_csv(folder / "490-01-JAN-2003_slev.csv", skiprows=8, header=None)
        return _times(table[0]), table[1].to_numpy()
    table = pd.read_csv(folder / "CO-OPS_8557380_wl.csv")
    return _times(table.Date + " " + table["Time (GMT)"]), table.iloc[:, 4].to_numpy() * 0.3048


def currents(data):
    """Times, m/s and directions: of the tidal current, and of each depth of a profiler."""
    table = pd.read_csv(data / "current" / "s08010.csv.gz")
    yield _times(table.time), table.iloc[:, 1].to_numpy() / 100, table.iloc[:, 2].to_numpy(float)
    depths = {}
    for line in reversed((data / "current" / "44029.adcp").read_text().splitlines()[2:]):
        cells = line.split()
        time = np.datetime64("{}-{}-{}T{}:{}".format(*cells), "us")
        for depth, towards, speed in zip(cells[5::3], cells[6::3], cells[7::3], strict=True):
            if "MM" not in (towards, speed):
                depths.setdefault(depth, []).append((time, float(speed) / 100, float(towards)))
    for rows in depths.values():
        yield tuple(map(np.array, zip(*rows, strict=True)))
