"""Which of a station's series can give the wind of a source's spectra."""

from typing import NamedTuple

from archive.model.variables import STANDARD_WIND_HEIGHT
from archive.store.database import Connection
from archive.store.stations import Source


class WindSeries(NamedTuple):
    """A speed and a direction at one level."""

    source_id: int
    source: str
    level: float | None
    revision: int | None

    def __str__(self) -> str:
        return self.source + ("" if self.level is None else f" at {self.level:g} m")


def wind_series(conn: Connection, source: Source) -> list[WindSeries]:
    """The best first: the source's own, the default source's, the oldest; then nearest to 10 m.

    A source without files is computed from the others, and adds nothing.
    """
    query = """
        SELECT s.source_id, s.source, speed.level, greatest(speed.revision, direction.revision)
        FROM _sources s JOIN stations USING (station)
        JOIN _series speed ON speed.source_id = s.source_id AND speed.variable = 'wind_speed'
        JOIN _series direction ON direction.source_id = s.source_id
         AND direction.variable = 'wind_dir' AND direction.level IS NOT DISTINCT FROM speed.level
        WHERE station = %s AND EXISTS (SELECT FROM _files f WHERE f.source_id = s.source_id)
        ORDER BY s.source_id <> %s, s.source IS DISTINCT FROM default_source, s.source_id,
                 coalesce(abs(speed.level - %s), 0), speed.level"""
    values = [source.station, source.id, STANDARD_WIND_HEIGHT]
    return [WindSeries(*row) for row in conn.execute(query, values)]
