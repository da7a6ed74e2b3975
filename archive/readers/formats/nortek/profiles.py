"""Nortek's current profiles: PNORC for each cell, placed by PNORI's cells and PNORS's pressure."""

from dataclasses import dataclass, field

import numpy as np

from archive.arrays import Times
from archive.model.records import Content, SeaStates
from archive.readers.columns import units
from archive.readers.values import levels, numbers, sea_states

SENTENCES = ("PNORI", "PNORS", "PNORC")
_EARTH_COORDINATES = "0"
_FASTEST = 12.0  # m/s; an invalid cell has -32.77 in each component
# Echoes from the surface spoil the top tenth of the water above beams that slant by 25°.
_CLEAR_SHARE = 0.9
_METRES_PER_DBAR = (units.factor("dbar", "Pa") or 0) / (units.factor("m", "Pa") or 1)


@dataclass
class Cell:
    line: int
    instrument: str
    date: str
    clock: str
    level: float  # m
    speed: float  # m/s
    towards: float  # degrees


@dataclass
class Profiles:
    """Gathers the cells as the sentences pass."""

    cells: list[Cell] = field(default_factory=list)
    unplaced: int = 0
    _geometry: tuple[float, float] | None = None  # blanking and cell size, in m
    _sensors: tuple[list[str], float, bool] | None = None  # time, depth, and if it looks down

    def add(self, line: int, fields: list[str], instrument: str) -> None:
        kind, *rest = fields
        if kind == "PNORI":
            blanking, size = numbers.parse([*rest[4:6], "", ""][:2])[0]
            is_usable = rest[6:7] == [_EARTH_COORDINATES] and size > 0 and blanking >= 0
            self._geometry = (blanking, size) if is_usable else None
        elif kind == "PNORS":
            pressure = numbers.number("".join(rest[9:10]))
            is_wet = pressure is not None and pressure >= 0
            depth = (pressure or 0) * _METRES_PER_DBAR
            self._sensors = (rest[:2], depth, _looks_down(rest[3])) if is_wet else None
        else:
            self._add_cell(line, rest, instrument)

    def _add_cell(self, line: int, fields: list[str], instrument: str) -> None:
        # With three beams or four, speed and direction stand before the amplitudes' unit.
        end = next((place for place in (8, 9) if fields[place : place + 1] in (["C"], ["D"])), 0)
        if not (end and self._geometry and self._sensors and self._sensors[0] == fields[:2]):
            self.unplaced += 1
            return
        (blanking, size), (_, depth, looks_down) = self._geometry, self._sensors
        number, speed, towards = numbers.parse([fields[2], *fields[end - 2 : end]])[0]
        distance = blanking + number * size
        if 0 <= speed <= _FASTEST and (looks_down or distance <= _CLEAR_SHARE * depth):
            level = -distance - depth if looks_down else distance - depth
            # Whole cells below the surface, so that the tide makes no new levels.
            level = round(round(level / size) * size, 2) + 0.0
            self.cells.append(Cell(line, instrument, fields[0], fields[1], level, speed, towards))


def as_sea_states(cells: list[Cell], time: Times, content: Content) -> SeaStates:
    kept = ~np.isnat(time)
    table = np.array([(cell.level, cell.speed, cell.towards) for cell in cells])[kept]
    values = dict(zip(("current_level", "current_speed", "current_towards"), table.T, strict=True))
    return sea_states.each_time_once(levels.separate(SeaStates(time[kept], values), content))


def _looks_down(status: str) -> bool:
    """An AWAC or an Aquadopp says so in bit 0 of one byte, and a Signature in bits 25 to 27."""
    code = int(status, 16) if status and not status.strip("0123456789abcdefABCDEF") else 0
    return bool(code & 1) if len(status) <= 2 else (code >> 25) & 7 == 5
