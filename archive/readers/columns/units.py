"""Units as files spell them, and what turns them into ours."""

import math
import re
import unicodedata
from typing import NamedTuple

from archive.constants import GRAVITY, SEA_WATER_DENSITY

_WATER_METRE = SEA_WATER_DENSITY * GRAVITY

_SPELLINGS = {
    "m": {
        1.0: "m meter meters metre metres metros mtr",
        0.1: "dm decimeter decimeters decimetre decimetres",
        0.01: "cm centimeter centimeters centimetre centimetres centimetros centímetros",
        0.001: "mm millimeter millimeters millimetre millimetres",
        0.3048: "ft foot feet",
        0.0254: "in inch inches",
    },
    "s": {1.0: "s sec secs second seconds seg sek segundos secondes"},
    "m/s": {
        1.0: "m/s ms-1 ms mps m/sec msec-1 meter/second meters/second metres/second meters/s"
        " meterspersecond metrespersecond meterpersecond metersecond-1 meterssecond-1",
        0.01: "cm/s cms-1 cms cm/sec",
        0.001: "mm/s mms-1 mms",
        1852 / 3600: "kn kt kts knot knots nudos noeuds",
        1 / 3.6: "km/h kmh kmh-1 kph km/hr",
        0.44704: "mph mi/h",
        0.3048: "ft/s fts-1 fps",
    },
    "Hz": {
        1.0: "hz hertz s-1 1/s second-1",
        1 / math.tau: "rad/s rads-1 radians/second radians-1",
    },
    "Pa": {
        1.0: "pa pascal pascals n/m2",
        100.0: "hpa mbar mb millibar millibars",
        1e3: "kpa",
        1e4: "dbar db decibar decibars",
        1e5: "bar",
        6894.757: "psi psig psia",
        _WATER_METRE: "m meter meters metre metres mofwater mwater msw",
        9806.65: "mh2o",
        98.0665: "cmh2o",
    },
    "degree": {1.0: "deg degs degree degrees ° degt degn", 180 / math.pi: "rad radian radians"},
}
_FACTORS = {
    ours: {spelling: factor for factor, text in table.items() for spelling in text.split()}
    for ours, table in _SPELLINGS.items()
}


class Conversion(NamedTuple):
    """Ours is the file's value times `factor`, plus `offset`."""

    factor: float
    offset: float = 0.0


# These count only beside a quantity of their kind: alone, C or F could be any column's name.
_IN_CONTEXT = {
    "°C": {
        Conversion(1.0): "degC c °c oc degreec degreesc celsius degcelsius degreecelsius"
        " degreescelsius centigrade",
        Conversion(
            1.0, -273.15
        ): "K kelvin kelvins degk °k degreek degreesk degreekelvin degreeskelvin",
        Conversion(5 / 9, -160 / 9): "degF f °f degreef degreesf fahrenheit degreefahrenheit"
        " degreesfahrenheit",
    },
    "hPa": {
        Conversion(1.0): "hPa mbar mb mbars millibar millibars hectopascal hectopascals",
        Conversion(0.01): "Pa pascal pascals n/m2",
        Conversion(10.0): "kPa",
        Conversion(1000.0): "bar",
        Conversion(33.86389): "inHg",
        Conversion(1.333224): "mmHg torr",
    },
}
_PLAINLY_TEMPERATURES = (
    "degc",
    "°c",
    "degreec",
    "degreesc",
    "celsius",
    "k",
    "kelvin",
    "degf",
    "°f",
)

_ABSOLUTE = re.compile(r"(?<![a-z])abs(olute)?(?![a-z])|psia", re.IGNORECASE)
_PRESSURE_KIND = re.compile(r"[-,]?(abs(olute)?|ga(u?)ge)$")
_DENSITY = re.compile(r"(?P<length>mm(?=2)|[cd]?m|ft|meters?|metres?)(2|\1|squared).*(s|hz|hertz)")
_ENERGY_DENSITY = re.compile(r"(?:j|joules?)(?:/m2|m-2).*(?:s|hz|hertz)|js(?:/m2|m-2)")
# Per area, or the spectrum of a velocity or an acceleration.
_OTHER_DENSITY = re.compile(r"/c?m2|/s[234]|s-[234]")
_SCALED = re.compile(r"(0?[.,]0*1|1e-0?[1-3])\s*\*?\s*([^\W\d].*|°.*)", re.IGNORECASE)


def conversion(unit: str, ours: str) -> Conversion | None:
    """What turns a value in `unit` into `ours`, or None if it is no such unit."""
    if scaled := _SCALED.fullmatch(unit.strip()):
        whole = conversion(scaled[2], ours)
        step = float(scaled[1].replace(",", "."))
        return whole and whole._replace(factor=whole.factor * step)
    spelling = _plain(unit)
    for found, spellings in _IN_CONTEXT.get(ours, {}).items():
        if spelling in spellings.lower().split():
            return found
    scale = factor(unit, ours)
    if scale is None and spelling == _plain(ours):
        scale = 1.0
    return None if scale is None else Conversion(scale)


def factor(unit: str, ours: str) -> float | None:
    """The factor from `unit` to one of the units of waves and wind; None if it is no such unit."""
    spelling = _plain(unit)
    if ours == "m²/Hz":
        if _ENERGY_DENSITY.match(spelling):
            return 1 / _WATER_METRE
        found = None if _OTHER_DENSITY.search(spelling) else _DENSITY.search(spelling)
        return _FACTORS["m"][found["length"]] ** 2 if found else None
    if ours == "Pa":
        spelling = _PRESSURE_KIND.sub("", spelling)
    if ours in _FACTORS and spelling in _FACTORS[ours]:
        return _FACTORS[ours][spelling]
    if ours.startswith("degree") or ours == "1":
        # Angles come with all manner of remarks, such as "0=N,90=E" or "degrees_true, from".
        if ours == "degree" and re.match(r"rad(ians?)?(?![a-z])", unit.strip().lower()):
            return _FACTORS["degree"]["rad"]
        if (ours, spelling) == ("degree_north", "s"):  # south
            return 1.0
        return None if is_unit(unit) and spelling not in _FACTORS["degree"] else 1.0
    return None


def is_unit(text: str) -> bool:
    """Whether this is a unit of any kind that is known here."""
    spelling = _plain(text)
    return spelling in _PLAINLY_TEMPERATURES or any(
        spelling in table for table in _FACTORS.values()
    )


def is_scaled(text: str) -> bool:
    """Whether it counts tenths or hundredths of a unit, as "0.01 m" does."""
    return bool(_SCALED.fullmatch(text.strip()))


def is_absolute(text: str) -> bool:
    """Whether a pressure's name or unit says that it includes the atmosphere."""
    return bool(_ABSOLUTE.search(text))


def examples(ours: str) -> str:
    """The units that can be given for a quantity, for a message."""
    if ours in _IN_CONTEXT:
        return ", ".join(text.split()[0] for text in _IN_CONTEXT[ours].values())
    if ours not in _SPELLINGS:
        return {"m²/Hz": "m2/Hz, m2/Hz/rad, m2/Hz/deg"}.get(ours, ours)
    return ", ".join(text.split()[0] for text in _SPELLINGS[ours].values()).replace("pa", "Pa")


def _plain(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit.replace("º", "°")).lower().replace("−", "-")
    return re.sub(r"[\s*^._·(){}\[\]]", "", unit)
