"""What the extremes of a water level take from its tide: the trend, and the tide's own extremes."""

from dataclasses import dataclass

from archive.model.extremes import is_low, measured
from archive.model.variables import SeriesKey
from archive.store.database import Connection
from archive.store.runs import Parameters
from archive.store.stations import Source

WATER_LEVEL = SeriesKey("water_level")
NONE = "none"  # as a parameter: do without


@dataclass(frozen=True)
class TidalLevels:
    """Levels are in m at the mean sea level of `year`, and the trend in m a year."""

    year: int
    trend: float | None
    highest: float | None
    lowest: float | None

    @classmethod
    def read(cls, conn: Connection, source: Source) -> "TidalLevels | None":
        query = """
            SELECT msl_year, trend, hat, lat FROM tidal_levels
            WHERE station = %s AND source = %s"""
        row = conn.execute(query, [source.station, source.name]).fetchone()
        return cls(*row) if row else None

    def extreme(self, series: SeriesKey, year: float) -> float | None:
        """The astronomical tide on the series' side, at the mean sea level of a year."""
        level = self.lowest if is_low(series.variable) else self.highest
        return None if level is None else level + (self.trend or 0) * (year - self.year)


def is_water_level(series: SeriesKey) -> bool:
    return measured(series).variable == WATER_LEVEL.variable


def default_year(conn: Connection, source: Source, given: Parameters) -> int | str:
    """That of the tidal levels. Who fixes the threshold gets the values that any program has."""
    tide = None if "threshold" in given else TidalLevels.read(conn, source)
    return tide.year if tide and tide.trend is not None else NONE
