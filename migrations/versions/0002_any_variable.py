"""Any variable: its series, flags and extremes; and the versions of readers and checks.

No relation of the first schema is dropped, so grants and users' own views stay as they are.
"""

from pathlib import Path

from alembic import op

from archive.progress import track_aloud

revision = "0002"
down_revision = "0001"

# The columns of `sea_states` that become series, with their units.
_UNITS = {
    **dict.fromkeys(("hm0", "hmax", "h13"), "m"),
    **dict.fromkeys(("tp", "tm01", "tm02", "te"), "s"),
    **dict.fromkeys(("mean_dir", "peak_dir", "spread", "wind_dir"), "degree"),
    "wind_speed": "m/s",
}

_HEIGHTS = """
    SELECT NULL::float8 AS level, time, hm0 AS value, file_id, quality, reason
    FROM _sea_states WHERE source_id = %(source)s AND hm0 IS NOT NULL"""

# `_sea_states` names only the height's file. That of another value is the highest-ranking one
# that gave it. A file's rank, its number and the provider's flag are packed so that `max` finds it.
_OTHERS = """
    SELECT {level} AS level, time, x.{name} AS value,
        coalesce((given.best >> 8 & 2147483647)::integer, {analysed_file}) AS file_id,
        CASE WHEN {fails} THEN 4 ELSE greatest(given.best & 255, 1) END::smallint AS quality,
        CASE WHEN {fails} THEN 'its Hm0 failed'
             WHEN given.best & 255 > 2 THEN 'flagged by the provider' END AS reason
    FROM _sea_states x
    LEFT JOIN (
        SELECT time, {given_value} AS value, max(rank + coalesce(flag, 0)) AS best
        FROM (
            SELECT unnest(times) AS time, unnest(numbers) AS value, unnest(flags) AS flag,
                ((standing <> 'realtime')::integer::bigint << 40) + (file_id::bigint << 8) AS rank
            FROM _readings r JOIN _files USING (file_id)
            WHERE r.source_id = %(source)s AND variable = %(name)s
        ) AS reading GROUP BY 1, 2
    ) AS given (given_time, value, best) ON given_time = time AND given.value = x.{name}
    WHERE source_id = %(source)s AND x.{name} IS NOT NULL"""

_FILL = """
    WITH months AS MATERIALIZED (
        SELECT level, month, array_agg(time) AS times, array_agg(value) AS numbers,
               array_agg(file_id) AS file_ids,
               CASE WHEN bool_or(quality <> 1) THEN array_agg(quality) END AS qualities,
               CASE WHEN count(reason) > 0 THEN array_agg(reason) END AS reasons
        FROM (
            SELECT *, date_trunc('month', time) AS month FROM ({values}) AS v
            ORDER BY level, month, time
        ) AS in_order GROUP BY level, month
    ), series AS (
        INSERT INTO _series (source_id, variable, level, unit, revision)
        SELECT DISTINCT %(source)s, %(name)s, level, %(unit)s,
               (SELECT revision FROM _sources WHERE source_id = %(source)s)
        FROM months
        RETURNING series_id, level
    )
    INSERT INTO _series_months
    SELECT series_id, month, times, numbers, file_ids, qualities, reasons
    FROM months JOIN series ON series.level IS NOT DISTINCT FROM months.level"""


def upgrade() -> None:
    # The driver's own cursor takes many statements at once, and leaves % and : alone.
    cursor = op.get_bind().connection.cursor()
    for path in sorted(Path(__file__).with_name(revision).glob("*.sql")):
        cursor.execute(path.read_text(encoding="utf-8"))
    # A backup that was just loaded has no statistics yet, so the planner must not be left to guess.
    cursor.execute(
        "SET LOCAL timezone = 'UTC'; SET LOCAL work_mem = '128MB'; SET LOCAL jit = off;"
        "SET LOCAL enable_nestloop = off; SET LOCAL max_parallel_workers_per_gather = 0"
    )
    cursor.execute("SELECT source_id FROM _sources WHERE sea_states > 0 ORDER BY source_id")
    counts = ", ".join(f"count({name})" for name in _UNITS)
    for (source,) in track_aloud(cursor.fetchall(), "Filling `observations`, source by source"):
        cursor.execute(f"SELECT {counts} FROM _sea_states WHERE source_id = %s", [source])
        for (name, unit), count in zip(_UNITS.items(), cursor.fetchall()[0], strict=True):
            if count:
                keys = {"source": source, "name": name, "unit": unit}
                cursor.execute(_FILL.format(values=_values(name)), keys)
    cursor.execute("SET LOCAL enable_nestloop = DEFAULT")


def _values(name: str) -> str:
    if name == "hm0":
        return _HEIGHTS
    is_wind = name.startswith("wind")
    return _OTHERS.format(
        name=name,
        level="round(wind_height::numeric, 2)::float8" if is_wind else "NULL::float8",
        analysed_file="NULL" if is_wind else "x.file_id",
        fails="false" if is_wind else "x.quality = 4",
        given_value="CASE value WHEN 360 THEN 0 ELSE value END" if "_dir" in name else "value",
    )
