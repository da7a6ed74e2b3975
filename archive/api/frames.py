"""What the archive holds, as pandas frames and xarray data sets."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from archive.errors import ArchiveError
from archive.jobs.analyze.directional import DirectionalSpectrum
from archive.jobs.ingest.outcome import Outcome
from archive.model.quantities import COEFFICIENTS
from archive.store.bulk import Columns, as_datetime, as_datetime64, fetch_columns
from archive.store.database import Connection
from archive.store.rows import Rows
from archive.store.stations import Source
from archive.text import parse_time, show_time

if TYPE_CHECKING:
    import xarray as xr

_Time = str | datetime | None

_OF_A_FILE = (
    "name",
    "status",
    "file_id",
    "format",
    "first_time",
    "last_time",
    "rows_read",
    "rows_stored",
)
_FREQUENCY = {"standard_name": "sea_surface_wave_frequency", "units": "Hz"}


def from_rows(table: Rows) -> pd.DataFrame:
    rows = [[float(v) if isinstance(v, Decimal) else v for v in row] for row in table.rows]
    return pd.DataFrame(rows, columns=table.columns)


def from_outcomes(outcomes: Iterable[Outcome]) -> pd.DataFrame:
    rows = [(*(getattr(each, n) for n in _OF_A_FILE), len(each.skipped)) for each in outcomes]
    return from_rows(Rows([*_OF_A_FILE, "rows_skipped"], rows))


def sea_states(conn: Connection, source: Source, start: _Time, end: _Time) -> pd.DataFrame:
    columns = _within(conn, "sea_states", source, start, end)
    time = pd.DatetimeIndex(columns.pop("time"), name="time").tz_localize("UTC")
    frame = pd.DataFrame(columns, index=time).drop(columns=["station", "source"])
    for name in ("quality", "file_id"):
        frame[name] = frame[name].astype("Int64").mask(frame[name] == 0)
    return frame


def spectra(conn: Connection, source: Source, start: _Time, end: _Time) -> "xr.Dataset":
    import xarray as xr

    columns = _within(conn, "spectra", source, start, end)
    if not len(columns["time"]):
        raise ArchiveError(f"{source} has no spectra in that period. Raw records need `analyze`.")
    frequency = columns["frequency"][0]
    for time, bands in zip(columns["time"], columns["frequency"], strict=True):
        if not np.array_equal(bands, frequency):
            raise ArchiveError(
                f"The frequency bands of {source} change at {show_time(as_datetime(time))}. "
                "Give that time as `end`, and then as `start`."
            )

    def matrix(name: str) -> tuple[tuple[str, str], np.ndarray]:
        missing = np.full(len(frequency), np.nan)
        return ("time", "freq"), np.stack([missing if r is None else r for r in columns[name]])

    density = {"standard_name": "sea_surface_wave_variance_spectral_density", "units": "m2 s"}
    return xr.Dataset(
        {
            "efth": (*matrix("density"), density),
            **{name: matrix(name) for name in COEFFICIENTS},
            "bandwidth": ("freq", columns["bandwidth"][0], {"units": "Hz"}),
            "quality": ("time", np.where(columns["quality"], columns["quality"], np.nan)),
        },
        {"time": columns["time"].astype("M8[ns]"), "freq": ("freq", frequency, _FREQUENCY)},
        {"station": source.station, "source": source.name},
    )


def directional(spectrum: DirectionalSpectrum) -> "xr.Dataset":
    import xarray as xr

    density = {
        "standard_name": "sea_surface_wave_directional_variance_spectral_density",
        "units": "m2 s degree-1",
    }
    direction = {"standard_name": "sea_surface_wave_from_direction", "units": "degree"}
    return xr.Dataset(
        {
            "efth": (("freq", "dir"), spectrum.density, density),
            "bandwidth": ("freq", spectrum.bandwidth, {"units": "Hz"}),
        },
        {
            "time": as_datetime64(spectrum.time).astype("M8[ns]"),
            "freq": ("freq", spectrum.frequency, _FREQUENCY),
            "dir": ("dir", spectrum.direction, direction),
        },
    )


def _within(conn: Connection, relation: str, source: Source, start: _Time, end: _Time) -> Columns:
    query = f"""
        SELECT * FROM {relation} WHERE station = %s AND source = %s
         AND time >= coalesce(%s::timestamptz, '-infinity')
         AND time < coalesce(%s::timestamptz, 'infinity') ORDER BY time"""
    span = [None if time is None else parse_time(time) for time in (start, end)]
    return fetch_columns(conn, query, [source.station, source.name, *span])
