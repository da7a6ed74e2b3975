"""One NetCDF-4 file with CF names and units: each relation on dimensions of its own."""

import errno
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from archive.export.contents import OBSERVATIONS, SEA_STATES, SPECTRA, Contents, iso_time
from archive.export.netcdf_efth import write_efth
from archive.export.netcdf_results import write_result
from archive.export.netcdf_variables import (
    add_coordinate,
    add_measured,
    add_time_axis,
    add_variable,
    append_times,
)
from archive.model.cf_names import BY_FREQUENCY, FREQUENCY, udunits
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.model.variables import VARIABLES
from archive.store.queries.selection import EXPORTED_PARTS, SPECTRUM_COLUMNS
from archive.text import printable
from archive.version import __version__

_QUALITY = {
    "standard_name": "aggregate_quality_flag",
    "flag_values": np.array([1, 2, 3, 4], np.int8),
    "flag_meanings": "good not_evaluated suspect fail",
}
_SPECTRUM_QUALITY = "spectrum_quality"


def write(contents: Contents, path: Path) -> None:
    writers = {
        SEA_STATES: _write_sea_states,
        SPECTRA: _write_spectra,
        OBSERVATIONS: _write_observations,
    }
    try:
        with netCDF4.Dataset(path, "w") as file:
            _write_station(file, contents)
            for relation in contents.series:
                writers[relation](file, contents)
            for result in contents.results:
                write_result(file, result, contents.selection.meanings(result.export.relation))
    except RuntimeError as error:  # the library's word for a full disk
        raise OSError(errno.EIO, str(error)) from error


def _write_station(file: netCDF4.Dataset, contents: Contents) -> None:
    station, now = contents.station, iso_time(datetime.now(UTC).replace(microsecond=0))
    file.setncatts(
        {
            "Conventions": "CF-1.11",
            "title": contents.title,
            "station": station.code,
            "source": contents.selection.results.source.name,
            "history": f"{now} exported by metocean-archive {__version__}",
        }
        | ({"comment": "\n".join(contents.warnings)} if contents.warnings else {})
    )
    if contents.notes:
        file.station_notes = "\n".join(printable(str(note)) for note in contents.notes)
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
    time = add_time_axis(file, "time", contents.series[SEA_STATES].whole_seconds)
    variables = []
    for name in names:
        known = SEA_STATE_VARIABLES[name]
        about = {"standard_name": known.standard_name, "units": udunits(known.unit)}
        about["ancillary_variables"] = "quality" if name == "hm0" else None
        variables.append(add_measured(file, name, ["time"], long_name=meanings[name], **about))
    quality = add_measured(
        file, "quality", ["time"], "i1", long_name=meanings["quality"], **_QUALITY
    )
    for batch in contents.batches(SEA_STATES, ["time", "quality", *names]):
        times, flags, *columns = zip(*batch, strict=True)
        new = append_times(time, times)
        quality[new] = [flag or 0 for flag in flags]
        for variable, values in zip(variables, columns, strict=True):
            variable[new] = np.array(values, float)


def _write_observations(file: netCDF4.Dataset, contents: Contents) -> None:
    """Each series beside its quality. Failed values are there too, as in `observations`."""
    axis = "observation_time" if "time" in file.dimensions else "time"
    time = add_time_axis(file, axis, contents.series[OBSERVATIONS].whole_seconds)
    meaning = contents.selection.meanings(OBSERVATIONS)["quality"]
    variables = []
    for series in contents.observed:
        name, known = contents.column_name(series), VARIABLES[series.variable]
        about = {"standard_name": known.standard_name, "units": udunits(known.unit)}
        about |= {"long_name": contents.meaning(series), "ancillary_variables": f"{name}_quality"}
        about |= {"variable": series.variable, "datum": contents.datum_of(series.variable)}
        variables.append(add_measured(file, name, [axis], level=series.level, **about))
        variables.append(
            add_measured(file, f"{name}_quality", [axis], "i1", long_name=meaning, **_QUALITY)
        )
    for batch in contents.side_by_side():
        times, *columns = zip(*batch, strict=True)
        new = append_times(time, times)
        for variable, values in zip(variables, columns, strict=True):
            numbers = np.array(values, float)
            variable[new] = numbers if variable.dtype == float else np.nan_to_num(numbers)


def _write_spectra(file: netCDF4.Dataset, contents: Contents) -> None:
    """Spectra keep their own bands: a second set of bands gets `density_2` and so on."""
    suffixes: dict[Any, str] = {}
    time_name = "spectrum_time" if SEA_STATES in contents.series else "time"
    parts = contents.selection.filled(SPECTRA, EXPORTED_PARTS)
    for batch in contents.batches(SPECTRA, [*SPECTRUM_COLUMNS[:3], "quality", *parts]):
        for bands, rows in groupby(batch, key=lambda row: (tuple(row[1]), tuple(row[2]))):
            if bands not in suffixes:
                suffixes[bands] = f"_{len(suffixes) + 1}" if suffixes else ""
                _define_spectra(file, contents, time_name, suffixes[bands], bands, parts)
            times, _, _, flags, *columns = zip(*rows, strict=True)
            new = append_times(file[time_name + suffixes[bands]], times)
            file[_SPECTRUM_QUALITY + suffixes[bands]][new] = [flag or 0 for flag in flags]
            missing = [None] * len(bands[0])
            for part, arrays in zip(parts, columns, strict=True):
                file[part + suffixes[bands]][new] = np.array([a or missing for a in arrays], float)
    write_efth(file, contents)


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
    add_time_axis(file, time, contents.series[SPECTRA].whole_seconds)
    add_coordinate(file, band, bands[0], **FREQUENCY)
    width = add_variable(file, "bandwidth" + suffix, [band], long_name="Band width", units="Hz")
    width[:] = bands[1]
    quality = _SPECTRUM_QUALITY + suffix
    add_measured(file, quality, [time], "i1", long_name=meanings["quality"], **_QUALITY)
    for part in parts:
        about = (
            BY_FREQUENCY | {"ancillary_variables": quality} if part == "density" else {"units": "1"}
        )
        add_measured(file, part + suffix, [time, band], long_name=meanings[part], **about)
