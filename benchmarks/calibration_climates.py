"""Simulated climates whose 100-year Hm0 is known, and the ways in which buoys sample them.

Nothing here uses the estimator: a truth comes from quadrature over the storms' distribution, or
from counting the storms of a very long simulation.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, signal, special

YEAR = 8766  # hours
NOISE = 0.05  # the standard deviation of one hourly reading, as a share of the height
START = np.datetime64("1990-07-01T00", "us")  # so that every year holds one whole winter


def winter(hour):
    """1 at the new year and -1 at midsummer."""
    return -np.cos(2 * np.pi * hour / YEAR)


def weather(rng, hours, memory=14):
    """A smooth standard normal process: white noise through two first-order lags."""
    keep, warm_up = np.exp(-1 / memory), 20 * memory
    gain = np.sqrt((1 - keep**2) ** 3 / (1 + keep**2))
    white = rng.standard_normal(hours + warm_up)
    return signal.lfilter([gain], [1, -2 * keep, keep**2], white)[warm_up:]


def measured(rng, heights):
    return heights * (1 + NOISE * rng.standard_normal(heights.size))


@dataclass(frozen=True)
class StormClimate:
    """Poisson storms, mostly in winter, with generalised Pareto peaks, over a mild background."""

    shape: float
    rate = 15  # storms a year
    lowest_peak = 4.0
    scale = 1.2
    half_lives = np.arange(6, 25, 2)  # hours from a peak to half its height, equally likely
    hours = np.arange(-72, 73)

    def profile(self, half_life):
        return 0.5 ** (np.abs(self.hours / half_life[:, None]) ** 1.5)

    def peak(self, exceedance):
        return self.lowest_peak + self.scale * special.boxcox(1 / exceedance, self.shape)

    def simulate(self, rng, years):
        size = years * YEAR
        heights = 1.3 * np.exp(0.3 * weather(rng, size))
        when = rng.integers(size, size=rng.poisson(2 * self.rate * years))
        when = when[2 * rng.random(when.size) < 1 + 0.8 * winter(when)]
        peaks = self.peak(1 - rng.random(when.size))
        storms = peaks[:, None] * self.profile(rng.choice(self.half_lives, when.size))
        np.maximum.at(heights, (when[:, None] + self.hours) % size, storms)
        return measured(rng, heights)

    def truth(self, period=100):
        """The height that the highest hourly reading of a storm passes once in `period` years."""
        edges = np.exp(-np.linspace(0, 20, 401))
        peaks = self.peak(np.sqrt(edges[1:] * edges[:-1]))
        heights = peaks[:, None, None] * self.profile(self.half_lives)

        def storms_over(level):
            stays_under = special.ndtr((level / heights - 1) / NOISE).prod(axis=2).mean(axis=1)
            return self.rate * period * (1 - stays_under) @ -np.diff(edges)

        return optimize.brentq(lambda level: storms_over(level) - 1, 5, 50, xtol=1e-3)


@dataclass(frozen=True)
class ContinuousClimate:
    """No separate storms and no Pareto tail: a seasonal Gaussian process, bent to a marginal."""

    marginal: str

    def simulate(self, rng, years):
        normal = weather(rng, years * YEAR)
        if self.marginal == "weibull":
            heights = 0.5 + 2.0 * (-np.log(special.ndtr(-normal))) ** (1 / 1.5)
        else:
            heights = 1.8 * np.exp(0.42 * normal)
        return measured(rng, heights * np.tile(1 + 0.3 * winter(np.arange(YEAR)), years))

    def truth(self, period=100, centuries=400):
        """The height that a week's highest reading passes once in `period` years."""
        rng, week = np.random.default_rng(0), 168
        starts = np.arange(0, 100 * YEAR, week)
        maxima = [np.maximum.reduceat(self.simulate(rng, 100), starts) for _ in range(centuries)]
        # A storm that straddles two weeks counts once.
        maxima = np.concatenate(maxima)
        peaks = maxima[signal.find_peaks(maxima)[0]]
        return np.sort(peaks)[-round(100 * centuries / period)]


@dataclass(frozen=True)
class CycloneClimate:
    """Rare cyclones in August to October, among gales whose own 100-year height is 7 m."""

    lull: float  # the share by which gales are lower in mid-September
    rate, lowest_peak, mean_excess = 0.3, 4.0, 2.5  # a year; in m, the excess being exponential
    season = 31 * 24, 123 * 24  # hours from the start of July
    hours = np.arange(-48, 49)
    gales = ContinuousClimate("lognormal")

    def simulate(self, rng, years):
        """The heights, and the hours of the cyclones' peaks."""
        lull = self.lull * np.exp(-(((np.arange(YEAR) - np.mean(self.season)) / (60 * 24)) ** 2))
        heights = 0.55 * self.gales.simulate(rng, years) * np.tile(1 - lull, years)
        count = rng.poisson(self.rate * years)
        when = YEAR * rng.integers(years, size=count) + rng.integers(*self.season, size=count)
        peaks = self.lowest_peak + rng.exponential(self.mean_excess, count)
        cyclones = peaks[:, None] * 0.5 ** ((self.hours / 12) ** 2)
        np.maximum.at(heights, when[:, None] + self.hours, cyclones)
        return heights, when

    def truth(self, period=100):
        """At 100 years and more, gales add nothing."""
        return self.lowest_peak + self.mean_excess * np.log(self.rate * period)


def complete(rng, years):
    return np.ones(years * YEAR, bool)


def winters_missing(rng, years):
    """November to March is lost in 40% of the years."""
    hour = np.arange(years * YEAR)
    lost = rng.permutation(years) < round(0.4 * years)
    day = hour % YEAR // 24
    return ~(lost[hour // YEAR] & (day >= 123) & (day < 274))


def hours_missing(rng, years):
    return rng.random(years * YEAR) >= 0.3


def sampling_changes(rng, years):
    """Every third hour for 40% of the record, then hourly. The truth stays the hourly one."""
    hour = np.arange(years * YEAR)
    return (hour % 3 == 0) | (hour >= 0.4 * hour.size)


CLIMATES = {
    "light tail": StormClimate(-0.15),
    "exponential tail": StormClimate(0.0),
    "heavy tail": StormClimate(0.15),
    "Weibull process": ContinuousClimate("weibull"),
    "log-normal process": ContinuousClimate("lognormal"),
}
SAMPLINGS = {
    "complete": complete,
    "40% of winters missing": winters_missing,
    "30% of hours missing": hours_missing,
    "3-hourly, then hourly": sampling_changes,
}
