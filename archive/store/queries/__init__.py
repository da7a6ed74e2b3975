"""The one way to read the archive: in a snapshot, read-only, and with a time limit."""
