"""The other sources of a station that a user names, to lend a run what its own source lacks."""

from collections.abc import Iterable

from archive.errors import UsageError
from archive.model.variables import SeriesKey, off_standard_height
from archive.store.database import Connection
from archive.store.queries.levels import main_level
from archive.store.queries.results import Results
from archive.store.queries.session import Queries
from archive.store.stations import Source, get_source, held_series, sources_of

NONE = "none"  # as a name: forget the remembered ones


def checked_names(conn: Connection, source: Source, typed: str | Iterable[str]) -> list[str]:
    """As they are remembered, in the order given."""
    names = list(dict.fromkeys([typed] if isinstance(typed, str) else typed))
    if names == [NONE] and NONE not in (each.name for each in sources_of(conn, source.station)):
        return []
    if not all(isinstance(name, str) and name for name in names):
        raise UsageError(f"--with takes the name of a source, or {NONE}.")
    found = (get_source(conn, source.station, name) for name in names)
    return [other.name for other in found if other.id != source.id]


def with_named(conn: Connection, source: Source, names: Iterable[str]) -> list[Source]:
    """The source, and then the named ones in their order."""
    wanted = list(names)
    known = {each.name: each for each in sources_of(conn, source.station)} if wanted else {}
    return [source, *(known[name] for name in wanted if name in known)]


def last_change(sources: Iterable[Source]) -> int:
    """Revisions come from one counter, so the latest rises when any of the sources changes."""
    return max(each.revision or 0 for each in sources)


def usual_levels(conn: Connection, source: Source, variable: str) -> list[SeriesKey]:
    """The levels at which a variable is held: its `main_level`, and then the nearest to 10 m."""
    levels = [key for key in held_series(conn, source.id) if key.variable == variable]
    if len(levels) < 2:
        return levels
    main = main_level(Results(Queries(conn), source), variable)
    return sorted(levels, key=lambda key: (key != main, off_standard_height(key)))
