"""Spectra in NetCDF: which variables hold them, and on which bands."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from archive.arrays import TIME, Floats, Mask
from archive.model.quantities import SPECTRAL_PARTS
from archive.model.records import Spectra
from archive.readers.columns import units
from archive.readers.columns.labels import Label
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable, quoted
from archive.readers.io import limits
from archive.readers.netcdf import directional, flags, moments, time_axis
from archive.readers.netcdf import series as netcdf_series
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.series import Series
from archive.readers.netcdf.variable import Variable
from archive.readers.values import bands, numbers

_ECMWF_FIRST_BAND, _ECMWF_GROWTH = 0.03453, 1.1  # its files give only the numbers of the bands
_SAME_VARIANCE = 1.2  # the factor by which two densities of one sea may differ


@dataclass(frozen=True)
class Density:
    """A variable of densities, and its axes."""

    variable: Variable
    frequency: Variable
    band_axis: str
    direction_axis: str | None


def find(reading: Reading) -> list[Density]:
    """The best first: one by frequency alone is what the instrument or the model gave."""
    axes = [reading.variable(match) for match in reading.matches if match.name == "frequency"]
    axes.sort(key=lambda axis: (axis.name not in axis.sizes, len(axis.sizes)))
    found = []
    for match in sorted((m for m in reading.matches if m.name == "density"), key=lambda m: m.rank):
        variable = reading.variable(match)
        if _repeats_another(reading, variable) and not match.is_users:
            reading.use(variable)
            continue
        for axis in axes:
            if axis.sizes and axis.sizes.keys() <= variable.sizes.keys():
                band_axis = _band_axis(reading, axis)
                across = (name for name in variable.sizes if name != band_axis)
                direction_axis = next((n for n in across if directional.is_axis(reading, n)), None)
                if band_axis:
                    found.append(Density(variable, axis, band_axis, direction_axis))
                    break
    return sorted(found, key=lambda density: density.direction_axis is not None)


def _repeats_another(reading: Reading, density: Variable) -> bool:
    """Our export's `efth` says so when it is regridded, or its directions are estimates."""
    return reading.dataset.beside(density, density.attributes.text("derived_from")) is not None


def _band_axis(reading: Reading, frequency: Variable) -> str | None:
    clock = time_axis.clock_of(reading, frequency)
    own = [name for name in frequency.sizes if not clock or name not in clock.sizes]
    return max(reversed(own), key=lambda name: "freq" in name.lower(), default=None)


def read(series: Series, density: Density) -> list[Spectra]:
    """One for each set of bands, without the times that have no spectrum."""
    return _SpectraReader(series, density).read()


def combine(reading: Reading, held: list[Spectra], more: list[Spectra], density: Density) -> bool:
    """Add spectra at new times, or their directions to spectra without any. False if neither."""
    times = np.concatenate([np.empty(0, TIME), *(one.time for one in held)])
    if not any(np.isin(one.time, times).any() for one in more):
        held += more
        return bool(more)
    if density.direction_axis is None or len(held) != 1 or len(more) != 1:
        return False
    (first,), (second,) = held, more
    is_alike = np.array_equal(first.time, second.time) and np.array_equal(
        first.frequency, second.frequency
    )
    if not is_alike:
        return False
    ours, theirs = (np.nansum(one.parts["density"]) for one in (first, second))
    if not ours / _SAME_VARIANCE < theirs < ours * _SAME_VARIANCE:
        reading.notice(
            f"{quoted(density.variable.name)} disagrees with the density by frequency alone, whose"
            f" variance it gives {theirs / (ours or np.nan):.3g} times. It was not read."
        )
        return False
    added = second.parts.keys() - (first.parts.keys() if len(first.parts) == 1 else SPECTRAL_PARTS)
    if first.direction is not None or not added:
        return False
    first.parts |= {name: values for name, values in second.parts.items() if name in added}
    first.direction = second.direction
    return True


