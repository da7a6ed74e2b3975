"""Return levels of wind at 10 m and at the hub, and what is lacking for them."""

from collections.abc import Iterator

from archive.layout.blocks import Block, Line, Note, Table
from archive.layout.wording import HEADLINE_YEARS, duration, estimate, listed
from archive.model.variables import SeriesKey
from archive.products.anemometer import Anemometer
from archive.products.arguments import series_options
from archive.products.extremes import WIND, stored
from archive.store.queries.results import Answer, Results
from archive.store.runs import Parameters
from archive.text import in_years


def converted(results: Results) -> Answer:
    """For all months and directions."""
    at = "IS NULL" if results.series.level is None else "= {level}"
    query = f"""
        SELECT height, averaging_seconds, period_years, value, lower, upper, measured_height,
               measured_seconds
        FROM wind_return_levels WHERE {{here}} AND level {at} AND {stored.WHOLE}
        ORDER BY height, averaging_seconds DESC, period_years"""
    return results.ask(query, level=results.series.level)


def averaging(seconds: float) -> str:
    return f"{seconds:g} s" if seconds % 60 else duration(seconds / 3600)


def origin(rows: Answer) -> str:
    seconds, height = rows.first["measured_seconds"], rows.first["measured_height"]
    return f"means of {averaging(seconds)} at {height:g} m"


def blocks(results: Results, parameters: Parameters) -> Iterator[Block]:
    if results.series.variable == WIND:
        yield from table(results)
        yield from _lacking(results, Anemometer.of(results.series, parameters))


def in_short(results: Results, parameters: Parameters) -> Iterator[Note]:
    rows = converted(results).where(period_years=HEADLINE_YEARS, averaging_seconds=600)
    if rows:
        speeds = listed(f"{row['value']:.1f} m/s at {row['height']:g} m" for row in rows)
        yield Note(f"Converted to means of 10 min, the {HEADLINE_YEARS}-year wind is {speeds}.")
    else:
        yield from _lacking(results, Anemometer.of(results.series, parameters))


def table(results: Results) -> Iterator[Table]:
    if rows := converted(results):
        periods = sorted(rows.by("period_years"))
        lines = [
            Line(
                [
                    f"{height:g} m",
                    averaging(seconds),
                    *(estimate(own.where(period_years=p).first, 1) for p in periods),
                ]
            )
            for (height, seconds), own in rows.by("height", "averaging_seconds").items()
        ]
        yield Table(
            "Wind speed converted in height and averaging time, in m/s",
            f"From {origin(rows)}, by the Frøya profile, whose error is not in the intervals.",
            ["Height", "Averaging", *map(in_years, periods)],
            lines,
            rows.sql,
            labels=2,
        )


def _lacking(results: Results, anemometer: Anemometer) -> Iterator[Note]:
    options = anemometer.lacking(for_hub=True)
    if not options:
        return
    facts = {"height": anemometer.height, "averaging time": anemometer.averaging_seconds}
    text = "The wind is not converted to a hub height, since none was given."
    if unknown := [name for name, fact in facts.items() if fact is None]:
        text = (
            "The wind is as measured. It is not converted to 10 m, a hub height or other "
            f"averaging times, since its {listed(unknown)} {'are' if unknown[1:] else 'is'} "
            "not known."
        )
    # Said of every level, so that the hub's wind comes from the nearest and not from this one.
    levels = [key.level for key in results.held() if key.variable == WIND]
    meant = results if None in levels else results.of(SeriesKey(WIND))
    yield Note(text, " ".join([results.command("extremes", *series_options(meant)), *options]))
