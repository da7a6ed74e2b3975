# The public names. Each loads with its module on first use.
from .cavanie import cavanie_density
from .correlation import autocorrelation, cross_correlation, envelope
from .crests import (
    RAYLEIGH_CREST,
    forristall_crest_exceedance,
    forristall_crest_parameters,
    rayleigh_crest_exceedance,
    tayfun_crest_exceedance,
)
from .crossings import wave_statistics, zero_crossing_waves
from .design_spectra import ochi_hubble, tma, torsethaugen
from .dispersion import (
    from_angular_spectrum,
    from_wavenumber_spectrum,
    group_velocity,
    pressure_response,
    to_angular_spectrum,
    to_wavenumber_spectrum,
    wave_frequency,
    wavenumber,
)
from .heights import (
    FORRISTALL_HEIGHT,
    RAYLEIGH_HEIGHT,
    edgeworth_height_exceedance,
    forristall_height_exceedance,
    large_wave_period,
    rayleigh_height_exceedance,
    rayleigh_mean_of_highest,
    scaled_rayleigh_height_exceedance,
)
from .maxima import (
    asymptotic_highest_exceedance,
    asymptotic_highest_moment,
    expected_highest,
    highest_exceedance,
    highest_moment,
    most_probable_highest,
)
from .models import cos_2s, default_gamma, jonswap, pierson_moskowitz
from .partitioning import partition_spectra
from .shallow_water import battjes_groenendijk_height_exceedance, breaking_height
from .simulation import WaveSystem, simulate_sea
from .spectral import energy_cutoff, spectral_parameters
from .spreading import fourier_distribution, maximum_entropy_distribution, sector_centres
from .steepness import predicted_mean_steepness, predicted_rms_steepness, wave_steepness
from .steepness_distributions import (
    cavanie_steepness_density,
    composite_histogram,
    lognormal_steepness_density,
    rayleigh_steepness_density,
    spatial_steepness_density,
)
from .surface import (
    elevation_density,
    level_crossing_period,
    local_maxima_density,
    local_maxima_exceedance,
)
from .welch import welch_spectrum

__all__ = [
    "FORRISTALL_HEIGHT",
    "RAYLEIGH_CREST",
    "RAYLEIGH_HEIGHT",
    "WaveSystem",
    "asymptotic_highest_exceedance",
    "asymptotic_highest_moment",
    "autocorrelation",
    "battjes_groenendijk_height_exceedance",
    "breaking_height",
    "cavanie_density",
    "cavanie_steepness_density",
    "composite_histogram",
    "cos_2s",
    "cross_correlation",
    "default_gamma",
    "edgeworth_height_exceedance",
    "elevation_density",
    "energy_cutoff",
    "envelope",
    "expected_highest",
    "forristall_crest_exceedance",
    "forristall_crest_parameters",
    "forristall_height_exceedance",
    "fourier_distribution",
    "from_angular_spectrum",
    "from_wavenumber_spectrum",
    "group_velocity",
    "highest_exceedance",
    "highest_moment",
    "jonswap",
    "large_wave_period",
    "level_crossing_period",
    "local_maxima_density",
    "local_maxima_exceedance",
    "lognormal_steepness_density",
    "maximum_entropy_distribution",
    "most_probable_highest",
    "ochi_hubble",
    "partition_spectra",
    "pierson_moskowitz",
    "predicted_mean_steepness",
    "predicted_rms_steepness",
    "pressure_response",
    "rayleigh_crest_exceedance",
    "rayleigh_height_exceedance",
    "rayleigh_mean_of_highest",
    "rayleigh_steepness_density",
    "scaled_rayleigh_height_exceedance",
    "sector_centres",
    "simulate_sea",
    "spatial_steepness_density",
    "spectral_parameters",
    "tayfun_crest_exceedance",
    "tma",
    "to_angular_spectrum",
    "to_wavenumber_spectrum",
    "torsethaugen",
    "wave_frequency",
    "wave_statistics",
    "wave_steepness",
    "wavenumber",
    "welch_spectrum",
    "zero_crossing_waves",
]
