"""A station's health in words for visitors, who see neither a feed's address nor its errors.

Those can hold paths of the server's disk, or a key.
"""

from archive.jobs import health
from archive.layout.wording import moment

# The words for each state, and its class in the style sheet.
STATES = {
    health.FAILING: ("Feed failing", "failing"),
    health.SILENT: ("Silent", "failing"),
    health.STALE: ("Results stale", "doubtful"),
    health.DOUBT: ("New doubt", "doubtful"),
    health.OK: ("Live", "well"),
    health.ENDED: ("Record ended", "resting"),
    health.EMPTY: ("No data", "resting"),
}


def problems_in_words(station: health.Health) -> list[str]:
    """The worst first. A doubt is left to the design values, beside which it stands."""
    feeds = {feed.feed_id: feed for feed in station.feeds}
    said = []
    for problem in station.problems:
        feed = feeds.get(problem.feed_id or 0)
        if problem.kind == health.STALE:
            said.append(f"The results of source “{problem.sources[0]}” await `metocean update`.")
        elif feed and problem.kind == health.FAILING:
            said.append(
                f"Feed {feed.feed_id} failed on {moment(feed.last_attempt)}. "
                "`metocean feed list` gives the cause."
            )
        elif feed:
            since = f"since {moment(feed.data_through)}" if feed.data_through else "yet"
            said.append(f"Feed {feed.feed_id} has brought no data {since}.")
    return said
