"""What to know before using a correction. The first sentence of a doubt stands on its own."""

from collections.abc import Iterator

import numpy as np

from archive.climate.correction.analysis import Calibration
from archive.climate.correction.curve import TAIL_FROM
from archive.climate.correction.phrases import straight_line
from archive.climate.descriptive.coverage import MONTH_HOURS, hours_by_month
from archive.text import MONTHS

ENOUGH_DAYS = 240
_GOOD_CORRELATION = 0.7
_STORMS_FROM = 0.99  # a probability
_MONTH_SEEN = 0.7  # of its hours, in all years together
_LEAST_STORMS_SEEN = 0.5
_STORMY_MONTH = 0.08  # its share of the storms
_MOST_PEAK_ERROR = 0.1
_YEARS_NAMED = 5

Warnings = Iterator[tuple[str, str]]


def calibration_warnings(found: Calibration) -> Warnings:
    """Codes and messages, which go on from the name of the variable."""
    if found.pairs.days < ENOUGH_DAYS:
        yield (
            "short_overlap",
            f"the correction stands on {found.pairs.days:.0f} days of pairs, and should have "
            f"{ENOUGH_DAYS}. Its interval cannot allow for the seasons that it has not seen.",
        )
    yield from _drift(found)
    if not found.is_period:
        yield from _storm_season(found)
        yield from _weak_relation(found)
        yield from _extrapolation(found)


def _drift(found: Calibration) -> Warnings:
    years = found.years
    if years is None or not years.drifts:
        return
    order = np.argsort(years.ratio)
    odd = np.abs(np.log(years.ratio / np.median(years.ratio)))
    named = np.union1d(order[[0, -1]], np.argsort(-odd)[:_YEARS_NAMED])
    named = named[(odd[named] >= odd.max() / 2) | np.isin(named, order[[0, -1]])]
    errors = ", ".join(f"{years.ratio[at] - 1:+.0%} in {years.year[at]}" for at in named)
    yield (
        "drifting_relation",
        "the relation of the model to the reference drifts from year to year. The corrected "
        f"model is off by {errors}. One of the two is not homogeneous, and no one correction fits "
        "all years. `metocean update` looks for odd periods in each. Fail them there with "
        "`metocean flag`, and the correction is fitted again.",
    )


def _storm_season(found: Calibration) -> Warnings:
    model, pairs = found.model, found.pairs
    stormy = model.values >= np.quantile(model.values, _STORMS_FROM)
    storms = hours_by_month(model.month[stormy], model.hours[stormy])
    share = storms / storms.sum()
    paired = hours_by_month(pairs.month % 12 + 1, pairs.hours)
    seen = np.minimum(paired / (_MONTH_SEEN * MONTH_HOURS), 1)
    cure = "The correction of the storms is a guess until the reference has measured some."
    if share @ seen < _LEAST_STORMS_SEEN:
        missed = share * (1 - seen)
        named = np.flatnonzero(missed >= min(_STORMY_MONTH, missed.max()))
        yield (
            "no_storm_season",
            f"the overlap misses the storm season ({', '.join(MONTHS[at] for at in named)}). "
            f"Its months have {share @ seen:.0%} of the model's storms. {cure}",
        )
    elif pairs.model.max() < (storm := np.quantile(model.values, TAIL_FROM)):
        unit = model.variable.unit
        yield (
            "no_storm_season",
            f"the overlap has no storm. The model reaches {pairs.model.max():.1f} {unit} in it, "
            f"and passes {storm:.1f} {unit} for two days in a mean year. {cure}",
        )


def _weak_relation(found: Calibration) -> Warnings:
    if found.before.correlation < _GOOD_CORRELATION:
        yield (
            "weak_relation",
            f"the model follows the reference poorly, with a correlation of "
            f"{found.before.correlation:.2f}. Its storms may not be those of this place. Check "
            "the positions and the time zones.",
        )
    elif abs(error := found.after.peak_ratio - 1) > _MOST_PEAK_ERROR:
        yield (
            "weak_relation",
            f"on months left out of the fit, the corrected storm peaks are off by {error:+.0%}. "
            "A longer overlap would steady the correction.",
        )


def _extrapolation(found: Calibration) -> Warnings:
    model, highest, curve = found.model, found.pairs.model.max(), found.correction.peak_curve
    if beyond := int((model.values > highest).sum()):
        unit = model.variable.unit
        yield (
            "extrapolated",
            f"the highest pair has {highest:.1f} {unit} in the model. Its {beyond:,} higher "
            f"values, up to {model.values.max():.1f} {unit}, are extrapolated: a storm's peak "
            f"as {straight_line(curve.slope, curve.intercept)} {unit}.",
        )
