"""One round of requests, each answer ingested as it arrives.

Where to go on is read from the files that are held, so a round may end anywhere.
"""

import re
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from archive.errors import ReadError
from archive.jobs.fetch.download import DownloadError
from archive.jobs.fetch.erddap.address import Address, Constraint
from archive.jobs.fetch.erddap.held import TICK, Held, Span
from archive.jobs.fetch.erddap.pieces import Pieces
from archive.jobs.fetch.erddap.place import POSITION, identifiers
from archive.jobs.fetch.erddap.server import Server
from archive.jobs.ingest.one_file import ingest_file
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.progress import track
from archive.readers.files import InputFile
from archive.readers.formats.erddap import FORMAT
from archive.readers.formats.erddap.metadata import TIME, Metadata
from archive.readers.netcdf.variable import Attributes
from archive.readers.registry import read
from archive.store.bulk import as_datetime
from archive.store.database import Database
from archive.store.erddap import Answers, Rechecks

FIRST_YEAR = 1800

_OVERLAP = timedelta(days=2)  # asked for every time, since rows come late and out of order
_REVIEWED = timedelta(days=60)  # NDBC's checked values take up to 50 days
_MARGIN = timedelta(hours=12)  # a reader judges a value by its neighbours too
_BETWEEN_REVIEWS = timedelta(hours=20)  # a daily cron line reviews every day
_BETWEEN_GAPS = timedelta(days=30)
_AHEAD = timedelta(days=1)  # for a clock that is fast; later rows must not pass for the latest
_MOST_REFUSALS_IN_A_ROW = 3  # then it is the data set, and no bad year


class _GivenUp(Exception):
    """The reason has been told."""


def _now() -> datetime:
    return datetime.now(UTC)


