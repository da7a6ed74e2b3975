"""The wind that waves are held against: at hub height if that is known, else as measured."""

from dataclasses import dataclass

from archive.arrays import Floats
from archive.climate.wind_profile import convert_wind
from archive.model.variables import SeriesKey
from archive.products.anemometer import Anemometer
from archive.products.named_sources import usual_levels
from archive.store.database import Connection
from archive.store.stations import Source


@dataclass(frozen=True)
class HubWind:
    series: SeriesKey
    anemometer: Anemometer

    @classmethod
    def of(cls, conn: Connection, source: Source) -> "HubWind":
        """A wind that was measured at the hub's height goes before a converted one."""
        levels = usual_levels(conn, source, "wind_speed")
        winds = [cls(key, Anemometer.remembered(conn, source, key)) for key in levels]
        stated = next((wind for wind in winds if wind.anemometer.hub_height), None)
        if stated is None:
            return winds[0]
        hub = stated.anemometer.hub_height
        for wind in winds:
            if wind.anemometer.height == hub:
                return cls(wind.series, Anemometer(hub, wind.anemometer.averaging_seconds, hub))
        return stated

    @property
    def is_converted(self) -> bool:
        known = self.anemometer
        return not known.lacking(for_hub=True) and known.height != known.hub_height

    @property
    def height(self) -> float | None:
        """In m, of what `at_height` gives."""
        return self.anemometer.hub_height if self.is_converted else self.anemometer.height

    @property
    def is_at_hub(self) -> bool:
        return self.height is not None and self.height == self.anemometer.hub_height

    def at_height(self, measured: Floats) -> Floats:
        """The averaging time stays: a gust factor would give the highest wind of each hour."""
        known = self.anemometer
        if not (
            self.is_converted and known.height and known.averaging_seconds and known.hub_height
        ):
            return measured
        seconds = known.averaging_seconds
        return convert_wind(measured, known.height, seconds, known.hub_height, seconds)
