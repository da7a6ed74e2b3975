"""Which quantity a column or NetCDF variable holds, by its name, unit and provider."""
