"""SWAN's standard spectral file, by frequency or by frequency and direction.

The layout is that of the SWAN user manual, appendix "Spectrum files, input and output".
"""

import math
from dataclasses import dataclass, field

import numpy as np

from archive.arrays import TIME, Floats
from archive.constants import GRAVITY, SEA_WATER_DENSITY
from archive.model.records import Content
from archive.readers import places
from archive.readers.columns.providers import Provider
from archive.readers.decoded import columns, points
from archive.readers.decoded.cursor import Cursor, CutShort, fields, number
from archive.readers.decoded.spectra import (
    INCOMPLETE,
    DirectionAxis,
    GatheredSpectra,
    Parts,
    first_harmonic,
)
from archive.readers.errors import NoData, Unreadable, quoted
from archive.readers.formats.swan import TITLE, times
from archive.readers.io import limits
from archive.readers.source import Source
from archive.readers.values import bands, numbers

_SWAN = Provider("swan")
_WRITE_SPECTRA = "Ingest what SWAN's command SPECOUT writes, or a TABLE with HEADER."
_MOST_QUANTITIES = 100


@dataclass
class _Header:
    time_coding: int | None = None  # None in a stationary run
    spherical: bool = False
    locations: list[tuple[float, float]] = field(default_factory=list)  # x and y, as written
    relative: bool = False  # its frequencies are those seen from the current
    frequency: list[float] = field(default_factory=list)
    cartesian: bool = False
    directions: list[float] = field(default_factory=list)  # none in a file by frequency alone
    quantities: list[tuple[str, str, float]] = field(default_factory=list)  # name, unit, exception


def read(source: Source) -> Content:
    content = Content("swan-spectra", _SWAN.name)
    cursor = Cursor(source.text, comment=("$", "!"))
    header = _read_header(cursor)
    decoder = _Decoder(header, cursor, content)
    place, rest = points.choose(_points(header), "point", source.options, source.near, content)
    points.ignore_selection(rest, "point", content)
    if header.time_coding is None:
        start = times.of_stationary_run(source.options)
        gathered = _gather(cursor, header, decoder, place, content)
        time = np.array([start], TIME)
    else:
        times.ignore_start(source.options, content)
        gathered = _gather(cursor, header, decoder, place, content)
        time = columns.utc_times(gathered.time_column(), _SWAN, source, content)
    gathered.store(time, content)
    if all(np.isnan(one.parts["density"]).all() for one in content.spectra):
        cause = f"Its point {place + 1} has no data at any time: it is dry, or outside the grid."
        raise Unreadable(cause, "Take a point at sea.")
    if header.spherical:
        east, north = header.locations[place]
        places.locate({"latitude": np.array([north]), "longitude": np.array([east])}, content)
    if header.relative:
        content.understood.append("frequencies: relative to the current, if the run had one")
    bands.describe(content)
    return content


def _read_header(cursor: Cursor) -> _Header:
    header = _Header()
    cursor.find(TITLE, 'the title "SWAN 1"')
    while not header.quantities:
        match _keyword(line := cursor.line()):
            case "TIME":
                coding = cursor.first_number("the time coding option")
                header.time_coding = times.check_coding(coding, cursor.at)
            case "LOCA" | "LONL" as word:
                header.spherical = word == "LONL"
                count = cursor.count("locations", limits.SPECTRUM_BINS)
                header.locations = [_location(cursor) for _ in range(count)]
            case "AFRE" | "RFRE" as word:
                header.relative = word == "RFRE"
                header.frequency = _axis(cursor, "frequencies")
            case "NDIR" | "CDIR" as word:
                header.cartesian = word == "CDIR"
                header.directions = _axis(cursor, "directions")
            case "QUAN":
                count = cursor.count("quantities", _MOST_QUANTITIES)
                header.quantities = [_quantity(cursor) for _ in range(count)]
            case "ITER":
                raise NoData("It is SWAN's test output, by iteration.", _WRITE_SPECTRA)
            case _:
                raise cursor.unexpected(line, "a keyword such as TIME, AFREQ or QUANT")
    if not header.frequency:
        raise Unreadable("It is a SWAN table in the layout of spectra.", _WRITE_SPECTRA)
    bins = len(header.frequency) * max(len(header.directions), 1)
    cursor.checked_count(bins, "bins in a spectrum", limits.SPECTRUM_BINS)
    return header


