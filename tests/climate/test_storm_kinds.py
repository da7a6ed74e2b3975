"""Kinds of storm, fitted apart and combined."""

import numpy as np
import pytest
from scipy import optimize, stats

from archive.arrays import HOUR
from archive.climate.descriptive.coverage import month_of
from archive.climate.extremes.analysis import analyse_extremes
from archive.climate.extremes.default import fit_default
from archive.climate.extremes.series import Series
from archive.climate.extremes.storm_kinds import months_as_text, months_of, storm_kinds
from archive.climate.extremes.warnings import extreme_warnings
from archive.climate.wave_design.design_values import design_values
from archive.errors import UsageError
from archive.model.variables import VARIABLES
from tests.climate.design_records import sea_states

HM0 = VARIABLES["hm0"]
YEARS = 40
TIME = np.arange("1980", "2020", 12 * HOUR, dtype="M8[h]")
SLOTS = np.arange(5, TIME.size, 6)  # three days apart
IN_SEASON = np.isin(month_of(TIME[SLOTS]), (8, 9, 10))
TROPICAL = storm_kinds({"tropical": "8-10"}, None)
GALES, CYCLONES = stats.expon(2, 0.5), stats.expon(5, 2.5)


def quantiles(distribution, count):
    return distribution.ppf((np.arange(count) + 0.5) / count)


def climate(cyclones=12):
    """Gales all year, and cyclones in August to October: the heights, and the cyclones' places."""
    rng, hm0 = np.random.default_rng(0), np.ones(TIME.size)
    hm0[rng.choice(SLOTS, 20 * YEARS, replace=False)] = quantiles(GALES, 20 * YEARS)
    places = rng.choice(SLOTS[IN_SEASON], cyclones, replace=False)
    hm0[places] = quantiles(CYCLONES, cyclones)
    return hm0, places


def listed(places, name="cyclone"):
    days = TIME[places].astype("M8[D]")
    return storm_kinds(None, {name: list(zip(days, days, strict=True))})


def fitted(hm0, kinds, threshold=None):
    return fit_default(Series.of(HM0, TIME, hm0), threshold, kinds=kinds)


def codes(analysis):
    return dict(extreme_warnings(analysis))


@pytest.mark.parametrize("given", ["season", "wide season", "list", "most of the year"])
def test_the_combination_finds_the_levels_of_both_kinds(given):
    hm0, places = climate()
    months = {"season": "8-10", "wide season": "6-11", "most of the year": "3-12"}.get(given)
    fit = fitted(hm0, storm_kinds({"tropical": months}, None) if months else listed(places))
    for years, tolerance in ((0.5, 0.03), (1, 0.04), (10, 0.08), (100, 0.12)):
        truth = optimize.brentq(
            lambda h, years=years: 20 * GALES.sf(h) + 0.3 * CYCLONES.sf(h) - 1 / years, 2, 30
        )
        value, lower, upper = np.ravel(fit.curve.return_values(years))
        assert value == pytest.approx(truth, rel=tolerance) and lower < truth < upper


def test_with_a_threshold_the_rates_of_plain_fits_add_up():
    hm0, _ = climate(cyclones=0)
    winter = np.isin(month_of(TIME), (11, 12, 1, 2, 3))
    hm0[winter] *= 1.1
    fit = fitted(hm0, storm_kinds({"winter": "nov-mar"}, None), threshold=3)
    level, rate = fit.curve.best.level(100), 0
    for part in (hm0[winter], hm0[~winter]):
        peaks = part[part > 3]
        rate += peaks.size / YEARS * stats.genpareto.sf(level, *stats.genpareto.fit(peaks, floc=3))
    assert rate == pytest.approx(0.01, rel=0.02)


def test_the_interval_is_that_of_the_kind_that_rules():
    fit = fitted(climate()[0], TROPICAL)
    tropical, other = (kind.component.fit for kind in fit.kinds.fits)
    assert other.return_values(100).upper < tropical.return_values(100).lower
    combined, alone = (np.ravel(each.return_values(100)) for each in (fit.curve, tropical))
    assert combined == pytest.approx(alone, rel=0.005)


def test_splitting_one_kind_of_storm_changes_little():
    hm0, _ = climate(cyclones=0)
    whole, split = (
        np.ravel(fitted(hm0, kinds).curve.return_values([1, 100]))
        for kinds in ([], storm_kinds({"summer": "4-9"}, None))
    )
    assert split[:4] == pytest.approx(whole[:4], rel=0.05)


