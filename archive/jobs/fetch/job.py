"""`fetch ndbc`: one round of downloads, each ingested as it arrives."""

import logging
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime

import httpx

from archive.errors import ArchiveError, UsageError
from archive.jobs.fetch import ndbc
from archive.jobs.fetch.download import (
    Absent,
    Download,
    DownloadError,
    ServerError,
    Unreachable,
    download,
    open_client,
)
from archive.jobs.ingest.job import ingest_file
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.progress import track
from archive.readers.files import InputFile
from archive.store import subscriptions as store
from archive.store.database import Connection, Database
from archive.store.stations import find_station, get_station, locked
from archive.store.subscriptions import Subscription
from archive.text import counted

log = logging.getLogger(__name__)

BASE_URL_VARIABLE = "METOCEAN_NDBC_URL"

_MOST_FAILURES_IN_A_ROW = 3  # then it is the server, and waiting longer only delays the analysis


def fetch_ndbc(
    db: Database,
    station: str,
    *,
    ndbc_id: str | None = None,
    source: str | None = None,
    spectra: bool | None = None,
    since: int | None = None,
    base_url: str | None = None,
) -> Iterator[Outcome]:
    """Ask for every file that the station lacks, and have `update` keep it current.

    What is None stays as it was last time.
    """
    earlier = store.find_subscription(db.conn, station)
    earlier = earlier or Subscription(station, station, None, False, ndbc.FIRST_YEAR, None)
    subscription = Subscription(
        station,
        earlier.ndbc_id if ndbc_id is None else ndbc_id,
        earlier.source if source is None else source,
        earlier.spectra if spectra is None else spectra,
        earlier.since if since is None else since,
        base_url or os.environ.get(BASE_URL_VARIABLE) or earlier.base_url,
    )
    _check(subscription)
    downloads = _Round(db, subscription, thorough=True)
    yield from downloads.run()
    if downloads.found_any and find_station(db.conn, station):
        downloads.remember(subscribe=True)
    elif not downloads.failed:
        raise ArchiveError(
            f"{downloads.base_url} has no files for {subscription.ndbc_id}. "
            "Check the id, or give NDBC's with --id."
        )


def follow(db: Database, subscription: Subscription) -> Iterator[Outcome]:
    """What `update` does: pass over files that were absent lately or that a person removed."""
    base_url = os.environ.get(BASE_URL_VARIABLE) or subscription.base_url
    downloads = _Round(db, replace(subscription, base_url=base_url), thorough=False)
    try:
        yield from downloads.run()
    except UsageError as error:  # a mistyped address must not stop the analysis either
        yield Outcome(subscription.ndbc_id, "failed", str(error))
    downloads.remember(subscribe=False)


def stop_following(conn: Connection, station: str) -> bool:
    """False if the station did not follow NDBC."""
    with locked(conn, station):
        return store.delete_subscription(conn, get_station(conn, station).code)


def _check(subscription: Subscription) -> None:
    if not re.fullmatch("[A-Za-z0-9]{4,8}", subscription.ndbc_id):
        raise UsageError(
            f'"{subscription.ndbc_id}" is no NDBC id. Give one such as 46035 or BURL1 with --id.'
        )
    if not ndbc.FIRST_YEAR <= subscription.since <= _now().year:
        raise UsageError(f"--since takes a year from {ndbc.FIRST_YEAR} to {_now().year}.")


def _now() -> datetime:
    return datetime.now(UTC)


