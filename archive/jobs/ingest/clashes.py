"""Two feeds that read one file with different options would undo each other in every update."""

from collections.abc import Iterable, Iterator

from archive.jobs.ingest.outcome import Outcome
from archive.store.feeds import Feed


def with_clashes(
    outcomes: Iterable[Outcome], feed: Feed, readers: dict[tuple[str, ...], int]
) -> Iterator[Outcome]:
    """Adds a failure for each such file. `readers` gathers which feed read each file first."""
    for outcome in outcomes:
        yield outcome
        if not outcome.sources:
            continue
        first = readers.setdefault((feed.station, outcome.sources[0], outcome.name), feed.feed_id)
        if outcome.status == "replaced" and first != feed.feed_id:
            yield Outcome(
                outcome.name,
                "failed",
                f"{outcome.name}: feeds {first} and {feed.feed_id} both read it, with different "
                f"options. Those of feed {feed.feed_id} are in force. Remove or narrow one feed, "
                "or give it its own --source.",
            )
