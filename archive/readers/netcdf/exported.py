"""The observations in a file of `metocean export`, whose attributes say exactly what each is."""

import numpy as np

from archive.constants import SUSPECT
from archive.model.cf_names import udunits
from archive.model.records import Content, Level, SeaStates
from archive.model.variables import VARIABLES
from archive.readers.netcdf import position
from archive.readers.netcdf import series as netcdf_series
from archive.readers.netcdf.instances import Instances
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Variable
from archive.readers.values import sea_states


def take(reading: Reading, instances: Instances) -> tuple[Content | None, bool]:
    """Read them out of the way of the general reader. Also, whether it has anything left to read.

    Options on columns or units leave the whole file to it.
    """
    own = list(filter(_is_as_exported, reading.dataset))
    if not own or reading.options.columns or reading.options.units:
        return None, True
    series = netcdf_series.leading(reading, instances, own[0], is_waves=False)
    rows, observed = SeaStates(series.time, {}), Content("netcdf", "netcdf")
    for variable in own:
        name, level = variable.attributes.text("variable"), variable.attributes.number("level")
        table = rows if level is None else rows.further_levels.setdefault(level, Level({}))
        table.values[name] = series.column(variable)
        if marks := reading.dataset.beside(variable, f"{variable.title}_quality"):
            quality = series.column(marks)
            table.flags[name] = np.where(quality >= SUSPECT, quality, 0).astype(np.int8)
            reading.use(marks)
        observed.datum = observed.datum or variable.attributes.text("datum") or None
        reading.use(variable, name)
    observed.sea_states = sea_states.each_time_once(rows)
    taken = {variable.name for variable in own}
    reading.matches = [match for match in reading.matches if match.label.name not in taken]
    names = dict.fromkeys(variable.attributes.text("variable") for variable in own)
    reading.content.understood.append(f"observations: {', '.join(names)}")
    has_more = not {"quality", "density"}.isdisjoint(reading.dataset.variables)
    if not has_more:
        reading.content.rows_read = len(series.time)
        position.locate(reading, own[0])
        reading.content.station_id = instances.station_id(own[0], series.axis)
    return observed, has_more


def _is_as_exported(variable: Variable) -> bool:
    known = VARIABLES.get(variable.attributes.text("variable"))
    is_paired = variable.attributes.text("ancillary_variables") == f"{variable.title}_quality"
    if known is None or not is_paired or len(variable.dimensions) != 1:
        return False
    return variable.unit == udunits(known.unit)
