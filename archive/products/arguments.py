"""The arguments that make a suggested command act on the very series that it is about."""

from dataclasses import replace

from archive.model.variables import HM0, SeriesKey
from archive.store.queries.results import Results
from archive.store.stations import get_source, get_station, sources_of


def series_options(results: Results) -> list[str]:
    """None for Hm0 in a station's only source. Advice is stored, and the default may change."""
    conn, source, (variable, level) = results.queries.conn, results.source, results.series
    is_default = get_station(conn, source.station).default_source == source.name
    is_plain = is_default and len(sources_of(conn, source.station)) == 1
    options = ["--source", source.name] * (not is_plain)
    options += ["--variable", variable] * (results.series != HM0)
    return options if level is None else [*options, "--level", f"{level:g}"]


def flag_options(results: Results) -> list[str]:
    """A calibrated series is flagged in its model, so that the fault also leaves the fit."""
    made = results.ask("SELECT model, model_level FROM calibrations WHERE {series}").first
    if not made:
        return series_options(results)
    model = get_source(results.queries.conn, results.source.station, made["model"])
    series = SeriesKey(results.series.variable, made["model_level"])
    return series_options(replace(results, source=model).of(series))
