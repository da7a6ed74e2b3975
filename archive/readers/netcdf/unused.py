"""The variables that were not read and the options that changed nothing."""

import re

from archive.model.quantities import FILE_VARIABLES
from archive.readers.columns import kinds, left_out
from archive.readers.netcdf import flags, instances, naming, ragged, time_axis
from archive.readers.netcdf.dataset import Dataset
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Variable
from archive.readers.options import typed
from archive.readers.time import zones

_LINKS = ("bounds", "grid_mapping", "climatology")


def record_variables(reading: Reading, whole: Dataset) -> None:
    """Everything but what only describes other variables: axes, names, bounds and their flags."""
    serving = {
        linked.name
        for variable in whole
        for attribute in (*_LINKS, "ancillary_variables")
        for title in variable.attributes.text(attribute).replace(",", " ").split()
        if (linked := whole.beside(variable, title))
        and (attribute in _LINKS or (flags.is_flag(linked) and _is_spoken_for(reading, variable)))
    }
    for variable in whole:
        if variable.name not in reading.used | serving and not _is_structure(variable):
            is_ours = variable.name in reading.dataset.variables
            cure = _cure(reading, variable) if is_ours else None
            reading.content.left_out[variable.name] = cure


def unknown_series(reading: Reading) -> list[str]:
    """The series that are of no known quantity, and no axes or flags either."""
    matched = {match.label.name for match in reading.matches}
    return [
        variable.name
        for variable in reading.dataset
        if variable.name not in matched
        and variable.is_numeric
        and variable.sizes
        and not (_is_structure(variable) or flags.is_flag(variable))
        and time_axis.clock_of(reading, variable)
    ]


def record_options(reading: Reading, selected: dict[str, set[str]]) -> None:
    options, ignored = reading.options, reading.content.ignored_options
    held = reading.given | _stored(reading)
    spanned = {
        axis for one in reading.dataset if one.name in reading.measured for axis in one.sizes
    }
    is_in_utc = zones.is_utc(zones.find(options.timezone or "UTC"))
    for field, name, option in options.given():
        if field in ("columns", "units") and getattr(options, field)[name] and name not in held:
            is_known = name in (*FILE_VARIABLES, "quality")
            ignored[option] = (
                f"No {name} was read from the file."
                if is_known
                else "Its times are in one variable."
            )
        elif (field, name) == ("units", "time") and time_axis.UNIT not in held:
            ignored[option] = "Its times are not numbers."
        elif field == "select" and name in selected and selected[name].isdisjoint(spanned):
            ignored[option] = "Nothing that was read has several series along it."
        elif field == "date_order" and field not in held:
            ignored[option] = "Its times are not written as dates."
        elif field == "start" and field not in held:
            ignored[option] = "It has times of its own."
        elif field == "timezone" and field not in held and not is_in_utc:
            ignored[option] = "Its times state their zone."
        elif field == "sensor_height" and reading.content.raw and "pressure" not in held:
            ignored[option] = "It has no pressure."


def _stored(reading: Reading) -> set[str]:
    rows = reading.content.sea_states
    held = {name for _, level in rows.by_level() for name in level.values} if rows else set()
    return held & {"hm0", "current_speed"}  # their --unit also serves for H1/3 and components


def _is_spoken_for(reading: Reading, variable: Variable) -> bool:
    """Flags of a variable that was left out go with it. Those of one that was read must be too."""
    if variable.name not in reading.used:
        return True
    titles = variable.attributes.text("ancillary_variables").replace(",", " ").split()
    linked = (reading.dataset.beside(variable, title) for title in titles)
    return variable.name not in reading.measured or any(
        f and f.name in reading.used for f in linked
    )


def _is_structure(variable: Variable) -> bool:
    return (
        variable.dimensions == (variable.name,)
        or time_axis.is_clock(variable)
        or instances.is_identifier(variable)
        or ragged.is_link(variable)
    )


def _cure(reading: Reading, variable: Variable) -> str | None:
    if variable.name in reading.cures:
        return reading.cures[variable.name]
    match = next((m for m in reading.matches if m.label.name == variable.name), None)
    clock = time_axis.clock_of(reading, variable)
    if clock and flags.could_serve(variable) and variable.sizes.keys() == clock.sizes.keys():
        return typed("columns", variable.name, "quality")
    if clock is None or not variable.is_numeric or flags.is_flag(variable) or reading.content.raw:
        return None
    name = match.name if match else left_out.resembles(naming.label(variable), reading.provider)
    if not match and re.search("current|sea_water_(?!temp)", variable.standard_name):
        return None
    is_series = set(variable.left(reading.point())) <= clock.sizes.keys()
    if name in kinds.series_columns() and is_series and (match is None or match.factor):
        return typed("columns", variable.name, name)
    return None
