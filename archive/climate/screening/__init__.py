"""Faults of a whole record of heights, which no single reading shows. Nothing here fails one."""
