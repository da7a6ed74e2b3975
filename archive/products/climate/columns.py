"""The rows that every series gets, as columns: statistics, coverage, exceedance and occurrence."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from archive.climate.descriptive.occurrence import (
    classed,
    exceedance,
    monthly_tables,
    one_way_table,
)
from archive.climate.descriptive.statistics import summaries, vector_means
from archive.model.variables import VARIABLES, SeriesKey, described
from archive.products.climate import class_width
from archive.products.climate.record import Record
from archive.store.runs import Parameters

Table = dict[str, Any]  # empty if it has no rows

_VECTORS = ("wind_speed", "current_speed")
# What a variable is tabulated against, beside its directions.
_ACROSS = {
    "hm0": ("tp", "tm02", "wind_speed"),
    "hm0_wind_sea": ("tp_wind_sea",),
    "hm0_swell": ("tp_swell",),
}


def statistics(record: Record) -> Iterator[Table]:
    """Row by row."""
    for key, series in record.tallied.items():
        directions = described(key.variable).directions if key.variable in _VECTORS else ()
        pair = next(record.pairs(key, directions), None)
        vectors = vector_means(pair.sample, pair.x, pair.y) if pair else {}
        for each in summaries(series):
            length, bearing = vectors.get((each.year, each.month), (None, None))
            yield key._asdict() | vars(each) | {"vector_mean": length, "vector_direction": bearing}


def coverage(record: Record, key: SeriesKey) -> Iterator[Table]:
    yield {**vars(record.sample(key).coverage())}


def exceedances(record: Record, key: SeriesKey) -> Iterator[Table]:
    """One part for each month, all on the same levels from the lowest on."""
    variable, months = VARIABLES[key.variable], record.tallied[key].months
    lowest = 0 if variable.low == 0 else months[None].value[0]
    for month, tally in months.items():
        value, records, fraction = exceedance(tally, _step(variable.class_width), lowest)
        yield {"month": month, "value": value, "records": records, "fraction": fraction}


def occurrences(record: Record, key: SeriesKey, parameters: Parameters) -> Iterator[Table]:
    """One part for each table and month."""
    width = class_width(key.variable, parameters)
    for month, tally in record.tallied[key].months.items():
        yield {"y": None, "y_level": None, "month": month} | vars(one_way_table(tally, width))
    directions = VARIABLES[key.variable].directions
    for pair in record.pairs(key, (*_ACROSS.get(key.variable, ()), *directions)):
        y, level = pair.y_key
        across = classed(pair.y, class_width(y, parameters), circular=VARIABLES[y].circular)
        for month, table in monthly_tables(pair.sample, classed(pair.x, width), across):
            yield {"y": y, "y_level": level, "month": month} | vars(table)


def as_columns(rows: Iterable[Mapping[str, Any]]) -> Table:
    listed = list(rows)
    return {name: [row[name] for row in listed] for name in (listed[0] if listed else ())}


def stacked(parts: Iterable[Table]) -> Table:
    """Tables one under another. A column of a part is an array, or one value for all its rows."""
    listed = list(parts)
    lengths = [max(map(np.size, part.values())) for part in listed]
    return {
        name: np.concatenate(values) if np.ndim(values[0]) else _repeated(values, lengths)
        for name, values in as_columns(listed).items()
    }


def _repeated(values: list[Any], lengths: list[int]) -> Any:
    if all(value is None for value in values):
        return None
    is_text = any(isinstance(value, str) for value in values)
    return np.array(values, object if is_text else float).repeat(lengths)


def _step(width: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that parts a class in four or more."""
    power = 10.0 ** math.floor(math.log10(width / 4))
    return max(power * each for each in (1, 2, 5) if power * each <= width / 4 * 1.0001)
