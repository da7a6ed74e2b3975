"""The three-parameter Weibull distribution of all sea states, fitted in three ways.

The fits work on a few hundred classes of height and on many rows of weights at once, so that
resampling a long record is cheap: class it once with `height_classes`, then `fit_weibull_rows`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Ints
from archive.climate.descriptive.tallies import Tally
from archive.climate.solve import find_minimum, find_root
from archive.errors import UsageError

ESTIMATORS = ("regression", "moments", "likelihood")
LEAST_RECORDS = 100

_CLASSES = 200
_LEAST_CLASSES = 5
_GAMMA_RANGE = (0.3, 20.0)
# H0 is sought this far below the lowest height, as shares of the range of the heights.
_LOG_OFFSETS = np.log(np.geomspace(2, 1e-8, 11))
# Weibull paper stretches the calmest hours so far that they would steer the line.
_LEAST_PLOTTED = 0.01

_gamma_function = np.vectorize(math.gamma, otypes=[float])


@dataclass(frozen=True)
class Weibull:
    """P(Hm0 ≤ h) = 1 − exp(−((h − h0) / (hc − h0))^gamma), in m (Krogstad and Arntsen, 2000)."""

    h0: float
    hc: float
    gamma: float

    @property
    def scale(self) -> float:
        return self.hc - self.h0

    def cdf(self, height: ArrayLike) -> Floats:
        """The share of time at or below a height in m."""
        reduced = np.maximum(np.asarray(height, float) - self.h0, 0) / self.scale
        return np.asarray(-np.expm1(-(reduced**self.gamma)))

    def quantile(self, probability: ArrayLike) -> Floats:
        """The height in m that is not exceeded for this share of the time."""
        return weibull_quantile(probability, self.h0, self.hc, self.gamma)


def weibull_quantile(
    probability: ArrayLike, h0: Floats | float, hc: Floats | float, gamma: Floats | float
) -> Floats:
    """`Weibull.quantile` for arrays of parameters."""
    return np.asarray(h0 + (hc - h0) * (-np.log1p(-np.asarray(probability, float))) ** (1 / gamma))


def weibull_paper(probability: ArrayLike) -> Floats:
    """ln(−ln(1 − P)): against ln(h − H0), a Weibull distribution is a line of slope γ."""
    return np.asarray(np.log(-np.log1p(-np.asarray(probability, float))))


def fit_weibull(
    hm0: ArrayLike, weights: ArrayLike = 1.0, estimator: str = "moments"
) -> Weibull | None:
    """Fit heights in m, weighted by `time_weights`; None if they are too few or too alike."""
    hm0, weights = np.broadcast_arrays(np.asarray(hm0, float), np.asarray(weights, float))
    known = np.isfinite(hm0)
    if known.sum() < LEAST_RECORDS:
        return None
    heights, number = height_classes(hm0[known])
    row = np.bincount(number, weights[known]).astype(float)
    return _as_weibull(fit_weibull_rows(heights, row[None], estimator)[:, 0])


def fit_weibull_tallies(tallies: Sequence[Tally | None]) -> dict[str, Floats]:
    """`fit_weibull` of each, as `fit_weibull_rows` gives it, by estimator."""
    heights, rows = np.zeros((2, len(tallies), _CLASSES + 1))
    for row, tally in enumerate(tallies):
        if tally and tally.records.sum() >= LEAST_RECORDS:
            own, number = height_classes(tally.value, tally.records)
            # Classes without weight fill the row, mirrored so that the last keeps its spacing.
            heights[row] = np.pad(own, (0, _CLASSES + 1 - len(own)), "reflect", reflect_type="odd")
            rows[row, : len(own)] = np.bincount(number, tally.weight)
    return {estimator: fit_weibull_rows(heights, rows, estimator) for estimator in ESTIMATORS}


def _as_weibull(parameters: Floats) -> Weibull | None:
    """One column of `fit_weibull_rows` as a distribution."""
    return Weibull(*parameters.tolist()) if np.isfinite(parameters).all() else None


def height_classes(hm0: Floats, records: Ints | None = None) -> tuple[Floats, Ints]:
    """Ascending mean heights of fine classes, and the class of each record. None may be missing.

    Classes are narrowest at the bottom, where the likelihood settles H0. A height of 0 is a calm
    below what the instrument resolves, and joins the lowest height that it did resolve.
    `records` says how often each height occurs, if not once.
    """
    lowest = hm0.min(where=hm0 > 0, initial=hm0.max())
    lifted = np.maximum(hm0, lowest)
    share = (lifted - lowest) / (np.ptp(lifted) or 1.0)
    number = np.ceil(np.sqrt(share) * _CLASSES).astype(np.int64)
    counts = np.bincount(number, records)
    used = counts > 0
    totals = np.bincount(number, lifted if records is None else lifted * records)
    return totals[used] / counts[used], (np.cumsum(used) - 1)[number]


def fit_weibull_rows(heights: Floats, weights: Floats, estimator: str) -> Floats:
    """Arrays of H0, Hc and γ, a fit for each row of `weights`; NaN where there is none.

    `heights` ascend along their last axis: one row for all, or a row for each row of weights.
    """
    if estimator not in ESTIMATORS:
        raise UsageError(f"There is no estimator {estimator!r}. Use {', '.join(ESTIMATORS)}.")
    fit = {"regression": _by_regression, "moments": _by_moments, "likelihood": _by_likelihood}
    parameters = np.full((3, len(weights)), np.nan)
    varied = np.count_nonzero(weights, axis=1) >= _LEAST_CLASSES
    if varied.any():
        shares = weights[varied] / weights[varied].sum(axis=1, keepdims=True)
        with np.errstate(all="ignore"):
            heights = np.broadcast_to(heights, weights.shape)[varied]
            parameters[:, varied] = fit[estimator](heights, shares)
    gamma = parameters[2]
    sane = np.isfinite(parameters).all(axis=0) & (_GAMMA_RANGE[0] < gamma)
    return np.where(sane & (gamma < _GAMMA_RANGE[1]), parameters, np.nan)


def fit_weibull_table(
    limits: ArrayLike, probability: ArrayLike, h0: float | None = None
) -> Weibull | None:
    """Regression on Weibull paper for a printed table of P(Hm0 ≤ limit), with limits in m.

    Without `h0`, the one that gives the straightest line (Krogstad and Arntsen, 2000).
    """
    limits, probability = np.asarray(limits, float), np.asarray(probability, float)
    plotted = (probability > 0) & (probability < 1) & (limits > (-np.inf if h0 is None else h0))
    if plotted.sum() < (3 if h0 is None else 2):
        return None
    heights, paper = limits[None, plotted], weibull_paper(probability[None, plotted])
    shares = np.full(heights.shape, 1 / plotted.sum())
    with np.errstate(all="ignore"):
        location = _straightest_h0(heights, paper, shares) if h0 is None else np.array([h0])
        return _as_weibull(_line(heights, paper, shares, location)[0][:, 0])


def _by_regression(heights: Floats, shares: Floats) -> Floats:
    # The middle of each step of the empirical distribution, which is fair to rounded heights.
    probability = np.cumsum(shares, axis=1) - shares / 2
    plotted = (probability >= _LEAST_PLOTTED) & (heights <= _ends(heights, shares)[1][:, None])
    paper = weibull_paper(np.where(plotted, probability, 0.5))
    # Every metre of height counts the same, as with a table of equal classes.
    spacing = np.gradient(heights, axis=1) * plotted
    spacing /= spacing.sum(axis=1, keepdims=True)
    return _line(heights, paper, spacing, _straightest_h0(heights, paper, spacing))[0]


def _straightest_h0(heights: Floats, paper: Floats, shares: Floats) -> Floats:
    lowest, highest = _ends(heights, shares)

    def h0(log_offset: Floats) -> Floats:
        return lowest - (highest - lowest) * np.exp(log_offset)

    def misfit(log_offset: Floats) -> Floats:
        return _line(heights, paper, shares, h0(log_offset))[1]

    return h0(find_minimum(misfit, np.full(len(lowest), _LOG_OFFSETS[-1]), _LOG_OFFSETS[0], 1e-3))


def _line(heights: Floats, paper: Floats, shares: Floats, h0: Floats) -> tuple[Floats, Floats]:
    """The least-squares line on Weibull paper as H0, Hc and γ, and minus the variance explained."""
    x = np.log(_excess(heights, shares, h0))
    mean_x = np.vecdot(shares, x)
    x -= mean_x[:, None]
    weighted = shares * x
    covariance = np.vecdot(weighted, paper)
    gamma = covariance / np.vecdot(weighted, x)
    scale = np.exp(mean_x - np.vecdot(shares, paper) / gamma)
    return np.array([h0, h0 + scale, gamma]), -gamma * covariance


def _by_moments(heights: Floats, shares: Floats) -> Floats:
    """The skewness fixes γ, then the variance the scale, and the mean H0."""
    mean = np.vecdot(shares, heights)
    deviation = heights - mean[:, None]
    squares = shares * deviation**2
    variance = squares.sum(axis=1)
    skewness = np.vecdot(squares, deviation) / variance**1.5
    gamma = find_root(lambda gamma: _unit_moments(gamma)[2] - skewness, *_GAMMA_RANGE)
    unit_mean, unit_variance, _ = _unit_moments(gamma)
    scale = np.sqrt(variance / unit_variance)
    h0 = mean - scale * unit_mean
    return np.array([h0, h0 + scale, gamma])


def _unit_moments(gamma: Floats) -> tuple[Floats, Floats, Floats]:
    """Mean, variance and skewness for H0 = 0 and Hc = 1."""
    first, second, third = (_gamma_function(1 + order / gamma) for order in (1, 2, 3))
    variance = second - first**2
    return first, variance, (third - 3 * first * variance - first**3) / variance**1.5


def _by_likelihood(heights: Floats, shares: Floats) -> Floats:
    """The local maximum of the likelihood, profiled over H0.

    For γ ≤ 1 there is none: the likelihood grows without end as H0 nears the lowest height.
    Then H0 is that height (Smith, 1985).
    """
    lowest, highest = _ends(heights, shares)
    gamma = np.full(len(lowest), 2.0)

    def h0(log_offset: Floats) -> Floats:
        return lowest - (highest - lowest) * np.exp(log_offset)

    def gain_from_lowering(log_offset: Floats) -> Floats:
        excess = _excess(heights, shares, h0(log_offset))
        gamma[:], powers = _likeliest_gamma(excess, shares, gamma)
        inverse = 1 / excess
        pull = np.vecdot(powers, inverse) / powers.sum(axis=1) / np.vecdot(shares, inverse)
        return np.asarray(1 - 1 / gamma - pull)

    # Raise H0 from far below until the likelihood falls: the maximum lies in that last step.
    step = np.full(len(lowest), -1)
    for place, log_offset in enumerate(_LOG_OFFSETS):
        step[(step < 0) & (gain_from_lowering(log_offset) > 0)] = place
        if (step >= 0).all():
            break
    bracket = _LOG_OFFSETS[np.maximum([step, step - 1], 0)]
    root = find_root(gain_from_lowering, bracket[0], bracket[1], 1e-4)
    location = np.where(step < 0, lowest, h0(np.where(step > 0, root, _LOG_OFFSETS[0])))

    # A rounded height that equals H0 stands for those up to half way to the next one.
    excess = _excess(heights, shares, location)
    next_up = _ends(excess, shares * (excess > 0))[0]
    excess = np.where(excess > 0, excess, next_up[:, None] / 4)
    gamma, _ = _likeliest_gamma(excess, shares, gamma)
    scale = np.vecdot(shares, excess ** gamma[:, None]) ** (1 / gamma)
    return np.array([location, location + scale, gamma])


def _likeliest_gamma(excess: Floats, shares: Floats, gamma: Floats) -> tuple[Floats, Floats]:
    """γ for a known H0 by Newton's method from a guess, and shares·excess^γ up to a factor."""
    x = np.log(excess)
    x = np.where(shares > 0, x - np.vecdot(shares, x)[:, None], 0)
    squares = x**2
    # The spread of ln(excess) is π / (γ√6), which rescues a guess that is far off.
    rough = np.pi / np.sqrt(6 * np.vecdot(shares, squares))
    gamma = np.where(np.abs(np.log(gamma / rough)) < 0.4, gamma, rough)
    for _ in range(50):
        powers = shares * np.exp(gamma[:, None] * x)
        total = powers.sum(axis=1)
        mean = np.vecdot(powers, x) / total
        variance = np.vecdot(powers, squares) / total - mean**2
        change = (1 - gamma * mean) / (1 + gamma**2 * variance)
        gamma = gamma * (1 + np.maximum(change, -0.5))
        if not np.any(np.abs(change) > 1e-6):
            break
    return gamma, powers


def _ends(heights: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """The lowest and the highest height that has any weight, in each row."""
    used = shares > 0
    lowest = heights.min(axis=1, where=used, initial=np.inf)
    return lowest, heights.max(axis=1, where=used, initial=-np.inf)


def _excess(heights: Floats, shares: Floats, h0: Floats) -> Floats:
    """Height above H0; a harmless 1 in classes without weight, which may lie below it."""
    return np.where(shares > 0, heights - h0[:, None], 1.0)
