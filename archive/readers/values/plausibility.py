"""Auxiliary variables whose values deny the unit or the meaning that was assumed for them."""

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content
from archive.model.variables import VARIABLES
from archive.readers.columns import kinds, units
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.providers import Provider
from archive.readers.errors import quoted

# The share of values beyond the range that is put down to the sensor. It is small where the
# provider is unknown, since cold days in °F look like warm ones in °C.
_FAULTY_SHARE, _FAULTY_SHARE_OF_A_PROVIDER = 0.02, 0.5


def leave_out_implausible(
    values: dict[str, Floats], chosen: Chosen, provider: Provider, content: Content
) -> None:
    """Remove them from `values` and `chosen`, with a notice."""
    share = _FAULTY_SHARE_OF_A_PROVIDER if provider.name else _FAULTY_SHARE
    for name, match in list(chosen.items()):
        if not kinds.is_auxiliary(name) or (match.unit and not match.vague):
            continue
        variable, label = VARIABLES[name], quoted(match.label.name)
        known = values[name][~np.isnan(values[name])]
        beyond = known[(known < variable.low) | (known > variable.high)]
        is_settled = match.unit or provider.name or match.label.name == name
        cure = f"--unit {name}=UNIT, one of {units.examples(variable.unit)}."
        if len(beyond) > share * len(known) and (len(beyond) > 1 or len(known) <= 2):
            del values[name], chosen[name]
            content.notices.append(
                f"{label} was not read: values such as {np.median(beyond):g} cannot be"
                f" {variable.in_sentence} in {variable.unit}. If its unit is another, give {cure}"
            )
        elif kinds.is_temperature(name) and len(known) and not is_settled:
            content.notices.append(
                f"{label} has no unit, and was read in °C. If it has another, give {cure}"
            )
