"""Which source gives each series, when a source is joined with those that the user named."""

from dataclasses import dataclass

from archive.layout.design_basis import Subject, subject_of
from archive.model.variables import VARIABLES, SeriesKey
from archive.products.named_sources import with_named
from archive.store.database import Connection
from archive.store.stations import Source, held_series, sources_of

# The source that gives one of these gives all of its subject: a direction stays with its speed,
# and a surge with its tide and datum.
MAIN_VARIABLES = {
    Subject.WAVES: "hm0",
    Subject.WIND: "wind_speed",
    Subject.WATER_LEVEL: "water_level",
    Subject.CURRENT: "current_speed",
}


@dataclass(frozen=True)
class Holdings:
    sources: list[Source]  # the run's own, and then the named ones: the first to hold a thing wins
    holders: dict[SeriesKey, Source]

    @classmethod
    def of(cls, conn: Connection, source: Source, names: list[str]) -> "Holdings":
        sources = with_named(conn, source, names)
        holders: dict[SeriesKey, Source] = {}
        for each in sources:
            held = held_series(conn, each.id)
            new = {key.variable for key in held} - {key.variable for key in holders}
            holders |= {key: each for key in held if _main_variable(key) in new}
        order = list(VARIABLES)
        return cls(sources, dict(sorted(holders.items(), key=lambda x: order.index(x[0].variable))))

    @property
    def are_several(self) -> bool:
        return len(set(map(_main_variable, self.holders))) > 1

    def holder(self, variable: str) -> Source | None:
        return next((each for key, each in self.holders.items() if key.variable == variable), None)

    def offers(self, conn: Connection) -> dict[str, list[str]]:
        """By the name of a source that was not named, the main variables that it could add."""
        lacking = [name for name in MAIN_VARIABLES.values() if self.holder(name) is None]
        offers, joined = {}, {each.id for each in self.sources}
        for other in sources_of(conn, self.sources[0].station) if self.holders else ():
            held = [] if other.id in joined else held_series(conn, other.id)
            if found := [name for name in lacking if any(key.variable == name for key in held)]:
                offers[other.name] = found
        return offers


def _main_variable(series: SeriesKey) -> str:
    return MAIN_VARIABLES.get(subject_of(series.variable), series.variable)
