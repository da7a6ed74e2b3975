"""One NetCDF-4 file with CF names and units: each relation on dimensions of its own."""

import errno
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from itertools import groupby
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from archive import __version__
from archive.jobs.export.contents import (
    HEIGHT_COLUMNS,
    OCCURRENCE,
    RETURN_VALUES,
    SEA_STATES,
    SPECTRA,
    Contents,
    iso_time,
)
from archive.jobs.export.grids import Classes, grids
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.store.export import EXPORTED_PARTS, SPECTRUM_COLUMNS

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TIMES_A_CHUNK = {1: 4096, 2: 64}  # by the number of dimensions

_QUALITY = {
    "standard_name": "aggregate_quality_flag",
    "flag_values": np.array([1, 2, 3, 4], np.int8),
    "flag_meanings": "good not_evaluated suspect fail",
}
_DENSITY = {"standard_name": "sea_surface_wave_variance_spectral_density", "units": "m2 s"}
_RESULT_UNITS = {"period_years": "year", "duration_hours": "h", "sector": "degree"}
_RESULT_UNITS |= dict.fromkeys(HEIGHT_COLUMNS, "m")


def write(contents: Contents, path: Path) -> None:
    writers = {
        SEA_STATES: _write_sea_states,
        SPECTRA: _write_spectra,
        OCCURRENCE: _write_occurrence,
        RETURN_VALUES: _write_return_values,
    }
    try:
        with netCDF4.Dataset(path, "w") as file:
            _write_station(file, contents)
            for relation in (*contents.series, *contents.results):
                writers[relation](file, contents)
    except RuntimeError as error:  # the library's word for a full disk
        raise OSError(errno.EIO, str(error)) from error


def _write_station(file: netCDF4.Dataset, contents: Contents) -> None:
    station, now = contents.station, iso_time(datetime.now(UTC).replace(microsecond=0))
    file.setncatts(
        {
            "Conventions": "CF-1.11",
            "title": contents.title,
            "station": station.code,
            "source": contents.selection.source.name,
            "history": f"{now} exported by metocean-archive {__version__}",
        }
        | ({"comment": "\n".join(contents.warnings)} if contents.warnings else {})
    )
    for name, value, standard_name, units in (
        ("latitude", station.latitude, "latitude", "degrees_north"),
        ("longitude", station.longitude, "longitude", "degrees_east"),
        ("water_depth", station.depth, "sea_floor_depth_below_sea_surface", "m"),
    ):
        if value is not None:
            scalar = file.createVariable(name, "f8")
            scalar.setncatts({"standard_name": standard_name, "units": units})
            scalar[...] = value


def _write_sea_states(file: netCDF4.Dataset, contents: Contents) -> None:
    meanings = contents.selection.meanings(SEA_STATES)
    names = contents.selection.filled(SEA_STATES, tuple(SEA_STATE_VARIABLES))
    time = _time_axis(file, "time", contents.series[SEA_STATES].whole_seconds)
    variables = []
    for name in names:
        known = SEA_STATE_VARIABLES[name]
        about = {"standard_name": known.standard_name, "units": _udunits(known.unit)}
        about["ancillary_variables"] = "quality" if name == "hm0" else None
        variables.append(_measured(file, name, ["time"], long_name=meanings[name], **about))
    quality = _measured(file, "quality", ["time"], "i1", long_name=meanings["quality"], **_QUALITY)
    for batch in contents.batches(SEA_STATES, ["time", "quality", *names]):
        times, flags, *columns = zip(*batch, strict=True)
        new = _append_times(time, times)
        quality[new] = [flag or 0 for flag in flags]
        for variable, values in zip(variables, columns, strict=True):
            variable[new] = np.array(values, float)


def _write_spectra(file: netCDF4.Dataset, contents: Contents) -> None:
    """Spectra keep their own bands: a second set of bands gets `density_2` and so on."""
    suffixes: dict[Any, str] = {}
    time_name = "spectrum_time" if SEA_STATES in contents.series else "time"
    parts = contents.selection.filled(SPECTRA, EXPORTED_PARTS)
    for batch in contents.batches(SPECTRA, [*SPECTRUM_COLUMNS[:3], *parts]):
        for bands, rows in groupby(batch, key=lambda row: (tuple(row[1]), tuple(row[2]))):
            if bands not in suffixes:
                suffixes[bands] = f"_{len(suffixes) + 1}" if suffixes else ""
                _define_spectra(file, contents, time_name, suffixes[bands], bands, parts)
            times, _, _, *columns = zip(*rows, strict=True)
            new = _append_times(file[time_name + suffixes[bands]], times)
            missing = [None] * len(bands[0])
            for part, arrays in zip(parts, columns, strict=True):
                file[part + suffixes[bands]][new] = np.array([a or missing for a in arrays], float)


