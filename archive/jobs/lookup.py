"""Finding the sources that a user means."""

from archive.errors import ArchiveError
from archive.store.database import Connection
from archive.store.stations import Source, all_sources, get_source, sources_of


def chosen_sources(conn: Connection, station: str | None, source: str | None) -> list[Source]:
    """Those of one station or of all, and all of its sources unless one is named."""
    if station is not None:
        return [get_source(conn, station, source)] if source else sources_of(conn, station)
    named = [each for each in all_sources(conn) if source in (None, each.name)]
    if source and not named:
        raise ArchiveError(f'No station has a source "{source}". `metocean status` lists them.')
    return named


def source_with_spectra(conn: Connection, station: str, name: str | None) -> Source:
    """The named source, else the default one, unless only another can have spectra."""
    default = get_source(conn, station, name)
    others = [] if name else sources_of(conn, station)
    return next((s for s in (default, *others) if s.input_revision is not None), default)


def sources_to_analyse(conn: Connection, station: str | None, name: str | None) -> list[Source]:
    """The sources with raw records or spectra: of one station or all, of one name or any."""
    sources = all_sources(conn) if station is None else chosen_sources(conn, station, name)
    found = [s for s in sources if s.input_revision is not None and name in (None, s.name)]
    if not found and (station, name) != (None, None):
        where = f'Station "{station}"' if name is None else f'Source "{name}"'
        raise ArchiveError(
            f"{where} has no raw records or spectra to analyse. Reported sea states need no "
            "analysis: `update` computes their climate and extremes."
        )
    return found
