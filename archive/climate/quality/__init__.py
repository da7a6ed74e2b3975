"""Quality control of a series. It judges; it never changes or drops a value."""
