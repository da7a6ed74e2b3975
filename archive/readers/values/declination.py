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
    """Turn wave directions from magnetic to true north, unless the provider has done so."""
    labels = " ".join(f"{match.label.name} {match.label.unit}" for match in chosen.values())
    magnetic = provider.magnetic or "magnetic" in labels.lower()
    angle = options.declination
    if angle is None and magnetic:
        content.notices.append(MAGNETIC)
    elif angle and not (magnetic or not provider.name):
        content.notices.append("Its directions are from true north: --declination was not used.")
    elif angle:
        content.understood.append(f"directions: {angle:+g}° added for the declination")
        values = content.sea_states.values if content.sea_states else {}
        for name in filter(kinds.is_wave, filter(kinds.is_direction, values)):
            values[name] = numbers.turned(values[name], angle)
        content.spectra = [replace(one, parts=_turned(one.parts, angle)) for one in content.spectra]


def _turned(parts: dict[str, Floats], degrees: float) -> dict[str, Floats]:
    turned = dict(parts)
    for order in (1, 2):
        if f"alpha{order}" in parts:
            turned[f"alpha{order}"] = numbers.turned(parts[f"alpha{order}"], degrees)
        a, b = f"a{order}", f"b{order}"
        if {a, b} <= parts.keys():
            turned[a], turned[b] = turn_harmonic(parts[a], parts[b], order, degrees)
    return turned
