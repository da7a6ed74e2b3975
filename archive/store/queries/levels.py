"""How long a source's series are, and which level of a variable speaks for it."""

from collections.abc import Mapping

from archive.model.variables import SeriesKey, off_standard_height
from archive.store.queries.results import Results

_MONTHS = """
    SELECT variable, level, count(*) FROM _series JOIN _series_months USING (series_id)
    WHERE source_id = %s GROUP BY series_id"""


def months_held(results: Results) -> dict[SeriesKey, int]:
    """The number of calendar months in which each series has a value."""
    found = results.queries.rows(_MONTHS, [results.source.id]).rows
    return {SeriesKey(variable, level): months for variable, level, months in found}


def main_level(results: Results, variable: str) -> SeriesKey:
    return main_of({key: n for key, n in months_held(results).items() if key.variable == variable})


def main_of(lengths: Mapping[SeriesKey, int]) -> SeriesKey:
    """The wind nearest 10 m or the top current, of the levels half as long as the longest."""
    long = (key for key, length in lengths.items() if 2 * length >= max(lengths.values()))
    return min(long, key=off_standard_height)
