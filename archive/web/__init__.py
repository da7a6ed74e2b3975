"""The read-only web service."""
