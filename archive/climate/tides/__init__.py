"""The astronomical tide: its constituents, its prediction, its levels, and mean sea level."""