class Round:
    """`request.skip_removed` is for `update`. A fetch by hand looks back whether due or not."""

    def __init__(
        self,
        db: Database,
        server: Server,
        address: Address,
        metadata: Metadata,
        request: Ingest,
        answers: Answers,
    ) -> None:
        options = replace(request.options, format=FORMAT, metadata=metadata.for_reading())
        self._request = replace(request, options=options)
        self._db, self._server, self._address, self._metadata = db, server, address, metadata
        self._held, self._now = Held(db.conn, answers), _now()
        self._pieces, self._refusals = Pieces(), 0
        self._left_out = self._held.removed() if request.skip_removed else []
        self.rechecks = Rechecks()

    def run(self, since: int | None, rechecks: Rechecks) -> Iterator[Outcome]:
        """Raises `DownloadError` for the first request that fails, so that no hole is left."""
        self.rechecks = rechecks
        first = max(self._first_time(), datetime(since or FIRST_YEAR, 1, 1, tzinfo=UTC))
        last = self._held.last_time()
        recent = max(first, min(last, self._now) - _OVERLAP) if last else first
        with suppress(_GivenUp):
            yield from self._ask(Span(recent, self._now + _AHEAD))
            if last is None:
                self.rechecks = Rechecks(reviewed_at=self._now)
            elif self._is_due(rechecks.reviewed_at, _BETWEEN_REVIEWS):
                yield from self._look_back(Span(first, recent))

    def _look_back(self, earlier: Span) -> Iterator[Outcome]:
        """For rows that were corrected, and gaps that were filled, as from a buoy's own memory."""
        lately = max(earlier.start, earlier.end - _REVIEWED)
        changed: list[Span] = []
        yield from self._ask(Span(lately, earlier.end), only_note=changed)
        for span in changed:  # by themselves, so that two months are not stored for one row
            yield from self._ask(Span(max(span.start - _MARGIN, earlier.start), span.end + _MARGIN))
        self.rechecks = self.rechecks._replace(reviewed_at=self._now)
        if not self._is_due(self.rechecks.gaps_asked_at, _BETWEEN_GAPS):
            return
        older, spans = Span(earlier.start, lately), []
        if not self._request.skip_removed:
            spans = list(older.without(older.without(self._held.removed())))
        spans += [part for gap in self._held.gaps(older) for part in gap.without(spans)]
        for span in track(sorted(spans), f"Asking for the gaps of {self._address.dataset}"):
            yield from self._ask(span)
        self.rechecks = self.rechecks._replace(gaps_asked_at=self._now)

    def _is_due(self, done_at: datetime | None, pause: timedelta) -> bool:
        is_recent = done_at is not None and timedelta(0) <= self._now - done_at < pause
        return not (is_recent and self._request.skip_removed)

    def _first_time(self) -> datetime:
        """The end of `actual_range` is of no use: it lags, and may be another station's."""
        stated = Attributes(self._metadata.variables[TIME]).numbers("actual_range")
        with suppress(IndexError, ValueError, OverflowError, OSError):
            return datetime.fromtimestamp(int(stated[0]) - 1, UTC)
        return datetime(FIRST_YEAR, 1, 1, tzinfo=UTC)

    def _ask(self, span: Span, only_note: list[Span] | None = None) -> Iterator[Outcome]:
        """Store the answers that have news, or `only_note` where these are."""
        for start, end in span.without(self._left_out):
            while start < end:
                piece = Span(start, min(start + self._pieces.length, end))
                try:
                    body = self._server.rows(self._variables(), self._constraints(piece))
                except DownloadError as error:
                    if self._pieces.halve(piece.end - start, error):
                        continue
                    raise
                last = None
                if body is None:
                    self._pieces.after_nothing()
                else:
                    self._pieces.after(piece.end - start, len(body))
                    last = yield from self._take(self._name(piece), body, only_note)
                # From the last row, and not the piece's end: it may have been cut between rows.
                start = last + TICK if last and start <= last and piece.end < end else piece.end

    def _take(
        self, name: str, body: bytes, only_note: list[Span] | None
    ) -> Generator[Outcome, None, datetime | None]:
        """Returns the time of its last row."""
        file = replace(InputFile.from_bytes(name, body), path=self._held.answers.path)
        last, outcome = None, None
        try:
            content = read(file, self._request.options, stored=True)
            assert content.sea_states is not None
            last = as_datetime(content.sea_states.time[-1])
            news = self._held.lacking(content)
            if only_note is not None:
                only_note += news
            elif news:
                told = self._held.notices_of_the_last() if self._request.skip_removed else []
                outcome = ingest_file(self._db, self._request, file)
                outcome.notices = [each for each in outcome.notices if each not in told]
        except ReadError as error:
            outcome = Outcome(name, "failed", str(error))
        is_refused = outcome is not None and outcome.status == "failed"
        self._refusals = self._refusals + 1 if is_refused else 0
        if outcome:
            yield replace(
                outcome,
                error=outcome.error and outcome.error.replace("--select", "--where"),
                notices=[each.replace("--select", "--where") for each in outcome.notices],
            )
        if is_refused and (self._refusals >= _MOST_REFUSALS_IN_A_ROW or not self._held.last_time()):
            raise _GivenUp
        return last

    def _variables(self) -> list[str]:
        """Those that the address lists, with what places and flags them; or none, for all."""
        listed, metadata = self._address.variables, self._metadata
        needed = {TIME, *POSITION, metadata.vertical(), *identifiers(metadata), *listed}
        for name in listed:
            linked = metadata.variables[name].get("ancillary_variables", "")
            needed.update(linked.replace(",", " ").split())
        needed.update(name for name in metadata.variables if metadata.may_be_flag(name))
        return [name for name in metadata.variables if listed and name in needed]

    def _constraints(self, piece: Span) -> list[Constraint]:
        start, end = (
            time.isoformat(timespec="milliseconds").replace(".000", "").replace("+00:00", "Z")
            for time in (piece.start.astimezone(UTC), piece.end.astimezone(UTC))
        )
        limits = Constraint(TIME, ">=", start), Constraint(TIME, "<", end)
        return [*self._address.constraints, *limits]

    def _name(self, piece: Span) -> str:
        """Answers of one name are versions of one file, and each stores only what is new."""
        values = (each.value for each in self._address.constraints if each.operator == "=")
        picked = [re.sub(r"[^\w.-]+", "-", value).strip("-")[:40] for value in values]
        period = f"{piece.start.astimezone(UTC):%Y%m%d}-{piece.end.astimezone(UTC):%Y%m%d}"
        if piece.end > self._now:
            period = f"latest_{self._now:%Y-%m}"
        return "_".join([self._address.dataset, *picked, period]) + ".csv"
