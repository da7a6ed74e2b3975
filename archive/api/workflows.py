"""The commands that take several steps. One file or source that fails does not stop the others."""

import logging
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from archive.api.calls import StrPath
from archive.api.frontend import Frontend, say
from archive.errors import ArchiveError, PartlyFailed, UsageError
from archive.jobs import lookup, update
from archive.jobs.fetch import keep_current
from archive.jobs.ingest.job import ingest_paths
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.jobs.reread.account import Account, refusal_warning
from archive.jobs.reread.job import reread
from archive.jobs.second_core import SecondCore
from archive.products import all_products
from archive.products.product import Request, Result, Task
from archive.products.staleness import all_that_is_due, due_before
from archive.store.database import Database, explained_errors
from archive.store.queries.results import Results
from archive.store.queries.session import reading
from archive.store.stations import Source, all_sources, get_source, station_codes
from archive.text import counted

_log = logging.getLogger(__name__)


@dataclass
class Workflow:
    """One command's work. Call `end` last: it raises what failed on the way."""

    db: Database
    frontend: Frontend[Any]
    failures: list[str] = field(default_factory=list)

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
        with SecondCore(self.db) as second_core:
            return self._update(station, source, files, dry_run, second_core)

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
        if files is not None:
            request, paths = files
            outcomes = ingest_paths(self.db, request, paths, partial(second_core.expect, held))
            self.store(request.station, outcomes, dry_run)
            if request.station not in station_codes(conn):
                return False
        for code in () if dry_run else station_codes(conn) if station is None else [station]:
            self.store(code, keep_current(self.db, code))
        sources = lookup.chosen_sources(conn, station, source)
        if not sources:
            say(self.frontend, "No data is held yet, so nothing is stale.")
        if dry_run:
            for each in sources:
                due = ", ".join(all_that_is_due(conn, each))
                say(
                    self.frontend,
                    f"{each}: would run {due}." if due else f"{each}: nothing is stale.",
                )
        else:
            self._recompute(sources, second_core)
        return True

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
