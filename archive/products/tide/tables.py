"""The tidal levels and constituents, laid out."""

from collections.abc import Iterator

from archive.climate.tides.regimes import NEGLIGIBLE
from archive.layout.blocks import Block, Cell, Line, Note, Table
from archive.layout.wording import day, figure, number
from archive.products.tide import LEVELS
from archive.store.queries.results import Answer, Results, Row
from archive.text import counted

BY_SIZE = "ORDER BY amplitude DESC, name"

_LARGEST = 12
_STEADY_YEARS = 30  # in a shorter record, swings over decades can pass for a trend


def stored_levels(results: Results) -> Answer:
    return results.ask("SELECT * FROM tidal_levels WHERE {here}")


def stored_constituents(results: Results) -> Answer:
    return results.ask("SELECT * FROM tidal_constituents WHERE {here} " + BY_SIZE)


def datum_name(levels: Row) -> str:
    return str(levels["datum"] or "an unnamed datum")


def current(results: Results) -> Iterator[Block]:
    for row in stored_levels(results):
        known = [name for name in ("hat", "msl", "lat") if row[name] is not None]
        heights = ", ".join(f"{name.upper()} {row[name]:.2f} m" for name in known)
        yield Note(
            f"Tide of {results.source}: {heights} above {datum_name(row)} in {row['msl_year']}, "
            f"from the analysis up to {day(row['last_time'])}"
        )


def in_full(results: Results) -> Iterator[Block]:
    for row in stored_levels(results):
        yield Note(f"Tide of {results.source}, {day(row['first_time'])} to {day(row['last_time'])}")
        yield from levels(results)
        yield constituents(results, _LARGEST)
        yield Note(f"The surge has a standard deviation of {row['surge_std']:.3f} m.")


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    return {"Tidal levels": [*levels(results)]} if relation == "tidal_levels" else {}


def levels(results: Results) -> Iterator[Block]:
    """The table, and the trend."""
    stored = stored_levels(results)
    for row in stored:
        known = sorted((n for n in LEVELS if row[n] is not None), key=lambda name: -row[name])
        lines = [
            Line(
                [LEVELS[name], name.upper(), figure(row[name]), figure(row[name] - row["msl"])],
                "marked" if name in ("hat", "msl", "lat") else "",
            )
            for name in known
        ]
        caption = f"Above {datum_name(row)}, at the mean sea level of {row['msl_year']}."
        header: list[Cell | str] = ["Level", "", Cell("Above datum", "m"), Cell("Above MSL", "m")]
        yield Table(
            "Tidal levels", caption + _regime(row), header, lines, stored.sql, labels=2, wide=False
        )
        yield Note(trend(row))


def trend(levels: Row) -> str:
    if levels["trend"] is None:
        return "Mean sea level is the record's own. A trend takes 10 observed years."
    rate, lower, upper = (
        number(1000 * levels[f"trend{end}"], 1, "+") for end in ("", "_lower", "_upper")
    )
    text = f"Trend of mean sea level: {rate} mm a year (95% interval {lower} to {upper})."
    if levels["trend_lower"] <= 0 <= levels["trend_upper"]:
        text += " It cannot be told from none."
    first, last = levels["first_time"].year, levels["last_time"].year
    if last - first < _STEADY_YEARS:
        text += f" It is that of {first}–{last}, and swings over decades can be part of it."
    if not first <= levels["msl_year"] <= last:
        text += f" The levels of {levels['msl_year']} extend that line, which is no projection."
    return text


def constituents(results: Results, most: int | None = None) -> Table:
    stored = stored_constituents(results)
    lines = [
        Line(
            [
                row["name"],
                figure(360 / row["speed"]),
                figure(row["amplitude"], 3),
                figure(row["amplitude_error"], 3),
                figure(row["phase"], 1),
                figure(row["phase_error"], 1),
            ]
        )
        for row in stored.rows[:most]
    ]
    caption = "Phases are Greenwich lags for UTC, and ± is half the 95% interval."
    if len(lines) < len(stored):
        caption += f" The largest of {counted(len(stored), 'constituent')} in tidal_constituents."
    units = (("Period", "h"), ("Amplitude", "m"), ("±", "m"), ("Phase", "°"), ("±", "°"))
    header: list[Cell | str] = ["Name", *(Cell(*each) for each in units)]
    return Table("Tidal constituents", caption, header, lines, stored.sql, wide=False)


def _regime(levels: Row) -> str:
    if levels["regime"] is None:
        return ""
    if levels["regime"] == NEGLIGIBLE:
        return " The tide is too small for mean high and low waters."
    text = f" The tide is {levels['regime']} (form factor {levels['form_factor']:.2f})."
    if levels["mhws"] is None and levels["mhhw"] is not None:
        text += " Higher high and lower low water take the place of springs and neaps."
    return text
