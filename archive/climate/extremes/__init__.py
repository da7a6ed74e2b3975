"""Extreme-value analysis of any variable: peaks over a threshold, and block maxima."""
