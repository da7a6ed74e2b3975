"""NetCDF files: one series out of their variables, with its flags and spectra."""
