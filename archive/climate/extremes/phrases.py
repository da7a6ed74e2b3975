"""How warnings name values, days and fits."""

import calendar

import numpy as np

from archive.climate.extremes.estimates import Estimate
from archive.model.variables import Variable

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
    sample = "peaks over the threshold" if estimate.method == "pot" else "annual maxima"
    return f"the {_DISTRIBUTIONS[estimate.distribution]} fit to {sample}"


def shown(value: float, variable: Variable) -> str:
    return f"{value:.{variable.digits}f} {variable.unit}"


def day(time: np.datetime64) -> str:
    return str(time.astype("datetime64[D]"))


def minute(time: np.datetime64, separator: str = " ") -> str:
    return str(time.astype("datetime64[m]")).replace("T", separator)


def listed(items: list[str]) -> str:
    items = list(dict.fromkeys(items))
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
