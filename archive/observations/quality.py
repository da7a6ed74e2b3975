"""The quality of merged values: the provider's flag, our checks, then manual flags."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from archive.arrays import Floats, Times
from archive.climate.quality.checks import EVIDENCE, assess, out_of_range
from archive.constants import FAIL, GOOD, SUSPECT
from archive.model.records import Observations
from archive.model.variables import HM0, VARIABLES, SeriesKey
from archive.observations.calms import SEA_SYSTEM_HEIGHTS, failing, without_calms
from archive.observations.merge import rows_of, values_at
from archive.store.bulk import as_datetime64
from archive.store.flags import ManualFlag
from archive.store.observations import Held

_QUALITY_OF = {"good": GOOD, "suspect": SUSPECT, "fail": FAIL}


def judge(merged: Held, flags: Sequence[ManualFlag]) -> tuple[Held, Held]:
    """Every series judged on its own, and then also by the variable that it fails with."""
    checked = {key: _checked(key, series) for key, series in merged.items() if key != HM0}
    checked = without_calms(checked, merged)
    own = {key: _flagged(key, series, flags) for key, series in checked.items()}
    if HM0 in merged:
        heights = _checked(HM0, merged[HM0], _evidence(own, merged[HM0].time))
        own[HM0] = _flagged(HM0, heights, flags)
        for key in checked.keys() & map(SeriesKey, SEA_SYSTEM_HEIGHTS):
            checked[key] = _within_total(checked[key], own[HM0])
            own[key] = _flagged(key, checked[key], flags)
    final = dict(own)
    for key, series in checked.items():
        leader = SeriesKey(VARIABLES[key.variable].fails_with or "", key.level)
        if leader in own and (own[leader].quality == FAIL).any():
            final[key] = _flagged(key, _failing_with(series, leader, own[leader]), flags)
    return own, final


def _checked(
    key: SeriesKey, series: Observations, evidence: dict[str, Floats] | None = None
) -> Observations:
    """The worse of our finding and the one that came with the value stands."""
    quality, reason = assess(
        VARIABLES[key.variable], series.time, series.value, series.quality == FAIL, evidence
    )
    given = series.quality >= quality
    quality[given], reason[given] = series.quality[given], series.reason[given]
    return replace(series, quality=quality, reason=reason)


def _evidence(held: Held, time: Times) -> dict[str, Floats]:
    """What else is known at the heights' times. Of several winds the highest level's counts."""
    evidence: dict[str, Floats] = {}
    for key in sorted(held, key=lambda key: key.level or 0):
        if key.variable in EVIDENCE:
            series = held[key]
            calm = (series.value == 0) & (key.variable != "wind_speed")
            values = values_at(series.take((series.quality < FAIL) | calm), time)
            lower = evidence.get(key.variable, values)
            evidence[key.variable] = np.where(np.isnan(values), lower, values)
    return evidence


def _within_total(part: Observations, total: Observations) -> Observations:
    """The margin allows for rounding, and for heights that come from different analyses."""
    hm0 = values_at(total.take(total.quality < FAIL), part.time)
    too_high = (part.value > 1.5 * hm0 + 0.5) & (part.quality < FAIL)
    return failing(part, too_high, "far higher than the whole sea")


def _failing_with(series: Observations, key: SeriesKey, leader: Observations) -> Observations:
    rows = rows_of(series.time, leader.time[leader.quality == FAIL])
    return failing(series, (rows >= 0) & (series.quality < FAIL), failed_with(key))


def failed_with(leader: SeriesKey) -> str:
    return f"its {leader} failed"


def _flagged(key: SeriesKey, automatic: Observations, flags: Sequence[ManualFlag]) -> Observations:
    flags = [flag for flag in flags if flag.covers(key)]
    if not flags:
        return automatic
    quality, reason = automatic.quality.copy(), automatic.reason.copy()
    for flag in flags:
        ends = [as_datetime64(flag.start), as_datetime64(flag.end)]
        rows = slice(*np.searchsorted(automatic.time, ends))
        if flag.verdict not in _QUALITY_OF:  # auto; and ice, which comes after all this
            quality[rows], reason[rows] = automatic.quality[rows], automatic.reason[rows]
        else:
            quality[rows] = _QUALITY_OF[flag.verdict]
            reason[rows] = f"flagged {flag.verdict}: {flag.reason}"
    if key != HM0:  # a flag on a span must not let in the codes for "missing" within it
        kept = out_of_range(VARIABLES[key.variable], automatic.value)
        quality[kept], reason[kept] = automatic.quality[kept], automatic.reason[kept]
    return replace(automatic, quality=quality, reason=reason)
