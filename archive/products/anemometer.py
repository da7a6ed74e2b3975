"""What is known of how a wind was measured, and the height at which a turbine would meet it.

The user states these as options of `extremes --variable wind_speed`. Other products read them here.
"""

from dataclasses import dataclass

from archive.model.variables import SeriesKey
from archive.store.database import Connection
from archive.store.runs import Parameters, remembered_parameters
from archive.store.stations import Source

WIND_PARAMETERS = ("wind_height", "averaging_minutes", "hub_height")


@dataclass(frozen=True)
class Anemometer:
    """Heights are in m above the sea. None is unknown, and is never guessed."""

    height: float | None
    averaging_seconds: float | None
    hub_height: float | None

    @classmethod
    def of(cls, series: SeriesKey, parameters: Parameters) -> "Anemometer":
        """The height is the series' level, if its files give one."""
        given = (parameters.get(name) for name in WIND_PARAMETERS)
        height, minutes, hub = (None if isinstance(value, str) else value for value in given)
        if series.level is not None:
            height = series.level if series.level > 0 else None
        return cls(height, minutes and round(60 * minutes, 6), hub)

    @classmethod
    def remembered(cls, conn: Connection, source: Source, series: SeriesKey) -> "Anemometer":
        at = "" if series.level is None else f"@{series.level:g}"
        kind = f"extremes:{series.variable}{at}"
        return cls.of(series, remembered_parameters(conn, source.id, kind))

    def lacking(self, *, for_hub: bool = False) -> list[str]:
        """The options that a conversion still needs, as they are typed."""
        needed = {"--wind-height M": self.height, "--averaging-minutes N": self.averaging_seconds}
        needed |= {"--hub-height M": self.hub_height} if for_hub else {}
        return [option for option, value in needed.items() if value is None]
