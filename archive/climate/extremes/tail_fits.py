"""Maximum-likelihood fits of tails, with their likelihood regions (Coles, 2001).

Each distribution has a parameter whose best value has a closed form. The one or two that remain
are searched on grids that close in on the maximum, which cannot run away as an optimiser can.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.priors import Penalty
from archive.climate.extremes.tails import Tail, TailFit, nonzero
from archive.errors import UsageError

PEAK_DISTRIBUTIONS = ("gpd", "exponential", "weibull")
MAXIMA_DISTRIBUTIONS = ("gev", "gumbel")

# Below −0.5 the theory of the intervals fails; above 0.5 the values have no variance.
SHAPE_BOUND = 0.5

_DEVIANCE = 3.8415  # the 95% point of χ² with one degree of freedom
_GRID_POINTS, _REGION_POINTS = 33, 65
_SMALL_TERM = 1e-4
_TERMS_TO_A_PRODUCT = 75  # each within e⁻⁹ to e⁹, so it cannot overflow
_ACROSS = np.cos(np.linspace(0, np.pi, 9))
_POSTERIOR_DROP = 10.0  # in log-likelihood: what lies lower has no weight
_POSTERIOR_SCORES = np.arange(-4.0, 6.0)  # standard errors of a scale's logarithm
_SEARCHED = {"gpd": (-9.0, 9.0), "exponential": (0.0, 0.0), "weibull": (np.log(0.3), np.log(5))}

Box = list[tuple[float, float]]


def fit_peaks(
    peaks: ArrayLike,
    threshold: float,
    rate: float,
    distribution: str = "gpd",
    *,
    rate_count: float | None = None,
    penalty: Penalty | None = None,
    most_shape: float = SHAPE_BOUND,
) -> TailFit:
    """Fit independent peaks over a threshold that they pass `rate` times a year.

    The interval allows for a rate as uncertain as a Poisson count of `rate_count`, by default
    the number of peaks. `penalty` of a Pareto shape is taken off the log-likelihood, and
    that shape stays from −0.5 to `most_shape`.
    """
    sample = _checked(peaks, distribution, PEAK_DISTRIBUTIONS)
    if sample[0] <= threshold or not rate > 0:
        raise UsageError("Every peak must be over the threshold, and the rate over 0.")
    likelihood = _ExcessLikelihood(distribution, sample - threshold, penalty, most_shape)
    region, best, top = _search(likelihood.profile, [_SEARCHED[distribution]])

    # At each searched value, go across the scales that the deviance allows.
    mean, widest, rest = (part[:, None] for part in likelihood.reduce(region[0]))
    spare = _DEVIANCE - 2 * (top - likelihood.loglik(mean, mean, rest))
    scales = np.minimum(mean / _count_ratio(_root(spare) * _ACROSS, sample.size), widest)
    # What is left of the deviance goes to the rate, in both directions.
    spare = _DEVIANCE - 2 * (top - likelihood.loglik(scales, mean, rest))
    inside = spare > -0.01
    ratios = _count_ratio(np.outer(_root(spare[inside]), [-1, 1]), rate_count or sample.size)
    scale, shape = (
        np.repeat(part[inside], 2)[:, None]
        for part in likelihood.parameters(region[0][:, None], scales)
    )
    plausible = Tail(distribution, threshold, scale, shape, rate * ratios.reshape(-1, 1))

    best_scale, best_shape = likelihood.best_parameters(best)
    tail = Tail(distribution, threshold, best_scale, best_shape, rate)
    at_bound = distribution == "gpd" and _at_bound(best_shape, most_shape)
    return TailFit(tail, plausible, sample, at_bound, _lowest(threshold))


def likeliest_shape(excess: Floats, penalty: Penalty) -> float:
    """The Pareto shape that `fit_peaks` finds, without the rest of its work."""
    likelihood = _ExcessLikelihood("gpd", np.sort(excess), penalty)
    _, best, _ = _search(likelihood.profile, [_SEARCHED["gpd"]])
    return likelihood.best_parameters(best)[1]


def pareto_posterior(excess: Floats, penalty: Penalty | None) -> tuple[Floats, Floats, Floats]:
    """Pareto scales and shapes on a grid, and the posterior probability of each pair.

    But for `penalty`, the prior is flat in the shape and in the logarithm of the scale.
    """
    likelihood, box = _ExcessLikelihood("gpd", np.sort(excess), penalty), [_SEARCHED["gpd"]]
    for _ in range(2):
        box = _Grid(likelihood.profile, box, _REGION_POINTS).box_within(_POSTERIOR_DROP)
    searched = np.linspace(*box[0], _GRID_POINTS)
    mean, widest, rest = (part[:, None] for part in likelihood.reduce(searched))
    scales = np.minimum(mean, widest) * np.exp(_POSTERIOR_SCORES / np.sqrt(excess.size))
    # The last terms turn a step of the searched parameter into one of the shape.
    logs = likelihood.loglik(scales, mean, rest) + searched[:, None] + np.log(scales)
    scale, shape = likelihood.parameters(searched[:, None], scales)
    inside = scales <= widest
    weights = np.exp(logs[inside] - logs[inside].max())
    return scale[inside], shape[inside], weights / weights.sum()


def fit_maxima(maxima: ArrayLike, distribution: str = "gev") -> TailFit:
    """Fit annual maxima; missing ones are left out."""
    sample = _checked(maxima, distribution, MAXIMA_DISTRIBUTIONS)
    middle, count = float(np.median(sample)), sample.size

    # Around the median, the rate of passing is a factor times that of a tail of this scale.
    def rates(shape: Floats, log_scale: Floats) -> Floats:
        scale = np.exp(log_scale)[:, None]
        return Tail("gev", middle, scale, shape[:, None], 1.0).rate_over(sample)

    def profile(shape: Floats, log_scale: Floats) -> Floats:
        rate = rates(shape, log_scale)
        density = (1 + shape) * np.log(rate).mean(axis=1) - log_scale
        return np.asarray(count * (density - np.log(rate.mean(axis=1))))

    def tail(shape: Floats, log_scale: Floats, ratio: Floats | float) -> list[Floats]:
        factor = ratio / rates(shape, log_scale).mean(axis=1)
        location = Tail("gev", middle, np.exp(log_scale), shape, factor).level(1)
        return list(np.broadcast_arrays(location, np.exp(log_scale) * factor**shape, shape))

    bound = SHAPE_BOUND if distribution == "gev" else 0.0
    spread = float(np.log(sample.std()))
    region, best, top = _search(profile, [(-bound, bound), (spread - 5, spread + 2)])
    spare = _DEVIANCE - 2 * (top - profile(*region))
    outline = tail(region[0], region[1], _count_ratio(np.outer([-1, 1], _root(spare)), count))
    location, scale, shape = (part.reshape(-1, 1) for part in outline)
    plausible = Tail(distribution, location, scale, shape, 1.0)
    at, width, form = (part.item() for part in tail(best[:1], best[1:], 1.0))
    likeliest = Tail(distribution, at, width, form, 1.0)
    return TailFit(likeliest, plausible, sample, _at_bound(form), _lowest(sample[0]))


class _ExcessLikelihood:
    """Excesses that a transform with one parameter makes exponential, of some mean `scale`.

    For Pareto excesses y that is ln(1 + θy)/θ, with θ = shape/scale (Grimshaw, 1993), searched
    as ln(1 + θ·largest y). For Weibull excesses it is y^k, searched as ln k.
    """

    def __init__(
        self,
        distribution: str,
        excess: Floats,
        penalty: Penalty | None,
        most_shape: float = SHAPE_BOUND,
    ) -> None:
        self.is_weibull = distribution == "weibull"
        self.excess, self.penalty, self.most_shape = excess, penalty, most_shape

    def reduce(self, searched: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean transformed excess, the largest scale allowed, and the rest of the loglik."""
        if self.is_weibull:
            power = np.exp(searched)
            rest = self.excess.size * searched + (power - 1) * np.log(self.excess).sum()
            return (self.excess ** power[:, None]).mean(axis=1), np.full(power.shape, np.inf), rest
        theta = nonzero(np.expm1(searched) / self.excess[-1])
        shape = _mean_log1p(theta, self.excess)
        rest = -self.excess.size * shape
        if self.penalty:
            rest -= self.penalty(shape)
        return shape / theta, np.maximum(self.most_shape / theta, -SHAPE_BOUND / theta), rest

    def loglik(self, scale: Floats, mean: Floats, rest: Floats) -> Floats:
        return rest - self.excess.size * (np.log(scale) + mean / scale)

    def profile(self, searched: Floats) -> Floats:
        mean, widest, rest = self.reduce(searched)
        return self.loglik(np.minimum(mean, widest), mean, rest)

    def parameters(self, searched: Floats, scale: Floats) -> tuple[Floats, Floats]:
        """The scale and the shape, as `Tail` has them."""
        if self.is_weibull:
            return scale ** np.exp(-searched), np.exp(searched) + np.zeros_like(scale)
        return scale, np.expm1(searched) / self.excess[-1] * scale

    def best_parameters(self, searched: Floats) -> tuple[float, float]:
        """Those that are likeliest at one searched value."""
        mean, widest, _ = self.reduce(searched)
        scale, shape = self.parameters(searched, np.minimum(mean, widest))
        return scale.item(), shape.item()


