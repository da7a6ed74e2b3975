"""Numbers, times and the names of things, as tables and figures write them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from archive.constants import FAIL, GOOD, HOURS_PER_YEAR, NOT_EVALUATED, SUSPECT
from archive.layout.blocks import Cell
from archive.model.variables import HM0, SeriesKey, described
from archive.text import MONTHS

Row = dict[str, Any]

MISSING = "–"
HEADLINE_YEARS = 100

QUALITIES = {GOOD: "Good", NOT_EVALUATED: "Not evaluated", SUSPECT: "Suspect", FAIL: "Failed"}

_TERMS = {
    "pot": "Storm peaks",
    "annual_max": "Annual maxima",
    "all_sea_states": "All sea states",
    "gpd": "generalised Pareto",
    "gev": "GEV",
    "gumbel": "Gumbel",
    "weibull": "Weibull",
    "rayleigh": "Rayleigh",
    "scaled_rayleigh": "Scaled Rayleigh",
    "forristall": "Forristall",
    "bias_corrected": "bias-corrected",
    "penalized": "penalised",
}


def term(stored: str) -> str:
    return _TERMS.get(stored, stored.replace("_", " "))


def name_of(variable: str) -> str:
    return described(variable).label


def in_sentence(variable: str) -> str:
    return described(variable).in_sentence


def unit_of(variable: str) -> str:
    return described(variable).unit.replace("degree", "°")


def has_low_side(variable: str) -> bool:
    """Whether its lowest values matter, as those of a height, a period or a speed do not."""
    return not 0 <= described(variable).low < 1


def series_name(series: SeriesKey) -> str:
    """To open a title with."""
    return name_of(series.variable) + str(series).removeprefix(in_sentence(series.variable))


def file_name(series: SeriesKey, figure: str) -> str:
    """A figure's, which for Hm0 is its plain name."""
    at = "" if series.level is None else f"-{abs(series.level):g}m" + "-deep" * (series.level < 0)
    return figure if series == HM0 else f"{series.variable.replace('_', '-')}{at}-{figure}"


def axis_label(variable: str) -> str:
    return f"{name_of(variable)} ({unit_of(variable)})"


def heading(variable: str) -> Cell:
    return Cell(name_of(variable), unit_of(variable))


def with_unit(value: float, variable: str) -> str:
    return f"{number(value, described(variable).digits)} {unit_of(variable)}"


def fit_name(row: Row) -> str:
    return f"{term(row['distribution'])}, {term(row['estimator'])}"


def number(value: Any, digits: int = 2, sign: str = "") -> str:
    if value is None:
        return MISSING
    return f"{round(float(value), digits) + 0:{sign},.{digits}f}".replace("-", "−")


def percent(share: float | None, digits: int = 0) -> str:
    """A rare thing is never written as 0, nor a nearly sure one as 100."""
    if share is None:
        return MISSING
    step, value = 10.0**-digits, round(100 * share, 8)
    if 0 < value <= step / 2:
        return f"<{step:g}"
    return f">{100 - step:g}" if 100 - step / 2 <= value < 100 else number(value, digits)


def interval(row: Row, digits: int = 2, prefix: str = "") -> str:
    lower, upper = row.get(f"{prefix}lower"), row.get(f"{prefix}upper")
    if lower is None and upper is None:
        return ""
    ends = ("unbounded" if end is None else number(end, digits) for end in (lower, upper))
    return (" to " if lower is None or upper is None or lower < 0 else "–").join(ends)


def figure(value: Any, digits: int = 2, sign: str = "", shade: int = 0) -> Cell:
    """A number in a table."""
    known = None if value is None else float(value)
    return Cell(number(value, digits, sign), shade=shade, value=known, digits=digits)


def share(fraction: float | None, digits: int = 0, shade: int = 0) -> Cell:
    """A share from 0 to 1 in a table, in per cent."""
    known = None if fraction is None else 100 * float(fraction)
    return Cell(percent(fraction, digits), shade=shade, value=known, digits=digits)


def estimate(row: Row, digits: int = 2) -> Cell:
    """A value over its interval."""
    note = interval(row, digits)
    ends = (row["lower"], row["upper"]) if note else None
    return replace(figure(row.get("value"), digits), note=note, interval=ends)


def duration(hours: float) -> str:
    if hours < 1:
        return f"{hours * 60:.0f} min"
    if hours < 72:
        return f"{hours:.3g} h"
    return (
        f"{hours / 24:.0f} days"
        if hours < HOURS_PER_YEAR
        else f"{hours / HOURS_PER_YEAR:.1f} years"
    )


def month_name(month: int | None) -> str:
    return "All" if month is None else MONTHS[month - 1]


def day(time: datetime | None) -> str:
    return MISSING if time is None else f"{time.day} {MONTHS[time.month - 1]} {time.year}"


def moment(time: datetime | None) -> str:
    return MISSING if time is None else f"{day(time)} {time:%H:%M}"


def listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def as_options(parameters: Mapping[str, Any]) -> str:
    """As the options that set them."""
    shown = {name: value for name, value in parameters.items() if value != {}} or parameters
    return "; ".join(f"{name.replace('_', '-')} {_as_option(v)}" for name, v in shown.items())


def _as_option(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_as_option, value)) or "none"
    if isinstance(value, dict):
        brief = {k: f"({len(v)} listed)" if isinstance(v, list) else v for k, v in value.items()}
        return ", ".join(f"{key}={_as_option(each)}" for key, each in brief.items()) or "none"
    if isinstance(value, float):
        return f"{value:.10g}"
    return "automatic" if value is None else str(value)
