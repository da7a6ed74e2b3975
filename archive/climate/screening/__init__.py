"""Faults of a whole record, which no single reading shows. Nothing here fails one."""