class _Round:
    """One pass over a station's files. A thorough one asks for all that are not held."""

    def __init__(self, db: Database, subscription: Subscription, thorough: bool) -> None:
        station = subscription.station
        self._db, self._subscription, self._now = db, subscription, _now()
        self._request = Ingest(station, subscription.source, skip_removed=not thorough)
        self._held = store.held_names(db.conn, subscription, removed_too=not thorough)
        self._postponed = set() if thorough else store.absent_names(db.conn, station, self._now)
        self._new: dict[str, int] = {}
        self._absent: dict[str, datetime] = {}
        self._pages: list[str] = []
        self._server_failures = 0
        self.base_url = subscription.base_url or ndbc.DEFAULT_BASE_URL
        self.found_any = self.failed = False

    def run(self) -> Iterator[Outcome]:
        with open_client(self.base_url) as client:
            for file in track(self._wanted(), f"Fetching {self._subscription.ndbc_id}"):
                if outcome := self._fetch(client, file):
                    self.failed |= outcome.status == "failed"
                    yield outcome
                if self._server_failures >= _MOST_FAILURES_IN_A_ROW:
                    log.warning(f"{self.base_url} is failing, so no more files were asked for.")
                    break
        if self._pages:
            log.warning(
                f"The server sent a web page or nothing in place of "
                f"{counted(len(self._pages), 'file')}, such as {self._pages[-1]}. "
                "They count as absent, and are asked for again tomorrow."
            )

    def remember(self, subscribe: bool) -> None:
        conn, station = self._db.conn, self._subscription.station
        with locked(conn, station), conn.transaction():
            if subscribe:
                store.save_subscription(conn, self._subscription)
            store.note_files(conn, station, self._new, self._absent)

    def _wanted(self) -> Iterator[ndbc.RemoteFile]:
        """Lazy, because a year's months are wanted only if its yearly file turns out absent."""
        ndbc_id, today = self._subscription.ndbc_id, self._now.date()
        for product in (ndbc.PARAMETERS, *(ndbc.SPECTRA if self._subscription.spectra else ())):
            for year in range(self._subscription.since, today.year + 1):
                whole = ndbc.yearly(ndbc_id, product, year, today)
                if year < today.year:
                    yield whole
                if whole.name in self._held:
                    yield ndbc.yearly(ndbc_id, product, year, today, second=True)
                if year >= today.year - 1 and whole.name not in self._held:
                    yield from ndbc.monthly(ndbc_id, product, year, today)
            yield ndbc.realtime(ndbc_id, product)

    def _fetch(self, client: httpx.Client, file: ndbc.RemoteFile) -> Outcome | None:
        if file.patience and file.name in self._held:
            self.found_any = True
            return None
        if file.name in self._postponed:
            return None
        try:
            answer = _download_either(client, file)
        except DownloadError as error:
            return self._failure(file, error)
        self._server_failures = 0
        if isinstance(answer, Download):
            return self._ingest(file, answer)
        if answer is Absent.NOT_DATA:
            self._pages.append(file.name)
        if file.patience:  # a page may only be that of a day of maintenance
            wait = file.patience if answer is Absent.NOT_FOUND else ndbc.SOON
            self._absent[file.name] = self._now + wait
        return None

    def _ingest(self, file: ndbc.RemoteFile, answer: Download) -> Outcome:
        name = file.name + (".gz" if answer.packed else "")
        outcome = ingest_file(self._db, self._request, InputFile.from_bytes(name, answer.original))
        self.found_any |= outcome.file_id is not None
        if file.patience and outcome.file_id is not None:
            self._held.add(file.name)
            self._new[file.name] = outcome.file_id
        elif file.patience:  # the same bytes would be refused again
            self._absent[file.name] = self._now + file.patience
        return outcome

    def _failure(self, file: ndbc.RemoteFile, error: DownloadError) -> Outcome:
        if isinstance(error, Unreachable):
            self._server_failures = _MOST_FAILURES_IN_A_ROW
        elif isinstance(error, ServerError):
            self._server_failures += 1
        return Outcome(
            file.name,
            "failed",
            f"{file.name} could not be downloaded from {self.base_url}: {error}.\n"
            "Nothing from this file was stored. Check the network, and repeat the command.",
        )


def _download_either(client: httpx.Client, file: ndbc.RemoteFile) -> Download | Absent:
    absent = Absent.NOT_FOUND
    for path in file.paths:
        answer = download(client, path)
        if isinstance(answer, Download) and file.has_its_month(answer.text):
            return answer
        if answer is Absent.NOT_DATA:
            absent = answer
    return absent
