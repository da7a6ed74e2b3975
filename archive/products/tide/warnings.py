"""What a user must know of a source's tide before relying on it."""

from collections.abc import Iterator

from archive.climate.tides.regimes import LEAST_TIDE, MAIN, NEGLIGIBLE
from archive.layout.wording import day, listed
from archive.products.tide import tables
from archive.store.queries.results import Results, Row

NO_TIDE = (
    "The usable water levels resolve no tide, so there are no tidal levels and no surge. That "
    "takes at least 13 hours of values at most 4 hours apart, and not only high and low waters."
)


def warnings(results: Results, asked_year: int | None) -> Iterator[tuple[str, str]]:
    """Codes and messages, from what is stored."""
    if not (levels := tables.stored_levels(results).first):
        return
    yield from _unresolved(levels, {row["name"] for row in tables.stored_constituents(results)})
    if levels["regime"] == NEGLIGIBLE:
        yield (
            "small_tide",
            f"M2, S2, K1 and O1 sum to under {LEAST_TIDE:g} m, so there are no mean high and low "
            "waters. The highest and lowest astronomical tide are mostly the seasons of the level.",
        )
    if asked_year not in (None, levels["msl_year"]):
        yield (
            "no_trend",
            f"The record is too short for a trend, so the tidal levels are at its own mean sea "
            f"level, of {levels['msl_year']}, and not at that of {asked_year}.",
        )
    if levels["latitude"] is None:
        cure = results.command("station").replace("station", "station edit", 1)
        yield (
            "no_latitude",
            "The station has no latitude, so the tide's nodal corrections are those of 30°N. That "
            f"can move the tidal levels by up to 1% of the tidal range. Give it with `{cure} --lat "
            "DEG`.",
        )


def _unresolved(levels: Row, resolved: set[str]) -> Iterator[tuple[str, str]]:
    def lacking(*names: str) -> str:
        missing = [name for name in names if name not in resolved]
        return listed(missing) if missing else ""

    record = (
        f"The water levels of {day(levels['first_time'])} to {day(levels['last_time'])} are too "
        "short or too broken a record to resolve"
    )
    if names := lacking(*MAIN):
        yield (
            "unresolved_tide",
            f"{record} {names}, which takes 28 unbroken days. So there is no highest or lowest "
            "astronomical tide, the constituents hold their neighbours' share, and the surge "
            "holds part of the tide and lacks the mean level of those days.",
        )
    elif names := lacking("K2", "P1"):
        yield (
            "unresolved_tide",
            f"{record} {names}, which takes 183 unbroken days, or the seasons. The highest and "
            "lowest astronomical tide and the springs and neaps can be off by up to a third of the "
            "tidal range, and mean sea level is that of those days. The surge holds some tide, "
            "and has lost weather that lasts for weeks.",
        )
    elif lacking("SA"):
        yield (
            "no_seasonal_tide",
            f"{record} the yearly cycle SA, which takes 366 days. It stays in the surge and in "
            "mean sea level. The highest and lowest astronomical tide lack it, and can be off by "
            "0.2 m or so.",
        )
