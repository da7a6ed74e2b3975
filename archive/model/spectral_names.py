"""CF's names and units of a spectrum and its axes, in files and in xarray."""

FREQUENCY = {"standard_name": "sea_surface_wave_frequency", "units": "Hz"}
DIRECTION = {"standard_name": "sea_surface_wave_from_direction", "units": "degree"}
BY_FREQUENCY = {"standard_name": "sea_surface_wave_variance_spectral_density", "units": "m2 s"}
BY_DIRECTION = {
    "standard_name": "sea_surface_wave_directional_variance_spectral_density",
    "units": "m2 s degree-1",
}
