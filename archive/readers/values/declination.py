"""Directions from magnetic north, made true."""

from dataclasses import replace

from archive.angles import turn_harmonic
from archive.arrays import Floats
from archive.model.records import Content
from archive.readers.columns import kinds
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.providers import Provider
from archive.readers.options import ReadOptions
from archive.readers.values import numbers

MAGNETIC = "Its directions are from magnetic north. To make them true, give --declination."


def apply_declination(
    content: Content, provider: Provider, chosen: Chosen, options: ReadOptions
) -> None:
    """Turn directions from magnetic to true north, or record that they are still magnetic.

    A reader that has found north to be magnetic sets `content.magnetic_north` beforehand.
    """
    levels = content.sea_states.by_level() if content.sea_states else []
    held = [name for _, level in levels for name in level.values if kinds.is_direction(name)]
    held = list(dict.fromkeys(held))
    stated = {name: chosen[name].magnetic for name in held if name in chosen}
    if "current_u" in chosen:  # a direction from components has their north
        stated.setdefault("current_towards", chosen["current_u"].magnetic)
    has_spectra = any(one.parts.keys() - {"density", "r1", "r2"} for one in content.spectra)
    of_waves = provider.magnetic or content.magnetic_north
    of_waves |= any(magnetic and kinds.is_wave(name) for name, magnetic in stated.items())
    # A profiler has one compass for its waves and its currents.
    waves = [name for name in held if kinds.is_of_waves(name) or kinds.is_current(name)]
    turning = [name for name in held if stated.get(name)]
    turning += [name for name in waves if of_waves and stated.get(name) is None]
    is_magnetic = bool(turning) or (of_waves and has_spectra)
    angle = options.declination
    content.magnetic_north = is_magnetic and angle is None
    if content.magnetic_north:
        content.notices.append(MAGNETIC)
    if not angle:
        return
    if not is_magnetic and (provider.name or not (held or has_spectra)):
        reason = "Its north is true." if held or has_spectra else "It has no directions."
        content.ignored_options[options.as_typed("declination")] = reason
        return
    if not is_magnetic:  # the user knows what the file does not say
        turning, of_waves = waves if waves or has_spectra else held, True
        if len(turning) > 1 and stated.get("current_towards") is False:
            turning = [name for name in turning if not kinds.is_current(name)]
        if any(stated.get(name) is False for name in turning):
            content.notices.append("It calls its north true, but --declination turned it.")
    for _, level in levels:
        for name in level.values.keys() & turning:
            level.values[name] = numbers.turned(level.values[name], angle)
    if of_waves and has_spectra:
        content.spectra = [
            replace(
                one,
                parts=_turned(one.parts, angle),
                direction=None if one.direction is None else (one.direction + angle) % 360,
            )
            for one in content.spectra
        ]
        turning.append("spectra")
    content.understood.append(f"declination: {angle:+g}° added to {', '.join(turning)}")


def _turned(parts: dict[str, Floats], degrees: float) -> dict[str, Floats]:
    turned = dict(parts)
    for order in (1, 2):
        if f"alpha{order}" in parts:
            turned[f"alpha{order}"] = numbers.turned(parts[f"alpha{order}"], degrees)
        a, b = f"a{order}", f"b{order}"
        if {a, b} <= parts.keys():
            turned[a], turned[b] = turn_harmonic(parts[a], parts[b], order, degrees)
    return turned