def _define_spectra(
    file: netCDF4.Dataset,
    contents: Contents,
    time_name: str,
    suffix: str,
    bands: tuple[Sequence[float], Sequence[float]],
    parts: list[str],
) -> None:
    meanings = contents.selection.meanings(SPECTRA)
    time, band = time_name + suffix, "frequency" + suffix
    _time_axis(file, time, contents.series[SPECTRA].whole_seconds)
    _coordinate(file, band, bands[0], standard_name="sea_surface_wave_frequency", units="Hz")
    width = _variable(file, "bandwidth" + suffix, [band], long_name="Band width", units="Hz")
    width[:] = bands[1]
    for part in parts:
        about = _DENSITY if part == "density" else {"units": "1"}
        _measured(file, part + suffix, [time, band], long_name=meanings[part], **about)


def _write_occurrence(file: netCDF4.Dataset, contents: Contents) -> None:
    meanings = contents.selection.meanings(OCCURRENCE)
    months = np.arange(13, dtype=np.int8)
    _coordinate(file, "month", months, long_name="Calendar month; 0 is the whole year", units="1")
    file.createDimension("limit", 2)
    for grid in grids(contents.results[OCCURRENCE]):
        name = "_".join(classes.variable for classes in grid.axes)
        axes = ["month", *(_class_axis(file, classes) for classes in grid.axes)]
        about = {"units": "1", "wind_height": grid.wind_height}
        for part, kind, values in (
            ("fraction", "f8", grid.fraction),
            ("records", "i4", grid.records),
        ):
            variable = _variable(
                file, f"{part}_{name}", axes, kind, long_name=meanings[part], **about
            )
            variable[:] = values


def _class_axis(file: netCDF4.Dataset, classes: Classes) -> str:
    """The dimension of these classes, which tables share where they can."""
    name, limits = f"{classes.variable}_class", np.stack([classes.low, classes.high], axis=1)
    number = 1
    while name in file.dimensions:
        if np.array_equal(file[f"{name}_limits"][:], limits):
            return name
        number += 1
        name = f"{classes.variable}_class_{number}"
    about = {"units": _udunits(classes.unit), "bounds": f"{name}_limits"}
    _coordinate(file, name, limits.mean(axis=1), long_name="Centre of a class [low, high)", **about)
    file.createVariable(f"{name}_limits", "f8", (name, "limit"))[:] = limits
    return name


def _write_return_values(file: netCDF4.Dataset, contents: Contents) -> None:
    """The relation as it stands: `return_` and each column's name, along `estimate`."""
    result, meanings = contents.results[RETURN_VALUES], contents.selection.meanings(RETURN_VALUES)
    file.createDimension("estimate", len(result.rows))
    for column, values in zip(result.columns, zip(*result.rows, strict=True), strict=True):
        if column in ("station", "source"):
            continue
        name, about = f"return_{column}", {"long_name": meanings[column]}
        if any(isinstance(value, str) for value in values):
            text = file.createVariable(name, str, ("estimate",))
            text.setncatts(about)
            text[:] = np.array([value or "" for value in values], object)
        else:
            units = _RESULT_UNITS.get(column, "1")
            _variable(file, name, ["estimate"], units=units, **about)[:] = np.array(values, float)


def _time_axis(file: netCDF4.Dataset, name: str, whole_seconds: bool) -> Any:
    file.createDimension(name, None)
    units = f"{'seconds' if whole_seconds else 'microseconds'} since 1970-01-01 00:00:00 +00:00"
    about = {"standard_name": "time", "units": units, "calendar": "proleptic_gregorian"}
    return _variable(
        file, name, [name], "i8", axis="T", units_metadata="leap_seconds: none", **about
    )


def _append_times(axis: Any, times: Sequence[datetime]) -> slice:
    """Lengthen a time axis, and return the place of the new part."""
    step = timedelta(**{axis.units.split()[0]: 1})
    new = slice(len(axis), len(axis) + len(times))
    axis[new] = [(time - _EPOCH) // step for time in times]
    return new


def _coordinate(file: netCDF4.Dataset, name: str, values: Any, **attributes: Any) -> None:
    values = np.asarray(values)
    file.createDimension(name, len(values))
    variable = file.createVariable(name, values.dtype, (name,))
    variable.setncatts(attributes)
    variable[:] = values


def _measured(file: netCDF4.Dataset, *definition: Any, **attributes: Any) -> Any:
    """A variable that belongs to the station's position."""
    position = " ".join(name for name in ("latitude", "longitude") if name in file.variables)
    return _variable(file, *definition, coordinates=position or None, **attributes)


def _variable(
    file: netCDF4.Dataset, name: str, axes: list[str], kind: Any = "f8", **attributes: Any
) -> Any:
    dimensions = [file.dimensions[axis] for axis in axes]
    variable = file.createVariable(
        name,
        kind,
        axes,
        compression="zlib",
        complevel=1,
        chunksizes=[_TIMES_A_CHUNK[len(axes)] if d.isunlimited() else len(d) for d in dimensions],
        fill_value={"f8": np.nan, "i1": 0}.get(kind),
    )
    variable.setncatts({key: value for key, value in attributes.items() if value is not None})
    return variable


def _udunits(unit: str) -> str:
    return unit.replace("/s", " s-1")
