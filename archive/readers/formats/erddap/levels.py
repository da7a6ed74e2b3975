"""A row's height or depth, given to the variables whose level matters.

In a table every variable shares one vertical column, and is missing at the levels of the others.
"""

import numpy as np

from archive.arrays import Floats, Ints
from archive.readers.columns import kinds, names, units
from archive.readers.errors import Unreadable, quoted
from archive.readers.formats.erddap.columns import put
from archive.readers.formats.erddap.metadata import TIME
from archive.readers.netcdf import naming, water
from archive.readers.netcdf.instances import Instances
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Variable

_OWN_LEVEL = ("sensor_depth", "sensor_height", "level", "height")


def share_out(reading: Reading, vertical: Variable) -> None:
    """Put the columns of levels that the readers know in the place of `vertical`."""
    dataset = reading.dataset
    level, moment = _metres_up(vertical), dataset.variables[TIME].distinct()[1]
    matches = water.as_series(reading, Instances(reading))  # where u and v are a current's
    measured = [(match.name, reading.variable(match)) for match in matches]
    del dataset.variables[vertical.name]
    winds, currents = np.zeros((2, len(level)), bool)
    for name, variable in measured:
        if not (kinds.is_wind(name) or kinds.is_current(name) or kinds.is_temperature(name)):
            continue
        placed = ~np.isnan(variable.numbers()) & ~np.isnan(level)
        if kinds.is_wind(name):
            placed &= level > 0
        # An attribute has the word for one sensor, but not for the bins of a profiler.
        is_profile = len(np.unique(moment[placed])) < placed.sum() and np.ptp(level[placed]) > 0
        if variable.attributes.number(*_OWN_LEVEL) is not None and not is_profile:
            continue
        for attribute in _OWN_LEVEL:
            variable.attributes.pop(attribute, None)
        if kinds.is_wind(name):
            winds |= placed
        elif kinds.is_current(name):
            currents |= placed & (level <= 0)
        elif placed.any():
            _keep_the_nearest(reading, variable, level, moment)
    for column, rows in (("wind_height", winds), ("current_level", currents)):
        if rows.any() and column not in dataset.variables:
            put(dataset, column, np.where(rows, level, np.nan), {"units": "m"})
    reading.matches = naming.find_matches(reading)
    reading.content.understood.append(f"levels: from {quoted(vertical.name)}")


def _metres_up(vertical: Variable) -> Floats:
    factor = units.factor(vertical.unit or "m", "m")
    if factor is None:
        cause = f"Its levels, {quoted(vertical.name)}, are in {quoted(vertical.unit)}, no length."
        raise Unreadable(cause, "Download it as NetCDF, and ingest that.")
    sense = vertical.attributes.text("positive") or ("down" if "dep" in vertical.name else "up")
    return vertical.numbers() * (-factor if sense.lower() == "down" else factor) + 0.0


def _keep_the_nearest(reading: Reading, variable: Variable, level: Floats, moment: Ints) -> None:
    """Of each time's temperatures, the one nearest the surface, and none from the deep."""
    values = variable.numbers()
    away = np.where(np.isnan(values), np.inf, np.abs(np.nan_to_num(level)))
    nearest = np.full(moment.max() + 1, np.inf)
    np.minimum.at(nearest, moment, away)
    kept, about = away == nearest[moment], dict(variable.attributes)
    is_deep = level < -names.NEAR_SURFACE
    if (kept & ~is_deep & ~np.isnan(values)).any():
        kept &= ~is_deep
    else:  # the reader says that it is too deep, and how to read it all the same
        about["sensor_depth"] = away.min()
    if (~kept & ~np.isnan(values)).any():
        reading.notice(
            f"Of the levels of {quoted(variable.name)}, only the one nearest the surface was read."
        )
    put(reading.dataset, variable.name, np.where(kept, values, np.nan), about)
