"""A series at a few moments, without the cost of reading all of it."""

import numpy as np

from archive.arrays import Times
from archive.constants import FAIL
from archive.store.queries.results import Results
from archive.store.queries.series import Usable

# Joining an array to NULL unpacks it once, where each subscript would otherwise do so again.
_NEIGHBOURS = """
    SELECT DISTINCT times[place] AS time, numbers[place] AS value
    FROM (SELECT moments, array_cat(times, NULL) AS times, array_cat(numbers, NULL) AS numbers,
                 array_cat(qualities, NULL) AS qualities
          FROM (SELECT date_trunc('month', moment + side * %s * interval '1 min', 'UTC') AS month,
                       array_agg(DISTINCT moment) AS moments
                FROM unnest(%s::timestamptz[]) AS moment, unnest(ARRAY[-1, 1]) AS side
                GROUP BY 1) AS wanted
          JOIN _series_months USING (month)
          WHERE series_id = (SELECT series_id FROM _series WHERE source_id = %s
                               AND variable = %s AND level IS NOT DISTINCT FROM %s)
          OFFSET 0) AS months,
        unnest(moments) AS moment, width_bucket(moment, times) AS before,
        unnest(ARRAY[before, before + 1]) AS place
    WHERE times[place] IS NOT NULL AND coalesce(qualities[place], 0) < %s
    ORDER BY 1"""


def usable_around(results: Results, moments: Times, minutes: float) -> Usable:
    """The values on either side of each moment that did not fail: at least those so near."""
    stamps = "{" + ",".join(np.datetime_as_string(moments, timezone="UTC")) + "}"
    values = [minutes, stamps, results.source.id, *results.series, FAIL]
    return Usable(**results.queries.arrays(_NEIGHBOURS, values))
