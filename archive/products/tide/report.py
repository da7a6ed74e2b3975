"""The tide: its levels, mean sea level, the highest surge, and the constituents."""

from collections.abc import Iterable, Iterator

import numpy as np

from archive.climate.tides.prediction import SeaLevel, hours_of, mid_year
from archive.climate.tides.sea_level import LEAST_DAYS, yearly_means
from archive.constants import HOURS_PER_YEAR
from archive.layout import wording
from archive.layout.blocks import Block, Figure, Note, Section, topics
from archive.layout.design_basis import DesignRow
from archive.layout.wording import day, moment, number
from archive.products.tide import LEVELS, PRODUCT, SURGE, WATER_LEVEL, tables
from archive.products.tide import figures as draw
from archive.store.bulk import as_datetime
from archive.store.queries.results import Answer, Results, Row
from archive.store.queries.series import Usable, usable

_SHOWN_AROUND = np.timedelta64(4, "D")
_BARS = 12


def design_rows(results: Results) -> Iterator[DesignRow]:
    stored = tables.stored_levels(results)
    for row in stored:
        for name in ("hat", "msl", "lat"):
            if row[name] is not None:
                yield DesignRow(
                    series=WATER_LEVEL,
                    label=LEVELS[name],
                    unit="m",
                    value=wording.figure(row[name]),
                    basis=f"above {tables.datum_name(row)}, {row['msl_year']}",
                    kinds=(PRODUCT.name,),
                    sql=stored.sql,
                )


def sections(results: Results, _: list[Results]) -> list[Section]:
    if not (levels := tables.stored_levels(results).first):
        return []
    surge = usable(results, SURGE)
    # The figure beside the levels is that of the trend, if there is one.
    sea_level, largest = [*_sea_level(surge, levels)], [*_largest(results)]
    contents: dict[str, Iterable[Block]] = {
        "Tidal levels": [*(sea_level or largest), *tables.levels(results)],
        "The highest surge": _highest_surge(results, surge, levels),
        "Constituents": [*(largest if sea_level else ()), tables.constituents(results)],
    }
    lead = (
        "The tide is mean sea level plus the harmonic constituents, and the surge is the water "
        f"level less the tide. The surge has a standard deviation of {levels['surge_std']:.2f} m."
    )
    found = topics(contents, folded=["Constituents"])
    return [Section("Tide", lead, found, results.source.name, WATER_LEVEL.variable)]


def methods(results: Results) -> Iterator[Block]:
    for row in tables.stored_levels(results):
        mean = "a constant mean" if row["trend"] is None else "a linear trend"
        yield Note(
            f"The tide is a least-squares fit of {len(tables.stored_constituents(results))} "
            f"constituents with UTide's nodal corrections, and {mean}, to the water levels of "
            f"{day(row['first_time'])} to {day(row['last_time'])}. Tidal levels are read off a "
            "prediction of 19 years. The surge holds whatever that fit does not: weather, "
            "seiches, and the interplay of surge and tide."
        )


def _largest(results: Results) -> Iterator[Figure]:
    stored = tables.stored_constituents(results)
    drawing = draw.amplitudes(Answer(stored.sql, stored.rows[:_BARS]))
    caption = "Lines are 95% intervals."
    yield Figure("tidal-constituents", "The largest constituents", caption, drawing)


def _sea_level(surge: Usable, levels: Row) -> Iterator[Figure]:
    if levels["trend"] is None or not len(surge.time):
        return
    hours, anomaly = yearly_means(hours_of(surge.time), surge.value)
    line = SeaLevel(mid_year(levels["msl_year"]), levels["msl"], levels["trend"]).at(hours)
    caption = f"Free of the tide and the seasons, for each year with {LEAST_DAYS} observed days."
    drawing = draw.sea_level(1970 + hours / HOURS_PER_YEAR, line + anomaly, line)
    yield Figure("mean-sea-level", "Mean sea level", caption, drawing)


def _highest_surge(results: Results, surge: Usable, levels: Row) -> Iterator[Figure]:
    if not len(surge.time):
        return
    peak = surge.time[surge.value.argmax()]
    near = np.abs(surge.time - peak) <= _SHOWN_AROUND
    time = surge.time[near]
    caption = f"{number(surge.value.max())} m at {moment(as_datetime(peak))} UTC."
    if levels["hat"] is not None:
        caption += f" The dotted lines are at the mean sea level of {levels['msl_year']}."
    drawing = draw.around_a_surge(
        time, usable(results, WATER_LEVEL).at(time), surge.value[near], levels
    )
    yield Figure("highest-surge", "Water level and tide at the highest surge", caption, drawing)
