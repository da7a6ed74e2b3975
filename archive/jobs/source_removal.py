"""Removing sources, so that nothing is left that stands on them."""

import logging
import shlex
from typing import Any

from psycopg import sql

from archive.errors import ArchiveError, UsageError
from archive.jobs.ingest.site import give_back_site
from archive.products.calibrate import PRODUCT as CALIBRATION
from archive.products.compare import PRODUCT as COMPARISON
from archive.store import files, runs
from archive.store.database import Connection
from archive.store.feeds import feeds_of
from archive.store.ownership import tables_with
from archive.store.renaming import as_it_is_now
from archive.store.stations import Source, get_source, locked, pass_on_default_source, sources_of
from archive.store.updating import keep_updates_out
from archive.text import counted

_LISTS_OF_SOURCES = ("references", "with")  # among remembered parameters, at any depth

_log = logging.getLogger(__name__)


def removable_sources(conn: Connection, station: str, names: list[str]) -> list[Source]:
    """Refuses if a source that is not named cannot do without one that is."""
    if not names or not all(names):
        raise UsageError("Name the source to remove. `metocean status` lists them.")
    sources = [get_source(conn, station, name) for name in dict.fromkeys(names)]
    gone, held = {source.id for source in sources}, files.files_of(conn, station)
    for other in sources_of(conn, station):
        if other.id not in gone and (cause := _why_tied(conn, other, sources, held)):
            both = shlex.join(["metocean", "source", "remove", station, *names, other.name])
            raise ArchiveError(f"{cause} Nothing was removed. To remove it too, run `{both}`.")
    return sources


def what_goes_with(conn: Connection, sources: list[Source]) -> list[str]:
    """In words."""
    station, names = sources[0].station, [source.name for source in sources]
    count = sum(file.source in names for file in files.files_of(conn, station))
    feeds = [str(feed) for feed in feeds_of(conn, station) if feed.source in names]
    return [counted(count, "file"), *feeds, "all flags, notes and results"]


def remove_sources(conn: Connection, sources: list[Source]) -> None:
    """All or none. They are of one station."""
    station, names = sources[0].station, [source.name for source in sources]
    with locked(conn, station), conn.transaction():
        ids = [as_it_is_now(conn, source).id for source in sources]
        removable_sources(conn, station, names)
        keep_updates_out(conn, station)
        own = [file for file in files.files_of(conn, station) if file.source_id in ids]
        _delete(conn, station, ids, names)
        _forget_in_feeds(conn, station, names)
        for other in sources_of(conn, station):
            _forget_in(conn, other, names)
        for file in own:
            if file.site:
                give_back_site(conn, file)
        pass_on_default_source(conn, station)


def _why_tied(
    conn: Connection, other: Source, sources: list[Source], held: list[files.StoredFile]
) -> str | None:
    calibration = runs.remembered_parameters(conn, other.id, CALIBRATION.name)
    for source in sources:
        if source.name in (calibration.get("model"), calibration.get("reference")):
            return f'The source "{other.name}" is calibrated from "{source.name}".'
        pair = {source.id, other.id}
        if shared := [f for f in held if {f.source_id, f.spectra_source_id} == pair]:
            return (
                f'The source "{other.name}" shares {counted(len(shared), "file")} with '
                f'"{source.name}", such as {shared[0].name}, and a file goes whole or not at all.'
            )
    return None


def _delete(conn: Connection, station: str, ids: list[int], names: list[str]) -> None:
    # A file that was removed from another source stays on record there.
    statement = "UPDATE _files SET spectra_source_id = NULL WHERE spectra_source_id = ANY(%s)"
    conn.execute(statement, [ids])
    conn.execute("DELETE FROM _sea_states WHERE source_id = ANY(%s)", [ids])
    for table in tables_with(conn, "station", "source"):  # feeds and fetches among them
        delete = sql.SQL("DELETE FROM {} WHERE station = %s AND source = ANY(%s)")
        conn.execute(delete.format(sql.Identifier(table)), [station, names])
    conn.execute(
        """DELETE FROM _streams s WHERE station = %s
           AND NOT EXISTS (SELECT FROM _files WHERE stream_id = s.stream_id)""",
        [station],
    )


def _forget_in_feeds(conn: Connection, station: str, names: list[str]) -> None:
    """A feed that names no source stays, since it may feed others."""
    for feed in feeds_of(conn, station):
        if fed := [name for name in feed.sources_fed if name in names]:
            kept = [name for name in feed.sources_fed if name not in names]
            conn.execute(
                "UPDATE _feeds SET sources_fed = %s WHERE feed_id = %s", [kept, feed.feed_id]
            )
            _log.warning(
                f'The next update fills "{fed[0]}" again from {feed}. '
                f"`metocean feed remove {feed.feed_id}` stops that."
            )


def _forget_in(conn: Connection, other: Source, names: list[str]) -> None:
    """Its results that drew on them become stale. A comparison with them has nothing to become."""
    for kind in runs.kinds_run(conn, other.id):
        before = runs.remembered_parameters(conn, other.id, kind)
        if (after := _without(before, names)) == before:
            continue
        runs.remember_parameters(conn, other.id, kind, after)
        if kind != COMPARISON.name:
            _log.warning(f"`{kind}` of {other} drew on what is removed, and now does without.")
            continue
        for name in names:
            for table in ("comparisons", "comparison_quantiles"):
                runs.clear_results(conn, table, other, reference=name)
        if not after["references"]:
            runs.clear_results(conn, "warnings", other, kind=kind)


def _without(parameters: dict[str, Any], names: list[str]) -> dict[str, Any]:
    kept = dict(parameters)
    for key, value in parameters.items():
        if isinstance(value, dict):
            kept[key] = _without(value, names)
        elif key in _LISTS_OF_SOURCES and isinstance(value, list):
            kept[key] = [name for name in value if name not in names]
    return kept
