"""Columns of numbers to sea states and spectra in our units and conventions."""
