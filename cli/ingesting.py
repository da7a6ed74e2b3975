"""What `ingest` and `update` share: the reading options, and the account of each file."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from archive.errors import UsageError
from archive.text import counted, printable, show_time

from .output import note, say

if TYPE_CHECKING:
    from archive.api import Outcome

_LINES_NAMED = 8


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


def read_options(given: dict[str, Any]) -> dict[str, Any]:
    """From a command's parameters, as `Archive` takes them."""
    channels = given["channels"]
    plain = ("format", "timezone", "date_order", "rate", "start", "sensor_height", "declination")
    return {name: given[name] for name in plain} | {
        "columns": _pairs("--column", given["column"]),
        "units": _pairs("--unit", given["unit"]),
        "select": _pairs("--select", given["select"]),
        "channels": [name.strip() for name in channels.split(",")] if channels else [],
    }


def _pairs(option: str, texts: Iterable[str] | None) -> dict[str, str]:
    pairs = [text.partition("=") for text in texts or ()]
    for name, equals, value in pairs:
        if not (name.strip() and equals):
            raise UsageError(f'{option} takes NAME=VALUE, not "{name}{equals}{value}".')
    return {name.strip(): value.strip() for name, _, value in pairs}


def show_outcomes(station: str, outcomes: Iterable["Outcome"], dry_run: bool) -> None:
    """Tell of each file as it is done."""
    tally: Counter[str] = Counter()
    said: set[str] = set()  # what a hundred files have in common is said once
    for outcome in outcomes:
        tally[outcome.status] += 1
        name = printable(outcome.name)
        if outcome.status == "failed":
            note(str(outcome.error).replace(outcome.name, name))
        elif outcome.status == "stray":
            note(f"{name}: passed over: {outcome.error}")
        elif outcome.status == "unchanged":
            _show_notices(name, outcome, said)
        elif outcome.format is not None:
            if outcome.new_station and "station" not in said:
                say(f"{'Would create' if dry_run else 'Created'} station {printable(station)}.")
                said.add("station")
            _show_stored(name, outcome, dry_run, said)
    if count := tally["unchanged"]:
        say(f"{counted(count, 'file')} already stored: unchanged.")
    if count := tally["removed earlier"]:
        say(f"{counted(count, 'file')} skipped, as removed earlier; `ingest` brings them back.")
    if (count := tally["failed"]) and tally.total() > 1:
        note(f"{count} of {tally.total()} files failed.")
    if dry_run:
        say("Dry run: nothing was stored.")


def _show_stored(name: str, outcome: "Outcome", dry_run: bool, said: set[str]) -> None:
    news = {
        "grown": " (the file has grown)",
        "put back": " (the file was put back, and counts again)",
        "replaced": f" ({'would replace' if dry_run else 'replaced'} the earlier ingest, "
        "as the reading options differ)",
    }
    period = ""
    if outcome.first_time and outcome.last_time:
        period = f", {show_time(outcome.first_time)} to {show_time(outcome.last_time)} UTC"
    say(
        f"{name}: {outcome.rows_stored:,} of {counted(outcome.rows_read, 'row')} "
        f"{'for' if dry_run else 'stored in'} {printable(' and '.join(outcome.sources))}{period}"
        + news.get(outcome.status, "")
    )
    understood = printable("; ".join([f"  format: {outcome.format}", *outcome.understood]))
    if understood not in said:
        say(understood)
    said.add(understood)
    _show_notices(name, outcome, said)
    lines: dict[str, list[int]] = defaultdict(list)
    for line, cause in outcome.skipped:
        lines[cause].append(line)
    if outcome.skipped:
        note(f"{name}: {counted(len(outcome.skipped), 'line')} skipped")
    for cause, numbers in list(lines.items())[:_LINES_NAMED]:
        listed = ", ".join(map(str, numbers[:_LINES_NAMED]))
        more = f" and {len(numbers) - _LINES_NAMED} more" if len(numbers) > _LINES_NAMED else ""
        note(f"  line {listed}{more}: {printable(cause)}")


def _show_notices(name: str, outcome: "Outcome", said: set[str]) -> None:
    for notice in outcome.notices:
        if notice not in said:
            note(f"{name}: {printable(notice)}")
            said.add(notice)
