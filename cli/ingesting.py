"""The reading options, which `ingest` and `update` share."""

from collections.abc import Iterable
from typing import Annotated, Any

import typer

from archive.errors import UsageError


def _option(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help)


Format = Annotated[str | None, _option("--format", "NAME", "The format, if detection fails.")]
Column = Annotated[
    list[str] | None,
    _option("--column", "hm0=NAME", "A column by name or number; tp= leaves Tp out."),
]
Unit = Annotated[
    list[str] | None, _option("--unit", "hm0=ft", "Also mean_dir=towards, pressure='kPa absolute'.")
]
Select = Annotated[
    list[str] | None,
    _option("--select", "COLUMN=VALUE", "Keep only these rows; sheet=NAME picks a sheet."),
]
Timezone = Annotated[
    str | None, _option("--timezone", "ZONE", "Such as Europe/Oslo. Default: UTC.")
]
DateOrder = Annotated[str | None, _option("--date-order", "dmy|mdy", "Day or month first; or ymd.")]
Rate = Annotated[float | None, _option("--rate", "HZ", "The sample rate of a raw record.")]
Start = Annotated[str | None, _option("--start", "TIME", "The time of its first sample.")]
Channels = Annotated[
    str | None,
    _option(
        "--channels",
        "NAME,...",
        "Its columns, of time,elevation,east,north,pressure,u,v; - skips one.",
    ),
]
SensorHeight = Annotated[float | None, _option("--sensor-height", "M", "The sensor above the bed.")]
Declination = Annotated[
    float | None, _option("--declination", "DEG", "Magnetic north, in degrees east of true.")
]
Datum = Annotated[
    str | None, _option("--datum", "NAME", "What its water levels count from, such as CD or NAP.")
]
Level = Annotated[
    float | None, _option("--level", "M", "Of a wind above the sea, or negative of a current.")
]
WaterDepth = Annotated[
    float | None, _option("--water-depth", "M", "For currents given by height above the bed.")
]


def read_options(given: dict[str, Any]) -> dict[str, Any]:
    """From a command's parameters, as `Archive` takes them."""
    channels = given["channels"]
    plain = ("format", "timezone", "date_order", "rate", "start", "sensor_height", "declination")
    of_the_water = ("datum", "level", "water_depth")
    return {name: given[name] for name in (*plain, *of_the_water)} | {
        "columns": pairs("--column", given["column"]),
        "units": pairs("--unit", given["unit"]),
        "select": pairs("--select", given["select"]),
        "channels": [name.strip() for name in channels.split(",")] if channels else [],
    }


def pairs(option: str, texts: Iterable[str] | None) -> dict[str, str]:
    parts = [text.partition("=") for text in texts or ()]
    for name, equals, value in parts:
        if not (name.strip() and equals):
            raise UsageError(f'{option} takes NAME=VALUE, not "{name}{equals}{value}".')
    return {name.strip(): value.strip() for name, _, value in parts}
