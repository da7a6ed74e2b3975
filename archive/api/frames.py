"""What the archive holds, as pandas frames and xarray data sets."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from archive.errors import ArchiveError, UsageError
from archive.model.cf_names import BY_DIRECTION, BY_FREQUENCY, DIRECTION, FREQUENCY
from archive.model.quantities import COEFFICIENTS
from archive.model.variables import variable_named
from archive.products.analyze.directional import directional_spectrum
from archive.store.bulk import Columns, as_datetime, as_datetime64
from archive.store.queries.results import Results
from archive.store.queries.selection import Selection
from archive.store.queries.session import Queries
from archive.store.stations import Source
from archive.text import parse_time, show_time

if TYPE_CHECKING:
    import xarray as xr

_Time = str | datetime | None

_MOST_SECTORS = 36_000  # far more could take all the memory


def from_rows(
    columns: list[str], rows: Iterable[Sequence[Any]], attrs: dict[str, Any]
) -> pd.DataFrame:
    plain = [[float(v) if isinstance(v, Decimal) else v for v in row] for row in rows]
    frame = pd.DataFrame(plain, columns=columns)
    frame.attrs.update(attrs.items())
    return frame


def sea_states(queries: Queries, source: Source, start: _Time, end: _Time) -> pd.DataFrame:
    return _by_time(_selection(queries, source, start, end).arrays("sea_states"))


def observations(
    queries: Queries, source: Source, variable: str, start: _Time, end: _Time
) -> pd.DataFrame:
    name = variable_named(variable).name
    columns = _selection(queries, source, start, end).arrays("observations", name)
    return _by_time(columns).drop(columns=["variable", "unit"])


def spectra(queries: Queries, source: Source, start: _Time, end: _Time) -> "xr.Dataset":
    import xarray as xr

    columns = _selection(queries, source, start, end).arrays("spectra")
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

    return xr.Dataset(
        {
            "efth": (*matrix("density"), BY_FREQUENCY),
            **{name: matrix(name) for name in COEFFICIENTS},
            "bandwidth": ("freq", columns["bandwidth"][0], {"units": "Hz"}),
            "quality": ("time", np.where(columns["quality"], columns["quality"], np.nan)),
        },
        {"time": columns["time"].astype("M8[ns]"), "freq": ("freq", frequency, FREQUENCY)},
        {"station": source.station, "source": source.name},
    )


def directional(
    queries: Queries, source: Source, time: str | datetime, method: str | None, sectors: int | None
) -> "xr.Dataset":
    import xarray as xr

    if sectors and sectors > _MOST_SECTORS:
        raise UsageError(f"`sectors` takes at most {_MOST_SECTORS:,}, not {sectors:,}.")
    spectrum = directional_spectrum(Results(queries, source), time, method, sectors)
    return xr.Dataset(
        {
            "efth": (("freq", "dir"), spectrum.density, BY_DIRECTION),
            "bandwidth": ("freq", spectrum.bandwidth, {"units": "Hz"}),
        },
        {
            "time": as_datetime64(spectrum.time).astype("M8[ns]"),
            "freq": ("freq", spectrum.frequency, FREQUENCY),
            "dir": ("dir", spectrum.direction, DIRECTION),
        },
        {"method": spectrum.method},
    )


def _selection(queries: Queries, source: Source, start: _Time, end: _Time) -> Selection:
    span = (None if time is None else parse_time(time) for time in (start, end))
    return Selection(Results(queries, source), *span)


def _by_time(columns: Columns) -> pd.DataFrame:
    time = pd.DatetimeIndex(columns.pop("time"), name="time").tz_localize("UTC")
    frame = pd.DataFrame(columns, index=time).drop(columns=["station", "source"])
    for name in ("quality", "file_id"):
        frame[name] = frame[name].astype("Int64").mask(frame[name] == 0)
    return frame
