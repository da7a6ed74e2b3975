"""Bytes to numbered lines: unpacking, decoding, and the limits on size."""
