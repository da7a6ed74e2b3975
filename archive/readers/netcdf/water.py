"""Which of a NetCDF file's variables are slow series of water level and current, and the datum."""

from contextlib import suppress
from dataclasses import replace

from archive.readers.columns import currents, datums, kinds, water_levels
from archive.readers.columns.labels import Label
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable
from archive.readers.netcdf import flags, naming, time_axis, timing
from archive.readers.netcdf.instances import Instances
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Variable

_DATUMS = ("vertical_datum", "sea_level_datum", "geospatial_vertical_datum", "datum")
_OF_A_VARIABLE = (*_DATUMS, "reference_datum", "geopotential_datum_name", "reference_level")


def as_series(reading: Reading, instances: Instances) -> list[Match]:
    """The matches as they are meant if the file holds no raw record."""
    labels = [
        replace(naming.label(one), name=one.name) if _may_be_measured(reading, one) else Label("")
        for one in reading.dataset
    ]
    titles = [reading.dataset.attributes.text("title")]
    named = {match.index: match for match in reading.matches}
    matches = currents.as_series(reading.matches, labels, reading.provider, titles, reading.options)
    slow = []
    for match in water_levels.as_series(matches, reading.options):
        variable = reading.variable(match)
        is_water = match.name == "water_level" or kinds.is_current(match.name)
        # Along an axis of its own, a depth is found with the variable that it belongs to.
        is_axis = match.name in kinds.CURRENT_PLACES and len(variable.left(reading.point())) != 1
        if is_axis or (is_water and not match.is_users and _is_fast(reading, instances, variable)):
            own = named.get(match.index)
            slow += [own] if own and own.name != match.name else []
        else:
            slow.append(match)
    return water_levels.without_predictions(slow, titles, reading.content.notices)


def datum(reading: Reading, chosen: Chosen) -> str | None:
    own = [reading.variable(chosen[name]) for name in kinds.ON_A_DATUM if name in chosen]
    if not own:
        return None
    about, label = own[0].attributes, naming.label(own[0])
    stated = [*map(about.text, _OF_A_VARIABLE), *map(reading.dataset.attributes.text, _DATUMS)]
    stated += [
        text
        for one in reading.dataset
        if one.title.lower() in _DATUMS and one.is_text
        for text in one.distinct()[0]
    ]
    return (
        next(filter(None, map(datums.in_value, stated)), None)
        or datums.in_heading(label.name, label.unit, label.description)
        or datums.in_heading(label.standard_name)
        or datums.in_remarks([about.text("comment")])
        or reading.provider.datum
    )


def _may_be_measured(reading: Reading, variable: Variable) -> bool:
    is_timed = variable.is_numeric and time_axis.clock_of(reading, variable) is not None
    return is_timed and variable.name not in reading.dataset.sizes and not flags.is_flag(variable)


def _is_fast(reading: Reading, instances: Instances, variable: Variable) -> bool:
    """Whether it is sampled as waves are. So is what has no times of its own."""
    clock = time_axis.clock_of(reading, variable)
    if clock is None or not clock.sizes:
        return variable.size > 1
    with suppress(Unreadable):
        return timing.find(reading, instances, variable) is not None
    return False
