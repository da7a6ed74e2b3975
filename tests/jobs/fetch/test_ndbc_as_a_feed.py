"""A station that follows NDBC has a feed, like any path."""

import psycopg

from tests.jobs.fetch.test_fetch import REALTIME, realtime
from tests.releases.test_releases import as_it_was_released

FEEDS = "SELECT station, kind, location, data_through::date, error IS NOT NULL AS bad FROM feeds"


def test_a_fetch_is_listed_fails_and_is_removed_as_a_feed(metocean, server):
    server.files[REALTIME] = realtime(14)
    metocean("fetch", "ndbc", "s", "--id", "46035", "--since", "2021")
    assert metocean.rows(FEEDS) == [("s", "ndbc", "46035", "2021-03-14", False)]
    server.asked.clear()
    assert "would be fetched" in metocean("update", "--dry-run").out
    assert server.asked == []
    server.files[REALTIME] = 500
    metocean("update", status=1)
    assert "s: failing: feed 1 (ndbc 46035)" in metocean("status", "--check", status=1).out
    metocean("feed", "remove", "s", "46035")
    assert metocean.value("SELECT count(*) FROM _ndbc_subscriptions") == 0
    metocean("update")
    metocean("status", "--check")


def test_the_upgrade_makes_a_feed_of_each_subscription(new_archive):
    metocean = as_it_was_released(new_archive("template0"), "0001")
    with psycopg.connect(metocean.db) as conn:
        conn.execute(
            "INSERT INTO metocean._ndbc_subscriptions VALUES"
            " ('simulated', '46035', NULL, false, 2021, NULL)"
        )
    metocean("db", "upgrade")
    assert metocean.rows(FEEDS) == [("simulated", "ndbc", "46035", None, False)]
