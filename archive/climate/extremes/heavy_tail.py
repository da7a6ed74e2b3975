"""The sign of two kinds of storm in one fit: a tail heavier than one kind has."""

from collections.abc import Iterator

import numpy as np

from archive.climate.descriptive.coverage import month_of
from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.misfits import COMPARED_PERIOD
from archive.climate.extremes.peaks import Peaks
from archive.climate.extremes.phrases import SERIES, day, listed, span
from archive.climate.extremes.priors import against_bias
from archive.climate.extremes.storm_kinds import months_as_text
from archive.climate.extremes.tail_fits import likeliest_shape
from archive.climate.extremes.tails import TailFit
from archive.model.extremes import sense_of
from archive.model.variables import Variable

_HEAVY_SHAPE = 0.2
_STANDARD_ERRORS = 2  # over a shape of 0, where one is 1/√n
_DRIVEN_BY_STORMS = ("m", "m/s", "hPa")  # the units of such variables
_HIGHEST = 4  # peaks that show the season


def heavy_tail(analysis: ExtremeAnalysis) -> Iterator[str]:
    """Judged without the default's prior, which hides it. A rare kind is apart already."""
    fit = analysis.default_fit
    if fit.curve is None:
        return
    kinds = {f' of kind "{k.name}"': k.peaks for k in fit.kinds.fits if not k.is_rare}
    for of_a_kind, peaks in (kinds or {"": fit.peaks}).items():
        shape = likeliest_shape(peaks.values - peaks.threshold, against_bias)
        if shape > max(_HEAVY_SHAPE, _STANDARD_ERRORS / np.sqrt(peaks.values.size)):
            yield (
                f"The tail of the peaks{of_a_kind} is heavy (shape {shape:+.2f}), as where rare "
                f"{_causes(peaks.variable)}. {'' if kinds else _range(analysis)}{_cure(peaks)}"
            )


def _causes(variable: Variable) -> str:
    if variable.unit in _DRIVEN_BY_STORMS:
        return "cyclones stand among gales"
    return "events of another kind stand among ordinary ones"


def _range(analysis: ExtremeAnalysis) -> str:
    def ends(numbers: list[float]) -> str:
        return span(numbers, analysis.variable)

    def values(fits: list[TailFit]) -> str:
        return ends([float(fit.best.level(COMPARED_PERIOD)) for fit in fits])

    trials = analysis.trials
    if not trials:
        return ""
    plain = ""
    if analysis.default.estimator != "likelihood":
        plain = f", and by plain likelihood from {values([t.peaks.plain_fit for t in trials])}"
    return (
        f"Over thresholds from {ends([trial.peaks.threshold for trial in trials])}, the "
        f"{COMPARED_PERIOD:g}-year value runs from {values([t.fit for t in trials])}{plain}. "
    )


def _cure(peaks: Peaks) -> str:
    highest = peaks.times[np.argsort(-peaks.values, kind="stable")[:_HIGHEST]]
    months = month_of(highest)
    first = min(months.tolist(), key=lambda start: ((months - start) % 12).max())
    # A month to spare on either side, since so few storms do not show the whole season.
    season = [(first - 1 + step) % 12 + 1 for step in range(-1, ((months - first) % 12).max() + 2)]
    example = months_as_text(season) if len(season) <= 7 else "MONTHS"
    name = "cyclones" if peaks.variable.unit in _DRIVEN_BY_STORMS else "rare"
    return (
        f"The {sense_of(peaks.variable.name).highest} came on "
        f"{listed([day(time) for time in highest])}. If they are a kind of "
        f"their own, fit it apart by its months, as in `metocean extremes {SERIES} --season "
        f"{name}={example}`, or by a table of its storms, with --storms NAME=FILE."
    )
