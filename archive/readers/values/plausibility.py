"""Variables whose values deny the unit or the meaning that was assumed for them."""

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content
from archive.model.variables import VARIABLES
from archive.readers.columns import kinds, units
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.providers import Provider
from archive.readers.errors import Unreadable, quoted
from archive.readers.values import currents, numbers
from archive.spill import in_turn

# The share of values beyond the range that is put down to the sensor. It is small where the
# provider is unknown, since cold days in °F look like warm ones in °C.
_FAULTY_SHARE, _FAULTY_SHARE_OF_A_PROVIDER = 0.02, 0.5
_OF_MANY_UNITS = ("air_temperature", "sea_temperature", "water_level", "current_speed")
_FAST_CURRENT = 6.0  # m/s, which few tidal races reach
_SOME_VALUES = 3  # more than the codes for missing that one file has
_LARGEST_TIDE = 17.0  # m, a little over the range in the Bay of Fundy
_ENOUGH_DIRECTIONS = 24  # fewer may all lie within six degrees of north


def leave_out_implausible(
    values: dict[str, Floats], chosen: Chosen, provider: Provider, content: Content
) -> None:
    """Remove them from `values` and `chosen`, with a notice."""
    share = _FAULTY_SHARE_OF_A_PROVIDER if provider.name else _FAULTY_SHARE
    for name, match in in_turn(list(chosen.items())):
        if name in VARIABLES and kinds.is_direction(name) and name in values:
            _check_degrees(name, values, chosen, content)
        if name in kinds.ON_A_DATUM and not match.unit:
            _check_metres(name, values, chosen, content)
        if kinds.is_current(name) and not (match.unit or kinds.is_direction(name)):
            _check_current(name, values, chosen, content)
        if name == "current_speed" and name in values and name in chosen:
            _check_sign(values, chosen, content)
        is_judged = name in VARIABLES and name in chosen and kinds.is_auxiliary(name)
        if not is_judged or (match.unit and not match.vague):
            continue
        variable, label = VARIABLES[name], quoted(match.label.name)
        known = values[name][~np.isnan(values[name])]
        if kinds.system_height(name):
            known = known[known != 0]  # as models write the period of an absent system
        beyond = known[(known < variable.low) | (known > variable.high)]
        is_settled = match.unit or provider.name or match.label.name == name
        cure = f"--unit {name}=UNIT, one of {units.examples(variable.unit)}."
        if len(beyond) > share * len(known) and (len(beyond) > 1 or len(known) <= 2):
            del values[name], chosen[name]
            content.notices.append(
                f"{label} was not read: values such as {np.median(beyond):g} cannot be"
                f" {variable.in_sentence} in {variable.unit}. If its unit is another, give {cure}"
            )
        elif name in _OF_MANY_UNITS and len(known) and not is_settled:
            content.notices.append(
                f"{label} has no unit, and was read in {variable.unit}. If it has another,"
                f" give {cure}"
            )


def _check_current(name: str, values: dict[str, Floats], chosen: Chosen, content: Content) -> None:
    """Currents come in cm/s as often as not."""
    speeds = np.abs(values[name][~np.isnan(values[name])]) if name in values else np.array([])
    label = quoted(chosen[name].label.name)
    cure = "Give --unit current_speed=cm/s, or what else it is."
    if len(speeds) and np.percentile(speeds, 95) > _FAST_CURRENT:
        cause = f"{label} has no unit, and values such as {speeds.max():g} are hardly m/s."
        if currents.is_asked_about(chosen, content):
            raise Unreadable(cause, cure)
        content.notices.append(f"{cause} It was not read. {cure}")
        del values[name], chosen[name]
    elif len(speeds) and name == "current_u":
        content.notices.append(
            f"{label} has no unit, and was read in m/s. If not, give --unit current_speed=UNIT."
        )


def _check_sign(values: dict[str, Floats], chosen: Chosen, content: Content) -> None:
    """With the ebb negative, the range check would leave statistics of the flood alone."""
    speeds = values["current_speed"][~np.isnan(values["current_speed"])]
    backward = speeds[(speeds < 0) & (speeds > -_FAST_CURRENT)]
    if len(backward) <= _FAULTY_SHARE * len(speeds) or len(np.unique(backward)) < _SOME_VALUES:
        return
    cause = (
        f"{quoted(chosen['current_speed'].label.name)} is negative in {len(backward):,} of"
        f" {len(speeds):,} rows, so it is a velocity along one axis and no speed."
    )
    cure = "Save it without its sign, or as components towards east and north."
    if currents.is_asked_about(chosen, content):
        raise Unreadable(cause, cure)
    content.notices.append(f"{cause} It was not read. {cure}")
    del values["current_speed"], chosen["current_speed"]


def _check_metres(name: str, values: dict[str, Floats], chosen: Chosen, content: Content) -> None:
    """No range tells a water level's unit, since lakes lie high. How far it moves does."""
    known = values[name][~np.isnan(values[name])]
    if len(known) < 2:
        return
    is_whole = not (known % 1).any() and np.ptp(known) > 3
    if is_whole or np.subtract(*np.percentile(known, [95, 5])) > _LARGEST_TIDE:
        content.notices.append(
            f"{quoted(chosen[name].label.name)} was not read: it has no unit, and values from"
            f" {known.min():g} to {known.max():g} are hardly metres. Give --unit {name}=UNIT, one"
            f" of {units.examples('m')}."
        )
        del values[name], chosen[name]


def _check_degrees(name: str, values: dict[str, Floats], chosen: Chosen, content: Content) -> None:
    """Directions that never pass 2π are radians, whatever they were taken for."""
    match = chosen[name]
    written = numbers.nautical(values[name], match.towards, match.cartesian)  # its own inverse
    known = (written[np.abs(written) <= 360] + 180) % 360 - 180
    is_small = (known > -np.pi - 0.01) & (known < 2 * np.pi + 0.01)
    fractions = np.unique(known[is_small & (known % 1 != 0)])
    if match.factor != 1 or len(fractions) < 2 or is_small.mean() < 0.98:
        return
    label, cure = quoted(match.label.name), f"--unit {name}=rad"
    if not match.unit and len(known) >= _ENOUGH_DIRECTIONS:
        del values[name], chosen[name]
        content.notices.append(
            f"{label} was not read: it has no unit, and stays under 6.3 as radians do."
            f" Give {cure}, or else --unit {name}=deg."
        )
    else:
        content.notices.append(
            f"{label} stays under 6.3, and was read in degrees. If it is in radians, give {cure}."
        )
