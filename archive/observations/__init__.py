"""Deriving what a source holds: files merged, values checked, manual flags applied."""