@pytest.mark.parametrize("kinds", [[], TROPICAL], ids=["pooled", "apart"])
def test_no_month_or_sector_takes_its_tail_from_another_season(kinds):
    """Winter gales come from the north, and everything else from the south."""
    direction = np.where(np.isin(month_of(TIME), (12, 1, 2, 3)), 0.0, 180.0)
    analysis = analyse_extremes(HM0, TIME, climate()[0], direction=direction, kinds=kinds)
    values = {(e.month, e.sector): e.return_values(100).value[0] for e in analysis.estimates}
    for month in (1, 2, 3, 4, 5, 6, 7, 11, 12):
        assert values[month, None] == pytest.approx(GALES.isf(12 / 20 / 100), rel=0.2)
    assert values[None, 0] == pytest.approx(GALES.isf(3 / 20 / 100), rel=0.2)
    assert values[None, 180] > 10


def test_the_months_of_a_rare_kind_share_its_risk():
    analysis = analyse_extremes(HM0, TIME, climate()[0], kinds=TROPICAL)
    level = analysis.default.curve.best.level(100)
    rates = {e.month: e.curve.best.rate_over(level) for e in analysis.estimates if e.month}
    assert rates[8] + rates[9] + rates[10] == pytest.approx(0.01, rel=0.02)


def test_a_sector_that_sees_only_the_flanks_of_cyclones_stays_low():
    hm0, places = climate()
    direction = np.where(np.arange(TIME.size) % 12 < 6, 0.0, 180.0)
    hm0[places + 1] = 6 + (hm0[places] - 6) / 4 - 0.3 * (hm0[places] < 6) * 4
    direction[places], direction[places + 1] = 180, 0
    analysis = analyse_extremes(HM0, TIME, hm0, direction=direction, kinds=TROPICAL)
    north, south = (
        e.return_values(100).value for e in analysis.estimates if e.curve and e.sector is not None
    )
    assert hm0[places + 1].max() * 0.9 < north < 0.7 * south


@pytest.mark.parametrize("count", [0, 2])
def test_a_kind_with_too_few_storms_goes_with_the_rest_and_is_warned_of(count):
    hm0, places = climate(cyclones=2)
    analysis = analyse_extremes(HM0, TIME, hm0, kinds=listed(places if count else [0]))
    assert analysis.default.estimator == "shape_prior"
    assert analysis.default.curve.best == fitted(hm0, []).curve.best
    assert (
        f'"cyclone" over {analysis.default.threshold:.2f} m: {count}.'
        in codes(analysis)["few_storms"]
    )


def test_a_list_comes_before_a_season():
    hm0, places = climate()
    fit = fitted(hm0, [*TROPICAL, *listed(places)])
    counts = {kind.name: kind.peaks.values.size for kind in fit.kinds.fits}
    assert list(counts) == ["cyclone", "tropical", "other"]
    assert counts["cyclone"] == 12 and sum(counts.values()) == fit.peaks.values.size


def test_the_season_cures_the_heavy_tail_in_the_gulf(data):
    """Its gales reached 6.7 m, and its hurricanes 16.9 m."""
    result = design_values(sea_states(data, "42040"), kinds=storm_kinds({"tropical": "6-11"}, None))
    values = {
        e.storm_kind or e.variable: e.return_values(100).value[0]
        for e in result.estimates
        if e.storm_kind or (e.is_default and not e.is_subset)
    }
    assert 6.7 < values["other"] < 8 and 16.9 < values["hm0"] < 25
    assert values["hmax"] / values["hm0"] == pytest.approx(1.75, abs=0.15)
    assert result.contours["tp"][-1].hm0.max() == pytest.approx(values["hm0"], rel=0.01)
    assert "heavy_tail" not in codes(result)


@pytest.mark.parametrize(
    ("given", "months", "text"),
    [
        ("6-11", (6, 7, 8, 9, 10, 11), "6-11"),
        ("Nov - feb", (1, 2, 11, 12), "11-2"),
        ("12,01, 5-6", (1, 5, 6, 12), "5-6,12-1"),
        ([9, 8], (8, 9), "8-9"),
        (7, (7,), "7"),
    ],
)
def test_months_are_read_and_written(given, months, text):
    assert months_of(given) == months == months_of(text)
    assert months_as_text(months) == text


@pytest.mark.parametrize(
    ("season", "storms", "words"),
    [
        ({"a": "6-13"}, None, "months from 1 to 12"),
        ({"a": "1-2-3"}, None, "months from 1 to 12"),
        ({"a": []}, None, "months from 1 to 12"),
        ({"a": "4-3"}, None, "whole year"),
        ({"a": "6-9", "b": "9-11"}, None, "Sep in both"),
        ({"other": "6"}, None, "another name"),
        ({"=1+1": "6"}, None, "starts with a letter"),
        ({"a": "6"}, {"a": [("2001-01-01", "2001-01-02")]}, "both a season and a list"),
        (None, {"a": [("2001-01-02", "2001-01-01")]}, "before its start"),
        (None, {"a": ["2001-01-02"]}, "a start and an end"),
    ],
)
def test_kinds_that_make_no_sense_are_refused(season, storms, words):
    with pytest.raises(UsageError, match=words):
        storm_kinds(season, storms)
