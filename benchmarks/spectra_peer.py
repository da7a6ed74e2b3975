"""An engineer's script for NDBC's yearly spectra: `python spectra_peer.py FOLDER`.

Prints the number of sea states, and their mean Hm0, Tp and Tm02.
"""

import sys
import warnings
from pathlib import Path

import pandas as pd
import wavespectra  # noqa: F401 (gives xarray its `spec`)
import xarray as xr

CLOCK = {"YY": "year", "#YY": "year", "YYYY": "year", "MM": "month", "DD": "day"}
CLOCK |= {"hh": "hour", "mm": "minute"}


def sea_states(path):
    table = pd.read_csv(path, sep=r"\s+", na_values=[999]).rename(columns=CLOCK).dropna()
    clock = table[[name for name in table if name in CLOCK.values()]]
    time = pd.to_datetime(clock.assign(year=clock.year.where(clock.year > 99, clock.year + 1900)))
    bands = table.drop(columns=clock.columns)
    axes = {"time": time.to_numpy(), "freq": bands.columns.astype(float)}
    density = xr.DataArray(bands.to_numpy(), axes, name="efth")
    stats = {"hs": {"tail": False}, "tp": {"smooth": False}, "tm01": {}, "tm02": {}}
    return density.spec.stats(stats).to_dataframe()


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    found = pd.concat(map(sea_states, sorted(Path(sys.argv[1]).iterdir())))
    found = found[~found.index.duplicated(keep="last")]
    print(len(found), *found[["hs", "tp", "tm02"]].mean())
