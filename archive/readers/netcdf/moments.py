"""The directions of each band of a spectrum, and the sense in which a provider meant them."""

from dataclasses import replace
from itertools import product

import numpy as np

from archive.arrays import Floats
from archive.model.quantities import COEFFICIENTS, SPECTRAL_PARTS
from archive.model.records import Spectra
from archive.readers.columns import conventions, mapping, units
from archive.readers.columns.conventions import Convention
from archive.readers.columns.labels import key
from archive.readers.columns.names import Match
from archive.readers.errors import quoted
from archive.readers.netcdf import north
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.series import Series
from archive.readers.netcdf.variable import Variable
from archive.readers.values import bands, consistency, numbers
from archive.waves import direction

OURS = Convention(towards=False)
_SOFAR = Convention(towards=True, cartesian=True)
# Each band's spread √(2(1 − r1)), as WAVEWATCH III, Copernicus and AODN call it.
_SPREADS = ("sth1m", "stheta1", "dirspread")
# In degrees: the sense that fits must do so within the first, and no other within the second.
_FITS, _MISFITS = 10.0, 20.0


def by_band(series: Series, density: Variable, band_axis: str) -> dict[str, Floats]:
    """The moments or their polar form, as the file has them."""
    reading = series.reading

    def is_alike(variable: Variable) -> bool:
        return variable.is_numeric and variable.sizes.keys() == density.sizes.keys()

    found: dict[str, Match] = {}
    for match in sorted(reading.matches, key=lambda match: (match.vague, match.rank)):
        name = {"mean_dir": "alpha1", "peak_dir": "alpha1"}.get(match.name, match.name)
        if match.label.key.startswith(("principal", "theta2")):
            name = "alpha2"
        if name in SPECTRAL_PARTS[1:] and is_alike(reading.variable(match)):
            found.setdefault(name, replace(match, name=name))
    found = mapping.choose(found.values(), reading.provider, reading.options, reading.content)
    sources = {name: reading.variable(match) for name, match in found.items()}
    parts = {
        name: numbers.convert(series.array(sources[name], [band_axis]), match)
        for name, match in found.items()
    }
    spreads = [v for v in reading.dataset if key(v.title) in _SPREADS and is_alike(v)]
    if spreads and "alpha1" in parts and "r1" not in parts:
        sources["r1"] = spreads[0]
        degrees = series.array(spreads[0], [band_axis]) * (
            units.factor(spreads[0].unit, "degree") or 1
        )
        parts["r1"] = np.where(degrees >= 0, 1 - np.radians(degrees) ** 2 / 2, np.nan).clip(0, 1)
    for one, other in (("alpha2", "r2"), ("r2", "alpha2"), ("a2", "b2"), ("b2", "a2")):
        if other not in parts:
            parts.pop(one, None)
    reading.band_sources[density.name] = sources
    return parts


def oriented(reading: Reading, spectra: Spectra, density: Variable) -> dict[str, Floats]:
    """Providers define a1 and b1 differently, so something must tell how."""
    parts, sources = spectra.parts, reading.band_sources[density.name]
    if {"a1", "b1"} <= parts.keys():
        sense = stated_by_user(reading) or _by_bands(parts) or by_own_directions(reading, spectra)
        sense = sense or _by_provider(reading, density)
        if sense is None:
            reading.notice(
                f"It does not say how {quoted(sources['a1'].name)} and {quoted(sources['b1'].name)}"
                " are defined, so they were not read. Say so, as in --unit alpha1=from or"
                " --unit alpha1=cartesian-towards."
            )
            return {"density": parts["density"]}
        used = [name for name in parts if name in ("density", *COEFFICIENTS)]
        parts = in_our_sense({name: parts[name] for name in used}, sense)
    else:
        parts = bands.oriented(parts, None, reading.content)
        offsets = consistency.direction_offsets(spectra, reading.content.sea_states)
        if (said := consistency.disagreement(offsets)) and not stated_by_user(reading):
            reading.notice(
                f"{quoted(sources['alpha1'].name)} disagrees with the file's own wave direction"
                f" {said}, so the spectra were read without directions. To read it all the same,"
                " give --unit alpha1=from, or the sense that it has."
            )
            return {"density": parts["density"]}
    for name in parts.keys() & sources.keys():
        reading.use(sources[name], name)
        reading.content.magnetic_north |= bool(north.is_magnetic(reading, sources[name]))
    return parts


def in_our_sense(parts: dict[str, Floats], sense: Convention) -> dict[str, Floats]:
    """Moments of an angle in that sense, as those of "from", clockwise from north."""
    parts = bands.from_cartesian(parts) if sense.cartesian else dict(parts)
    if sense.towards != sense.cartesian:  # half a turn, which leaves the second harmonic alone
        parts["a1"], parts["b1"] = -parts["a1"], -parts["b1"]
    return parts


def stated_by_user(reading: Reading) -> Convention | None:
    sense = conventions.stated(reading.options.units.get("alpha1", "deg"))
    if sense is None or sense.towards is None:
        return None
    reading.given.add("alpha1")
    return sense


def by_own_directions(reading: Reading, spectra: Spectra) -> Convention | None:
    """The one sense in which the spectra agree with the file's peak or mean directions."""
    offsets = {}
    for sense in _senses():
        parts = {name: spectra.parts[name] for name in ("density", "a1", "b1")}
        turned = replace(spectra, parts=in_our_sense(parts, sense))
        offsets[sense] = consistency.direction_offsets(turned, reading.content.sea_states)
    return _only_fit(offsets)


def _by_bands(parts: dict[str, Floats]) -> Convention | None:
    if "alpha1" not in parts:
        return None
    offsets = {}
    for sense in _senses():
        ours = in_our_sense({name: parts[name] for name in ("a1", "b1")}, sense)
        angle = direction.mean_direction(ours["a1"], ours["b1"])
        off = consistency.angle_between(angle, parts["alpha1"])
        offsets[sense] = off[~np.isnan(off)]
    return _only_fit(offsets)


def _by_provider(reading: Reading, density: Variable) -> Convention | None:
    is_our_export = "metocean-archive" in reading.dataset.attributes.text("history")
    if is_our_export or density.title.startswith("density") or reading.provider.name == "cdip":
        return OURS
    return _SOFAR if reading.provider.name == "spotter" else None


def _senses() -> list[Convention]:
    return [Convention(to, cartesian) for to, cartesian in product((False, True), repeat=2)]


def _only_fit(offsets: dict[Convention, Floats]) -> Convention | None:
    if not all(map(len, offsets.values())):
        return None
    usual = {sense: float(np.median(values)) for sense, values in offsets.items()}
    best, second, *_ = sorted(usual, key=usual.__getitem__)
    return (
        best if usual[best] < _FITS and usual[second] > min(_MISFITS, 1 + 4 * usual[best]) else None
    )