def _mean_log1p(factors: Floats, ascending: Floats) -> Floats:
    """The mean of ln(1 + factor · value) for each factor.

    The logarithm of a product is far quicker than a sum of them, and exact enough away from 0.
    """
    terms = ascending[:, None] * factors
    terms += 1
    sums = np.zeros(factors.size)
    for start in range(0, ascending.size, _TERMS_TO_A_PRODUCT):
        sums += np.log(np.multiply.reduce(terms[start : start + _TERMS_TO_A_PRODUCT]))
    small = np.abs(factors) * ascending[-1] < _SMALL_TERM
    if small.any():
        sums[small] = np.log1p(factors[small, None] * ascending).sum(axis=1)
    return np.asarray(sums / ascending.size)


def _search(loglik: Callable[..., Floats], box: Box) -> tuple[Floats, Floats, float]:
    """Points that fill the 95% region, a row per parameter; the best point; its log-likelihood."""
    for _ in range(2):
        box = _Grid(loglik, box, _GRID_POINTS).box_within(_DEVIANCE / 2)
    region = peak = _Grid(loglik, box, _REGION_POINTS)
    for drop in (0.01, 5e-5):
        peak = _Grid(loglik, peak.box_within(drop), _GRID_POINTS)
    best, top = peak.points[:, peak.values.argmax()], float(peak.values.max())
    inside = region.points[:, region.values >= top - _DEVIANCE / 2]
    return np.column_stack([best, inside]), best, top


