"""What the overview says of every station, by a few queries however many stations there are."""

from datetime import timedelta

from archive.constants import FAIL
from archive.layout.wording import HEADLINE_YEARS
from archive.model.variables import VARIABLES, SeriesKey, described, off_standard_height
from archive.store.queries.results import Answer, Row
from archive.store.queries.session import Queries

LATELY = timedelta(days=30)

_LEADING = ("hm0", "tp", "wind_speed", "water_level", "current_speed")
_DESIGNED_FOR = ("hm0", "wind_speed", "water_level", "current_speed")
_HEADLINE = f"is_default AND month IS NULL AND sector IS NULL AND period_years = {HEADLINE_YEARS}"

# Any variable of a source that holds none of the leading ones; never the tide, which is predicted.
_LATEST = f"""
    SELECT station, source, variable, level, time, value,
           source = default_source AS is_default_source
    FROM _series e JOIN _sources USING (source_id) JOIN stations USING (station), LATERAL (
        SELECT times[place] AS time, numbers[place] AS value
        FROM _series_months m, LATERAL (SELECT CASE WHEN qualities IS NULL THEN cardinality(times)
            ELSE (SELECT max(n)::int FROM unnest(qualities) WITH ORDINALITY AS q (quality, n)
                  WHERE coalesce(quality, 0) < {FAIL}) END OFFSET 0) AS last (place)
        WHERE m.series_id = e.series_id AND place IS NOT NULL ORDER BY month DESC LIMIT 1) AS latest
    WHERE variable = ANY(%(leading)s) OR variable <> 'tide' AND variable = ANY(%(known)s)
      AND source_id NOT IN (SELECT source_id FROM _series WHERE variable = ANY(%(leading)s))
    ORDER BY station, time DESC, source <> default_source, source_id"""

_DESIGN = f"""
    SELECT station, source, variable, level, value, lower, upper, datum, msl_year, run_id,
           source_id, kind, finished_at, method_version,
           source = default_source AS is_default_source
    FROM return_levels JOIN stations USING (station) JOIN _runs USING (run_id)
    WHERE {_HEADLINE} AND value IS NOT NULL AND variable = ANY(%(names)s)
    ORDER BY station, source <> default_source, source_id"""

# The value as it stood before that time; for a younger series, its first one.
_EARLIER = f"""
    SELECT old.value, old.msl_year, r.finished_at, r.data_through, r.method_version
    FROM _runs r, LATERAL (
        SELECT value, msl_year FROM return_level_history h
        WHERE h.run_id = r.run_id AND {_HEADLINE} AND h.variable = now.variable
          AND h.value IS NOT NULL AND h.datum IS NOT DISTINCT FROM now.datum OFFSET 0) AS old
    WHERE r.source_id = now.source_id AND r.kind = now.kind AND r.run_id < now.run_id"""
_MOVED = f"""
    SELECT now.*, before.value AS old_value, before.finished_at AS old_time,
           before.msl_year AS old_msl_year, before.method_version AS old_method_version,
           event.value AS event_value, event.peak_time AS event_time
    FROM ({_DESIGN}) AS now CROSS JOIN LATERAL (
        ({_EARLIER} AND r.finished_at < now() - %(lately)s ORDER BY r.run_id DESC LIMIT 1)
        UNION ALL ({_EARLIER} ORDER BY r.run_id LIMIT 1) LIMIT 1) AS before
    LEFT JOIN LATERAL (
        SELECT value, peak_time FROM events e
        WHERE e.run_id = now.run_id AND peak_time > before.data_through
        ORDER BY value DESC LIMIT 1) AS event ON true
    WHERE now.finished_at >= now() - %(lately)s"""


def latest_values(queries: Queries) -> dict[str, list[Row]]:
    """By station: the last value that did not fail, of each leading variable, from any source."""
    names = {"leading": list(_LEADING), "known": list(VARIABLES)}
    found = Answer("", queries.rows(_LATEST, names).records())
    return {
        station: [_main(own) for name in VARIABLES if (own := rows.where(variable=name))]
        for station, rows in found.by("station").items()
    }


def design_values(queries: Queries) -> dict[str, dict[str, Row]]:
    """By station and variable: of the default source, or else of the first that has one."""
    found = Answer("", queries.rows(_DESIGN, {"names": list(_DESIGNED_FOR)}).records())
    return {
        station: {n: _main(own) for n in _DESIGNED_FOR if (own := rows.where(variable=n))}
        for station, rows in found.by("station").items()
    }


def moves(queries: Queries) -> list[Row]:
    """Each design value that has lately changed by enough to show, the largest share first."""
    rows = queries.rows(_MOVED, {"names": list(_DESIGNED_FOR), "lately": LATELY}).records()
    for row in rows:
        digits = described(row["variable"]).digits
        row["change"] = round(row["value"], digits) - round(row["old_value"], digits)
    moved = (row for row in rows if row["change"])
    return sorted(moved, key=lambda row: -abs(row["change"] / (row["old_value"] or 1)))


def _main(rows: Answer) -> Row:
    """Of the first source's levels, the wind nearest 10 m or the top current."""
    own = rows.where(source=rows.first["source"])
    return min(own, key=lambda row: off_standard_height(SeriesKey(row["variable"], row["level"])))
