"""The rows for Hm0 against wind: contours, sea states by wind speed, and misalignment."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from archive.arrays import HOUR, Floats, Ints, Times
from archive.climate.descriptive.classes import class_limit, class_of
from archive.climate.descriptive.comparison import match_times
from archive.climate.descriptive.coverage import (
    MONTH_HOURS,
    Sample,
    balance_months,
    hours_by_month,
)
from archive.climate.extremes.series import LEAST_MONTH_SHARE
from archive.climate.joint.by_wind_speed import misalignment, normal_sea_states, periods_at
from archive.climate.joint.wind_wave_contour import WindWaveContour, wind_wave_contours
from archive.layout.wording import listed, month_name
from archive.model.variables import HM0, VARIABLES, WAVE_DIRECTIONS, SeriesKey
from archive.products.joint import SEVERE_YEARS
from archive.products.joint.hub_wind import HubWind
from archive.products.joint.inputs import TOLERANCE_MINUTES, Inputs
from archive.products.runs import Run
from archive.store.queries.levels import months_held

Columns = dict[str, Any]

_LEAST_PAIRS = 24
_WIDTH = VARIABLES["wind_speed"].class_width


@dataclass(frozen=True)
class Pairs:
    """The sea states that have a wind, and that wind as measured."""

    time: Times
    hm0: Floats
    wind_time: Times
    wind_speed: Floats

    @classmethod
    def of(cls, inputs: Inputs, wind: SeriesKey) -> "Pairs":
        seas, winds = inputs.values(HM0), inputs.values(wind)
        own, other = match_times(seas.time, winds.time, TOLERANCE_MINUTES)
        return cls(seas.time[own], seas.value[own], winds.time[other], winds.value[other])


def compute(run: Run, inputs: Inputs) -> dict[str, Columns]:
    waves, mast = inputs.holdings.holder("hm0"), inputs.holdings.holder("wind_speed")
    if waves is None or mast is None:
        return {}
    wind = HubWind.of(run.conn, mast)
    pairs = Pairs.of(inputs, wind.series)
    if len(pairs.time) < _LEAST_PAIRS:
        if waves != mast:
            message = f"Fewer than {_LEAST_PAIRS} sea states of {waves} have a wind of {mast}."
            run.warn("nothing_matched", f"{message} Check that their dates overlap.")
        return {}
    sample = Sample(pairs.time)
    duration = float(np.median(np.diff(pairs.time)) / HOUR)
    contours = _contours(run, inputs, wind, pairs, sample, duration)
    severe = next((each for each in contours if each.period_years == SEVERE_YEARS), None)
    speed = wind.at_height(pairs.wind_speed)
    wind_class = class_of(np.maximum(speed, 0), _WIDTH)
    vane = _vane(inputs, wind.series)
    known = wind.anemometer
    tables = {
        "sea_states_by_wind": _sea_states(inputs, pairs, sample, wind_class, severe),
        "wind_wave_contours": _points(contours, duration),
        "misalignment": _misalignment(inputs, pairs, sample, wind_class, vane),
        "_wind_wave_records": {
            "wave_source": waves.name,
            "wind_source": mast.name,
            "wind_level": wind.series.level,
            "converted_from": known.height if wind.is_converted else None,
            "averaging_seconds": known.averaging_seconds,
            "lacking": None if wind.is_at_hub else " ".join(known.lacking(for_hub=True)),
            "direction_level": vane.level,
            "pairs": len(pairs.time),
            "hours": sample.hours.sum(),
            "beyond": severe and severe.count_beyond(speed, pairs.hm0),
        },
    }
    height = {"wind_height": wind.height, "is_hub_height": wind.is_at_hub}
    return {name: height | columns for name, columns in tables.items() if columns}


def _contours(
    run: Run, inputs: Inputs, wind: HubWind, pairs: Pairs, sample: Sample, duration: float
) -> list[WindWaveContour]:
    """With their winds at the height of the results."""
    of_wind, of_waves = inputs.curve(wind.series), inputs.curve(HM0)
    seen = hours_by_month(sample.month, sample.hours) / MONTH_HOURS
    if unseen := [month_name(m) for m in range(1, 13) if seen[m - 1] < LEAST_MONTH_SHARE]:
        if of_wind or of_waves:  # otherwise the record is plainly short, and that was said
            run.warn(
                "missing_months",
                f"Wind and waves were hardly observed together in {listed(unseen)}. The normal sea "
                "states are of the other months, and there is no contour or severe sea state.",
            )
        return []
    if of_wind is None or of_waves is None:
        return []
    periods = sorted({SEVERE_YEARS, *inputs.return_levels(HM0)["period_years"].tolist()})
    found = wind_wave_contours(
        pairs.wind_speed, pairs.hm0, sample.weights, (of_wind, of_waves), periods, duration
    )
    return [replace(each, wind_speed=wind.at_height(each.wind_speed)) for each in found]


def _points(contours: list[WindWaveContour], duration: float) -> Columns:
    if not contours:
        return {}
    size = len(contours[0].hm0)
    return {
        "period_years": np.repeat([each.period_years for each in contours], size),
        "duration_hours": duration,
        "point": np.tile(np.arange(size), len(contours)),
        "wind_speed": np.concatenate([each.wind_speed for each in contours]),
        "hm0": np.concatenate([each.hm0 for each in contours]),
    }


def _sea_states(
    inputs: Inputs, pairs: Pairs, sample: Sample, wind_class: Ints, severe: WindWaveContour | None
) -> Columns:
    """Every class that was observed, or that the contour reaches."""
    reached = int(severe.wind_speed[0] / _WIDTH + 0.5) if severe else 0
    number = np.arange(max(wind_class.max() + 1, reached))
    tp = inputs.values(SeriesKey("tp")).at(pairs.time)
    normal = normal_sea_states(wind_class, len(number), pairs.hm0, tp, sample.weights)
    hm0 = severe.highest_hm0((number + 0.5) * _WIDTH) if severe else number * np.nan
    design = inputs.results(HM0).ask("""
        SELECT hm0, value, lower, upper FROM associated_periods
        WHERE {here} AND variable = 'tp' ORDER BY hm0""")
    columns = _limits(number) | {
        "records": normal.records,
        "fraction": normal.fraction,
        "normal_hm0": normal.hm0,
        "normal_tp": normal.tp,
        "severe_hm0": hm0,
    }
    if design:
        periods = periods_at(hm0, *(design[name] for name in ("hm0", "value", "lower", "upper")))
        columns |= zip(("severe_tp", "severe_tp_lower", "severe_tp_upper"), periods, strict=True)
    kept = (normal.records > 0) | ~np.isnan(hm0)
    return {name: values[kept] for name, values in columns.items()}


def _vane(inputs: Inputs, wind: SeriesKey) -> SeriesKey:
    """The wind's direction at its own level, or else at the nearest that has one."""
    own = SeriesKey("wind_dir", wind.level)
    held = (key for key in inputs.holdings.holders if key.variable == own.variable)
    return min(
        held, key=lambda key: (key != own, abs((key.level or 0) - (own.level or 0))), default=own
    )


def _misalignment(
    inputs: Inputs, pairs: Pairs, sample: Sample, wind_class: Ints, vane: SeriesKey
) -> Columns:
    months = months_held(inputs.results(HM0))
    name = max(WAVE_DIRECTIONS, key=lambda name: months.get(SeriesKey(name), 0))
    wave_dir = inputs.values(SeriesKey(name)).at(pairs.time)
    # A calm has no direction, whatever a file writes.
    used = np.flatnonzero(~np.isnan(wave_dir) & (pairs.wind_speed > 0) & (pairs.hm0 > 0))
    if not len(used):
        return {}
    wind_dir = inputs.values(vane).at(pairs.wind_time[used])
    used, wind_dir = used[~np.isnan(wind_dir)], wind_dir[~np.isnan(wind_dir)]
    if len(used) < _LEAST_PAIRS:
        return {}
    weights = balance_months(sample.month[used], sample.hours[used])
    found = vars(misalignment(wind_class[used], wind_dir, wave_dir[used], weights))
    return _limits(found.pop("wind_class")) | found | {"wave_direction": name}


def _limits(number: Ints) -> Columns:
    return {"wind_low": class_limit(number, _WIDTH), "wind_high": class_limit(number + 1, _WIDTH)}
