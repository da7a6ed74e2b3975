"""The workflows of a role that may only read: it is shown what is stored, and can try the rest."""

from collections.abc import Iterable
from itertools import groupby

from archive.api.calls import StrPath
from archive.api.workflows import Workflow
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.jobs.lookup import chosen_sources
from archive.jobs.reread.account import Account
from archive.products.product import Request, Result, Task
from archive.products.recalling import recall
from archive.products.staleness import all_that_is_due
from archive.store.database import scalar
from archive.store.feeds import feeds_of
from archive.store.runs import standing_doubts
from archive.store.scratch import Written, scratch_copy
from archive.store.stations import Source


class ReadersWorkflow(Workflow):
    def update(
        self,
        station: str | None,
        source: str | None,
        files: tuple[Ingest, list[StrPath]] | None,
        dry_run: bool,
    ) -> bool:
        """It fails if there is work to do, so that a cron line under the wrong role is noticed."""
        if dry_run or files:
            return super().update(station, source, files, dry_run)
        conn = self.db.conn
        self._began = scalar(conn, "SELECT clock_timestamp()")
        for each in chosen_sources(conn, station, source):
            if due := all_that_is_due(conn, each):
                self._fail(f"{each} needs {', '.join(due)}, and this role may not store results.")
            else:
                self._show_current(each)
                self.frontend.warn(each, [doubt[1:] for doubt in standing_doubts(conn, each)])
        if feeds_of(conn, station):
            self._fail("This role may not store files, so no feed was read.")
        return True

    def compute(self, tasks: list[Task], request: Request) -> list[Result]:
        if request == Request():  # groundwork for what was asked, which is a writer's to lay
            return []
        results = []
        if not request.dry_run:
            for task in tasks:
                results.append(recall(self.db, task, request))
                self.frontend.result(results[-1])
            return results
        observes = any(task.product.makes_observations for task in tasks)
        written = Written.OBSERVATIONS if observes else Written.RESULTS
        for station, own in groupby(sorted(tasks, key=_station), _station):
            with scratch_copy(self.db.conn, station, written):
                results += super().compute(list(own), request)
        return results

    def store(
        self, station: str, outcomes: Iterable[Outcome], dry_run: bool = False
    ) -> list[Outcome]:
        if not dry_run:
            return super().store(station, outcomes)
        with scratch_copy(self.db.conn, station, Written.FILES):
            return super().store(station, outcomes, dry_run)

    def reread(
        self, sources: list[Source], every_file: bool, dry_run: bool = False
    ) -> list[Account]:
        if not dry_run:
            return super().reread(sources, every_file)
        accounts = []
        for station, own in groupby(sources, lambda source: source.station):
            with scratch_copy(self.db.conn, station, Written.FILES):
                accounts += super().reread(list(own), every_file, dry_run)
        return accounts


def _station(task: Task) -> str:
    return task.source.station
