"""`Archive`: every workflow, for the command line, notebooks and scripts alike.

What needs NumPy or pandas is imported in its method, so that a command starts quickly.
"""

import logging
import weakref
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from archive.api.arguments import checked_call
from archive.api.calls import StrPath, as_paths, job, read_options
from archive.api.computing.analyze import analyze
from archive.api.computing.calibrate import calibrate
from archive.api.computing.climate import climate
from archive.api.computing.compare import compare
from archive.api.computing.extremes import extremes
from archive.api.computing.joint import joint
from archive.api.computing.operability import operability
from archive.api.computing.tide import tide
from archive.api.feeds import add_feed, feeds, remove_feed
from archive.api.fetching import fetch_erddap
from archive.api.frontend import Frontend, Python, say
from archive.api.notes import add_note, notes, remove_note
from archive.api.reader_role import ReadersWorkflow
from archive.api.serve import serve
from archive.api.tables import file_rows, reread_rows, stacked
from archive.api.upkeep import get_file, remove_file, remove_source, rename_station, save_file
from archive.api.workflows import Workflow
from archive.errors import UsageError
from archive.jobs import lookup, overview, serving, stations
from archive.jobs.ingest.job import ingest_paths
from archive.jobs.ingest.request import Ingest
from archive.products.product import Request, Task
from archive.store import versions
from archive.store.database import Database, explained_errors
from archive.store.queries.session import reading
from archive.store.queries.user_sql import user_query
from archive.store.rows import Rows
from archive.store.scratch import may_write
from archive.store.stations import get_source
from archive.text import counted

if TYPE_CHECKING:
    import pandas as pd
    import typing_extensions
    import xarray as xr

    Table = typing_extensions.TypeVar("Table", default=pd.DataFrame)
else:
    Table = TypeVar("Table")

Time = str | datetime

_log = logging.getLogger(__name__)


