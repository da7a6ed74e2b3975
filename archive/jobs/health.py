"""Every station's health: silent and failing feeds, stale results and new doubts. It only reads."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from archive.errors import UsageError
from archive.products.settled import unsettled
from archive.products.staleness import all_that_is_due
from archive.store.doubts import raised_since
from archive.store.feeds import Feed, feeds_of
from archive.store.queries.session import Queries
from archive.store.stations import Source, all_sources, station_codes
from archive.store.updating import being_updated
from archive.text import counted, show_time

DEFAULT_MAX_AGE = 24  # h
NEW_FOR = timedelta(hours=36)  # so that a check once a day cannot miss a doubt
WAVES_MISSED_FOR = timedelta(days=30)  # after that, the sensor is taken to be gone for good

FAILING, SILENT, STALE, DOUBT = PROBLEMS = ("failing", "silent", "stale", "doubt")  # worst first
OK, ENDED, EMPTY = "ok", "ended", "empty"

Due = Mapping[str, str]  # by the command that does it, why

# A forecast or a wrong clock must not keep a dead source alive: such data counts from its arrival.
_LATEST = """
    SELECT station, source, CASE WHEN time <= now() THEN time ELSE coalesce((
        SELECT max(least(last_time, ingested_at)) FROM _files f
        WHERE f.source_id = s.source_id AND removed_revision IS NULL AND last_time IS NOT NULL
    ), time) END, of_waves
    FROM _sources s CROSS JOIN LATERAL (
        SELECT max(last) AS time, max(last) FILTER (WHERE variable = 'hm0') AS of_waves
        FROM _series e CROSS JOIN LATERAL (
            SELECT times[cardinality(times)] AS last FROM _series_months m
            WHERE m.series_id = e.series_id ORDER BY month DESC LIMIT 1) AS month
        WHERE e.source_id = s.source_id) AS latest
    WHERE station = coalesce(%s, station) AND source = coalesce(%s, source)
    ORDER BY station, source_id"""


@dataclass(frozen=True)
class Problem:
    kind: str  # one of PROBLEMS
    message: str
    sources: tuple[str, ...] = ()  # those that it concerns; none for the whole station
    feed_id: int | None = None


@dataclass(frozen=True)
class Health:
    station: str
    latest: dict[str, datetime]  # the last value of each source that has any, up to now
    feeds: list[Feed]
    problems: list[Problem]  # the worst first
    live: set[str]  # the sources whose data is recent

    @property
    def state(self) -> str:
        """Its worst problem; else ok, or ended for old data that nobody waits for, or empty."""
        if self.problems:
            return self.problems[0].kind
        return OK if self.live else ENDED if self.latest else EMPTY

    def of_source(self, source: str) -> "Health":
        return Health(
            self.station,
            {name: time for name, time in self.latest.items() if name == source},
            self.feeds,
            [each for each in self.problems if source in each.sources or not each.sources],
            self.live & {source},
        )


def station_health(
    queries: Queries,
    station: str | None = None,
    source: str | None = None,
    max_age: float | None = None,
    due: Mapping[Source, Due] | None = None,
) -> dict[str, Health]:
    """By code, of one station or of all. Give `due` if you have asked for it already.

    A station without a feed is a closed record, and can be silent only if `max_age` is given.
    """
    conn, now = queries.conn, queries.value("SELECT now()")
    busy = being_updated(conn)  # what is stale there is about to be recomputed
    latest: dict[str, dict[str, datetime]] = defaultdict(dict)
    waves: dict[str, dict[str, datetime]] = defaultdict(dict)
    for code, name, time, of_waves in queries.rows(_LATEST, [station, source]).rows:
        latest[code].update({name: time} if time else {})
        waves[code].update({name: of_waves} if of_waves else {})
    codes = list(latest) if source else [c for c in station_codes(conn) if station in (None, c)]
    feeds: dict[str, list[Feed]] = defaultdict(list)
    for feed in feeds_of(conn, station):
        if source in (None, *_fed(feed)) or not _fed(feed):
            feeds[feed.station].append(feed)
    problems: dict[str, list[Problem]] = defaultdict(list)
    for each, what in (_all_due(queries, station, busy) if due is None else due).items():
        if what and each.station not in busy:
            message = f"{each.name} awaits {describe_due(what)}. Run `metocean update`."
            problems[each.station].append(Problem(STALE, message, (each.name,)))
    for code, name, _, message, _ in raised_since(conn, now - NEW_FOR, station).rows:
        problems[code].append(Problem(DOUBT, f"{name}: {message}", (name,)))
    healths = (_judged(c, latest[c], waves[c], feeds[c], problems[c], now, max_age) for c in codes)
    return {each.station: each.of_source(source) if source else each for each in healths}


def checked_hours(hours: float, allow_zero: bool = False) -> float:
    if not (math.isfinite(hours) and (hours > 0 or (allow_zero and hours == 0))):
        least = "from 0" if allow_zero else "above 0"
        raise UsageError(f"--max-age takes a number of hours {least}, not {hours:g}.")
    return float(hours)


def describe_due(due: Due) -> str:
    reasons = dict.fromkeys(reason for each in due.values() for reason in each.split("; "))
    return f"{', '.join(due)} ({'; '.join(reasons)})"


def _all_due(queries: Queries, station: str | None, busy: set[str]) -> dict[Source, Due]:
    changed = unsettled(queries.conn, station).keys() - busy
    sources = all_sources(queries.conn) if changed else []
    return {s: all_that_is_due(queries.conn, s) for s in sources if s.station in changed}


def _judged(
    station: str,
    latest: dict[str, datetime],
    waves: dict[str, datetime],
    feeds: list[Feed],
    of_results: list[Problem],
    now: datetime,
    max_age: float | None,
) -> Health:
    usual = max_age or DEFAULT_MAX_AGE
    limits = dict.fromkeys(latest, usual)
    problems: list[Problem] = []
    for feed in feeds:
        limit = usual if feed.max_age is None else feed.max_age
        problems += [*_of_feed(feed, latest, now, limit)] or _lost_waves(feed, waves, now, limit)
        limits |= {name: max(limit, limits[name]) for name in _fed(feed) if name in limits}
    if max_age and not feeds and (silence := _silence(latest.values(), now, max_age)):
        problems.append(Problem(SILENT, f"The station has had {silence}."))
    problems = sorted([*problems, *of_results], key=lambda each: PROBLEMS.index(each.kind))
    live = {name for name, time in latest.items() if not _silence([time], now, limits[name])}
    return Health(station, latest, feeds, problems, live)


def _of_feed(
    feed: Feed, latest: dict[str, datetime], now: datetime, limit: float
) -> Iterator[Problem]:
    sources = _fed(feed)
    if feed.error is not None:
        error = feed.error.removeprefix(f"{feed.location}: ")
        yield Problem(FAILING, f"{feed}: {error}", sources, feed.feed_id)
        if feed.data_through is None:
            return
    # Until it has brought anything, it goes by what is held already.
    held = (time for name, time in latest.items() if name in sources or not sources)
    times = [feed.data_through] if feed.data_through else held
    if limit and (silence := _silence(times, now, limit)):
        cure = "" if feed.last_attempt else " Run `metocean update`."
        yield Problem(SILENT, f"{feed} has brought {silence}.{cure}", sources, feed.feed_id)


def _lost_waves(
    feed: Feed, waves: dict[str, datetime], now: datetime, limit: float
) -> Iterator[Problem]:
    """A buoy whose wave sensor has stopped often goes on sending its weather."""
    last = max((waves[name] for name in _fed(feed) if name in waves), default=None)
    if limit and last and now - last < WAVES_MISSED_FOR and _silence([last], now, limit):
        message = f"{feed} brings other values, but no wave height since {show_time(last)} UTC."
        yield Problem(SILENT, message, _fed(feed), feed.feed_id)


def _fed(feed: Feed) -> tuple[str, ...]:
    return (feed.source,) if feed.source else tuple(feed.sources_fed)


def _silence(times: Iterable[datetime], now: datetime, limit: float) -> str | None:
    """In words, if the latest of these times lies more than `limit` hours back."""
    if (last := max(times, default=None)) is None:
        return "no data yet"
    hours = (now - last) / timedelta(hours=1)
    if hours <= limit:
        return None
    age = counted(int(hours / 24), "day") if hours >= 72 else f"{hours:.1f} hours"
    return f"no data since {show_time(last.replace(second=0, microsecond=0))} UTC, {age} ago"
