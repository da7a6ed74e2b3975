"""A step or an odd period of any variable in words: its dates, its likely cause, and its cure."""

import math
from collections.abc import Iterator

from archive.climate.screening.edges import Edge
from archive.climate.screening.levels import Shift
from archive.climate.screening.steps import LIMITS, lasting_shifts
from archive.layout.wording import with_unit
from archive.model.variables import HM0, SeriesKey
from archive.products.screening.notes import edges_of, quoted
from archive.products.screening.origins import Change, changes
from archive.products.screening.phrases import dates, day, leave_out
from archive.products.screening.record import Record
from archive.store.queries.results import Results
from archive.store.queries.series import usable

_FOOT = 0.3048  # m
_OF_WIND = "An anemometer that was moved, replaced or sheltered can do that"
_CAUSES = {
    "hm0": "A new sensor, hull, mooring or model can do that, and so can a change of climate",
    "water_level": "A new datum or gauge can do that, and so can an earthquake or harbour works",
    "wind_speed": _OF_WIND,
    "wind_gust": _OF_WIND,
    "current_speed": "A meter that was replaced, fouled or laid at another depth can do that",
}
_APART = {
    "water_level": " If the datum changed, give each part its own --source and --datum.",
    "wind_speed": " If the height changed, read each part with its own --level.",
}


def screened(held: list[SeriesKey]) -> list[SeriesKey]:
    """Beside the heights. A gust would only repeat its wind."""
    return [
        key
        for key in held
        if key.variable in LIMITS
        and not (key.variable == "wind_gust" and SeriesKey("wind_speed", key.level) in held)
    ]


def shift_warnings(results: Results) -> Iterator[tuple[str, str]]:
    """Codes and messages. The files are looked at only once there is something to explain."""
    name = results.series.variable
    if not lasting_shifts(name, *usable(results, results.series), {}):
        return
    record = Record(results)
    known = changes(record, [])
    weights = {row: change.weight for row, change in known.items()}
    for shift in lasting_shifts(name, record.time, record.value, weights):
        if not shift.step and shift.last == len(record.time) - 1:  # it has not come back
            shift = shift._replace(step=Edge(shift.first, shift.first, shift.first))
        yield shift_warning(record, shift, known)


def shift_warning(record: Record, shift: Shift, known: dict[int, Change]) -> tuple[str, str]:
    if shift.step:
        return "step_change", _step(record, shift, shift.step, known)
    return "odd_period", _odd(record, shift, known)


def _step(record: Record, shift: Shift, step: Edge, known: dict[int, Change]) -> str:
    series = record.results.series
    size = shift.size if step.row == shift.first else -shift.size
    when, earliest, latest = (day(record.time[row]) for row in step)
    if step.row in known:
        where = f"There {known[step.row].in_words}"
    else:
        when = f"about {when}"
        between = "" if earliest == latest else f"The step lies between {earliest} and {latest}. "
        where = f"{between}No change of file, layout or position accounts for it"
    noted = quoted(record, [(step.earliest, step.latest)])
    cause = _CAUSES.get(series.variable, "A new sensor, mounting or model can do that")
    return (
        f"From {when} on, {_values(series)} are {_against(series, size)} before, season for "
        f"season. {where}. {noted}{cause}: find out which side is right. The shorter runs "
        f"{dates(record, shift.first, shift.last)}. "
        + leave_out(record, shift.first, shift.last, "Another level than the rest")
        + _APART.get(series.variable, "")
    )


def _odd(record: Record, shift: Shift, known: dict[int, Change]) -> str:
    series = record.results.series
    cause = "Check the unit, the calibration and the sensor."
    if series.variable == "water_level":
        cause = "Check the datum and the gauge."
    elif series == HM0 and (
        0.75 < shift.factor * _FOOT < 1.15 or 0.87 < shift.factor / _FOOT < 1.15
    ):
        cause = "Feet may have been taken for metres, or the reverse: see --unit."
    edges = {"start": shift.first, "end": shift.last + 1}
    where = "".join(
        f"At its {e} {known[row].in_words}. " for e, row in edges.items() if row in known
    ) + quoted(record, edges_of(record, shift.first, shift.last))
    return (
        f"{_values(series).replace('the', 'The', 1)} {dates(record, shift.first, shift.last)} are "
        f"{_against(series, shift.size)} in the same seasons of the other years. {where}{cause} "
        + leave_out(record, shift.first, shift.last, "Unlike the other years")
    )


def _values(series: SeriesKey) -> str:
    return "the heights" if series == HM0 else f"the values of {series}"


def _against(series: SeriesKey, size: float) -> str:
    sense = "higher" if size > 0 else "lower"
    if series != HM0 and not LIMITS[series.variable].is_ratio:
        return f"{with_unit(abs(size), series.variable)} {sense} than"
    if 0.5 < (factor := math.exp(size)) < 2:
        return f"{abs(factor - 1):.0%} {sense} than"
    return f"{factor:.2g} times as high as"
