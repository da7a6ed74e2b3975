"""What goes into one exported file, whatever its format."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import repeat
from typing import Any

from archive.model.series_names import name_with_level
from archive.model.variables import VARIABLES, SeriesKey
from archive.products.product import Export, Product
from archive.progress import track
from archive.readers.columns.kinds import ON_A_DATUM
from archive.store.notes import DatedNote
from archive.store.queries.selection import SPECTRUM_COLUMNS, Extent, Selection
from archive.store.rows import Rows
from archive.store.stations import Station

SEA_STATES, SPECTRA, OBSERVATIONS = "sea_states", "spectra", "observations"


@dataclass(frozen=True)
class Exported:
    product: Product
    export: Export
    rows: Rows


@dataclass
class Contents:
    """The series are read as they are written. The results are small, and held."""

    station: Station
    selection: Selection
    asked: Sequence[str] = ()  # the relations that the user named
    series: dict[str, Extent] = field(default_factory=dict)
    observed: list[SeriesKey] = field(default_factory=list)  # the series of `observations`
    datum: str | None = None  # of its water levels, if it is known
    results: list[Exported] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # that belong with the results
    notes: list[DatedNote] = field(default_factory=list)

    @property
    def title(self) -> str:
        name = f" {self.station.name}" if self.station.name else ""
        return f"Station {self.station.code}{name} ({self.selection.results.source.name})"

    def batches(self, series: str, columns: Sequence[str]) -> Iterator[list[tuple[Any, ...]]]:
        return track(self.selection.batches(series, columns), f"Writing {in_words(series)}")

    def rows(self, series: str, columns: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        for batch in self.batches(series, columns):
            yield from batch

    def side_by_side(self) -> Iterator[list[tuple[Any, ...]]]:
        return track(self.selection.side_by_side(self.observed), "Writing observations")

    def column_name(self, series: SeriesKey) -> str:
        """The variable's name, with its level where the variable is held at several."""
        is_alone = sum(key.variable == series.variable for key in self.observed) == 1
        return series.variable if is_alone else name_with_level(series)

    def datum_of(self, variable: str) -> str | None:
        return self.datum if variable in ON_A_DATUM else None

    def meaning(self, series: SeriesKey) -> str:
        """In words, with its level or datum."""
        text = VARIABLES[series.variable].meaning
        if series.variable in ON_A_DATUM:
            return f"{text.partition(' above ')[0]} above {self.datum or 'an unknown datum'}"
        if series.level is None:
            return text
        side = "below" if series.level < 0 else "above"
        return f"{text}, {abs(series.level):g} m {side} the surface"

    def band_rows(self) -> Iterator[tuple[Any, ...]]:
        """`SPECTRUM_COLUMNS` for each band of each spectrum."""
        for batch in self.batches(SPECTRA, SPECTRUM_COLUMNS):
            for time, *arrays, quality in batch:
                bands = (array or repeat(None) for array in arrays)
                yield from zip(repeat(time), *bands, repeat(quality))


def in_words(relation: str) -> str:
    return "occurrence tables" if relation == "occurrence" else relation.replace("_", " ")


def iso_time(time: datetime) -> str:
    """A time from the database, which gives them in UTC."""
    return time.isoformat().replace("+00:00", "Z")
