"""The quality flags that go with a NetCDF variable, as QARTOD."""

import numpy as np

from archive.arrays import Flags
from archive.constants import GOOD, SUSPECT
from archive.readers.columns import kinds
from archive.readers.columns.providers import QARTOD, Provider
from archive.readers.netcdf import dataset as nc
from archive.readers.netcdf.dataset import Point, Variable
from archive.readers.netcdf.series import Series
from archive.readers.values import flags

_SUFFIXES = ("_QC", "_qc", "_quality_control", "_qc_agg")


def read(
    series: Series,
    variable: Variable,
    name: str,
    level: Point,
    provider: Provider,
    given: str | None,
) -> Flags | None:
    """The worst of a variable's flags and of those on its times. `given` names the only one."""
    own = nc.attribute(variable, "ancillary_variables").replace(",", " ").split()
    own += [variable.name + suffix for suffix in _SUFFIXES]
    own += ["quality"] if name == "hm0" else []
    own += ["WAVE_quality_control"] if kinds.is_wave(name) else []
    of_time = nc.attribute(series.clock, "ancillary_variables").split()
    found = []
    for title in dict.fromkeys([*own, *of_time] if given is None else [given]):
        flag = series.dataset.variables.get(title)
        if flag is None or not nc.is_numeric(flag) or series.axis not in flag.dimensions:
            continue
        meanings = nc.attribute(flag, "flag_meanings")
        scheme = flags.scheme_of(nc.attribute_numbers(flag, "flag_values"), meanings)
        if not meanings and (title == given or title.endswith((*_SUFFIXES, "quality"))):
            scheme = provider.flag_scheme(name) or QARTOD
        # A scheme without "good" gives reasons, and no verdict.
        if GOOD in scheme.values():
            marks = _worst(series, flag, variable, level, scheme)
            found.append(np.where(marks >= SUSPECT, marks, 0) if title in of_time else marks)
    return np.max(found, axis=0).astype(np.int8) if found else None


def is_flag(variable: Variable) -> bool:
    return variable.name.endswith(_SUFFIXES) or bool(
        nc.attribute(variable, "flag_meanings") and not nc.attribute(variable, "units").strip("1")
    )


def _worst(
    series: Series, flag: Variable, variable: Variable, level: Point, scheme: dict[int, int]
) -> Flags:
    """A flag for each row. Levels without a value have flags too, which do not count."""
    point = series.point | level
    codes = nc.numbers(flag, point)
    if flag.dimensions == variable.dimensions:
        codes[np.isnan(nc.numbers(variable, point))] = np.nan
    marks = np.moveaxis(
        flags.from_codes(codes, scheme), nc.dimensions(flag, point).index(series.axis), 0
    )
    return np.asarray(marks.reshape(len(marks), -1).max(axis=1)[series.rows])
