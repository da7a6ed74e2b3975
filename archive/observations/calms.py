"""Time without waves or wind. It has no period and no direction, whatever a file wrote there."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from archive.arrays import Floats, Mask
from archive.constants import FAIL
from archive.model.records import Observations
from archive.model.variables import HM0, VARIABLES, SeriesKey, Variable
from archive.observations.merge import values_at
from archive.store.observations import Held

CALM = "none in a calm"
SEA_SYSTEM_HEIGHTS = ("hm0_wind_sea", "hm0_swell")

_PERIODS = ("tp", "tm01", "tm02", "te")
_CALM_SEA = 0.25  # m; up to this a period of 0 means a calm, and above it a missing period
_GLASSY_SEA = 0.05  # m
_CALM_WIND = 0.5  # m/s


def without_calms(checked: Held, merged: Held) -> Held:
    """Fail the directions of calms, and say of their periods of 0 why they fail."""
    cleared = dict(checked)
    for key, series in checked.items():
        variable = VARIABLES[key.variable]
        if key.variable == "wind_dir":
            speed = values_at(merged.get(SeriesKey("wind_speed", key.level)), series.time)
            calm = (speed == 0) | (series.value == 0) & (speed < _CALM_WIND)
        elif variable.fails_with == HM0.variable and variable.circular:
            calm = _calm_sea(series, merged)
        elif variable.fails_with in SEA_SYSTEM_HEIGHTS:
            calm = _absent_system(variable, series, merged)
        elif key.variable in _PERIODS and not series.value.all():
            calm = (series.value == 0) & (values_at(merged.get(HM0), series.time) <= _CALM_SEA)
        else:
            continue
        cleared[key] = failing(series, calm, CALM)
    return cleared


def failing(series: Observations, rows: Mask, why: str) -> Observations:
    if not rows.any():
        return series
    quality, reason = series.quality.copy(), series.reason.copy()
    quality[rows], reason[rows] = FAIL, why
    return replace(series, quality=quality, reason=reason)


def _calm_sea(direction: Observations, merged: Held) -> Mask:
    def beside(names: Iterable[str]) -> Floats:
        return np.array([values_at(merged.get(SeriesKey(n)), direction.time) for n in names])

    [hm0], no_period = beside([HM0.variable]), (beside(_PERIODS) == 0).any(axis=0)
    north = direction.value == 0
    calm = (hm0 == 0) | no_period & (north | (hm0 <= _CALM_SEA)) | north & (hm0 <= _GLASSY_SEA)
    return np.asarray(calm)


def _absent_system(variable: Variable, series: Observations, merged: Held) -> Mask:
    """Models write a wind sea or a swell that is not there as next to no height and no period."""
    leader = variable.fails_with or ""
    height, period = (
        values_at(merged.get(SeriesKey(name)), series.time)
        for name in (leader, leader.replace("hm0", "tp"))
    )
    return np.asarray((period == 0) & (height <= _CALM_SEA) | (height == 0) & variable.circular)
