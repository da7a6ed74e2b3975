"""What a table gives in two ways, held against each other."""

import numpy as np

from archive.arrays import Floats, Mask
from archive.model.records import Content
from archive.readers.columns import names
from archive.readers.columns.mapping import Chosen
from archive.readers.errors import quoted
from archive.readers.options import ReadOptions

_STRAY_SHARE = 0.1  # of rows in which the two may be far apart
_SAME_DIRECTION = 45.0  # degrees
_SAME_SIZE = 0.3  # as a logarithm: a vector mean lies under a scalar one
_LIGHT_AIR = 2.0  # m/s, under which rounding decides


def check(
    values: dict[str, Floats], chosen: Chosen, options: ReadOptions, content: Content
) -> None:
    """Report what disagrees. Components outrank a direction that does not say its sense."""
    if {"tp", "peak_frequency"} <= values.keys():
        apart = _ratio(values["tp"] * values["peak_frequency"]) > _SAME_SIZE
        if _is_often(apart, values["tp"] * values["peak_frequency"] > 0):
            content.notices.append(_notice(chosen, "tp", ["peak_frequency"]))
    if not {"wind_u", "wind_v"} <= values.keys():
        return
    components = ["wind_u", "wind_v"]
    wind = -values["wind_v"] - 1j * values["wind_u"]  # its angle is the direction "from"
    blows = np.abs(wind) > _LIGHT_AIR
    wind = np.where(blows, wind, np.nan)
    if "wind_speed" in values:
        apart = _ratio(values["wind_speed"] * np.abs(wind) ** -1) > _SAME_SIZE
        if _is_often(apart, blows & (values["wind_speed"] > 0)):
            content.notices.append(_notice(chosen, "wind_speed", components))
    if "wind_dir" in values:
        off = np.abs(np.angle(wind * np.exp(-1j * np.radians(values["wind_dir"])), deg=True))
        if _is_often(off > _SAME_DIRECTION, ~np.isnan(off)):
            match = chosen["wind_dir"]
            is_settled = match.is_users or "wind_dir" in options.units or match.towards
            if is_settled or names.states_sense(match.label):
                content.notices.append(_notice(chosen, "wind_dir", components))
            else:
                content.notices.append(
                    f"{quoted(match.label.name)} and the wind's components disagree, usually by"
                    f" {np.nanmedian(off):.0f}°. It does not say which way it points, so the"
                    " components gave the direction."
                )
                del values["wind_dir"], chosen["wind_dir"]


def _ratio(quotient: Floats) -> Floats:
    return np.abs(np.log(np.where(quotient > 0, quotient, np.nan)))


def _is_often(apart: Mask, known: Mask) -> bool:
    return bool(np.count_nonzero(apart & known) > _STRAY_SHARE * np.count_nonzero(known))


def _notice(chosen: Chosen, name: str, others: list[str]) -> str:
    titles = " and ".join(quoted(chosen[other].label.name) for other in others)
    return (
        f"{quoted(chosen[name].label.name)} disagrees with {titles}, and was read as it is."
        f" To go by {titles}, give --column {name}=."
    )
