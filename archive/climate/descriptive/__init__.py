"""Statistics of the everyday climate: occurrence, percentiles, trends and weather windows."""
