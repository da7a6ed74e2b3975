"""`occurrence_table`, for classes and dates that were not tabulated ahead.

It weighs the sea states as they are now, by the rules of `archive.climate.descriptive.coverage`.
A test holds its fractions against the stored tables.
"""

from archive.constants import FAIL
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.store.schema.area import Area

AREA = Area(50, "occurrence_function")

_VARIABLES = [name for name in SEA_STATE_VARIABLES if name != "wind_height"]
_LISTED = ", ".join(f"'{name}'" for name in _VARIABLES)
_DIRECTIONS = "('mean_dir', 'peak_dir', 'wind_dir')"


def _column_named(argument: str) -> str:
    cases = " ".join(f"WHEN '{name}' THEN s.{name}" for name in _VARIABLES)
    return f"CASE {argument} {cases} END"


AREA.function(
    "_refuse",
    "Private. Stops a query with a message.",
    """
    (message text) RETURNS boolean LANGUAGE plpgsql
    AS $$BEGIN RAISE invalid_parameter_value USING MESSAGE = message; END$$
    """,
)

AREA.function(
    "_source_or_default",
    "Private. The named source of a station, or its default one. Refuses one that is not there.",
    """
    (station text, source text) RETURNS text LANGUAGE sql STABLE
    RETURN coalesce(
        (SELECT chosen.name FROM stations t, coalesce($2, t.default_source) AS chosen (name)
         WHERE t.station = $1
            AND EXISTS (SELECT FROM sea_states s WHERE s.station = $1 AND s.source = chosen.name)),
        _refuse(format('No station %L has sea states%s; see `metocean status`',
                       $1, ' from a source ' || quote_literal($2)))::text)
    """,
)

AREA.function(
    "_check_classes",
    "Private. Refuses a column or a width that cannot be tabulated.",
    f"""
    (variable text, width float8) RETURNS boolean LANGUAGE sql STABLE
    RETURN CASE
        WHEN variable IS NULL OR variable NOT IN ({_LISTED})
        THEN _refuse(format('%L cannot be tabulated; use {", ".join(_VARIABLES)}', variable))
        WHEN width IS NULL OR NOT (width > 0 AND width < 'Infinity')
        THEN _refuse(format('The classes of %s need a width above 0', variable))
        WHEN variable IN {_DIRECTIONS} AND abs(360 / width - round(360 / width)) > 1e-9
        THEN _refuse(format('Sectors of %s degrees do not fill the circle; try 30', width))
        ELSE true END
    """,
)

AREA.function(
    "_class_of",
    "Private. The number of a value's class. The first sector of a direction lies about north.",
    f"""
    (variable text, value float8, width float8) RETURNS bigint LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN variable IN {_DIRECTIONS}
        THEN floor(value / width + 0.5 + 1e-9)::bigint % round(360 / width)::bigint
        ELSE floor(value / width + 1e-9)::bigint END
    """,
)

AREA.function(
    "_class_limit",
    "Private. The lower limit of a class, as one would type it.",
    f"""
    (variable text, class bigint, width float8) RETURNS float8 LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN variable IN {_DIRECTIONS}
        THEN round(((class - 0.5) * width + 360)::numeric, 9) % 360
        ELSE round((class * width)::numeric, 9) END
    """,
)

AREA.function(
    "_sampling_hours",
    "Private. The median of the nine steps after the first so many, moved inwards at the ends.",
    """
    (steps float8[], skipped bigint) RETURNS float8 LANGUAGE sql IMMUTABLE
    RETURN (
        SELECT coalesce(percentile_disc(0.5) WITHIN GROUP (ORDER BY step), 1)
        FROM greatest(least(skipped, cardinality(steps) - 9), 0) AS start,
             unnest(steps[start + 1 : start + 9]) AS step)
    """,
)

