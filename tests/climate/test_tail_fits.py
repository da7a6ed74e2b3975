import numpy as np
import pytest
from scipy import optimize, stats

from archive.climate.extremes.tail_fits import fit_maxima, fit_peaks
from archive.errors import UsageError


def annual_period(years):
    """Coles's T-year level is the quantile at 1 − 1/T."""
    return -1 / np.log1p(-1 / np.asarray(years, float))


def test_port_pirie_as_in_coles(data):
    levels = np.loadtxt(data / "textbook/portpirie.csv", delimiter=",", skiprows=1)[:, 1]
    fit = fit_maxima(levels)
    best = fit.best
    assert (best.location, best.scale, best.shape) == pytest.approx(
        (3.8748, 0.1980, -0.0501), abs=2e-4
    )
    value, lower, upper = fit.return_values(annual_period([10, 100]))
    assert value == pytest.approx([4.296, 4.688], abs=1e-3)
    assert [*lower, *upper] == pytest.approx([4.21, 4.50, 4.45, 5.27], abs=0.02)


def test_rain_as_in_coles(data):
    rain = np.loadtxt(data / "textbook/rain.csv", delimiter=",", skiprows=1, usecols=1)
    peaks = rain[rain > 30]
    fit = fit_peaks(peaks, 30, rate=365 * peaks.size / rain.size)
    assert (peaks.size, rain.size) == (152, 17531)
    assert (fit.best.scale, fit.best.shape) == pytest.approx((7.440, 0.1845), abs=1e-3)
    assert fit.best.level(100) == pytest.approx(106.33, abs=0.03)


@pytest.mark.parametrize(
    ("distribution", "reference"),
    [("gpd", stats.genpareto), ("weibull", stats.weibull_min), ("exponential", stats.expon)],
)
@pytest.mark.parametrize("shape", [-0.25, 0.2])
def test_peak_fits_agree_with_scipy(distribution, reference, shape):
    peaks = stats.genpareto.rvs(shape, 4, 1.3, size=120, random_state=3)
    theirs = reference(*reference.fit(peaks, floc=4))
    fit = fit_peaks(peaks, 4, 6, distribution)
    assert fit.best.level(100) == pytest.approx(theirs.isf(1 / 600), rel=1e-3)
    assert fit.best.rate_over(7) == pytest.approx(6 * theirs.sf(7), rel=5e-3)
    assert fit.ks_distance() == pytest.approx(stats.kstest(peaks, theirs.cdf).statistic, abs=1e-3)
    ranked = theirs.ppf(np.arange(1, 121) / 121)
    assert fit.rms_error() == pytest.approx(np.sqrt(np.mean((ranked - np.sort(peaks)) ** 2)), 0.01)


@pytest.mark.parametrize(
    ("name", "reference"), [("gev", stats.genextreme), ("gumbel", stats.gumbel_r)]
)
def test_maxima_fits_agree_with_scipy_and_count_storms(name, reference):
    maxima = stats.genextreme.rvs(0.1, 9, 1.2, size=35, random_state=5)
    theirs = reference(*reference.fit(maxima))
    periods = np.array([1, 10, 100])
    fit = fit_maxima(maxima, name)
    assert fit.return_values(periods).value == pytest.approx(theirs.ppf(np.exp(-1 / periods)), 1e-3)
    assert fit.ks_distance() == pytest.approx(stats.kstest(maxima, theirs.cdf).statistic, abs=1e-3)


@pytest.mark.parametrize("period", [1, 100])
def test_the_interval_ends_where_the_profile_likelihood_has_fallen_by_1_92(period):
    peaks, years = stats.genpareto.rvs(0.05, 4, 1.3, size=80, random_state=1), 16

    def best_loglik(level):
        def loss(parameters):
            shape, rate = parameters
            scale = (level - 4) * shape / ((rate * period) ** shape - 1)
            storms = stats.poisson.logpmf(peaks.size, rate * years)
            return -stats.genpareto.logpdf(peaks, shape, 4, scale).sum() - storms

        return -optimize.minimize(loss, [0.1, 5], method="Nelder-Mead").fun

    value, lower, upper = np.ravel(fit_peaks(peaks, 4, peaks.size / years).return_values(period))
    falls = [best_loglik(value) - best_loglik(end) for end in (lower, upper)]
    assert falls == pytest.approx([1.92, 1.92], abs=0.04)


def test_a_runaway_gev_is_held_at_its_bound_and_says_so():
    maxima = np.concatenate([np.full(25, 5.0), 5 + 0.05 * 1.5 ** np.arange(15) / 3])
    fit = fit_maxima(maxima)
    runaway = stats.genextreme(-6, 5, 1e-3)
    bounded = stats.genextreme(-fit.best.shape, fit.best.location, fit.best.scale)
    assert runaway.logpdf(maxima).sum() > bounded.logpdf(maxima).sum()
    assert runaway.isf(0.01) > 1e8
    assert fit.shape_at_bound
    assert fit.return_values(100).upper < 20


def test_a_period_shorter_than_the_storms_allow_has_no_value():
    peaks = stats.expon.rvs(4, size=20, random_state=0)
    found = np.array(fit_peaks(peaks, 4, rate=0.5).return_values([1, 10]))
    assert np.isnan(found[:, 0]).all() and np.isfinite(found[:, 1]).all()


def test_missing_maxima_are_left_out():
    assert fit_maxima([8, np.nan, 9, 10], "gumbel").sample.tolist() == [8, 9, 10]


@pytest.mark.parametrize(
    "arguments", [([5, 5, 5], 4, 1), ([3, 5, 6], 4, 1), ([5, 6, 7], 4, 0), ([5, 6, 7], 4, 1, "gev")]
)
def test_what_cannot_be_fitted_is_refused(arguments):
    with pytest.raises(UsageError):
        fit_peaks(*arguments)
