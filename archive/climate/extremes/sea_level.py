"""Water levels at one year's mean sea level, and their return levels beside the tide."""

from collections.abc import Iterator

import numpy as np

from archive.arrays import HOUR, Floats, Times
from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.misfits import COMPARED_PERIOD
from archive.climate.extremes.phrases import shown
from archive.constants import HOURS_PER_YEAR
from archive.model.extremes import sense_of

_TIDE_MARGIN = 0.02  # m: astronomical extremes are known no better
_MOSTLY_TIDE = 0.5  # of the peaks


def rise_until(year: int, time: Times, trend: float) -> Floats:
    """What the mean sea level gains in m from each time to the middle of `year`, at m a year."""
    return np.asarray(trend * (np.datetime64(f"{year}-07-02T12") - time) / HOUR / HOURS_PER_YEAR)


def tide_warnings(analysis: ExtremeAnalysis, tide: float) -> Iterator[tuple[str, str]]:
    """`tide` is the highest astronomical tide in m, or the lowest for low extremes."""
    variable, sense = analysis.variable, sense_of(analysis.variable.name)
    if analysis.default.curve is None:
        return
    reach = sense.sign * tide
    named = f"the {sense.highest} astronomical tide of {shown(reach, variable)}"
    [value] = analysis.default.return_values(COMPARED_PERIOD).value
    if value < reach - _TIDE_MARGIN:
        message = (
            f"The {COMPARED_PERIOD:g}-year value of {shown(value, variable)} does not reach "
            f"{named}, which comes within 19 years in calm weather. Use tide and surge added."
        )
        yield "below_tide", message
    elif (share := np.mean(analysis.default_fit.peaks.values < reach)) > _MOSTLY_TIDE:
        message = (
            f"Of the fitted peaks, {share:.0%} stay within {named}, so the fit follows spring "
            "tides more than storms. A large surge may not yet have met a spring tide, so the "
            f"values may be {sense.too_low}: compare with that tide and the surge added."
        )
        yield "tide_dominated", message
