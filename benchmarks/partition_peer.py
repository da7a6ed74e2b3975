"""wavespectra's part of `benchmarks.partition`.

`read FILE ARRAYS` saves a model's spectra as arrays. `time ARRAYS` prints the CPU seconds of PTM1.
"""

import sys
import time
import warnings
from pathlib import Path

import numpy as np
import wavespectra
import xarray as xr

READERS = {
    "ww3file.nc": wavespectra.read_ww3,
    "swanfile.spec": wavespectra.read_swan,
    "ww3station.spec": wavespectra.read_ww3_station,
}


def save(path, arrays):
    data = READERS[Path(path).name](path).load().sortby("dir")
    density = data.efth.transpose(..., "freq", "dir")
    each = density.isel(freq=0, dir=0, drop=True)
    conditions = (data[name].broadcast_like(each) for name in ("wspd", "wdir", "dpt"))
    np.savez(
        arrays,
        *(data.freq, data.spec.df, data.dir),
        density.values.reshape(-1, *density.shape[-2:]),
        *(values.transpose(*each.dims).values.ravel() for values in conditions),
    )


def seconds(arrays):
    frequency, _, direction, density, *conditions = np.load(arrays).values()
    axes = {"time": np.arange(len(density)), "freq": frequency, "dir": direction}
    spectra = xr.DataArray(density, axes, name="efth")
    conditions = [xr.DataArray(values, {"time": axes["time"]}) for values in conditions]
    for rows in (slice(2), slice(None)):  # the first warms it up
        began = time.process_time()
        systems = spectra[rows].spec.partition.ptm1(*(c[rows] for c in conditions), swells=3)
        systems.spec.hs(tail=False).load()
    return time.process_time() - began


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1] == "read":
        save(*sys.argv[2:])
    else:
        print(seconds(sys.argv[2]))
