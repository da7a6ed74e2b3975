"""All spectra once more as `efth`, in the names and units that wavespectra takes as they stand."""

import logging
from dataclasses import replace

import netCDF4
import numpy as np

from archive.arrays import Times
from archive.export.contents import SPECTRA, Contents
from archive.export.netcdf_variables import (
    add_coordinate,
    add_measured,
    add_time_axis,
    append_times,
    times_of,
)
from archive.export.one_grid import choose_grid, on_grid
from archive.model.cf_names import BY_DIRECTION, BY_FREQUENCY, DIRECTION, FREQUENCY
from archive.store.bulk import as_datetime

log = logging.getLogger(__name__)

_UNASKED_ESTIMATES = 20_000_000  # bins: more would take longer than all the rest of the file


def write_efth(file: netCDF4.Dataset, contents: Contents) -> None:
    results, time = contents.selection.results, contents.selection.qualities(SPECTRA)["time"]
    grid = choose_grid(results, time)
    bins = 0 if grid.direction is None else len(grid.frequency) * len(grid.direction)
    if grid.estimated * bins > _UNASKED_ESTIMATES and SPECTRA not in contents.asked:
        grid = replace(grid, direction=None)
        log.info("`efth` is by frequency alone. --what spectra estimates its directions too.")
    axis = _time_axis(file, time, contents.series[SPECTRA].whole_seconds)
    add_coordinate(file, "freq", grid.frequency, **FREQUENCY)
    axes, about = [axis, "freq"], BY_FREQUENCY
    if grid.direction is not None:
        add_coordinate(file, "dir", grid.direction, **DIRECTION)
        axes, about = [*axes, "dir"], BY_DIRECTION
    efth = add_measured(
        file,
        "efth",
        axes,
        "f4",
        comment=" ".join(grid.remarks) or None,
        # Readers of this file then take `density`, and no estimate for a measurement.
        derived_from="density" if grid.remarks or grid.direction is None else None,
        **about,
    )
    held = times_of(file[axis])
    for times, density in on_grid(results, time, grid):
        rows = np.searchsorted(held, times)
        for run in np.split(np.arange(len(rows)), np.flatnonzero(np.diff(rows) > 1) + 1):
            efth[rows[run[0]] : rows[run[-1]] + 1] = density[run]


def _time_axis(file: netCDF4.Dataset, time: Times, whole_seconds: bool) -> str:
    """`time`, unless that lacks some of these."""
    if np.isin(time, times_of(file["time"])).all():
        return "time"
    append_times(add_time_axis(file, "efth_time", whole_seconds), list(map(as_datetime, time)))
    return "efth_time"
