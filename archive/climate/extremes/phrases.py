"""How warnings name values, days and fits."""

import calendar

import numpy as np
from numpy.typing import ArrayLike

from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.tail_fits import SHAPE_BOUND
from archive.climate.extremes.tails import TailFit
from archive.model.extremes import sense_of
from archive.model.variables import Variable

# In a command, it stands for the words that name the series: its station, source and variable.
SERIES = "STATION"
MEASURED = "MEASURED_SERIES"  # likewise, for the series that was read from files

_MOST_NAMED = 5
_DISTRIBUTIONS = {
    "gpd": "Pareto",
    "exponential": "exponential",
    "weibull": "Weibull",
    "gev": "GEV",
    "gumbel": "Gumbel",
}


def fit_name(estimate: Estimate) -> str:
    if estimate.month is not None:
        return calendar.month_name[estimate.month]
    if estimate.sector is not None:
        return f"sector {estimate.sector}°"
    sense = sense_of(estimate.variable)
    peaks, years = f"peaks {sense.over} the threshold", f"annual {sense.maxima}"
    sample = peaks if estimate.method == "pot" else years
    return f"the {_DISTRIBUTIONS[estimate.distribution]} fit to {sample}"


def shown(value: float, variable: Variable) -> str:
    """A level of an analysis, as the real value."""
    return size(sense_of(variable.name).sign * value, variable)


def size(difference: float, variable: Variable) -> str:
    return f"{round(difference, variable.digits) + 0:.{variable.digits}f} {variable.unit}"


def span(levels: ArrayLike, variable: Variable) -> str:
    """From the least to the greatest of their real values."""
    real = sense_of(variable.name).sign * np.asarray(levels, float)
    return f"{np.nanmin(real):.{variable.digits}f} to {size(np.nanmax(real), variable)}"


def bound(fit: TailFit) -> str:
    shape = float(fit.best.shape)
    return (
        f"the bound of {shape:.1f}"
        if shape > 1.01 * SHAPE_BOUND
        else f"the bound of ±{SHAPE_BOUND:g}"
    )


def day(time: np.datetime64) -> str:
    return str(time.astype("datetime64[D]"))


def minute(time: np.datetime64, separator: str = " ") -> str:
    return str(time.astype("datetime64[m]")).replace("T", separator)


def listed(items: list[str]) -> str:
    items = list(dict.fromkeys(items))
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
