"""The arguments that make a suggested command act on the very series that it is about."""

from archive.model.variables import HM0
from archive.store.queries.results import Results
from archive.store.stations import get_station


def series_options(results: Results) -> list[str]:
    """None for Hm0 in a station's default source."""
    source, (variable, level) = results.source, results.series
    default = get_station(results.queries.conn, source.station).default_source
    options = ["--source", source.name] * (default != source.name)
    options += ["--variable", variable] * (results.series != HM0)
    return options if level is None else [*options, "--level", f"{level:g}"]
