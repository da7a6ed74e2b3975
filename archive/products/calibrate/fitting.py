"""Which series of a model are corrected by which of the reference, and what is carried over."""

from dataclasses import dataclass, field

import numpy as np

from archive.arrays import Floats, Times
from archive.climate.correction.analysis import PERIODS, Calibration, NoRelation, calibrate
from archive.climate.correction.warnings import calibration_warnings
from archive.climate.extremes.series import Series
from archive.layout.wording import listed, series_name
from archive.model.variables import HM0, STANDARD_WIND_HEIGHT, VARIABLES, WAVE_DIRECTIONS, SeriesKey
from archive.store.queries.results import Results
from archive.store.queries.series import Usable, usable
from archive.store.runs import Parameters

_WIND = "wind_speed"
_BESIDE_HM0 = (*WAVE_DIRECTIONS, "spread", "mean_spread")
_DECIMALS = 3


@dataclass
class Fitted:
    """By the series of the calibrated source, whose wind is at the reference's level."""

    calibrations: dict[SeriesKey, Calibration] = field(default_factory=dict)
    model_levels: dict[SeriesKey, float | None] = field(default_factory=dict)
    series: dict[SeriesKey, tuple[Times, Floats, int]] = field(default_factory=dict)
    warnings: list[tuple[str, str]] = field(default_factory=list)


class Parent:
    """The model or the reference."""

    def __init__(self, results: Results) -> None:
        self.name, self.held = results.source.name, results.held()
        self._results = results

    def usable(self, key: SeriesKey) -> Usable:
        return usable(self._results, key)

    def series(self, key: SeriesKey) -> Series:
        return Series.of(VARIABLES[key.variable], *self.usable(key))

    def has(self, key: SeriesKey) -> bool:
        return key in self.held and self.usable(key).time.size > 1


def fit_all(model: Parent, reference: Parent, parameters: Parameters) -> Fitted:
    """Raises `NoRelation` if Hm0 cannot be corrected though both have it, or if nothing can."""
    fitted, failures = Fitted(), {}
    both = f'"{model.name}" and "{reference.name}"'
    for key, own in _counterparts(model, reference).items():
        try:
            found = _calibrated(model, own, reference, key, parameters)
        except NoRelation as reason:
            failures[own] = f"{series_name(key)}: {both} {reason}"
            if key == HM0:
                raise NoRelation(failures[own]) from None
            continue
        fitted.calibrations[key], fitted.model_levels[key] = found, own.level
        fitted.series[key] = found.model.time, found.corrected.round(_DECIMALS), 0
        for name in {"hm0": _BESIDE_HM0, _WIND: ("wind_dir",)}.get(key.variable, ()):
            if model.has(beside := SeriesKey(name, own.level)):
                fitted.series[SeriesKey(name, key.level)] = *model.usable(beside), 0
    if not fitted.calibrations:
        raise NoRelation(next(iter(failures.values()), _nothing_in_common(model, reference)))
    fitted.warnings = [
        *_of_each_fit(fitted),
        *_wind_heights(fitted, model, reference),
        *(("not_calibrated", f"{failure} It is left out.") for failure in failures.values()),
        *_left_out(fitted, model, {*failures}),
    ]
    return fitted


def _counterparts(model: Parent, reference: Parent) -> dict[SeriesKey, SeriesKey]:
    """The model's series for each of the reference's. A wind takes that of the nearest height."""
    waves = [
        key for key in map(SeriesKey, ("hm0", *PERIODS)) if model.has(key) and reference.has(key)
    ]
    found = {key: key for key in waves if HM0 in waves}
    own, theirs = (
        [key for key in parent.held if key.variable == _WIND and parent.has(key)]
        for parent in (model, reference)
    )
    for key in theirs if own else ():
        height = key.level or STANDARD_WIND_HEIGHT
        found[key] = min(own, key=lambda each: abs((each.level or np.inf) - height))
    return found


def _calibrated(
    model: Parent, own: SeriesKey, reference: Parent, key: SeriesKey, parameters: Parameters
) -> Calibration:
    modelled, measured = model.series(own), reference.series(key)
    directions = [
        model.usable(SeriesKey(name, own.level)).at(modelled.time)
        for name in modelled.variable.directions
    ]
    heights = None
    if key.variable in PERIODS:
        heights = model.usable(HM0).at(modelled.time), reference.usable(HM0).at(measured.time)
    return calibrate(
        modelled,
        measured,
        direction=min(directions, key=lambda each: np.isnan(each).sum(), default=None),
        hm0=heights,
        averaging_hours=parameters["average"],
        sectors=parameters["sectors"],
    )


def _nothing_in_common(model: Parent, reference: Parent) -> str:
    def holdings(parent: Parent) -> str:
        names = dict.fromkeys(key.variable for key in parent.held if parent.has(key))
        return f'"{parent.name}" has {", ".join(names) or "no usable values"}'

    return (
        f"There is nothing to calibrate: {holdings(model)}, and {holdings(reference)}. "
        "Give both of them Hm0, or both wind speed."
    )


def _of_each_fit(fitted: Fitted) -> list[tuple[str, str]]:
    """What is so of several series is said once."""
    subjects: dict[tuple[str, str], list[str]] = {}
    for key, found in fitted.calibrations.items():
        for warning in calibration_warnings(found):
            subjects.setdefault(warning, []).append(series_name(key))
    return [(code, f"{listed(names)}: {text}") for (code, text), names in subjects.items()]


def _wind_heights(fitted: Fitted, model: Parent, reference: Parent) -> list[tuple[str, str]]:
    def height(level: float | None) -> str:
        return "an unknown height" if level is None else f"{level:g} m"

    return [
        (
            "wind_height",
            f'The wind of "{model.name}" is at {height(level)}, and that of "{reference.name}" at '
            f"{height(key.level)}. The corrected wind is what the reference would have measured, "
            f"so it is at {height(key.level)}, and its factor includes the change of height.",
        )
        for key, level in fitted.model_levels.items()
        if key.variable == _WIND and (level is None or level != key.level)
    ]


def _left_out(fitted: Fitted, model: Parent, said: set[SeriesKey]) -> list[tuple[str, str]]:
    used = {SeriesKey(key.variable, fitted.model_levels.get(key)) for key in fitted.series}
    used |= {SeriesKey("wind_dir", key.level) for key in used | said if key.variable == _WIND}
    names = [str(key) for key in model.held if key not in used | said]
    if not names:
        return []
    message = (
        f'Left out, and only in "{model.name}": {listed(names)}. A calibrated source has Hm0, '
        "periods and wind speed where the reference has them too, and their directions."
    )
    return [("not_calibrated", message)]
