"""From raw records to their quality, spectra, single waves and parameters, many at a time."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Flags, Floats, Ints, Mask
from archive.waves import comparison, crossings, direction, raw_quality
from archive.waves.cleaning import Cleaned, clean
from archive.waves.crossings import Crossing, Waves
from archive.waves.direction import Coefficients
from archive.waves.fourier import Fourier
from archive.waves.pressure import elevation_from_head, pressure_head
from archive.waves.raw_quality import Findings
from archive.waves.summary import Band, in_band, summarise_spectra
from archive.waves.welch import Transforms, Welch, auto_spectrum, confidence_factors

DEFAULT_BAND = (0.025, np.inf)
SHORTEST_SEA_STATE = 240.0  # s of samples
FEWEST_SAMPLES = 4

_SHORT_WAVES = (0.15, 0.5)  # Hz: their orbits are round wherever a buoy can be moored
_AT_CUTOFFS = ("waves", "hmean", "h13", "hmax", "tz")


@dataclass(frozen=True)
class Records:
    """Records of equal length from one kind of instrument: a row each, NaN where missing."""

    rate: float  # Hz
    channels: dict[str, Floats]  # `elevation` or `pressure`; `east` and `north`, or `u` and `v`
    sensor_height: Floats  # m above the bed, for pressure
    declination: Floats  # degrees


@dataclass(frozen=True)
class RecordSpectra:
    frequency: Floats
    resolution: float  # Hz
    bands: Ints  # how many of the frequencies each record's spectrum has; 0 if it has none
    density: Floats
    coefficients: Coefficients | None
    orbit: Floats  # a buoy's sideways over its vertical motion in short waves; else NaN
    degrees_of_freedom: Floats


@dataclass(frozen=True)
class Analysis:
    quality: Flags
    reason: list[str | None]
    values: dict[str, Floats]  # by name; spectral ones are NaN for a record without a spectrum
    spectra: RecordSpectra
    waves: Waves
    observed: Ints  # waves in each of `comparison.WAVE_CLASSES`
    expected: Floats  # the share that theory puts there


@dataclass(frozen=True)
class _Surface:
    elevation: Floats
    samples: Cleaned  # of the channel that it comes from
    trusted: Mask  # the samples that may be part of a single wave
    long_enough: Mask  # the records that can give a sea state
    depth: Floats
    cutoff: Floats  # Hz; infinite but for pressure
    findings: Findings


# Calm, empty and broken records give NaN, and quality control says why.
@np.errstate(all="ignore")
def analyse_records(
    records: Records, band: Band = DEFAULT_BAND, crossing: Crossing = "up", depth: float = np.inf
) -> Analysis:
    """Analyse records in water of `depth` m, unless their pressure tells the depth.

    `band` limits the spectrum. Single waves are taken from the elevation as it was measured.
    """
    surface = _surface(records, band, depth)
    spectra = _spectra(records, surface, band)
    waves = crossings.zero_crossing_waves(
        surface.elevation, records.rate, crossing, surface.trusted
    )
    sea = {
        **_spectral_values(spectra, surface.depth),
        **crossings.wave_statistics(waves),
        **comparison.observed_steepness(waves),
        **crossings.surface_moments(surface.elevation, surface.samples.present),
        "good_share": surface.samples.good_share,
        "bridged": surface.samples.bridged.astype(float),
        "depth": np.where(np.isfinite(surface.depth), surface.depth, np.nan),
        "pressure_cutoff": np.where(np.isfinite(surface.cutoff), surface.cutoff, np.nan),
    }
    whole = Fourier.of(surface.elevation, records.rate)
    sea |= _waves_at_cutoffs(surface, whole, crossing, sea)
    sea |= comparison.predictions(sea, surface.depth)
    findings = {
        **surface.findings,
        **raw_quality.check_long_periods(whole, sea["kurtosis"], spectra.orbit),
        **raw_quality.check_sea_state(sea, surface.long_enough),
    }
    return Analysis(
        *raw_quality.quality_flags(findings, waves.records),
        sea,
        spectra,
        waves,
        comparison.observed_counts(waves, sea),
        comparison.expected_shares(sea, surface.depth),
    )


def _surface(records: Records, band: Band, depth: float) -> _Surface:
    rate, channels = records.rate, records.channels
    from_pressure = "elevation" not in channels
    measured = pressure_head(channels["pressure"]) if from_pressure else channels["elevation"]
    long_enough = np.count_nonzero(np.isfinite(measured), axis=1) >= SHORTEST_SEA_STATE * rate
    moving, findings = raw_quality.without_stuck(measured, rate)
    samples = clean(moving, rate)
    findings |= raw_quality.check_samples(samples, rate)
    if not from_pressure:
        depths, cutoff = np.full(len(measured), depth), np.full(len(measured), np.inf)
        return _Surface(
            samples.values, samples, samples.present, long_enough, depths, cutoff, findings
        )

    findings |= raw_quality.check_pressure(measured, records.sensor_height)
    height = np.nan_to_num(records.sensor_height)
    depths = np.maximum(samples.level, 0.01) + height
    lowest = min(band[0], DEFAULT_BAND[0])
    elevation, cutoff = elevation_from_head(samples.values, rate, depths, height, lowest)
    # The correction rings for a period or two of its cut-off at each end of a record.
    since_start = np.arange(measured.shape[1]) / rate
    settled = np.minimum(since_start, since_start[::-1]) * cutoff[:, None] > 2
    elevation *= samples.present
    return _Surface(
        elevation, samples, samples.present & settled, long_enough, depths, cutoff, findings
    )


def _spectra(records: Records, surface: _Surface, band: Band) -> RecordSpectra:
    welch, present = (
        Welch.for_record(surface.elevation.shape[1], records.rate),
        surface.samples.present,
    )
    transforms = welch.transform(surface.elevation, present)
    density = auto_spectrum(transforms)
    coefficients, orbit = _direction(records, welch, transforms, density)
    inside = np.flatnonzero(in_band(welch.frequency, band))
    kept = slice(inside[0], inside[-1] + 1) if inside.size else slice(1, 2)
    frequency = welch.frequency[kept]
    felt = (frequency <= surface.cutoff[:, None]) & surface.long_enough[:, None] & bool(inside.size)
    return RecordSpectra(
        frequency,
        welch.resolution,
        felt.sum(axis=1),
        density[:, kept] * felt,
        coefficients and Coefficients(*(part[:, kept] for part in coefficients)),
        orbit,
        welch.degrees_of_freedom * surface.samples.count / welch.samples,
    )


def _direction(
    records: Records, welch: Welch, vertical: Transforms, density: Floats
) -> tuple[Coefficients | None, Floats]:
    channels, orbit = records.channels, np.full(len(vertical), np.nan)
    is_buoy = "east" in channels and "north" in channels
    names = ("east", "north") if is_buoy else ("u", "v")
    if not channels.keys() >= set(names):
        return None, orbit
    sideways = [clean(channels[name], records.rate, tide=False) for name in names]
    east, north = (welch.transform(channel.values, channel.present) for channel in sideways)
    densities = direction.Densities(density, auto_spectrum(east), auto_spectrum(north))
    if is_buoy:
        found = direction.from_displacements(vertical, east, north, densities)
        short = slice(*np.searchsorted(welch.frequency, _SHORT_WAVES))
        orbit = direction.orbit_ratio(densities, short)
    else:
        found = direction.from_velocities(vertical, east, north, densities)
    enough = np.minimum(*(c.good_share for c in sideways)) >= raw_quality.LEAST_GOOD_SHARE
    for part in found:
        part[~enough] = np.nan
    return direction.to_true_north(found, records.declination[:, None]), orbit


def _spectral_values(spectra: RecordSpectra, depth: Floats) -> dict[str, Floats]:
    unknown = np.full_like(spectra.density, np.nan)
    a1, b1 = spectra.coefficients[:2] if spectra.coefficients else (unknown, unknown)
    bandwidth = np.full(len(spectra.frequency), spectra.resolution)
    values = summarise_spectra(spectra.frequency, bandwidth, spectra.density, a1, b1, depth)
    values["band_high"] = values["band_low"] + spectra.bands * spectra.resolution
    values["dof"] = spectra.degrees_of_freedom.copy()
    values["lower_factor"], values["upper_factor"] = confidence_factors(values["dof"])
    for column in values.values():
        column[spectra.bands == 0] = np.nan
    return values


def _waves_at_cutoffs(
    surface: _Surface, whole: Fourier, crossing: Crossing, sea: dict[str, Floats]
) -> dict[str, Floats]:
    """Wave statistics of the record as it is, and then filtered at each lower energy cut-off."""
    cuts = [sea]
    for cutoff in sea["cutoff_frequency"].T[1:]:
        waves = crossings.zero_crossing_waves(
            whole.low_pass(cutoff), whole.rate, crossing, surface.trusted
        )
        cuts.append(crossings.height_statistics(waves))
    return {f"cutoff_{name}": np.stack([cut[name] for cut in cuts], axis=1) for name in _AT_CUTOFFS}
