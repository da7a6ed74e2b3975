"""Thinning out past runs' estimates, without losing a recommended value that was reported."""

from archive.products.extremes.stored import WHOLE
from archive.store.database import Connection
from archive.store.stations import Source

_PACKED = """variable method distribution estimator duration_hours month sector period_years
    value lower upper design_value is_default n level unit datum msl_year"""

_LEAP = 0.1  # of the recommended values added up: more than an ordinary hour moves them

# `said` is what `update` prints of a run, to as many decimals as any variable has. The last two
# runs are left alone, since the report compares them. Months, sectors and other methods stay when
# events or terms change or the values leap, and once a day; for the series beside Hm0, of which
# there may be twenty, once a month.
_OLD_RUNS = f"""
    WITH reported AS (
        SELECT run_id, max(n) AS events, sum(value) AS total, array_agg(
            (variable, period_years, round(100 * value), round(100 * lower),
             round(100 * upper), datum)::text ORDER BY variable, period_years) AS said
        FROM return_level_history WHERE station = %(station)s AND source = %(source)s
         AND is_default AND {WHOLE} GROUP BY run_id
    ), judged AS (
        SELECT run_id, of_waves,
               day < current_date AND lead(run_id, 2) OVER alike IS NOT NULL AS old,
               lead(span) OVER alike > span OR terms IS DISTINCT FROM lag(terms) OVER alike
                   OR coalesce(abs(total - lag(total) OVER alike) > {_LEAP}, false) AS is_marked,
               said IS DISTINCT FROM lag(said) OVER alike AS is_news
        FROM _runs LEFT JOIN reported USING (run_id),
            LATERAL (SELECT kind = 'extremes', finished_at::date) AS run (of_waves, day),
            LATERAL (
                SELECT date_trunc(CASE WHEN of_waves THEN 'day' ELSE 'month' END, day::timestamp),
                       (parameters, depth, method_version, events)::text
            ) AS basis (span, terms)
        WHERE source_id = %(id)s AND finished_at IS NOT NULL
          AND (kind ^@ 'extremes:' OR said IS NOT NULL)
        WINDOW alike AS (PARTITION BY kind ORDER BY run_id)
    )
    SELECT run_id, of_waves, is_marked, is_marked OR is_news FROM judged
    WHERE old AND NOT EXISTS (SELECT FROM _packed_history p WHERE p.run_id = judged.run_id)"""


def prune(conn: Connection, source: Source) -> int:
    """Pack the estimates of the runs that are kept, and count the runs that lose theirs."""
    keys = {"station": source.station, "source": source.name, "id": source.id}
    runs = conn.execute(_OLD_RUNS, keys).fetchall()
    kept = [run_id for run_id, _, _, is_kept in runs if is_kept]
    in_full = [run_id for run_id, _, is_whole, _ in runs if is_whole]
    names = _PACKED.split()
    conn.execute(
        f"""
        INSERT INTO _packed_history (station, source, run_id, {", ".join(names)})
        SELECT station, source, run_id, {", ".join(f"array_agg({name})" for name in names)}
        FROM _history WHERE run_id = ANY(%s) AND (is_default AND {WHOLE} OR run_id = ANY(%s))
        GROUP BY station, source, run_id""",
        [kept, in_full],
    )
    for table in ("_return_value_history", "_other_history"):
        conn.execute(f"DELETE FROM {table} WHERE run_id = ANY(%s)", [[run[0] for run in runs]])
    repeats = [run_id for run_id, of_waves, _, is_kept in runs if not (is_kept or of_waves)]
    conn.execute("DELETE FROM _runs WHERE run_id = ANY(%s)", [repeats])
    return len(runs) - len(kept)
