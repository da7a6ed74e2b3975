"""Spectra in NetCDF: by frequency, or by frequency and direction."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from archive.arrays import Flags, Floats
from archive.model.quantities import COEFFICIENTS, SPECTRAL_PARTS
from archive.model.records import Content, Spectra
from archive.readers.columns import names, units
from archive.readers.columns.labels import key
from archive.readers.columns.names import Match
from archive.readers.columns.providers import Provider
from archive.readers.errors import Unreadable, quoted
from archive.readers.netcdf import dataset as nc
from archive.readers.netcdf.dataset import Variable
from archive.readers.netcdf.series import Series
from archive.readers.options import ReadOptions
from archive.readers.values import bands, numbers

_FREQUENCY_AXES = ("frequency", "freq", "wavefrequency", "frequencynumber", "f", "omega", "nfreq")
_VALUES_AT_ONCE = 2_000_000
# ECMWF's files hold the logarithm of the density, and only the numbers of bands and directions.
_ECMWF_DENSITY = "d2fd"
_ECMWF_FIRST_BAND, _ECMWF_GROWTH = 0.03453, 1.1


def find_spectra(
    matches: Sequence[Match], variables: Sequence[Variable]
) -> list[tuple[Variable, Variable]]:
    """A density for each axis of frequency. One by direction too is preferred: it tells more."""
    axes = [variables[match.index] for match in matches if match.name == "frequency"]
    axes += [v for v in variables if key(v.name) in _FREQUENCY_AXES and nc.is_numeric(v)]
    densities = [match for match in matches if match.name == "density"]
    found: dict[str, tuple[Variable, Variable]] = {}
    for match in sorted(densities, key=lambda match: (-variables[match.index].ndim, match.rank)):
        density = variables[match.index]
        for axis in axes:
            if axis.ndim == 1 and axis.dimensions[0] in density.dimensions and density.ndim > 1:
                found.setdefault(axis.dimensions[0], (density, axis))
    return list(found.values())


class SpectraReader:
    def __init__(
        self, series: Series, density: Variable, frequency: Variable, options: ReadOptions
    ) -> None:
        self._series, self._density, self._frequency = series, density, frequency
        self._options, self._band_axis = options, frequency.dimensions[0]
        self._is_ecmwf = density.name == _ECMWF_DENSITY
        self._unit = options.units.get("density") or nc.attribute(density, "units")
        unit = options.units.get("frequency") or nc.attribute(frequency, "units")
        self._to_hertz = units.factor(unit, "Hz") or 1.0
        others = set(nc.dimensions(density, series.point)) - {series.axis, self._band_axis}
        self._direction_axis = next((name for name in sorted(others) if _is_direction(name)), None)

    def read(
        self,
        matches: Sequence[Match],
        provider: Provider,
        flags: Flags | None,
        heights: Floats | None,
        content: Content,
    ) -> Spectra:
        """`heights` are the file's own for the same times, against which the unit is checked."""
        variables = list(self._series.dataset.variables.values())
        banded = [m for m in matches if self._band_axis in variables[m.index].dimensions]
        frequency = nc.numbers(self._frequency) * self._to_hertz
        if self._is_ecmwf and frequency.min() >= 1:
            frequency = _ECMWF_FIRST_BAND * _ECMWF_GROWTH ** (frequency - 1)
        widths = self._widths([variables[m.index] for m in banded if m.name == "bandwidth"])
        scale = units.factor(self._unit, "m²/Hz")
        if scale is None and self._unit not in ("", "1"):
            cause = f"The unit {quoted(self._unit)} of {quoted(self._density.name)} is not known."
            raise Unreadable(cause, f"Give --unit density=UNIT, one of {units.examples('m²/Hz')}.")
        if self._direction_axis:
            parts = self._over_directions(self._direction_axis, provider, content)
            in_order = np.argsort(frequency)
            variance = parts["density"][:, in_order] @ bands.true_bands(frequency[in_order])[1]
            parts["density"] *= self._step(self._direction_axis, variance, heights)
        else:
            parts = self._by_frequency(banded, variables)
            is_ours = self._density.name.startswith("density") or provider.name == "cdip"
            parts = bands.oriented(parts, False if is_ours else None, content)
        parts["density"] *= (scale or 1.0) / self._to_hertz
        content.understood.append(f"density: {quoted(self._density.name)}, in {quoted(self._unit)}")
        time = self._series.time[self._series.rows]
        return bands.spectra(time, frequency, widths, parts, flags)

    def _widths(self, named: list[Variable]) -> Floats | None:
        variables = self._series.dataset.variables
        bounds = variables.get(nc.attribute(self._frequency, "bounds"))
        if named and named[0].dimensions == (self._band_axis,):
            return nc.numbers(named[0]) * self._to_hertz
        if bounds is not None and bounds.shape == (self._frequency.size, 2):
            return np.round(np.abs(np.diff(nc.numbers(bounds))).ravel() * self._to_hertz, 10)
        return None

    def _by_frequency(
        self, matches: Sequence[Match], variables: Sequence[Variable]
    ) -> dict[str, Floats]:
        density = Match("density", nc.label(self._density))
        parts = {"density": numbers.convert(self._whole(self._density), density)}
        for match in sorted(matches, key=lambda match: (match.vague, match.rank)):
            name = {"mean_dir": "alpha1", "peak_dir": "alpha1"}.get(match.name, match.name)
            if match.label.key.startswith("principal"):
                name = "alpha2"
            variable = variables[match.index]
            if (
                name in SPECTRAL_PARTS
                and name not in parts
                and self._series.axis in variable.dimensions
            ):
                parts[name] = numbers.convert(self._whole(variable), replace(match, name=name))
        return parts

    def _whole(self, variable: Variable) -> Floats:
        return np.concatenate(list(self._pieces(variable, [self._band_axis])))

    def _pieces(self, variable: Variable, axes: list[str]) -> Iterator[Floats]:
        """(time, *axes) arrays of the series' rows, some at a time."""
        series = self._series
        left = nc.dimensions(variable, series.point)
        for name in set(left) - {series.axis, *axes}:
            if series.size(name) > 1:
                cause = f"{quoted(variable.name)} has several spectra along {quoted(name)}."
                raise Unreadable(cause, f"They are never blended. Give --select {name}=VALUE.")
        shape = [series.size(name) for name in axes]
        nc.check_count(len(series.rows) * shape[0], variable.name)
        step = max(_VALUES_AT_ONCE // max(math.prod(shape), 1), 1)
        for start in range(0, len(series.rows), step):
            span = slice(start, start + step)
            values = nc.numbers(variable, series.point | {series.axis: span}, tidy=len(axes) == 1)
            values = np.moveaxis(
                values, [left.index(name) for name in (series.axis, *axes)], range(len(axes) + 1)
            )
            yield values.reshape(-1, *shape)[series.rows[span]]

    def _over_directions(
        self, axis: str, provider: Provider, content: Content
    ) -> dict[str, Floats]:
        """The sum of the density over the directions, and its moments."""
        angle = self._directions(axis, provider, content)
        waves = np.column_stack([f(n * angle) for n in (1, 2) for f in (np.cos, np.sin)])
        totals, sums = [], []
        is_logarithm = self._is_ecmwf or "log10" in self._unit
        for values in self._pieces(self._density, [self._band_axis, axis]):
            values = (
                10 ** np.minimum(values, 6)
                if is_logarithm
                else np.where(values < 0, np.nan, values)
            )
            has_data = ~np.isnan(values).all(axis=(1, 2))
            if is_logarithm:  # a bin without energy has no logarithm
                values[has_data] = np.nan_to_num(values[has_data])
            totals.append(values.sum(axis=2))
            sums.append(values @ waves)
        total = np.concatenate(totals)
        moments = np.concatenate(sums) / np.where(total > 0, total, np.nan)[..., None]
        return {"density": total} | dict(zip(COEFFICIENTS, np.moveaxis(moments, 2, 0), strict=True))

    def _directions(self, axis: str, provider: Provider, content: Content) -> Floats:
        """Where the waves of each bin come from, in radians."""
        variable = self._series.dataset.variables.get(axis)
        if variable is None or variable.dimensions != (axis,) or not nc.is_numeric(variable):
            raise Unreadable(
                f"It does not give the directions along {quoted(axis)}.", "Download it with them."
            )
        label = nc.label(variable)
        degrees = nc.numbers(variable) * (units.factor(label.unit, "degree") or 1.0)
        if self._is_ecmwf and degrees.max() <= len(degrees):
            degrees = (degrees - 0.5) * 360 / len(degrees)
        steps = np.diff(np.sort(degrees % 360))
        if len(degrees) < 4 or not np.allclose(steps, 360 / len(degrees), atol=0.2):
            cause = f"The directions along {quoted(axis)} do not go evenly around the circle."
            raise Unreadable(cause, "Download the whole spectrum, or ingest the sea states.")
        said = [nc.label(self._density), label]
        if given := self._options.units.get("mean_dir"):
            said.append(replace(label, name="", standard_name="", unit=given))
        towards: bool | None = True if self._is_ecmwf or provider.towards else None
        for statement in said:  # the later outranks the earlier
            if names.is_towards(statement, True) == names.is_towards(statement, False):
                towards = names.is_towards(statement, True)
        if towards is None:
            content.notices.append(
                'The directions of its spectra were read as "from", which it does not say.'
                " If they are not, give --unit mean_dir=towards."
            )
        return np.radians(degrees + 180 * bool(towards))

    def _step(self, axis: str, variance: Floats, heights: Floats | None) -> float:
        """The width of a bin of direction, in the unit that the density is per."""
        count = self._series.size(axis)
        steps = {"deg": 360 / count, "rad": math.tau / count}
        for word, step in steps.items():
            if word in self._unit.lower():
                return step
        if heights is not None and (known := (heights > 0) & (variance > 0)).any():
            needed = float(np.median((heights[known] / 4) ** 2 / variance[known]))
            best = min([*steps.values(), 1.0], key=lambda step: abs(math.log(step / needed)))
            if abs(best / needed - 1) < 0.25:
                return best
        cause = f"{quoted(self._density.name)} does not say whether it is per degree or per radian."
        raise Unreadable(cause, "Give --unit density=m2/Hz/rad or --unit density=m2/Hz/deg.")


def _is_direction(dimension: str) -> bool:
    return "dir" in dimension.lower() or key(dimension) in ("theta", "angle")
