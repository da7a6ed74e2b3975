"""Faults of a whole record of heights, which no single reading shows. It finds; it fails nothing."""
