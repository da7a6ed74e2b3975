"""Spectra by frequency and direction, as a density, a distribution and its four moments."""

import math
from dataclasses import replace

import numpy as np

from archive.angles import DISTRIBUTION, harmonics
from archive.arrays import Floats, Mask
from archive.model.quantities import COEFFICIENTS
from archive.model.records import Spectra
from archive.readers.columns import conventions, names, units
from archive.readers.columns.conventions import Convention
from archive.readers.columns.labels import key
from archive.readers.errors import Unreadable, quoted
from archive.readers.io import limits
from archive.readers.netcdf import moments, naming, north
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.series import Series
from archive.readers.netcdf.variable import Variable
from archive.readers.values import bands, consistency, numbers

# ECMWF's files hold the logarithm of the density, and only the numbers of the directions.
ECMWF_DENSITY = "d2fd"
_TOWARDS = Convention(towards=True)


def is_axis(reading: Reading, dimension: str) -> bool:
    coordinate, title = reading.dataset.coordinate(dimension), dimension.rpartition("/")[2]
    about = f"{title} {coordinate.standard_name if coordinate else ''}".lower()
    is_named = "dir" in about or key(title) in ("theta", "angle", "d")
    return is_named and reading.dataset.sizes[dimension] > 1


def summed(
    series: Series, density: Variable, band_axis: str, axis: str, is_logarithm: bool
) -> dict[str, Floats]:
    """The sum of the density over the directions, and its distribution in the file's own sense."""
    density.allowance.hold(density.name, 5 * len(series.time) * density.sizes[band_axis])
    angle, distinct = _angles(series.reading, density, axis)
    waves = harmonics(angle)
    shape = len(series.time), density.sizes[band_axis], len(angle)
    is_kept = math.prod(shape) <= limits.NETCDF_VALUES
    if not is_kept:
        series.reading.notice(bands.TOO_MANY_BINS)
    totals, sums, shares = [], [], []
    for piece in series.pieces(density, [band_axis, axis], tidy=False):
        values = piece[..., distinct]
        has_data = ~np.isnan(values).all(axis=(1, 2))
        if is_logarithm:  # a bin without energy has no logarithm
            values = 10 ** np.minimum(values, 6)
            values[has_data] = np.nan_to_num(values[has_data])
        else:  # an estimate may dip under zero, but only a code for "missing" goes far
            highest = np.fmax.reduce(values, axis=2, keepdims=True)
            values = np.where((values < 0) & (-values >= highest), np.nan, values)
        totals.append(values.sum(axis=2))
        sums.append(values @ waves)
        if is_kept:
            shares.append(bands.distribution(values))
    total = np.concatenate(totals)
    found = np.concatenate(sums) / np.where(total > 0, total, np.nan)[..., None]
    parts = dict(zip(COEFFICIENTS, np.moveaxis(found, 2, 0), strict=True))
    if is_kept:
        parts[DISTRIBUTION] = np.concatenate(shares)
    return {"density": np.where(total < 0, np.nan, total)} | parts


def step(reading: Reading, spectra: Spectra, density: Variable, axis: str, unit: str) -> float:
    """The width of a bin of direction, in the unit that the density is per."""
    count = len(_angles(reading, density, axis)[0])
    steps = {"deg": 360 / count, "rad": math.tau / count}
    for word, width in steps.items():
        if word in unit.lower():
            return width
    ratios = consistency.variance_ratios(spectra, reading.content.sea_states)
    name = quoted(density.name)
    if len(ratios):
        needed = float(np.median(ratios))
        per = {"degree": steps["deg"], "radian": steps["rad"], "bin of direction": 1.0}
        best = min(per, key=lambda word: abs(math.log(per[word] / needed)))
        if abs(per[best] / needed - 1) < 0.25:
            reading.notice(f"{name} was read as per {best}, by which it gives the file's heights.")
            return per[best]
    cause = f"{name} does not say whether it is per degree or per radian."
    raise Unreadable(cause, "Give --unit density=m2/Hz/rad or --unit density=m2/Hz/deg.")


