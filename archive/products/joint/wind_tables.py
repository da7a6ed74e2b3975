"""Hm0 against wind, laid out."""

import shlex
from collections.abc import Iterator
from dataclasses import replace

from archive.layout.blocks import Block, Cell, Line, Note, Table, shade
from archive.layout.wording import duration, figure, in_sentence, number, share
from archive.model.variables import SeriesKey
from archive.products.arguments import series_options
from archive.products.joint import SEVERE_YEARS
from archive.store.queries.results import Answer, Results, Row
from archive.store.stations import get_source

_ANGLES = range(-150, 181, 30)


def record(results: Results) -> Row:
    """Empty if waves were not held against wind."""
    return results.ask("SELECT * FROM _wind_wave_records WHERE {here}").first


def by_wind(results: Results) -> Answer:
    return results.ask("SELECT * FROM sea_states_by_wind WHERE {here} ORDER BY wind_low")


def where_wind_is(basis: Row) -> str:
    """To follow "wind"."""
    height = basis["wind_height"]
    if basis["is_hub_height"]:
        return f"at the hub height of {height:g} m"
    return "at the unknown height of its measurement" if height is None else f"at {height:g} m"


def brief(results: Results) -> Iterator[Note]:
    if not (basis := record(results)):
        return
    rows = by_wind(results)
    place = where_wind_is(basis) + ("" if basis["is_hub_height"] else ", not at a hub")
    if severe := [row for row in rows if row["severe_hm0"] is not None]:
        top = max(severe, key=lambda row: row["severe_hm0"])
        yield Note(
            f"The severe sea state reaches {number(top['severe_hm0'])} m, in a wind of "
            f"{_middle(top):g} m/s {place}."
        )
    else:
        yield Note(f"Normal sea states for {len(rows)} classes of wind {place}.")


def in_full(results: Results) -> Iterator[Block]:
    yield from sea_states(results)
    yield from misalignment(results)


def sea_states(results: Results) -> Iterator[Block]:
    if not (basis := record(results)):
        return
    rows = by_wind(results)
    columns = {"normal_hm0": ("Normal Hm0", "m", 2), "normal_tp": ("Normal Tp", "s", 1)}
    columns |= {"severe_hm0": ("Severe Hm0", "m", 2), "severe_tp": ("Severe Tp", "s", 1)}
    shown = {name: column for name, column in columns.items() if rows.has(name)}
    ranged = rows.has("severe_tp")
    lines = [
        Line(
            [
                _class(row),
                share(row["fraction"], 2),
                figure(row["records"], 0),
                *(figure(row[name], digits) for name, (*_, digits) in shown.items()),
                *(figure(row[f"severe_tp_{end}"], 1) for end in ("lower", "upper") if ranged),
            ]
        )
        for row in rows
    ]
    header = [Cell("Wind", "m/s"), Cell("Time", "%"), Cell("Sea states")]
    header += [Cell(title, unit) for title, unit, _ in shown.values()]
    header += [Cell("Tp 5%", "s"), Cell("Tp 95%", "s")] * ranged
    caption = (
        f"{_wind_in_words(results, basis)} The normal sea state is the mean of the class, over "
    )
    caption += f"{duration(basis['hours'])} observed. " + (
        f"The severe one is the highest on the {SEVERE_YEARS:g}-year contour, at the middle of the "
        "class."
        if rows.has("severe_hm0")
        else "The record is too short for a severe one."
    )
    title = "Normal and severe sea states" if rows.has("severe_hm0") else "Normal sea states"
    yield Table(f"{title} by wind speed", caption, header, lines, rows.sql)
    if not basis["is_hub_height"]:
        yield _how_to_reach_the_hub(results, basis)


def misalignment(results: Results) -> Iterator[Table]:
    basis = record(results)
    for by, label in (("wind_low, wind_high", "speed"), ("sector", "direction")):
        rows = results.ask(f"""
            SELECT {by}, angle, wave_direction, sum(records) AS records, sum(fraction) AS fraction
            FROM misalignment WHERE {{here}}
            GROUP BY {by}, angle, wave_direction ORDER BY {by}, angle""")
        if not rows:
            return
        top = max(row["fraction"] for row in rows)
        lines = [
            Line([_class(own.first) if label == "speed" else f"{key}°", *_shares(own, top)])
            for key, own in rows.by(by.partition(",")[0]).items()
        ]
        lines.append(Line(["All", *_shares(rows, None)], "total"))
        caption = (
            f"The {in_sentence(rows.first['wave_direction'])} of the waves less the wind's, "
            f"clockwise, in classes of 30° about each angle, from "
            f"{sum(row['records'] for row in rows):,} sea states. "
            f"The wind is {where_wind_is(basis)}"
        )
        level = basis["direction_level"]
        if level is not None and level != basis["wind_height"]:
            caption += f", and its direction at {level:g} m"
        header = ["Wind (m/s)" if label == "speed" else "Wind from"]
        header += [*(f"{number(angle, 0)}°" for angle in _ANGLES), "All"]
        title = f"Misalignment by wind {label}, in % of time"
        yield Table(title, f"{caption}.", header, lines, rows.sql, totals=1, dense=True)


def _shares(rows: Answer, top: float | None) -> list[Cell | str]:
    """By angle and in all; shaded against the `top` share."""
    sums = {angle: sum(row["fraction"] for row in own) for angle, own in rows.by("angle").items()}
    cells = (
        share(sums[angle], 1, shade(top and sums[angle] / top)) if angle in sums else ""
        for angle in _ANGLES
    )
    return [*cells, share(min(sum(sums.values()), 1), 1)]


def _wind_in_words(results: Results, basis: Row) -> str:
    seconds, height = basis["averaging_seconds"], basis["converted_from"]
    text = (
        f"The wind is {f'a {seconds / 60:g}-minute mean ' if seconds else ''}{where_wind_is(basis)}"
    )
    text += "" if height is None else f", converted from {height:g} m by the Frøya profile"
    if basis["wind_source"] != basis["wave_source"]:
        text += (
            f". It is from “{basis['wind_source']}”, and the waves from “{basis['wave_source']}”"
        )
    return f"{text}."


def _how_to_reach_the_hub(results: Results, basis: Row) -> Note:
    mast = get_source(results.queries.conn, results.source.station, basis["wind_source"])
    wind = replace(results, source=mast, series=SeriesKey("wind_speed", basis["wind_level"]))
    return Note(
        "These are for the wind as measured, not at hub height: nothing is converted by guess.",
        wind.command("extremes", *series_options(wind), *shlex.split(basis["lacking"])),
    )


def _class(row: Row) -> str:
    return f"{row['wind_low']:g}–{row['wind_high']:g}"


def _middle(row: Row) -> float:
    return float(row["wind_low"] + row["wind_high"]) / 2
