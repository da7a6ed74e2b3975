"""Setting up a feed from a tabledap data set, and continuing it."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from archive.errors import ArchiveError, UsageError
from archive.jobs.fetch.download import DownloadError, TooMuch
from archive.jobs.fetch.erddap.address import Address
from archive.jobs.fetch.erddap.place import POSITION, only_station
from archive.jobs.fetch.erddap.round import FIRST_YEAR, Round
from archive.jobs.fetch.erddap.server import Refused, Server, connect, stored_login
from archive.jobs.ingest.copies import stored_copy
from archive.jobs.ingest.one_file import ingest_file
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.readers.formats.erddap.metadata import TIME, Metadata
from archive.readers.options import ReadOptions
from archive.store import erddap as store
from archive.store import feeds
from archive.store.database import Connection, Database
from archive.store.feeds import Feed
from archive.store.files import get_file
from archive.store.stations import locked

log = logging.getLogger(__name__)

KIND = "erddap"

_USUAL_SOURCE = "reported"
_LONGEST_ADDRESS = 2000  # bytes that an index entry has room for


@dataclass(frozen=True)
class _Plan:
    """What a feed remembers."""

    address: Address
    request: Ingest
    since: int | None
    place: dict[str, str]  # what names its station, should the data set gain another

    @classmethod
    def of(cls, feed: Feed) -> Self:
        options = dict(feed.options)
        since, place = options.pop("since", None), options.pop("where", {})
        reading = ReadOptions(**options)
        request = Ingest(feed.station, feed.source, reading, skip_removed=True, several_paths=True)
        return cls(Address.parse(feed.location), request, since, place)

    @property
    def answers(self) -> store.Answers:
        source = self.request.source or _USUAL_SOURCE
        return store.Answers(self.request.station, source, str(self.address))

    @property
    def site(self) -> tuple[dict[str, str], list[Any]]:
        limits = [each for each in self.address.constraints if each.variable in POSITION]
        return self.place, [] if self.place else limits

    def save(self, conn: Connection) -> int:
        station, source = self.request.station, self.request.source
        own = {"since": self.since, "where": self.place}
        options = self.request.given | {name: value for name, value in own.items() if value}
        with locked(conn, station), conn.transaction():
            for feed, other in _plans(conn, station):
                if other.answers == self.answers and feed.source != source:
                    feeds.delete_feed(conn, feed.feed_id)  # its usual source is now named
            return feeds.save_feed(conn, station, KIND, str(self.address), source, options)


def follow(db: Database, feed: Feed) -> Iterator[Outcome]:
    """What `update` does: leave out what a person removed, and look back only when it is due."""
    plan = _Plan.of(feed)
    with connect(plan.address) as server:
        try:
            yield from _run(db, server, _metadata(server), plan, feed.feed_id)
        except DownloadError as error:
            yield _failure(plan.address, error)


class Fetch:
    """`fetch erddap`. What is not given stays as it was last time."""

    def __init__(
        self, db: Database, request: Ingest, url: str, where: Mapping[str, str], since: int | None
    ) -> None:
        if since is not None and not FIRST_YEAR <= since <= 9999:
            raise UsageError(f"--since takes a year from {FIRST_YEAR} on.")
        self._db, self._where = db, where
        self._plan = _Plan(Address.parse(url), replace(request, several_paths=True), since, {})

    def is_its_feed(self, feed: Feed) -> bool:
        return feed.kind == KIND and _Plan.of(feed).answers == self._plan.answers

    def run(self) -> Iterator[Outcome]:
        given = self._plan.address
        if given.unused:
            log.warning(
                f"Of the address, these were not used: {', '.join(given.unused)}. "
                "Every row is fetched; --since leaves out earlier years."
            )
        with connect(given) as server:
            try:
                yield from self._fetch(server)
            except DownloadError as error:
                yield _failure(self._plan.address, error)
        if given.login and given.login != stored_login(given):
            log.warning(
                "The login was used now, but the archive keeps none. For `update`, put it in "
                "~/.netrc, for you alone to read: machine HOST login NAME password PASSWORD."
            )

    def _fetch(self, server: Server) -> Iterator[Outcome]:
        conn, metadata = self._db.conn, _metadata(server)
        address = self._plan.address.narrowed(self._where, metadata)
        if len(str(address)) > _LONGEST_ADDRESS:
            raise UsageError("The address is too long. Leave out its list of variables.")
        self._plan = self._as_remembered(replace(self._plan, address=address))
        plan = replace(self._plan, place=only_station(server, self._plan.address, metadata))
        _refuse_other_place(conn, plan)
        for outcome in _read_with_new_options(self._db, plan):
            yield outcome
            if outcome.status == "failed":
                return
        feed_id = plan.save(conn) if store.last_time(conn, plan.answers) else None
        outcomes = 0
        for outcome in _run(self._db, server, metadata, plan, feed_id):
            outcomes += 1
            yield outcome
        if not outcomes and feed_id is None:
            since = f" since {plan.since}" * bool(plan.since)
            raise ArchiveError(f"{plan.address} has no values{since}, so nothing was stored.")
        if not outcomes:
            log.info(f"{address.dataset} has nothing new.")

    def _as_remembered(self, plan: _Plan) -> _Plan:
        """Completed from the one earlier feed that it can mean, if there is one."""
        address, request = plan.address, plan.request
        is_bare = not (address.variables or address.constraints)
        earlier = [
            other
            for _, other in _plans(self._db.conn, request.station)
            if other.address == address or (is_bare and other.address.page == address.page)
            if request.source in (None, other.answers.source)
        ]
        if len(earlier) != 1:
            earlier = [other for other in earlier if other.answers == plan.answers]
        if not earlier:
            return plan
        [old] = earlier
        options = ReadOptions(**request.given_over(old.request.given))
        request = replace(request, source=request.source or old.request.source, options=options)
        return replace(old, request=request, since=plan.since or old.since)


def _plans(conn: Connection, station: str) -> list[tuple[Feed, _Plan]]:
    return [(feed, _Plan.of(feed)) for feed in feeds.feeds_of(conn, station) if feed.kind == KIND]


def _metadata(server: Server) -> Metadata:
    metadata = server.metadata()
    if TIME not in metadata.variables:
        raise Refused("it has no variable of time", "Pick a data set of time series.")
    return metadata


def _run(
    db: Database, server: Server, metadata: Metadata, plan: _Plan, feed_id: int | None
) -> Iterator[Outcome]:
    """A new feed is saved with its first file, so that `update` goes on wherever this ends."""
    address = plan.address.narrowed(plan.place, metadata)
    asking = Round(db, server, address, metadata, plan.request, plan.answers)
    before = store.rechecks(db.conn, feed_id) if feed_id else store.Rechecks()
    try:
        for outcome in asking.run(plan.since, before):
            if feed_id is None and outcome.file_id is not None:
                feed_id = plan.save(db.conn)
            yield outcome
    except DownloadError as error:
        yield _failure(plan.address, error)
    if feed_id and asking.rechecks != before:
        store.note_rechecks(db.conn, feed_id, asking.rechecks)


def _refuse_other_place(conn: Connection, plan: _Plan) -> None:
    for feed, other in _plans(conn, plan.request.station):
        is_alike = (other.address.page, other.answers.source) == (
            plan.address.page,
            plan.answers.source,
        )
        if is_alike and other.site != plan.site:
            raise ArchiveError(
                f"The source {other.answers.source} holds another station of "
                f"{plan.address.dataset}, from {feed}.\nPlaces are never mixed: give another "
                "STATION, or --source NAME. If it is the same place under a new name, first run "
                f"`metocean feed remove {feed.feed_id}`."
            )


def _read_with_new_options(db: Database, plan: _Plan) -> Iterator[Outcome]:
    """Each earlier answer with its own metadata, and in its order."""
    for file in [get_file(db.conn, each) for each in store.first_versions(db.conn, plan.answers)]:
        if plan.request.changes(file.options):
            with stored_copy(db.conn, file) as copy:
                yield ingest_file(db, plan.request, copy)


def _failure(address: Address, error: DownloadError) -> Outcome:
    cure = "Check the network. The next fetch or `update` goes on from here."
    if isinstance(error, Refused):
        cure = error.cure
    elif isinstance(error, TooMuch):
        cure = "Even the shortest request is too much. List fewer variables in the address."
    return Outcome(address.dataset, "failed", f"{address} could not be fetched: {error}.\n{cure}")