def _keyword(line: str) -> str:
    """SWAN itself looks at the first four letters."""
    return "".join(fields(line)[:1])[:4].upper()


def _location(cursor: Cursor) -> tuple[float, float]:
    line = cursor.line()
    x, y = map(number, [*fields(line), ""][:2])
    if x is None or y is None:
        raise cursor.unexpected(line, "the two coordinates of a location")
    return x, y


def _axis(cursor: Cursor, what: str) -> list[float]:
    count = cursor.count(what, limits.COLUMNS)
    return [cursor.first_number(f"one of {count} {what}") for _ in range(count)]


def _quantity(cursor: Cursor) -> tuple[str, str, float]:
    name, unit = fields(cursor.line())[0], fields(cursor.line())[0]
    return name, unit, cursor.first_number("an exception value")


def _points(header: _Header) -> list[points.Point]:
    names = ("longitude", "latitude") if header.spherical else ("x", "y")
    return [
        points.Point(
            marks={names[0]: f"{x:.10g}", names[1]: f"{y:.10g}"},
            position=(y, x) if header.spherical else None,
        )
        for x, y in header.locations
    ] or [points.Point()]


def _gather(
    cursor: Cursor, header: _Header, decoder: "_Decoder", place: int, content: Content
) -> GatheredSpectra:
    gathered, frequency = GatheredSpectra(), np.array(header.frequency)
    if header.time_coding is None and not cursor.peek():
        raise cursor.cut_short()
    while cursor.peek():
        try:
            if header.time_coding is None and gathered.stamps:
                cause = "A second set of spectra begins here, and the file has no times."
                raise Unreadable(cause, "Save each as a file of its own.", cursor.at + 1)
            if _keyword(cursor.peek()) == "SWAN":  # files joined end to end
                if _read_header(cursor) != header:
                    cause = "A second file, with other locations or bands, has its header here."
                    raise Unreadable(cause, "Save each as a file of its own.", cursor.at)
                continue
            stamp = "" if header.time_coding is None else _stamp(cursor, header.time_coding)
            line = cursor.at
            for location in range(max(len(header.locations), 1)):
                parts = decoder.next_spectrum(wanted=location == place)
                if parts is not None:
                    gathered.add(stamp, line, frequency, parts)
        except CutShort:
            if not gathered.stamps:
                raise
            content.skipped.append((cursor.at, INCOMPLETE))
    return gathered


def _stamp(cursor: Cursor, coding: int) -> str:
    line = cursor.line()
    stamp = times.as_iso(line, coding)
    if stamp is None:
        raise cursor.unexpected(line, "a date and time")
    return stamp


