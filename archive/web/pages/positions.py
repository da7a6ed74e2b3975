"""The stations' positions on a plain grid of latitude and longitude, laid out for an SVG."""

import math
from dataclasses import dataclass
from itertools import pairwise

from archive.store.stations import Station

WIDTH, HEIGHT = 420, 230
_MARGIN = 0.14  # of the width and the height, on each side
_LEAST_SPAN = 0.02  # degrees of latitude
_STEPS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 90)  # degrees between lines
_MOST_LINES = 5
_LETTER, _LINE, _LONGEST_LABEL = 7, 13, 14  # a label's size in pixels, and in letters


@dataclass(frozen=True)
class Dot:
    station: Station
    x: float
    y: float
    label: str  # empty where there is no room
    is_label_left: bool


@dataclass(frozen=True)
class PositionPlot:
    dots: list[Dot]
    meridians: list[tuple[float, str]]  # x, and its label
    parallels: list[tuple[float, str]]  # y, and its label
    width: int = WIDTH
    height: int = HEIGHT


def position_plot(stations: list[Station]) -> PositionPlot | None:
    """True to scale at the middle latitude. None unless two stations have a position."""
    placed = [(station, *station.position) for station in stations if station.position]
    if len(placed) < 2:
        return None
    west, across = _narrowest_arc([east for *_, east in placed])
    south, north = (end(latitude for _, latitude, _ in placed) for end in (min, max))
    middle, centre = (south + north) / 2, west + across / 2
    squeeze = max(math.cos(math.radians(middle)), 0.1)
    per_degree = (1 - 2 * _MARGIN) * min(
        WIDTH / max(across * squeeze, _LEAST_SPAN), HEIGHT / max(north - south, _LEAST_SPAN)
    )

    def x(longitude: float) -> float:
        return round(WIDTH / 2 + (longitude - centre) * squeeze * per_degree, 1)

    def y(latitude: float) -> float:
        return round(HEIGHT / 2 - (latitude - middle) * per_degree, 1)

    points = [(station, x(west + (lon - west) % 360), y(lat)) for station, lat, lon in placed]
    meridians = _lines(centre, min(WIDTH / squeeze / per_degree, 360))
    parallels = (each for each in _lines(middle, HEIGHT / per_degree) if abs(each) <= 90)
    return PositionPlot(
        _labelled(points),
        [(x(each), _degrees((each + 180) % 360 - 180, "EW")) for each in meridians],
        [(y(each), _degrees(each, "NS")) for each in parallels],
    )


def _narrowest_arc(longitudes: list[float]) -> tuple[float, float]:
    """Its western end and its width. It may cross the date line."""
    rising = sorted(longitudes)
    before, west = max(pairwise([rising[-1] - 360, *rising]), key=lambda pair: pair[1] - pair[0])
    return west, 360 - (west - before)


def _lines(centre: float, span: float) -> list[float]:
    step = next((each for each in _STEPS if span / each <= _MOST_LINES), _STEPS[-1])
    first, last = (centre - 0.45 * span) / step, (centre + 0.45 * span) / step
    return [number * step for number in range(math.ceil(first), math.floor(last) + 1)]


def _degrees(angle: float, sides: str) -> str:
    size = round(abs(angle), 2)
    return f"{size:g}°" + sides[angle < 0] * (size not in (0, 180))


def _labelled(points: list[tuple[Station, float, float]]) -> list[Dot]:
    """A label goes to the right or the left, wherever it covers no dot and no other label."""
    taken = [(x - 4, x + 4, y) for _, x, y in points]
    dots = []
    for station, x, y in points:
        code = station.code
        label = code if len(code) <= _LONGEST_LABEL else f"{code[: _LONGEST_LABEL - 1]}…"
        width = _LETTER * len(label)
        free = [
            (left, right, y)
            for left, right in ((x + 8, x + 8 + width), (x - 8 - width, x - 8))
            if left > 0
            and right < WIDTH
            and not any(left < b and a < right and abs(y - row) < _LINE for a, b, row in taken)
        ]
        taken += free[:1]
        dots.append(Dot(station, x, y, label * bool(free), bool(free) and free[0][0] < x))
    return dots
