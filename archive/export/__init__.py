"""Sea states, spectra and results, written out as CSV, xlsx or NetCDF."""
