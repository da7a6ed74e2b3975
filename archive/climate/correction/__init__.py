"""A model corrected by measurements: the fit, its uncertainty, its skill and its doubts."""