class Archive(Generic[Table]):
    """An open archive: a URL or a folder, else METOCEAN_DB, else the one in your data folder.

    An embedded server runs until `close`. Tables are pandas frames, every refusal is an
    `ArchiveError`, and warnings go to the logger `archive`. `timeout` is the time limit of a query
    in seconds, and 0 lifts it.
    """

    _frontend: Frontend[Table]

    @job
    def __init__(
        self: "Archive[pd.DataFrame]",
        db: StrPath | None = None,
        *,
        timeout: float | str | None = None,
    ) -> None:
        self._open(Python(), db, timeout)
        try:
            with explained_errors():
                # An archive of an earlier release opens, if only for `backup` and `upgrade`.
                if versions.stored_revision(self._any_db.conn) not in versions.REVISIONS:
                    self._db  # noqa: B018 (sets up an empty one, and refuses an unknown one)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._any_db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self._any_db.__exit__(*failure)

    @job
    def update(
        self,
        station: str | None = None,
        paths: StrPath | Iterable[StrPath] = (),
        *,
        source: str | None = None,
        report: StrPath | None = None,
        dry_run: bool = False,
        **options: Any,
    ) -> Table:
        """Ingest what is new, recompute what is stale, and return the design wave heights.

        Reads every feed, and `paths` with the reading options of `ingest`. A failure is raised once
        all the rest is done. In `attrs`: the `new_doubts`, and what a dry run `would_run`.
        """
        listed, files = as_paths(paths), None
        if station is None and (listed or report):
            raise UsageError(
                "Files need a station to go to." if listed else "--report needs a STATION."
            )
        if station and listed:
            files = (
                Ingest(station, source, read_options(options), dry_run, skip_removed=True),
                listed,
            )
        elif typed := [option for _, _, option in read_options(options).given()]:
            _log.warning("%s: unused without a PATH. `feed add` gives a feed its own.", typed[0])
        work = self._workflow()
        if work.update(station, source, files, dry_run) and station and report and not dry_run:
            self.report(station, report, source=source)
        with reading(self._db) as queries:
            values = overview.design_values(queries, station, source)
        table = self._table(replace(values, attrs=work.account(station)))
        work.end()
        return table

    @job
    def ingest(
        self,
        station: str,
        paths: StrPath | Iterable[StrPath],
        *,
        source: str | None = None,
        dry_run: bool = False,
        **options: Any,
    ) -> Table:
        """Store files and folders; a row for each file. A failure is raised after the rest.

        Options: `format`, `timezone`, `date_order`, `rate`, `start`, `sensor_height`,
        `declination`, `datum`, `level`, `water_depth`, the list `channels`, and the dictionaries
        `columns`, `units` and `select`.
        """
        request, work = Ingest(station, source, read_options(options), dry_run), self._workflow()
        done = work.store(station, ingest_paths(self._db, request, as_paths(paths)), dry_run)
        work.end()
        return self._table(file_rows(done))

    @job
    def reread(
        self, station: str | None = None, *, source: str | None = None, dry_run: bool = False
    ) -> Table:
        """Read every stored original again with today's readers; a row for each file."""
        work = self._workflow()
        accounts = work.reread(lookup.chosen_sources(self._db.conn, station, source), True, dry_run)
        work.end()
        return self._table(reread_rows(accounts))

    @job
    def fetch_ndbc(
        self,
        station: str,
        *,
        ndbc_id: str | None = None,
        source: str | None = None,
        spectra: bool | None = None,
        since: int | None = None,
        base_url: str | None = None,
    ) -> Table:
        """Download and ingest what the station lacks; `update` then keeps it current."""
        from archive.jobs.fetch.job import fetch_ndbc

        given: dict[str, Any] = {"ndbc_id": ndbc_id, "spectra": spectra, "since": since}
        work = self._workflow()
        fetched = fetch_ndbc(self._db, station, source=source, base_url=base_url, **given)
        done = work.fetch(station, fetched, lambda feed: feed.kind == "ndbc")
        work.end()
        return self._table(file_rows(done))

    @job
    def stop_fetching(self, station: str) -> bool:
        """Have `update` fetch nothing more for the station. False if it fetched nothing before."""
        from archive.jobs.fetch.job import stop_following

        return stop_following(self._db.conn, station)

    analyze = analyze
    tide = tide
    calibrate = calibrate
    climate = climate
    extremes = extremes
    joint = joint
    operability = operability
    compare = compare
    serve = serve
    fetch_erddap = fetch_erddap
    add_feed = add_feed
    feeds = feeds
    remove_feed = remove_feed
    add_note = add_note
    notes = notes
    remove_note = remove_note

    @job
    def sql(self, query: str, params: Sequence[Any] | Mapping[str, Any] | None = None) -> Table:
        """One read-only statement. `params` fill its `%s` or `%(name)s`."""
        with user_query(self._db, query, params) as (columns, rows):
            return self._frontend.table(columns, rows, {})

    @job
    def sea_states(
        self,
        station: str,
        *,
        source: str | None = None,
        start: Time | None = None,
        end: Time | None = None,
    ) -> "pd.DataFrame":
        """The sea states in [start, end) by time, failed heights included: see `quality`."""
        from archive.api import frames

        with reading(self._db) as queries:
            return frames.sea_states(queries, get_source(queries.conn, station, source), start, end)

    @job
    def observations(
        self,
        station: str,
        variable: str,
        *,
        source: str | None = None,
        start: Time | None = None,
        end: Time | None = None,
    ) -> "pd.DataFrame":
        """One variable in [start, end) by time, at every level, failed values included."""
        from archive.api import frames

        with reading(self._db) as queries:
            chosen = get_source(queries.conn, station, source)
            return frames.observations(queries, chosen, variable, start, end)

    @job
    def spectra(
        self,
        station: str,
        *,
        source: str | None = None,
        start: Time | None = None,
        end: Time | None = None,
    ) -> "xr.Dataset":
        """The spectra in [start, end): `efth(time, freq)` in m²/Hz, as wavespectra names it."""
        from archive.api import frames

        with reading(self._db) as queries:
            chosen = lookup.source_with_spectra(queries.conn, station, source)
            return frames.spectra(queries, chosen, start, end)

    @job
    def directional_spectrum(
        self,
        station: str,
        time: Time,
        *,
        source: str | None = None,
        method: str | None = None,
        sectors: int | None = 72,
    ) -> "xr.Dataset":
        """`efth(freq, dir)` in m²/Hz per degree: as its file gave it, or from its coefficients.

        `method` asks for `maximum_entropy` or the `fourier` series. With `sectors=None` the
        directions are the file's own.
        """
        from archive.api import frames

        with reading(self._db) as queries:
            chosen = lookup.source_with_spectra(queries.conn, station, source)
            return frames.directional(queries, chosen, time, method, sectors)

    @job
    def report(
        self,
        station: str,
        output: StrPath,
        *,
        source: str | None = None,
        figures: StrPath | None = None,
    ) -> Path:
        """Write the HTML report, and its figures as files too if `figures` names a folder."""
        from archive.report.write import write_report

        written = write_report(self._db, station, output, source=source, figures=figures)
        say(
            self._frontend,
            f"Wrote {written}" + f", and its figures in {figures}" * bool(figures) + ".",
        )
        return written

    @job
    def export(
        self,
        station: str,
        output: StrPath,
        *,
        what: str | Sequence[str] = (),
        source: str | None = None,
        start: Time | None = None,
        end: Time | None = None,
    ) -> Path:
        """Write CSV, xlsx or NetCDF, by the extension."""
        from archive.export.write import export

        what = [what] if isinstance(what, str) else what
        counts = export(self._db, station, output, what=what, source=source, start=start, end=end)
        listed = ", ".join(f"{count:,} {noun}" for noun, count in counts.items())
        say(self._frontend, f"Wrote {output}: {listed}.")
        return Path(output)

    @job
    def flag(
        self,
        station: str,
        start: Time,
        end: Time,
        verdict: str,
        reason: str = "",
        *,
        variable: str | None = None,
        level: float | None = None,
        source: str | None = None,
    ) -> int:
        """Call Hm0 or `variable` good, suspect, fail or auto in [start, end). Returns the count."""
        from archive.jobs.flag import flag

        chosen = get_source(self._db.conn, station, source)
        count = flag(self._db.conn, chosen, start, end, verdict, reason, variable, level)
        covered = counted(count, f"{variable} value" if variable else "height")
        stale = "The results are stale until `metocean update`."
        say(self._frontend, f"{chosen}: {covered} flagged as {verdict}. {stale}")
        return count

    @job
    def stations(self) -> Table:
        """Every station, with its sources."""
        with reading(self._db) as queries:
            return self._table(overview.list_stations(queries))

    @job
    def add_station(
        self,
        station: str,
        *,
        name: str | None = None,
        latitude: float | None = None,
        longitude: float | None = None,
        depth: float | None = None,
    ) -> None:
        """Make a station."""
        stations.add_station(self._db.conn, station, name, latitude, longitude, depth)

    @job
    def edit_station(
        self,
        station: str,
        *,
        name: str | None = None,
        latitude: float | None = None,
        longitude: float | None = None,
        depth: float | None = None,
        source: str | None = None,
    ) -> None:
        """Change what is given; `source` becomes the station's default one."""
        stations.edit_station(self._db.conn, station, name, latitude, longitude, depth, source)

    @job
    def remove_station(self, station: str) -> None:
        """Remove a station with all its files and results, for good."""
        with reading(self._db) as queries:
            files = counted(len(overview.list_files(queries, station).rows), "file")
        self._frontend.confirm(f"Remove station {station}, its {files} and all its results?")
        stations.remove_station(self._db.conn, station)

    @job
    def files(self, station: str | None = None, *, source: str | None = None) -> Table:
        """What was ingested."""
        with reading(self._db) as queries:
            return self._table(overview.list_files(queries, station, source))

    rename_station = rename_station
    remove_source = remove_source
    get_file = get_file
    save_file = save_file
    remove_file = remove_file

    @job
    def status(
        self, station: str | None = None, *, source: str | None = None, max_age: float | None = None
    ) -> Table:
        """What each source holds, what is due, and its health. Silent is `max_age` hours old.

        In `attrs`: the `problems` that fail `status --check`, `disk_bytes`, and the station.
        """
        with reading(self._db) as queries:
            return self._table(overview.status(queries, station, source, max_age))

    @job
    def trace(self, run: int | str) -> Table:
        """The files behind a run. The run itself, with its parameters, is in the `attrs`."""
        if not str(run).strip().isdecimal():
            raise UsageError(f'"{run}" is no run_id. The relation `runs` lists them.')
        with reading(self._db) as queries:
            return self._table(overview.trace(queries, int(run)))

    @job
    def backup(self, file: StrPath, *, overwrite: bool = False) -> None:
        """Write the whole archive to one file."""
        from archive.store.backup import backup

        backup(self._any_db.conn, Path(file), overwrite)

    @job
    def restore(self, file: StrPath) -> None:
        """Load a backup of this or an earlier release into this archive, which must be empty."""
        from archive.store.backup import restore

        is_new = versions.stored_revision(self._any_db.conn) is None
        restore(self._any_db.conninfo, Path(file))
        if is_new:
            self._any_db.say_created()

    @job
    def verify(self, station: str | None = None) -> Table:
        """A row for each `fault` found against the originals; none if all is well.

        The `attrs` count the `files` checked, and those of them that are `due` or `refused`.
        """
        from archive.jobs.verify import verify

        return self._table(verify(self._db, station))

    @job
    def prune(self, station: str | None = None) -> None:
        """Thin out the history of past days. What `update` reported can still be traced."""
        from archive.jobs.prune import prune

        for step in prune(self._db, station):
            say(self._frontend, step)

    @job
    def upgrade(self) -> None:
        """Bring an archive of an earlier release up to date. An embedded one is backed up first."""
        from archive.jobs.upgrade import upgrade

        for step in upgrade(self._any_db):
            say(self._frontend, step)

    @job
    def grant(self, role: str, access: str = "reader") -> None:
        """Let a PostgreSQL role be a `reader` or a `writer`, or give it `none`."""
        from archive.store import roles

        roles.grant(self._db.conn, role, access)

    @job
    def url(self) -> str:
        """The address by which other programs connect, without a password."""
        return serving.address(self._db)

    @job
    def start_server(self, port: int | None = None) -> None:
        """Keep the embedded server running until `stop_server`, with readers on loopback `port`."""
        for step in serving.start_server(self._db, port):
            say(self._frontend, step)

    @staticmethod
    @job
    def stop_server(db: StrPath | None = None) -> bool:
        """Stop an archive's embedded server. False if it waits for commands that are at work."""
        return serving.stop_server(db)

    @staticmethod
    @job
    def simulate(output: StrPath | None = None, **sea: Any) -> int:
        """Write a simulated raw record as CSV, to standard output without a path; its samples.

        Takes the options of `metocean simulate`, with lists for several wave systems.
        """
        from archive.jobs.simulate import simulate

        call = checked_call(simulate, output, **sea)
        return simulate(*call.args, **call.kwargs)

    @job
    def demo(self, report: StrPath = "demo-report.html") -> Path:
        """Run the whole job on a simulated station of 30 years, and write its report."""
        return self.report(self._workflow().demo(), report)

    def _open(
        self, frontend: Frontend[Table], db: StrPath | None, timeout: float | str | None
    ) -> None:
        with explained_errors():
            self._any_db = Database(db, any_version=True, timeout=timeout)
        self._frontend, self._is_current = frontend, False
        weakref.finalize(self, self._any_db.close)

    @property
    def _db(self) -> Database:
        """The database, once its schema is known to be this program's."""
        if not self._is_current:
            self._any_db.require_current()
            self._is_current = True
        return self._any_db

    def _workflow(self) -> Workflow:
        kind = Workflow if may_write(self._db.conn) else ReadersWorkflow
        return kind(self._db, self._frontend)

    def _compute(self, tasks: list[Task], request: Request, name_sources: bool = False) -> Table:
        work = self._workflow()
        results = work.compute(tasks, replace(request, view=self._frontend.view))
        work.end()
        return self._table(stacked(results, name_sources))

    def _table(self, rows: Rows) -> Table:
        return self._frontend.table(rows.columns, rows.rows, rows.attrs)


def open_for(
    frontend: Frontend[Table], db: StrPath | None, timeout: float | None = None
) -> Archive[Table]:
    """An archive that answers to another frontend than Python's, and is set up only when used."""
    archive: Archive[Table] = Archive.__new__(Archive)
    archive._open(frontend, db, timeout)
    return archive
