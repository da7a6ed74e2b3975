"""The disk that NDBC 46035 gains when it is updated every hour, and pruned every day."""

import tempfile
from pathlib import Path

import psycopg

from archive import Archive
from benchmarks.hourly import growing_copy
from benchmarks.measuring import scratch_server

DAYS = 7
SIZES = """
    SELECT relname, pg_total_relation_size(oid) FROM pg_class
    WHERE relnamespace = 'metocean'::regnamespace AND relkind = 'r'"""
A_DAY_PASSES = "UPDATE metocean._runs SET finished_at = finished_at - interval '1 day'"


def packed_sizes(conn):
    """Without the free space that later rows would fill."""
    for table, _ in conn.execute(SIZES).fetchall():
        conn.execute(f"VACUUM FULL metocean.{table}")
    return dict(conn.execute(SIZES).fetchall())


def main():
    with scratch_server() as new_database, tempfile.TemporaryDirectory() as name:
        folder, url, sizes = Path(name, "46035"), new_database(), []
        add_an_hour = growing_copy(folder, 24 * (DAYS + 1))
        with Archive(url) as archive, psycopg.connect(url, autocommit=True) as conn:
            archive.update("46035", folder)
            for day in range(DAYS + 1):
                for _ in range(24):
                    add_an_hour()
                    archive.update("46035", folder)
                conn.execute(A_DAY_PASSES)
                archive.prune()
                if day in (0, DAYS):
                    sizes.append(packed_sizes(conn))
    first, last = sizes
    gain = {table: (last[table] - first[table]) * 365.25 / DAYS / 1e6 for table in last}
    history = sum(each for table, each in gain.items() if table == "_runs" or "history" in table)
    print(f"History: {history:.1f} MB a year (target: under 20)")
    print(f"With the files and their readings: {sum(gain.values()):.1f} MB a year")
    for table in sorted(gain, key=gain.get, reverse=True)[:6]:
        print(f"  {table}: {gain[table]:.1f}")


if __name__ == "__main__":
    main()
