"""Dates, epochs and time zones to UTC."""
