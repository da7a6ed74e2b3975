"""What WAVEWATCH III gives for one point at one time, in either of its layouts."""

import re
from dataclasses import dataclass, replace

from archive.arrays import Floats
from archive.model.records import Content
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import Provider
from archive.readers.decoded import columns, points
from archive.readers.decoded.columns import Columns
from archive.readers.decoded.spectra import GatheredSpectra, Parts
from archive.readers.source import Source

PROVIDER = Provider("ww3", utc=True, wind_height=10)
LABELS = (
    *(Label("latitude"), Label("longitude"), Label("water depth", "m")),
    *(Label("wind_speed", "m/s"), Label("wind_dir", "deg")),
    *(
        Label("current_speed", "m/s"),
        Label("current from", "deg", "sea_water_velocity_from_direction"),
    ),
)
# Fields of fixed width run together, as in "21.67-158.12". One that overflows is asterisks.
_NUMBER = re.compile(r"-?\d*\.\d+(?:E3)?|\*+")


@dataclass
class Record:
    stamp: str
    line: int
    name: str
    cells: list[str]  # under `LABELS`
    frequency: Floats
    parts: Parts


def numbers_in(text: str) -> list[str]:
    return _NUMBER.findall(text if "." in text else text.replace(",", "."))


def choose(one_of_each: list[Record], source: Source, content: Content) -> int:
    found = list(map(_as_point, one_of_each))
    place, rest = points.choose(found, "point", source.options, source.near, content)
    points.ignore_selection(rest, "point", content)
    return place


def store(records: list[Record], source: Source, content: Content) -> None:
    """Fill `content` from one point's records."""
    source = replace(source, options=replace(source.options, timezone=None, select={}))
    gathered = GatheredSpectra()
    for record in records:
        gathered.add(record.stamp, record.line, record.frequency, record.parts)
    gathered.store(columns.utc_times(gathered.time_column(), PROVIDER, source, content), content)
    kept = list(range(len(LABELS)))
    for speed in (index for index, label in enumerate(LABELS) if label.unit == "m/s"):
        # A run without wind or current writes 0 throughout, which is no calm.
        if not any(record.cells[speed].strip("0.") for record in records):
            kept = [index for index in kept if index not in (speed, speed + 1)]
    labels = [Label("time"), *(LABELS[index] for index in kept)]
    rows = [[record.stamp, *(record.cells[index] for index in kept)] for record in records]
    columns.read(Columns(labels, rows, gathered.lines), PROVIDER, source, source.options, content)
    content.station_id = records[0].name or None


def _as_point(record: Record) -> points.Point:
    north, east = record.cells[:2]
    try:
        position = float(north), float(east)
    except ValueError:
        return points.Point(record.name)
    return points.Point(record.name, {"latitude": north, "longitude": east}, position)
