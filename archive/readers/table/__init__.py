"""Delimited and fixed-width tables: their layout, rows and times, and what they hold."""
