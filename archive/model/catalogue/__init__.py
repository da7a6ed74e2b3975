"""The entries of the catalogue, by subject. `model/variables.py` puts them together."""