def oriented(reading: Reading, spectra: Spectra, density: Variable, axis: str) -> Spectra:
    directions = _directions(reading, axis)
    reading.use(directions)
    reading.content.magnetic_north |= any(
        north.is_magnetic(reading, v) for v in (directions, density)
    )
    sense = moments.stated_by_user(reading) or _stated(reading, density, directions)
    if sense is None and (sense := moments.by_own_directions(reading, spectra)):
        words = "Cartesian " * sense.cartesian + ('"towards"' if sense.towards else '"from"')
        reading.notice(f"The directions of its spectra were read as {words}, to match its own.")
    is_wavespectras = density.attributes.text("_variable_name") == "VaDens"  # always "from"
    if sense is None and not is_wavespectras:
        reading.notice(
            'The directions of its spectra were read as "from", which it does not say.'
            " If they are not, give --unit alpha1=towards."
        )
    sense = sense or moments.OURS
    spectra = replace(spectra, parts=moments.in_our_sense(spectra.parts, sense))
    if DISTRIBUTION not in spectra.parts:
        return spectra
    degrees = _evened(np.degrees(_angles(reading, density, axis)[0]))
    direction = numbers.nautical(degrees % 360, bool(sense.towards), sense.cartesian)
    return replace(spectra, direction=direction)


def _evened(degrees: Floats) -> Floats:
    """Directions that go evenly around the circle, without the file's rounding."""
    step = 360 / len(degrees)
    exact = step * np.round((degrees - degrees[0]) / step)
    return np.asarray(exact + np.mean(degrees - exact).round(3))


def _stated(reading: Reading, density: Variable, directions: Variable) -> Convention | None:
    given = conventions.stated(reading.options.units.get("mean_dir", "deg"))
    if given and given.towards is not None:
        reading.given.add("mean_dir")
        return given
    if naming.is_cartesian(reading, directions):
        return Convention(towards=True, cartesian=True)
    for said in map(naming.label, (directions, density)):
        if names.states_sense(said):
            towards = names.is_towards(said, False)
            if towards and "to_direction" not in said.standard_name:
                reading.notice(
                    f'The attributes of {quoted(said.name)} say "towards", so the directions of'
                    " its spectra were turned by 180°."
                )
            return Convention(towards)
    institution = reading.dataset.attributes.text("institution").lower()
    is_met_norways = density.title == "SPEC" and "norwegian meteorological" in institution
    if density.title == ECMWF_DENSITY or reading.provider.towards or is_met_norways:
        return _TOWARDS
    return None


def _directions(reading: Reading, axis: str) -> Variable:
    along = [one for one in reading.dataset if one.dimensions == (axis,) and one.is_numeric]
    named = [one for one in along if one.name == axis or "dir" in one.title.lower()]
    if not named:
        cause = f"It does not give the directions along {quoted(axis)}."
        raise Unreadable(cause, "Download it with them.")
    return max(named, key=lambda one: one.name == axis)


def _angles(reading: Reading, density: Variable, axis: str) -> tuple[Floats, Mask]:
    """Those of the bins in radians, and which bins count: 360° may repeat 0°."""
    variable = _directions(reading, axis)
    degrees = variable.numbers() * (units.factor(variable.unit, "degree") or 1.0)
    if density.title == ECMWF_DENSITY and degrees.max() <= len(degrees):
        degrees = (degrees - 0.5) * 360 / len(degrees)
    elif not variable.unit and np.ptp(degrees) <= math.tau + 0.01:
        degrees = np.degrees(degrees)
    distinct = np.ones(len(degrees), bool)
    distinct[-1] = abs(abs(degrees[-1] - degrees[0]) - 360) > 0.2
    degrees = degrees[distinct]
    steps = np.diff(np.sort(degrees % 360))
    if len(degrees) < 4 or not np.allclose(steps, 360 / len(degrees), atol=0.2):
        cause = f"The directions along {quoted(axis)} do not go evenly around the circle."
        cure = "Download the whole spectrum, or read the sea states alone with --column density=."
        raise Unreadable(cause, cure)
    return np.radians(degrees), distinct
