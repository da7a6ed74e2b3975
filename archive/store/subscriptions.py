"""Stations that follow NDBC, and which of their files are held or absent."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass
from datetime import datetime

from archive.store.database import Connection
from archive.store.feeds import NDBC, save_feed


@dataclass(frozen=True)
class Subscription:
    station: str
    ndbc_id: str
    source: str | None
    spectra: bool
    since: int
    base_url: str | None


def find_subscription(conn: Connection, station: str) -> Subscription | None:
    row = conn.execute(
        "SELECT station, ndbc_id, source, spectra, since, base_url FROM _ndbc_subscriptions"
        " WHERE station = %s",
        [station],
    ).fetchone()
    return None if row is None else Subscription(*row)


def save_subscription(conn: Connection, subscription: Subscription) -> None:
    conn.execute(
        """
        INSERT INTO _ndbc_subscriptions VALUES (%s, %s, %s, %s, %s, %s)
        ON CONFLICT (station) DO UPDATE SET (ndbc_id, source, spectra, since, base_url) =
            (excluded.ndbc_id, excluded.source, excluded.spectra, excluded.since, excluded.base_url)
        """,
        astuple(subscription),
    )
    station, ndbc_id, source = subscription.station, subscription.ndbc_id, subscription.source
    conn.execute(
        "DELETE FROM _feeds WHERE station = %s AND kind = %s"
        " AND (location <> %s OR source IS DISTINCT FROM %s)",
        [station, NDBC, ndbc_id, source],
    )
    options = {"spectra": subscription.spectra, "since": subscription.since}
    save_feed(conn, station, NDBC, ndbc_id, source, options)


def delete_subscription(conn: Connection, station: str) -> bool:
    """False if there was none."""
    conn.execute("DELETE FROM _feeds WHERE station = %s AND kind = %s", [station, NDBC])
    return (
        conn.execute("DELETE FROM _ndbc_subscriptions WHERE station = %s", [station]).rowcount > 0
    )


def held_names(conn: Connection, subscription: Subscription, removed_too: bool) -> set[str]:
    """The files that the source has, however they came: in lower case, without folder or .gz."""
    query = r"""
        SELECT lower(regexp_replace(known.name, '^.*/|\.gz$', '', 'gi'))
        FROM _files f JOIN _sources s USING (source_id)
        LEFT JOIN _ndbc_files fetched USING (file_id)
        CROSS JOIN LATERAL (VALUES (f.name), (fetched.name)) AS known (name)
        WHERE s.station = %s AND s.source = coalesce(%s, f.kind) AND known.name IS NOT NULL
          AND (f.removed_revision IS NULL OR (f.skip AND %s))"""
    values = [subscription.station, subscription.source, removed_too]
    return {name for (name,) in conn.execute(query, values)}


def absent_names(conn: Connection, station: str, now: datetime) -> set[str]:
    """The files that it is too soon to ask for again."""
    query = "SELECT name FROM _ndbc_files WHERE station = %s AND ask_again_at > %s"
    return {name for (name,) in conn.execute(query, [station, now])}


def note_files(
    conn: Connection, station: str, held: Mapping[str, int], absent: Mapping[str, datetime]
) -> None:
    """By name: the id of each file that is now held, and when to ask again for each absent one."""
    conn.cursor().executemany(
        """
        INSERT INTO _ndbc_files SELECT station, %s, %s, %s FROM _ndbc_subscriptions
        WHERE station = %s
        ON CONFLICT (station, name) DO UPDATE
        SET file_id = excluded.file_id, ask_again_at = excluded.ask_again_at""",
        [(name, held.get(name), absent.get(name), station) for name in {*held, *absent}],
    )
