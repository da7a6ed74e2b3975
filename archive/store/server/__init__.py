"""The embedded PostgreSQL server, and where an archive lives."""
