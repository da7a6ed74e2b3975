"""A short cut to staleness: a station that is just as `update` left it has nothing stale.

Asking the products takes dozens of queries for each source, and this takes one for all stations.
"""

from archive.model.variables import CHECKS_VERSION
from archive.products import all_products
from archive.products.staleness import all_that_is_due
from archive.readers.registry import format_names, reader_version
from archive.store.database import Connection, snapshot
from archive.store.stations import all_sources
from archive.version import __version__

_UNSETTLED = """
    SELECT station, now.state FROM stations t CROSS JOIN LATERAL (
        SELECT md5(concat_ws('|', %(software)s::text, t,
            (SELECT string_agg(n::text, '|' ORDER BY note_id) FROM _notes n
             WHERE n.station = t.station),
            string_agg(concat_ws('|', s,
            (SELECT string_agg(e::text, '|' ORDER BY series_id) FROM _series e
             WHERE e.source_id = s.source_id),
            (SELECT string_agg(concat(c, (
                SELECT max(run_id) FROM _runs r WHERE (r.source_id, r.kind) = (c.source_id, c.kind)
                   AND finished_at IS NOT NULL)), '|' ORDER BY kind)
             FROM _choices c WHERE c.source_id = s.source_id)), '|' ORDER BY source_id))) AS state
        FROM _sources s WHERE s.station = t.station) AS now
    LEFT JOIN _settled USING (station)
    WHERE station = coalesce(%(station)s, station) AND now.state IS DISTINCT FROM _settled.state"""


def unsettled(conn: Connection, station: str | None) -> dict[str, str]:
    """The stations at which something may be stale, each with a digest of its present state."""
    versions = (
        __version__,
        CHECKS_VERSION,
        [(product.name, product.version) for product in all_products()],
        [(name, reader_version(name)) for name in format_names()],
    )
    keys = {"software": repr(versions), "station": station}
    return {code: state for code, state in conn.execute(_UNSETTLED, keys)}  # noqa: C416


def settle(conn: Connection, station: str | None) -> None:
    """Remember the state of each station at which nothing is due."""
    with snapshot(conn):
        states = unsettled(conn, station)
        for source in all_sources(conn) if states else ():
            if source.station in states and all_that_is_due(conn, source):
                del states[source.station]
    statement = """
        INSERT INTO _settled SELECT station, %s FROM stations WHERE station = %s FOR KEY SHARE
        ON CONFLICT (station) DO UPDATE SET state = excluded.state"""
    for code, state in states.items():
        conn.execute(statement, [state, code])
