"""The commands that take several steps. One file or source that fails does not stop the others."""

import logging
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from archive.api.calls import StrPath
from archive.api.frontend import Frontend, say
from archive.errors import ArchiveError, PartlyFailed, UsageError
from archive.jobs import feeds, lookup, update
from archive.jobs.ingest.clashes import with_clashes
from archive.jobs.ingest.job import ingest_paths
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.jobs.reread.account import Account, refusal_warning
from archive.jobs.reread.job import reread
from archive.jobs.second_core import SecondCore
from archive.products import all_products
from archive.products.product import Request, Result, Task
from archive.products.settled import settle
from archive.products.staleness import all_that_is_due, due_before
from archive.store.database import Database, explained_errors, scalar
from archive.store.doubts import raised_since
from archive.store.feeds import PATH, Feed, feeds_of, find_feed, turn_to_read
from archive.store.queries.results import Results
from archive.store.queries.session import reading
from archive.store.stations import Source, all_sources, get_source, station_codes
from archive.store.updating import updating
from archive.text import counted, printable

_log = logging.getLogger(__name__)


@dataclass
class Workflow:
    """One command's work. Call `end` last: it raises what failed on the way."""

    db: Database
    frontend: Frontend[Any]
    failures: list[str] = field(default_factory=list)
    _began: datetime = field(init=False)
    _would_run: list[dict[str, str]] = field(init=False, default_factory=list)

    def end(self) -> None:
        if self.failures:
            raise PartlyFailed("\n".join(self.failures))

    def store(
        self, station: str, outcomes: Iterable[Outcome], dry_run: bool = False
    ) -> list[Outcome]:
        done: list[Outcome] = []

        def noted() -> Iterator[Outcome]:
            for outcome in outcomes:
                done.append(outcome)
                yield outcome

        self.frontend.files(station, noted(), dry_run)
        self.failures += [str(each.error) for each in done if each.status == "failed"]
        return done

    def fetch(
        self, station: str, outcomes: Iterable[Outcome], is_its_feed: Callable[[Feed], bool]
    ) -> list[Outcome]:
        """A fetch by hand, which counts as an attempt of the feed that it sets up."""
        done = self.store(station, outcomes)
        for feed in filter(is_its_feed, feeds_of(self.db.conn, station)):
            feeds.note_attempt(self.db.conn, feed.feed_id, done)
        return done

    def compute(self, tasks: list[Task], request: Request) -> list[Result]:
        results = []
        for task in tasks:
            try:
                with explained_errors():
                    for first in [] if request.dry_run else due_before(self.db.conn, task):
                        self.frontend.result(first.product.run(self.db, first, Request()))
                    results.append(task.product.run(self.db, task, request))
            except ArchiveError as error:
                if isinstance(error, UsageError) or len(tasks) == 1:
                    raise
                self._fail(f"{task.source}: {error}")
            else:
                self.frontend.result(results[-1])
        if request.dry_run:
            say(self.frontend, "Dry run: nothing was stored.")
        return results

    def reread(
        self, sources: list[Source], every_file: bool, dry_run: bool = False
    ) -> list[Account]:
        accounts = []
        for source in sources:
            accounts.append(account := reread(self.db.conn, source, every_file, dry_run))
            for line in account.lines():
                say(self.frontend, line)
            notices = {text: file.name for file in reversed(account.files) for text in file.notices}
            for notice, name in notices.items():
                _log.warning("%s: %s", name, notice)
            for file in account.files if every_file else ():  # `update` ends on its doubts
                if file.refusal:
                    _log.warning("%s", refusal_warning(file.file_id, file.name, file.refusal))
            for message in account.failures:
                self._fail(message)
        return accounts

    def update(
        self,
        station: str | None,
        source: str | None,
        files: tuple[Ingest, list[StrPath]] | None,
        dry_run: bool,
    ) -> bool:
        """False if the station does not exist even now, since none of its files was stored."""
        self._began = scalar(self.db.conn, "SELECT clock_timestamp()")
        with (
            nullcontext() if dry_run else updating(self.db.conn, station),
            SecondCore(self.db) as second_core,
        ):
            return self._update(station, source, files, dry_run, second_core)

    def account(self, station: str | None) -> dict[str, Any]:
        """The doubts raised since `update` began, and what a dry run has left to do."""
        doubts = raised_since(self.db.conn, self._began, station).records()
        return {"new_doubts": doubts, "would_run": self._would_run}

    def _update(
        self,
        station: str | None,
        source: str | None,
        files: tuple[Ingest, list[StrPath]] | None,
        dry_run: bool,
        second_core: SecondCore,
    ) -> bool:
        conn = self.db.conn
        held = [] if dry_run else all_sources(conn)
        held = [s for s in held if station in (None, s.station) and source in (None, s.name)]
        # First, so that a grown file is held against today's reading of the old.
        self.reread(held, every_file=False)

        def before_reading(size: int) -> None:
            if not dry_run:
                second_core.expect(held, size)

        if files is not None:
            request, paths = files
            outcomes = ingest_paths(self.db, request, paths, before_reading)
            self.store(request.station, outcomes, dry_run)
            if request.station not in station_codes(conn):
                return False
        chosen = [
            feed
            for feed in feeds_of(conn, station)
            if feed.kind != PATH or source is None or feed.source in (None, source)
        ]
        self._read_feeds(chosen, dry_run, before_reading)
        conn = self.db.conn  # a feed may have lost it
        sources = lookup.chosen_sources(conn, station, source)
        if not sources:
            say(self.frontend, "No data is held yet, so nothing is stale.")
        if dry_run:
            for each in sources:
                reasons = all_that_is_due(conn, each)
                self._would_run += [
                    {"station": each.station, "source": each.name, "command": name, "reason": why}
                    for name, why in reasons.items()
                ]
                due = ", ".join(reasons)
                say(
                    self.frontend,
                    f"{each}: would run {due}." if due else f"{each}: nothing is stale.",
                )
        else:
            self._recompute(sources, second_core)
            settle(self.db.conn, station)
        return True

    def _read_feeds(
        self, chosen: list[Feed], dry_run: bool, before_reading: Callable[[int], None]
    ) -> None:
        readers: dict[tuple[str, ...], int] = {}
        for listed in chosen:
            # It may have been changed or removed while the earlier ones were read.
            if (feed := find_feed(self.db.conn, listed.feed_id)) is None:
                continue
            title = f"{printable(feed.station)}: {feed}"
            if dry_run and feed.kind != PATH:
                say(self.frontend, f"{title} would be fetched.")
                continue
            turn = nullcontext(True) if dry_run else turn_to_read(self.db.conn, feed.feed_id)
            with turn as is_ours:
                if not is_ours:
                    say(self.frontend, f"{title} is being read by another update.")
                    continue
                say(self.frontend, title)
                outcomes = feeds.read_feed(self.db, feed, dry_run, before_reading)
                done = self.store(feed.station, with_clashes(outcomes, feed, readers), dry_run)
                if not dry_run:
                    feeds.note_attempt(self.db.conn, feed.feed_id, done)
            if any(outcome.status == "failed" for outcome in done):
                self._fail(f"{title} failed.")

    def demo(self) -> str:
        """Returns the simulated station's code."""
        from archive.jobs.demo import STATION, prepare
        from archive.products.compare import PRODUCT as COMPARISON

        conn = self.db.conn
        say(
            self.frontend,
            "Simulating a site: 30 years of waves and wind, 5 of tide and current, "
            "and raw records of its worst storm.",
        )
        with tempfile.TemporaryDirectory() as folder:
            for paths, source in zip(prepare(conn, Path(folder)), (None, "reported"), strict=True):
                say(self.frontend, f"Ingesting {counted(len(paths), 'simulated file')}.")
                for outcome in ingest_paths(self.db, Ingest(STATION), paths):
                    if outcome.error:
                        raise ArchiveError(outcome.error)
                self.update(STATION, source, None, dry_run=False)
                self.end()
        # The analysed records against the sea states that they were simulated from.
        raw, reported = (get_source(conn, STATION, name) for name in ("raw", "reported"))
        COMPARISON.run(self.db, Task(COMPARISON, raw), Request(settings={"reference": reported}))
        return STATION

    def _recompute(self, sources: list[Source], second_core: SecondCore) -> None:
        for event in update.recompute(self.db, sources, second_core):
            if isinstance(event, update.Computed):
                self.frontend.result(event.result, event.reason)
            elif isinstance(event, update.Current):
                self._show_current(event.source)
            elif isinstance(event, update.Doubted):
                self.frontend.warn(event.source, event.doubts)
            else:
                self._fail(event.message)

    def _show_current(self, source: Source) -> None:
        say(self.frontend, f"{source}: nothing is stale; the results are up to date.")
        with reading(self.db) as queries:
            for product in all_products():
                if current := product.part("tables", "current"):
                    self.frontend.show(current(Results(queries, source)))

    def _fail(self, message: str) -> None:
        self.failures.append(message)
        self.frontend.failure(message)
