"""CF's names and units, for NetCDF files and for xarray."""

FREQUENCY = {"standard_name": "sea_surface_wave_frequency", "units": "Hz"}
DIRECTION = {"standard_name": "sea_surface_wave_from_direction", "units": "degree"}
BY_FREQUENCY = {"standard_name": "sea_surface_wave_variance_spectral_density", "units": "m2 s"}
BY_DIRECTION = {
    "standard_name": "sea_surface_wave_directional_variance_spectral_density",
    "units": "m2 s degree-1",
}


def udunits(unit: str) -> str:
    return unit.replace("/s", " s-1").replace("°C", "degree_Celsius")
