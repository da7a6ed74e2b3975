"""Where a file's data are from: one station among several, a point of a grid, a position."""

import unicodedata
from collections.abc import Collection, Sequence

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.model.records import Content, Position
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.options import typed
from archive.readers.values import numbers

PLACE = ("latitude", "longitude", "depth")
STATION_NAMES = frozenset(
    {
        *("station", "stationid", "stationname", "stationcode", "stn", "stnid", "site", "siteid"),
        *(
            "sitename",
            "sitecode",
            "sitenumber",
            "buoy",
            "buoyid",
            "buoyname",
            "spotterid",
            "source",
        ),
        *("platform", "platformid", "platformcode", "platformname", "location", "locationid"),
        *("locationname", "locationcode", "stationnumber", "stationno", "buoynumber"),
    }
)
_EARTH_RADIUS = 6371.0  # km
DEGREE = _EARTH_RADIUS * np.pi / 180  # km of latitude
_WANDERING = 50.0  # km
_APART = 2.0  # km; further than a buoy swings on its mooring
TO_AND_FRO = "Its positions go to and fro between sites, which are never blended."
_STRETCHES, _STRETCH = 500, 1000  # rows
_DIGITS = 15  # longer serial numbers would be equal as floats
_SHALLOWEST = 1.5  # m; less is the depth of a sensor


def is_value(cells: Sequence[str], wanted: str) -> Mask:
    """Which cells hold the value that --select asks for, as text or as a number."""
    identity = _identity(wanted)
    matching = {cell for cell in set(cells) if _identity(cell) == identity}
    return np.fromiter(map(matching.__contains__, cells), bool, len(cells))


def _identity(name: str) -> str | float:
    """The same for names that differ only in how they were typed."""
    number = numbers.number(name)
    text = unicodedata.normalize("NFKC", name).strip(" \t\"'.").casefold()
    return text if number is None or (text.isdecimal() and len(text) > _DIGITS) else number


def no_such_value(column: str, wanted: str, found: Collection[str]) -> Unreadable:
    cause = f"Nothing has {quoted(wanted)} under {quoted(column)}."
    return Unreadable(cause, f"Give --select one of {listed(sorted(found))}.")


def refuse_blend(identifiers: dict[str, set[str]]) -> None:
    """Refuse data of several stations. `identifiers` has the values under each naming column."""
    named = {
        column: sorted(
            {_identity(v): v.strip() for v in sorted(values) if not numbers.is_missing(v)}.values()
        )
        for column, values in identifiers.items()
    }
    several = {column: values for column, values in named.items() if len(values) > 1}
    if several:
        column = max(several, key=lambda column: len(several[column][0]))  # a name over a number
        values = several[column]
        cause = f"It holds {len(values)} series, under {quoted(column)}: {listed(values)}."
        example = typed("select", values[0], column)
        raise Unreadable(cause, f"Pick one, as in {example}, since they are never blended.")


def nearest(
    latitude: Floats, longitude: Floats, sea: Mask, near: Position | None, content: Content
) -> int:
    """The place, in these flat arrays, of the sea point nearest the station."""
    points = np.flatnonzero(sea & (np.abs(latitude) <= 90) & np.isfinite(longitude))
    if not len(points):
        raise Unreadable("No point of its grid has waves.", "Download an area that has sea in it.")
    if near is None:
        if len(points) == 1:
            return int(points[0])
        raise Unreadable(
            f"It is a grid of {len(points):,} sea points, and the station has no position.",
            "Give it one with --lat and --lon of `metocean station add` or `station edit`.",
        )
    away = distance(near, latitude[points], longitude[points])
    point = int(points[away.argmin()])
    content.understood.append(
        f"point: {latitude[point]:g}° N, {_signed(longitude[point]):g}° E, the nearest of"
        f" {len(points):,} at sea, {away.min():.1f} km from the station"
    )
    return point


def distance(start: Position, latitude: Floats, longitude: Floats) -> Floats:
    """Great-circle distance in km, by the haversine formula."""
    north, east = np.radians(latitude - start[0]), np.radians(longitude - start[1])
    parallels = np.cos(np.radians(start[0])) * np.cos(np.radians(latitude))
    haversine = np.sin(north / 2) ** 2 + parallels * np.sin(east / 2) ** 2
    return np.asarray(2 * _EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def has_a_fix(latitude: Floats, longitude: Floats) -> Mask:
    """A receiver without one writes zeros, or a code."""
    possible = (np.abs(latitude) <= 90) & (np.abs(longitude) <= 720)
    return np.asarray(possible & ((latitude != 0) | (longitude != 0)))


def goes_to_and_fro(time: Times, columns: dict[str, Floats]) -> bool:
    """Whether, in the order of time, the position keeps leaving and coming straight back."""
    if not {"latitude", "longitude"} <= columns.keys():
        return False
    rows = _stretches(np.argsort(time, kind="stable"))
    north, east = (columns[name][rows] for name in PLACE[:2])
    known = has_a_fix(north, east)
    north, east = north[known], east[known]
    if len(north) < 6 or len(np.unique(north)) + len(np.unique(east)) == 2:
        return False
    step = np.hypot(np.diff(north), np.diff(east) * np.cos(np.radians(north[1:]))) * DEGREE
    jumps = step > _APART
    reach = distance((north[0], east[0]), north, east).max()
    # Coarsely rounded positions flicker by their last digit, and a ship's jumps add up.
    is_rounded = all(
        (np.abs(part * 10 - np.round(part * 10)) < 1e-6).all() for part in (north, east)
    )
    is_rounded &= reach < 0.15 * DEGREE
    return bool(jumps.mean() > 0.4 and step[jumps].sum() > len(step) * reach / 4 and not is_rounded)


def _stretches(rows: Ints) -> Ints:
    """All of a short table. Of a long one, to save memory, unbroken stretches from all over it."""
    if len(rows) <= _STRETCHES * _STRETCH:
        return rows
    starts = np.linspace(0, len(rows) - _STRETCH, _STRETCHES).astype(np.int64)
    return np.asarray(rows[(starts[:, None] + np.arange(_STRETCH)).ravel()])


def locate(columns: dict[str, Floats], content: Content) -> None:
    """Give `content` the usual position and depth of columns that hold one value or one a row."""
    depth = columns.get("depth", np.array([]))
    latitude, longitude = (columns.get(name, np.array([])) for name in PLACE[:2])
    if latitude.shape == longitude.shape:
        known = has_a_fix(latitude, longitude)
        if known.any():
            latitude, longitude = latitude[known], longitude[known]
            middle = np.argsort(latitude, kind="stable")[len(latitude) // 2]
            content.position = float(latitude[middle]), _signed(longitude[middle])
            away = distance(content.position, latitude, longitude)
            if np.mean(away > _WANDERING) > 0.01:
                cure = " To keep one site, give --select with its latitude's column and value."
                is_moored = len(np.unique(latitude)) < len(latitude) / 4
                content.notices.append(
                    f"Its positions lie up to {away.max():.0f} km from the usual one: it drifted,"
                    " or holds several sites. All of it was read as one station's."
                    + cure
                    * is_moored
                )
            if depth.shape == known.shape:
                depth = depth[known][away <= _WANDERING]
    depth = depth[(depth > _SHALLOWEST) & (depth < 11_000)]
    if len(depth):
        content.depth = float(np.median(depth))


def _signed(longitude: float) -> float:
    return round(float((longitude + 180) % 360 - 180), 8)
