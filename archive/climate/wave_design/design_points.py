"""The few sea states on a contour that a structure is checked against."""

from typing import NamedTuple

import numpy as np

from archive.climate.wave_design.contours import Contour
from archive.waves.steepness import wave_steepness

_LEAST_STEPS = 8  # with fewer whole seconds along a contour, its points are half a second apart
_HIGH = 0.5  # of the top: the steepest sea is sought above it, where its loads count


class DesignPoint(NamedTuple):
    point: str
    period: float  # in s
    hm0: float  # in m


def design_points(contour: Contour) -> list[DesignPoint]:
    """By period: the highest, steepest and longest sea, and the highest at round periods."""
    hm0, period = contour.hm0, contour.period
    steepness = np.where(hm0 >= _HIGH * hm0[0], wave_steepness(hm0, period), 0)
    # Where a contour runs along a limit, the highest of the equals.
    places = {
        "highest": 0,
        "steepest": np.lexsort((hm0, steepness.round(9)))[-1],
        "longest": np.lexsort((hm0, period.round(9)))[-1],
    }
    named = [DesignPoint(name, float(period[at]), float(hm0[at])) for name, at in places.items()]
    return sorted([*named, *_at_round_periods(contour)], key=lambda point: point.period)


def _at_round_periods(contour: Contour) -> list[DesignPoint]:
    hm0, period = contour.hm0, contour.period
    step = 1.0 if np.ptp(period) >= _LEAST_STEPS else 0.5
    rounds = step * np.arange(period.min() // step + 1, np.ceil(period.max() / step))
    run, rise = np.roll(period, -1) - period, np.roll(hm0, -1) - hm0
    with np.errstate(divide="ignore", invalid="ignore"):
        along = (rounds[:, None] - period) / run
        crossings = np.where((along >= 0) & (along <= 1), hm0 + along * rise, 0)
    highest = crossings.max(axis=1).tolist()
    return [DesignPoint("step", *point) for point in zip(rounds.tolist(), highest, strict=True)]