AREA.function(
    "occurrence_table",
    "An occurrence table of any one or two columns of `sea_states`, in classes of any width,"
    " over [from_time, to_time), for one calendar month or all. Its columns and weights are those"
    " of `occurrence`. Example: SELECT * FROM occurrence_table('44007', 'hm0', 0.25, 'tm02', 0.5,"
    " from_time => '2010-01-01').",
    f"""
    (
        station text, x text, x_width float8, y text DEFAULT NULL, y_width float8 DEFAULT NULL,
        from_time timestamptz DEFAULT NULL, to_time timestamptz DEFAULT NULL,
        month integer DEFAULT NULL, source text DEFAULT NULL
    ) RETURNS TABLE (
        x_low float8, x_high float8, y_low float8, y_high float8,
        records bigint, fraction float8, wind_height float8
    ) LANGUAGE sql STABLE
    BEGIN ATOMIC
    WITH classed AS (
        SELECT s.time, _class_of(x, v.x_value, x_width) AS i, _class_of(y, v.y_value, y_width) AS j,
            CASE WHEN x LIKE 'wind%' OR y LIKE 'wind%' THEN s.wind_height END AS height
        FROM sea_states s, LATERAL (SELECT
            {_column_named("x")} AS x_value,
            {_column_named("y")} AS y_value) v
        WHERE s.station = occurrence_table.station
            AND s.source = (
                SELECT _source_or_default(occurrence_table.station, occurrence_table.source))
            AND s.time >= coalesce(from_time, '-infinity')
            AND s.time < coalesce(to_time, 'infinity')
            AND (s.quality IS DISTINCT FROM {FAIL}
                 OR x LIKE 'wind%' AND coalesce(y, x) LIKE 'wind%')
            AND v.x_value IS NOT NULL AND (y IS NULL OR v.y_value IS NOT NULL)
    ), commonest AS (
        SELECT height FROM classed GROUP BY height ORDER BY count(*) DESC, height LIMIT 1
    ), stepped AS (
        SELECT time, i, j,
            coalesce(date_part('epoch', time - lag(time) OVER w) / 3600, 'Infinity') AS before,
            coalesce(date_part('epoch', lead(time) OVER w - time) / 3600, 'Infinity') AS after
        FROM classed WHERE height IS NOT DISTINCT FROM (SELECT height FROM commonest)
        WINDOW w AS (ORDER BY time)
    ), sampling AS (
        SELECT array_agg(before ORDER BY time) AS steps FROM stepped WHERE before <= 25
    ), counted AS (
        SELECT *, count(*) FILTER (WHERE before <= 25) OVER (ORDER BY time ROWS UNBOUNDED PRECEDING)
            AS steps_so_far
        FROM stepped
    ), cells AS (
        -- A record reaches half way to its neighbour, and half a sampling interval into a gap.
        SELECT date_part('month', time AT TIME ZONE 'UTC')::integer AS m, i, j, count(*) AS n,
            sum(CASE WHEN before <= 12 THEN before ELSE least(before, _sampling_hours(
                    (SELECT steps FROM sampling), steps_so_far - (before <= 25)::integer)) END
                + CASE WHEN after <= 12 THEN after ELSE least(after, _sampling_hours(
                    (SELECT steps FROM sampling), steps_so_far - 9)) END) / 2 AS hours
        FROM counted GROUP BY 1, 2, 3
    ), months AS (
        SELECT m, sum(hours) AS seen, sum(hours) >= 24 - 1e-6 AS enough,
            24 * (ARRAY[31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])[m] AS due
        FROM cells GROUP BY m
    ), scales AS (
        -- Each month weighs its length, unless it was seen for under a day.
        SELECT m, CASE WHEN enough THEN due / seen ELSE coalesce(
            sum(due) FILTER (WHERE enough) OVER () / sum(seen) FILTER (WHERE enough) OVER (), 1
        ) END AS scale
        FROM months
    )
    SELECT _class_limit(x, i, x_width), _class_limit(x, i + 1, x_width),
        _class_limit(y, j, y_width), _class_limit(y, j + 1, y_width),
        sum(n)::bigint, sum(hours * scale) / sum(sum(hours * scale)) OVER (),
        (SELECT height FROM commonest)
    FROM cells JOIN scales USING (m)
    WHERE m = coalesce(month, m)
    GROUP BY i, j ORDER BY i, j
    -- An offset is always evaluated, and first. A condition could be planned away.
    OFFSET (
        SELECT 0 WHERE _check_classes(x, x_width) AND (y IS NULL OR _check_classes(y, y_width)));
    END
    """,
)
