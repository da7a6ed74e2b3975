"""The sea systems, laid out."""

from collections.abc import Iterator
from datetime import datetime

from archive.layout.blocks import Block, Cell, Line, Note, Table
from archive.layout.wording import MISSING, day, figure, listed, moment, share
from archive.store.queries.results import Answer, Results, Row
from archive.store.stations import Source
from archive.text import counted

_MOST_SWELLS = 3  # that get a line of their own
_ORDINALS = ("Wind sea", "Highest swell", "Second swell", "Third swell", "Further swells")


def system_name(partition: int) -> str:
    return _ORDINALS[partition] if partition <= _MOST_SWELLS else f"Swell {partition}"


def done(source: Source, days: list[datetime], spectra: int) -> Note:
    if not days:
        return Note(f"Nothing new to partition in {source}.")
    return Note(f"Partitioned {counted(len(days), 'day')} of {source}: {_spectra(spectra)}.")


def _spectra(count: int) -> str:
    return f"{count:,} {'spectrum' if count == 1 else 'spectra'}"


def _counts(results: Results) -> Row:
    query = """
        SELECT coalesce(sum(spectra), 0) AS spectra, sum(windless) AS windless,
               sum(undirected) AS undirected,
               min(day) FILTER (WHERE windless > 0) AS first_windless,
               max(day) FILTER (WHERE windless > 0) AS last_windless
        FROM _partitioned_days WHERE source_id = {id}"""
    return results.ask(query, id=results.source.id).first


def warnings(results: Results) -> Iterator[tuple[str, str]]:
    """About all of the source's spectra, whichever run did them."""
    counts, source = _counts(results), results.source
    if undirected := counts["undirected"]:
        yield (
            "no_directions",
            f"{undirected:,} of {_spectra(undirected + counts['spectra'])} of {source} had "
            "no directions, and cannot be partitioned. Ingest NDBC's directional files, or records "
            "with horizontal channels. `spectral_parameters` has a wind sea and a swell by "
            "frequency alone.",
        )
    if windless := counts["windless"]:
        first, last = day(counts["first_windless"]), day(counts["last_windless"])
        yield (
            "no_wind",
            f"{windless:,} of {_spectra(counts['spectra'])} of {source} had no "
            f"wind ({first if first == last else f'{first} to {last}'}). Their wind sea is told "
            "from their shape alone, which takes a light or dying one for swell. Ingest a wind "
            "speed and direction for this station, and run `update`.",
        )
    if counts["spectra"] > (windless or 0) and source.depth is None:
        yield (
            "no_depth",
            f"The depth of {source.station} is not known, so the wind sea is that of deep water "
            f"unless a pressure sensor gave one. Give it with `metocean station edit "
            f"{source.station} --depth M`.",
        )


def overview(results: Results) -> Iterator[Block]:
    """Each kind of system over the whole record."""
    query = """
        SELECT least(partition, {further}) AS partition, count(DISTINCT time) AS spectra,
               sum(hm0 ^ 2) AS energy, avg(hm0) AS mean_hm0, max(hm0) AS max_hm0,
               avg(tp) AS mean_tp,
               mod(degrees(atan2(sum(hm0 ^ 2 * sind(mean_dir)), sum(hm0 ^ 2 * cosd(mean_dir))))
                   ::numeric + 360, 360)::float8 AS mean_dir
        FROM partitions WHERE {here} GROUP BY 1 ORDER BY 1"""
    if not (systems := results.ask(query, further=_MOST_SWELLS + 1)):
        return
    spectra, energy = _counts(results)["spectra"], systems["energy"].sum()
    lines = [
        Line(
            [
                _ORDINALS[row["partition"]],
                *(share(row["spectra"] / spectra), share(row["energy"] / energy)),
                *(figure(row["mean_hm0"]), figure(row["max_hm0"]), figure(row["mean_tp"], 1)),
                _direction(row),
            ]
        )
        for row in systems
    ]
    header: list[Cell | str] = [
        *("System", Cell("Present", "%"), Cell("Energy", "%")),
        *(Cell("Mean Hm0", "m"), Cell("Highest", "m"), Cell("Mean Tp", "s"), Cell("From", "°")),
    ]
    caption = (
        f"Of {_spectra(spectra)}, with {_wind_used(results)}. Means are over the "
        "times when a system is present, and its direction is weighted by energy."
    )
    yield Table("Sea systems", caption, header, lines, systems.sql)


def _direction(row: Row) -> Cell | str:
    return MISSING if row["mean_dir"] is None else figure(round(row["mean_dir"]) % 360, 0)


def _wind_used(results: Results) -> str:
    query = """
        SELECT DISTINCT wind_source FROM partitions
        WHERE {here} AND wind_source IS NOT NULL ORDER BY 1"""
    names = [f"“{row['wind_source']}”" for row in results.ask(query)]
    return f"the wind of {listed(names)}" if names else "no wind"


def worst_sea_state(results: Results) -> Iterator[Block]:
    query = """
        SELECT * FROM partitions WHERE {here} AND time = (
            SELECT time FROM partitions WHERE {here}
            GROUP BY time ORDER BY sum(hm0 ^ 2) DESC, time LIMIT 1)
        ORDER BY partition"""
    if not (systems := results.ask(query)):
        return
    lines = [
        Line(
            [
                *(system_name(row["partition"]), figure(row["hm0"]), figure(row["tp"], 1)),
                *(_direction(row), figure(row["spread"], 0)),
            ]
        )
        for row in systems
    ]
    header: list[Cell | str] = [
        *("System", Cell("Hm0", "m"), Cell("Tp", "s"), Cell("From", "°"), Cell("Spread", "°"))
    ]
    yield Table(
        "The systems of the highest sea state", _setting(systems), header, lines, systems.sql
    )


def _setting(systems: Answer) -> str:
    row = systems.first
    wind = "no wind is known"
    if row["wind_speed"] is not None:
        towards = "" if row["wind_dir"] is None else f" from {row['wind_dir']:.0f}°"
        wind = f"the wind is {row['wind_speed']:.1f} m/s{towards}"
    hm0 = (systems["hm0"] ** 2).sum() ** 0.5
    return f"{moment(row['time'])} UTC: Hm0 is {hm0:.2f} m, and {wind}."


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    blocks = [*overview(results), *worst_sea_state(results)]
    return {"Sea systems": blocks} if blocks else {}
