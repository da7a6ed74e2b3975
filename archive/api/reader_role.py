"""The workflows of a role that may only read: it is shown what is stored, and can try the rest."""

from collections.abc import Iterable
from itertools import groupby

from archive.api.workflows import Workflow
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.reread.account import Account
from archive.products.product import Request, Result, Task
from archive.products.recalling import recall
from archive.store.scratch import Written, scratch_copy
from archive.store.stations import Source



class ReadersWorkflow(Workflow):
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
