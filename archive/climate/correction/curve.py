"""The curve from a model's value to the reference's, by matching their quantiles.

Regression on the pairs would shrink the extremes by the correlation. Quantiles keep the spread.
"""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.correction.pairs import Pairs

BODY = np.array([0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.975, 0.99])  # probabilities
TAIL_FROM = 0.995
# Of the weekly maxima, the highest quarter: 12 storms a year.
STORMS = np.linspace(0.75, 1, 26)[:-1] + 0.005
SMALLEST = 0.01  # in a logarithm, a calm counts as this much of its unit

_SLOPE_FROM = 0.8
_HOURS_OVER_THE_LAST = 3.0  # the highest quantile is passed for one sea state
_SLOPE_QUANTILES = 20
_EXPONENTS = 0.5, 1.6  # beyond these the storms of a short overlap mislead
_MOST_PEAK_SHARE, _WEEKS_FOR_HALF = 0.6, 24  # the peaks' say in the exponent grows with them
_FLATTEST = 0.4  # of the tail's slope
_CLASSES = 200


@dataclass(frozen=True)
class Curve:
    """Straight between its points, the first being (0, 0), and on from the last with `slope`."""

    model: Floats
    corrected: Floats
    slope: float

    @property
    def intercept(self) -> float:
        return float(self.corrected[-1] - self.slope * self.model[-1])

    def __call__(self, values: Floats) -> Floats:
        beyond = np.maximum(values - self.model[-1], 0)
        return np.asarray(np.interp(values, self.model, self.corrected) + self.slope * beyond)

    def inverse(self) -> "Curve":
        return Curve(self.corrected, self.model, 1 / self.slope)


class Distribution:
    """A sample counted by block in fine classes, so that any weights on the blocks are quick.

    Equal values share a class, whose middle rank stands for them: rounded data give no steps.
    """

    def __init__(self, values: Floats, block: Ints) -> None:
        size = values.size
        ranks = np.append(
            np.linspace(0, size - 1, _CLASSES), size - np.geomspace(1, size, _CLASSES)
        )
        edges = np.unique(np.sort(values)[ranks.astype(np.int64)])
        place = np.searchsorted(edges, values, side="right") - 1
        self.means = np.bincount(place, values) / np.bincount(place)
        counts = np.bincount(block * edges.size + place, minlength=(block[-1] + 1) * edges.size)
        self.counts = counts.reshape(-1, edges.size).astype(float)

    def quantiles(self, probabilities: Floats, weights: Floats | None = None) -> Floats:
        counts = self.counts.sum(axis=0) if weights is None else weights @ self.counts
        total = np.cumsum(counts)
        found = np.interp(probabilities * total[-1], total - counts / 2, self.means)
        return np.asarray(np.maximum(found, SMALLEST))


class Matching:
    """The distributions of some pairs. Without `storms`, the last ratio holds from there up."""

    def __init__(self, pairs: Pairs, storms: bool) -> None:
        self.blocks, self.storms = int(pairs.block[-1]) + 1, storms
        self.values = [Distribution(each, pairs.block) for each in (pairs.model, pairs.reference)]
        self.peaks = [
            Distribution(pairs.window_maxima(each), pairs.block[pairs.window_starts])
            for each in (pairs.model, pairs.reference_peak)
        ]
        # Even steps in the logarithm of the exceedance put the weight on the storms.
        rarest = min(_HOURS_OVER_THE_LAST / pairs.hours.sum(), 1 - BODY[-1])
        self.upper = 1 - np.geomspace(1 - _SLOPE_FROM, rarest, _SLOPE_QUANTILES)
        weeks = pairs.window_starts.size
        self.peak_share = _MOST_PEAK_SHARE * weeks / (weeks + _WEEKS_FOR_HALF)

    def curve(self) -> Curve:
        """The one that makes the time over each level agree."""
        if not self.storms:
            model, reference = (each.quantiles(BODY) for each in self.values)
            return _through(model, reference, 1.0)
        model, reference = (each.quantiles(np.append(BODY, TAIL_FROM)) for each in self.values)
        return _through(model, reference, self._power_law(None)[1])

    def peak_curve(self, weights: Floats | None = None) -> Curve:
        """The one that makes the storm peaks agree. `weights` are the blocks', for a bootstrap.

        It has no bend among the storms, which a fit of their extremes would take for a heavy tail.
        """
        model, reference = (each.quantiles(BODY, weights) for each in self.values)
        if not self.storms:
            return _through(model, reference, 1.0)
        factor, exponent = self._power_law(weights)
        [last] = self.values[0].quantiles(np.array([TAIL_FROM]), weights)
        first = min(self.peaks[0].quantiles(STORMS[:1], weights)[0], last)
        height, under = factor * first**exponent, model < first
        # Lower peaks stand as far over the other values as the lowest storm does.
        lift = max(height / _through(model, reference, exponent)(np.array(first)), 1)
        body = _through(
            np.append(model[under], first), np.append(lift * reference[under], height), exponent
        )
        if first == last:
            return body
        top = factor * last**exponent
        slope = float(exponent * top / last)
        return Curve(np.append(body.model, last), np.append(body.corrected, top), slope)

    def _power_law(self, weights: Floats | None) -> tuple[float, float]:
        """a and b of a·x^b, which goes through the storm peaks."""
        x, y = (np.log(each.quantiles(self.upper, weights)) for each in self.values)
        peak_x, peak_y = (np.log(each.quantiles(STORMS, weights)) for each in self.peaks)
        exponents = _spread_ratio(x, y), _spread_ratio(peak_x, peak_y)
        shares = 1 - self.peak_share, self.peak_share
        exponent = float(np.clip(np.dot(shares, exponents), *_EXPONENTS))
        return float(np.exp(peak_y.mean() - exponent * peak_x.mean())), exponent


def _spread_ratio(x: Floats, y: Floats) -> float:
    """The slope of the line through two sets of quantiles that treats them alike."""
    return float(y.std() / x.std()) if np.ptp(x) > 0 else 1.0


def _through(model: Floats, reference: Floats, exponent: float) -> Curve:
    """Its tail touches a·x^exponent at the last point, and does not bend on as that would.

    Points go that would keep it from rising, or would flatten the way up to the last.
    """
    slope = float(exponent * reference[-1] / model[-1])
    kept = reference[-1] - reference >= _FLATTEST * slope * (model[-1] - model)
    kept[:-1] &= (np.diff(model) > 0) & (np.diff(reference) > 0)
    return Curve(np.append(0, model[kept]), np.append(0, reference[kept]), slope)


def logarithm(values: Floats) -> Floats:
    return np.log(np.maximum(values, SMALLEST))


def block_weights(blocks: int, count: int) -> Floats:
    """A row for each draw of a Bayesian bootstrap. The same each time, so that a run repeats."""
    return np.random.default_rng(0).exponential(size=(count, blocks))
