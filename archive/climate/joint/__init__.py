"""Conditions that come together: several variables at once, on arrays."""