class _SpectraReader:
    def __init__(self, series: Series, density: Density) -> None:
        self._series, self._reading, self._density = series, series.reading, density
        given = self._reading.options.units
        self._unit = given.get("density") or density.variable.unit
        self._to_hertz = units.factor(given.get("frequency") or density.frequency.unit, "Hz") or 1.0
        self._is_ecmwf = density.variable.title == directional.ECMWF_DENSITY

    def read(self) -> list[Spectra]:
        series, density = self._series, self._density
        scale, is_logarithm = self._scale(), self._is_ecmwf or "log10" in self._unit
        if density.direction_axis:
            parts = directional.summed(
                series, density.variable, density.band_axis, density.direction_axis, is_logarithm
            )
        else:
            values = series.array(density.variable, [density.band_axis])
            values = 10 ** np.minimum(values, 6) if is_logarithm else values
            parts = {"density": numbers.convert(values, Match("density", Label("")))}
            parts |= moments.by_band(series, density.variable, density.band_axis)
        parts["density"] = parts["density"] * scale
        filled = np.asarray(~np.isnan(parts["density"]).all(axis=1))
        netcdf_series.refuse_repeats(series.time[filled], np.nansum(parts["density"][filled], 1))
        marks = flags.read(series, density.variable, "hm0")
        found = []
        for rows, frequency, widths in self._band_sets(filled):
            used = ~np.isnan(frequency)
            own = {name: values[np.ix_(rows, used)] for name, values in parts.items()}
            whole = bands.spectra(
                series.time[rows],
                frequency[used],
                None if widths is None else widths[used],
                own,
                None if marks is None else marks[rows],
            )
            found += bands.by_bands_present(self._settled(whole))
        return found

    def _settled(self, spectra: Spectra) -> Spectra:
        """With the density per Hz alone, and directions in our sense."""
        reading, variable, axis = (
            self._reading,
            self._density.variable,
            self._density.direction_axis,
        )
        if axis is None:
            return replace(spectra, parts=moments.oriented(reading, spectra, variable))
        spectra.parts["density"] *= directional.step(reading, spectra, variable, axis, self._unit)
        return directional.oriented(reading, spectra, variable, axis)

    def _scale(self) -> float:
        """To m² per Hz, from other lengths and from a density per rad/s."""
        name, unit = quoted(self._density.variable.name), self._unit.lower()
        scale = units.factor(unit, "m²/Hz")
        if scale is None and unit not in ("", "1"):
            cause = f"The unit {quoted(self._unit)} of {name} is not known."
            raise Unreadable(cause, f"Give --unit density=UNIT, one of {units.examples('m²/Hz')}.")
        is_per_hertz = "hz" in unit or "hertz" in unit
        if self._density.direction_axis is None and "rad" in unit and not is_per_hertz:
            return (scale or 1.0) * math.tau
        return (scale or 1.0) / (1.0 if is_per_hertz else self._to_hertz)

    def _band_sets(self, filled: Mask) -> Iterator[tuple[Mask, Floats, Floats | None]]:
        """Each set of bands, with its rows. Copernicus gives the bands anew for every time."""
        frequency = self._by_band(self._density.frequency)
        if self._is_ecmwf and frequency.min() >= 1:
            frequency = _ECMWF_FIRST_BAND * _ECMWF_GROWTH ** (frequency - 1)
        widths = self._widths()
        if len(frequency) == 1:
            sets = np.zeros(len(filled), np.int64)
        else:
            sets = np.unique(np.nan_to_num(frequency), axis=0, return_inverse=True)[1].ravel()
        if len(distinct := np.unique(sets[filled])) > limits.NETCDF_BAND_SETS:
            cause = f"It has more sets of bands than the limit of {limits.NETCDF_BAND_SETS:,}."
            raise Unreadable(cause, "Interpolate its spectra to one set of frequencies.")
        for number in distinct:
            rows = filled & (sets == number)
            first = int(rows.argmax())
            own = None if widths is None else widths[min(first, len(widths) - 1)]
            yield rows, frequency[min(first, len(frequency) - 1)], own

    def _by_band(self, variable: Variable, *axes: str) -> Floats:
        """(row, band, *axes) in Hz, with one row if all have the same."""
        series, axes = self._series, (self._density.band_axis, *axes)
        if series.axis not in variable.sizes:
            series = replace(series, rows=np.ones(1, bool))
        self._reading.use(variable, "frequency")
        return series.array(variable, axes) * self._to_hertz

    def _widths(self) -> Floats | None:
        reading, frequency = self._reading, self._density.frequency
        for match in reading.matches:
            if (
                match.name == "bandwidth"
                and self._density.band_axis in reading.variable(match).sizes
            ):
                reading.given.add("bandwidth")
                return self._by_band(reading.variable(match))
        bounds = reading.dataset.beside(frequency, frequency.attributes.text("bounds"))
        if bounds and bounds.is_numeric and bounds.size == 2 * frequency.size:
            (ends,) = bounds.sizes.keys() - frequency.sizes.keys()
            return np.asarray(np.round(np.ptp(self._by_band(bounds, ends), axis=-1), 10))
        # WAVEWATCH III's lower and upper ends
        low, high = (reading.dataset.beside(frequency, frequency.title + end) for end in "12")
        if low and high and low.dimensions == high.dimensions == frequency.dimensions:
            return np.asarray(np.round(self._by_band(high) - self._by_band(low), 10))
        return None
