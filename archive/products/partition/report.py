"""The wind seas and swells of each partitioned source."""

from collections.abc import Iterable, Iterator

from archive.layout.blocks import Block, Figure, Note, Section, topics
from archive.products.partition import figures as draw
from archive.products.partition import tables
from archive.store.queries.results import Results


def sections(chosen: Results, everyone: list[Results]) -> list[Section]:
    query = "SELECT 1 FROM partitions WHERE {here} LIMIT 1"
    partitioned = [each for each in everyone if each.ask(query)]
    return [_section(each, one_of_several=len(partitioned) > 1) for each in partitioned]


def _section(results: Results, one_of_several: bool) -> Section:
    name = results.source.name
    contents: dict[str, Iterable[Block]] = {
        "Wind sea and swell": _record(results),
        "System by system": _systems(results),
    }
    return Section(
        "Sea systems" + f": {name}" * one_of_several,
        f"From source “{name}”. Each directional spectrum is split along its valleys. The systems "
        "that the wind drives are the wind sea, and the others are swells.",
        topics(contents, folded=["System by system"]),
        name,
        "hm0",
    )


def _record(results: Results) -> Iterator[Block]:
    yield from tables.overview(results)
    query = "SELECT message FROM warnings WHERE {here} AND kind = 'partition' ORDER BY code"
    yield from (Note(row["message"]) for row in results.ask(query))
    heights = results.arrays("""
        SELECT time, sqrt(sum(hm0 ^ 2 * (partition = 0)::int)) AS wind_sea,
               sqrt(sum(hm0 ^ 2 * (partition > 0)::int)) AS swell
        FROM partitions WHERE {here} GROUP BY time ORDER BY time""")
    if len(heights["time"]) > 1:
        yield Figure(
            f"sea-systems-through-time-{results.source.id}",
            "Wind sea and swell through time",
            "The swell is all swells together. A system passes from one to the other as a whole.",
            draw.through_time(heights),
        )


def _systems(results: Results) -> Iterator[Block]:
    yield from tables.worst_sea_state(results)
    yield Figure(
        f"sea-systems-by-period-{results.source.id}",
        "Height and direction by period",
        "A mark for each system; of a long record, an even sample that includes the highest.",
        draw.by_period(
            results.arrays("SELECT partition, hm0, tp, mean_dir FROM partitions WHERE {here}")
        ),
    )
