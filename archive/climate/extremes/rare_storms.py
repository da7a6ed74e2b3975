"""The tail of a few large storms that stand among ordinary ones, as cyclones do among gales."""

from dataclasses import replace

import numpy as np

from archive.arrays import Floats
from archive.climate.extremes.peaks import Peaks
from archive.climate.extremes.priors import against_bias, normal_prior
from archive.climate.extremes.tail_fits import can_fit, fit_peaks
from archive.climate.extremes.tails import TailFit

LEAST_RARE_EVENTS = 3

_SHAPE_SPREAD = 0.1
_LOOSE_PRIOR = normal_prior(0.1, 0.15)
_LEAST_CONTRAST = 2  # of the rare storms' scale to the ordinary ones'
_MIXTURE_STEPS = 12
_NO_STORM = 0.02  # an expected count that rules ordinary storms out
_WIDE_GAP = 5  # times the expected one: a chance of e⁻⁵ if the scale were known
# The lowest storm marks the start, which takes one degree of freedom from the sum of excesses.
# And the median of a sum of n unit exponentials is n − 1/3.
_LOST_STORMS = 4 / 3


def rare_prior(shape: Floats) -> Floats:
    """So few storms say little of a shape, so it stays near the exponential's."""
    return against_bias(shape) + normal_prior(0, _SHAPE_SPREAD)(shape)


def fit_rare(values: Floats, start: float, counted: Peaks) -> TailFit:
    """A tail whose scale is corrected for so few storms, at the rate of the peaks `counted`.

    It starts just under the lowest of `values`. Its interval also spans that of the peaks as they
    are, with a looser prior.
    """
    stretched = start + (values - start) * values.size / (values.size - _LOST_STORMS)
    fit, loose = (
        fit_peaks(sample, start, counted.rate, rate_count=counted.rate_count, penalty=prior)
        for sample, prior in ((stretched, rare_prior), (values, _LOOSE_PRIOR))
    )
    return replace(fit.spanning(loose), sample=loose.sample, lowest=counted.variable.low)


def lowest_rare_peak(peaks: Peaks, ordinary_scale: float) -> float:
    """The lowest that stands clear of the ordinary storms, whose mean excess is given.

    Over it, under one of those is expected. If it may be that one, and a wide gap follows, the
    gap is no part of the tail either. Enough peaks are always left for a fit.
    """
    excess = np.sort(peaks.values) - peaks.threshold
    expected = _ordinary_count(excess, ordinary_scale) * np.exp(-excess / ordinary_scale)
    last = max(place for place in range(excess.size) if can_fit(excess[place:]))
    first = min(int(np.count_nonzero(expected > 1)), last)
    for place in range(first, min(int(np.count_nonzero(expected > _NO_STORM)), last)):
        above = excess[place + 1 :]
        if above.size * (above[0] - excess[place]) > _WIDE_GAP * np.mean(above[1:] - above[0]):
            first = place + 1
    return float(np.sort(peaks.values)[first])


def _ordinary_count(excess: Floats, ordinary_scale: float) -> float:
    """Of a mixture of two exponentials, by expectation and maximisation."""
    least_scale = _LEAST_CONTRAST * ordinary_scale
    share, scale = 0.5, max(float(excess.mean()), least_scale)
    ordinary = np.exp(-excess / ordinary_scale) / ordinary_scale
    for _ in range(_MIXTURE_STEPS):
        rare = share * np.exp(-excess / scale) / scale
        is_rare = rare / (rare + (1 - share) * ordinary)
        share, scale = is_rare.mean(), max(is_rare @ excess / is_rare.sum(), least_scale)
    return float(excess.size * (1 - share))
