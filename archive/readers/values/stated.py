"""The datum and the level that a user states for a file."""

from dataclasses import replace

import numpy as np

from archive.model.records import Content, SeaStates
from archive.readers.columns import datums, kinds
from archive.readers.errors import Unreadable
from archive.readers.options import ReadOptions
from archive.readers.values import levels


def has_water_levels(content: Content) -> bool:
    held = content.sea_states.values if content.sea_states else {}
    return any(name in held and not np.isnan(held[name]).all() for name in kinds.ON_A_DATUM)


def apply(content: Content, options: ReadOptions) -> None:
    _settle_datum(content, options)
    if options.level is not None:
        is_used = content.sea_states and _put_at(options.level, content.sea_states, content)
        if not is_used:
            what = "wind" if options.level > 0 else "current"
            reason = f"It has no {what} whose level is unknown. Levels are negative under water."
            content.ignored_options[options.as_typed("level")] = reason
    held = content.sea_states.further_levels if content.sea_states else {}
    if depths := [f"{level:g}" for level in sorted(held, reverse=True) if level <= 0]:
        content.understood.append(f"currents at the levels {', '.join(depths)} m")
    if options.water_depth and not any("above the bed" in line for line in content.understood):
        reason = "It has no currents that count from the bed."
        content.ignored_options[options.as_typed("water_depth")] = reason


def _settle_datum(content: Content, options: ReadOptions) -> None:
    own, given = content.datum, options.datum and datums.standard(options.datum)
    if not has_water_levels(content):
        content.datum = None
        if given:
            content.ignored_options[options.as_typed("datum")] = "It has no water levels."
        return
    if own and given and not datums.are_same(own, given):
        cause = f"Its water levels count from {own}, and --datum {given} converts nothing."
        if datums.is_standard(own) and datums.is_standard(given) and own != datums.STATION_ZERO:
            raise Unreadable(cause, f"Give --datum {own}, or leave the option out.")
        content.notices.append(f"{cause} It only gives that datum another name.")
    content.datum = given or own
    if content.datum:
        content.understood.append(f"datum: {content.datum}")
    else:
        content.notices.append(
            "It names no datum for its water levels. To record one, give --datum."
        )


def _put_at(level: float, rows: SeaStates, content: Content) -> bool:
    is_meant, column = (kinds.is_wind, "wind_height") if level > 0 else (kinds.is_current, "")
    if column in rows.values or not any(map(is_meant, rows.values)):
        return False
    rows.values[column or "current_level"] = np.full(len(rows.time), level)
    content.sea_states = levels.separate(replace(rows), content)
    content.understood.append(f"level: {level:g} m")
    return True