class _Grid:
    """A log-likelihood on `count` points along each side of a box."""

    def __init__(self, loglik: Callable[..., Floats], box: Box, count: int) -> None:
        self.box, self.count = box, count
        axes = [low + (high - low) * _shares(count if high > low else 1) for low, high in box]
        self.points = np.array(np.meshgrid(*axes) if axes[1:] else axes).reshape(len(box), -1)
        with np.errstate(all="ignore"):
            values = loglik(*self.points)
        self.values = np.where(np.isfinite(values), values, -np.inf)

    def box_within(self, drop: float) -> Box:
        """Around the points within `drop` of the best, with a step to spare."""
        near = self.points[:, self.values >= self.values.max() - drop].tolist()
        steps = [(high - low) / (self.count - 1) for low, high in self.box]
        return [
            (max(low, min(kept) - step), min(high, max(kept) + step))
            for (low, high), kept, step in zip(self.box, near, steps, strict=True)
        ]


@cache
def _shares(count: int) -> Floats:
    return np.linspace(0, 1, count)


def _count_ratio(signed_root: Floats, count: float) -> Floats:
    """The w for which 2·count·(w − 1 − ln w) is the square of `signed_root`, by its series."""
    q = signed_root / np.sqrt(count)
    return np.asarray(np.maximum(1 + q * (1 + q * (1 / 3 + q * (1 / 36 - q / 270))), 0.01))


def _root(deviance: Floats) -> Floats:
    return np.sqrt(np.maximum(deviance, 0))


def _at_bound(shape: float, most: float = SHAPE_BOUND) -> bool:
    return not -SHAPE_BOUND + 1e-3 <= shape <= most - 1e-3


def _lowest(least_seen: float) -> float:
    """Without a variable to say otherwise, what was never negative is taken for a magnitude."""
    return 0.0 if least_seen >= 0 else -np.inf


def _checked(values: ArrayLike, distribution: str, known: tuple[str, ...]) -> Floats:
    if distribution not in known:
        raise UsageError(f"There is no distribution {distribution!r} here. Use {', '.join(known)}.")
    sample = np.asarray(values, float)
    sample = np.sort(sample[np.isfinite(sample)])
    if not can_fit(sample):
        raise UsageError("A tail cannot be fitted to fewer than 3 different values.")
    return sample


def can_fit(values: Floats) -> bool:
    return values.size >= 3 and bool(((values > values.min()) & (values < values.max())).any())
