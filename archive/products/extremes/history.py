"""Thinning out past runs' estimates, without losing one that was reported."""

from archive.store.database import Connection
from archive.store.stations import Source

_PACKED = """variable method distribution estimator duration_hours month sector period_years
    value lower upper design_value is_default n level unit datum msl_year"""

# `said` is what `update` prints of a run, to as many decimals as any variable has. The last two
# runs are left alone, since the report compares them.
_OLD_RUNS = """
    WITH reported AS (
        SELECT run_id, array_agg(
            (variable, period_years, round(100 * value), round(100 * lower),
             round(100 * upper))::text ORDER BY variable, period_years) AS said
        FROM return_level_history WHERE station = %(station)s AND source = %(source)s
         AND is_default AND month IS NULL AND sector IS NULL GROUP BY run_id
    ), judged AS (
        SELECT run_id, day < current_date AND lead(run_id, 2) OVER alike IS NOT NULL AS old,
               lead(day) OVER alike > day OR terms IS DISTINCT FROM lag(terms) OVER alike AS kept
        FROM _runs JOIN reported USING (run_id), LATERAL (
            SELECT finished_at::date, (said, parameters, depth, method_version)::text
        ) AS run (day, terms)
        WINDOW alike AS (PARTITION BY kind ORDER BY run_id)
    )
    SELECT run_id, kept FROM judged
    WHERE old AND NOT EXISTS (SELECT FROM _packed_history p WHERE p.run_id = judged.run_id)"""


def prune(conn: Connection, source: Source) -> int:
    """Pack the estimates of the runs that are kept, and count the runs that lose theirs."""
    runs = conn.execute(_OLD_RUNS, {"station": source.station, "source": source.name}).fetchall()
    names = _PACKED.split()
    conn.execute(
        f"""
        INSERT INTO _packed_history (station, source, run_id, {", ".join(names)})
        SELECT station, source, run_id, {", ".join(f"array_agg({name})" for name in names)}
        FROM _history WHERE run_id = ANY(%s) GROUP BY station, source, run_id""",
        [[run_id for run_id, kept in runs if kept]],
    )
    for table in ("_return_value_history", "_other_history"):
        conn.execute(
            f"DELETE FROM {table} WHERE run_id = ANY(%s)", [[run_id for run_id, _ in runs]]
        )
    return sum(not kept for _, kept in runs)