class _Decoder:
    """Takes one location's spectrum at a time from the cursor."""

    def __init__(self, header: _Header, cursor: Cursor, content: Content) -> None:
        self._header, self._cursor, self._bands = header, cursor, len(header.frequency)
        (name, unit, _), *others = header.quantities
        self._scale = _density_scale(name, unit, bool(header.directions))
        content.understood.append(f"density: {quoted(name)}, in {quoted(unit)}")
        if name.upper().startswith("ENDE"):
            content.understood[-1] += f", divided by ρg with ρ = {SEA_WATER_DENSITY:g} kg/m³"
        names = [other[0].upper() for other in others]
        self._has_directions = (
            not header.directions
            and len(names) >= 2
            and names[0] in ("NDIR", "CDIR")
            and names[1].startswith(("DSPR", "DEGR", "POWER"))
        )
        self._cartesian = names[0] == "CDIR" if self._has_directions else header.cartesian
        if self._cartesian:
            content.understood.append('directions: turned from Cartesian to nautical "from"')
        content.left_out |= dict.fromkeys(other[0] for other in others[2 * self._has_directions :])
        self._axis = None
        if header.directions:
            self._axis = DirectionAxis(self._coming_from(np.array(header.directions)), cursor.at)
        self._empties = {"ZERO": self._filled(0), "NODA": self._filled(np.nan)}

    def next_spectrum(self, wanted: bool) -> Parts | None:
        """None unless it is `wanted`."""
        cursor = self._cursor
        if self._axis is None:
            return self._by_frequency(wanted)
        if _keyword(cursor.peek()) == "LOCA":  # only in files with source terms
            cursor.line()
        first = self._by_direction(self._axis, wanted)
        for _ in self._header.quantities[1:]:
            self._by_direction(self._axis, False)
        return first

    def _by_direction(self, axis: DirectionAxis, wanted: bool) -> Parts | None:
        cursor = self._cursor
        line = cursor.line()
        if _keyword(line) != "FACT":
            return self._empty(line, "FACTOR, ZERO or NODATA", wanted)
        factor = cursor.first_number("a factor")
        if not wanted:
            cursor.skip(self._bands * axis.count)
            return None
        table = cursor.numbers(self._bands * axis.count).reshape(self._bands, axis.count)
        return axis.integrate(self._density(table) * factor)

    def _by_frequency(self, wanted: bool) -> Parts | None:
        cursor, quantities = self._cursor, self._header.quantities
        line = cursor.line()
        if _keyword(line) == "LOCA" and _keyword(cursor.peek()) in ("NODA", "ZERO"):
            line = cursor.line()
        if _keyword(line) != "LOCA":
            return self._empty(line, "LOCATION or NODATA", wanted)
        if not wanted:
            cursor.skip(self._bands * len(quantities))
            return None
        table = cursor.numbers(self._bands * len(quantities)).reshape(self._bands, -1).T
        parts = {"density": np.maximum(self._density(table[0]), 0)}
        if self._has_directions:
            direction, spread = (
                np.where(table[index] == quantities[index][2], np.nan, table[index])
                for index in (1, 2)
            )
            if quantities[2][0].upper().startswith(("DSPRP", "POWER")):
                spread = np.array([_spread_of_cosine_power(power) for power in spread])
            parts |= first_harmonic(self._coming_from(direction), spread)
        return parts

    def _filled(self, value: float) -> Parts:
        if self._axis is None:
            return {"density": np.full(self._bands, float(value))}
        return self._axis.integrate(np.full((self._bands, self._axis.count), float(value)))

    def _empty(self, line: str, due: str, wanted: bool) -> Parts | None:
        if _keyword(line) not in self._empties:
            raise self._cursor.unexpected(line, due)
        return self._empties[_keyword(line)] if wanted else None

    def _density(self, table: Floats) -> Floats:
        """SWAN writes the exception value for a band without energy, among others with some."""
        lacking = table == self._header.quantities[0][2]
        return np.where(lacking, np.nan if lacking.all() else 0, table) * self._scale

    def _coming_from(self, degrees: Floats) -> Floats:
        """Cartesian directions are where the waves go, and nautical ones where they come from."""
        return numbers.nautical(degrees % 360, self._cartesian, self._cartesian)


def _density_scale(name: str, unit: str, by_direction: bool) -> float:
    """The factor to m²/Hz, or to m²/Hz/degree."""
    per_degree = math.pi / 180 if by_direction and "rad" in unit.lower() else 1.0
    match name.upper()[:4]:
        case "VADE":
            return per_degree
        case "ENDE":
            return per_degree / (SEA_WATER_DENSITY * GRAVITY)
        case "ACDE":
            raise NoData("It is a SWAN hot-start file, of action density.", _WRITE_SPECTRA)
    raise NoData(f"It holds {quoted(name)}, and not VaDens or EnDens.", _WRITE_SPECTRA)


def _spread_of_cosine_power(power: float) -> float:
    """The circular spread in degrees of cosᵐθ, whose r1 is Γ(m/2 + 1)² / Γ(m/2 + ½)Γ(m/2 + 3/2)."""
    if not power >= 0:
        return math.nan
    half = power / 2
    r1 = math.exp(2 * math.lgamma(half + 1) - math.lgamma(half + 0.5) - math.lgamma(half + 1.5))
    return math.degrees(math.sqrt(2 * max(1 - r1, 0)))
