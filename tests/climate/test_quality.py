import numpy as np
import pytest

from archive.climate.quality.checks import REACH, assess
from archive.model.variables import VARIABLES

START = np.datetime64("2020-01-01", "us")


def judge(heights, hours=None, **evidence):
    hours = np.arange(len(heights)) if hours is None else np.asarray(hours)
    time = START + (hours * 3600).round().astype("m8[s]")
    evidence = {n: np.broadcast_to(np.asarray(v, float), len(time)) for n, v in evidence.items()}
    found = assess(
        VARIABLES["hm0"], time, np.array(heights, float), np.zeros(len(time), bool), evidence
    )
    return list(zip(*found, strict=True))


def failures(*arguments, **options):
    return {
        at: why for at, (quality, why) in enumerate(judge(*arguments, **options)) if quality == 4
    }


def sea(level, readings):
    """Heights that scatter by a few percent."""
    return list((level * (1 + 0.04 * np.random.default_rng(1).normal(size=readings))).round(2))


@pytest.mark.parametrize(
    ("heights", "hours", "at", "reason"),
    [
        ([1.1, 5.0, 1.1], [3, 5, 6], [1], "spike"),
        ([1.1, 5.0, 5.0, 1.1], [0, 5 / 6, 1, 2], [1, 2], "spike"),
        ([0.9, 11.8, 14.6, 12.2, 0.8], None, [1, 2, 3], "spike"),
        ([1.1, 1.08, 14.2, 1.3], [0, 1, 2, 75], [2], "leap"),
        ([1.3, 12.0, 13.1, 1.1, 1.0], [0, 75, 76, 77, 78], [1, 2], "leap"),
        ([1.1, 1.08, 14.2], None, [2], "leap"),
        ([1.0, 12.0, 1.0], [0, 6, 12], [1], "leap"),
        ([3.5, 0.5, 4.6], None, [1], "drop-out"),
        ([2.0, 97.0, 2.1], None, [1], "range"),
        ([2.0, -1.0, 2.1], None, [1], "range"),
        ([2.0, 0.0, 0.0, 2.1], None, [1, 2], "dead"),
        ([0.0], None, [0], "dead"),
        ([0.81, 9.99, 9.99, 9.99, 0.64], [0, 3, 6, 9, 12], [1, 2, 3], "code for missing"),
        ([8.1, 9.99, 9.99, 9.99, 8.4], None, [1, 2, 3], "code for missing"),
        ([6.1, 9.99, 6.4], None, [1], "code for missing"),
        ([6.1, 9.9, 9.9, 9.9, 6.4], None, [1, 2, 3], "code for missing"),
    ],
)
def test_false_heights_fail_with_their_reason(heights, hours, at, reason):
    failed = failures(heights, hours)
    assert list(failed) == at
    assert all(reason in why for why in failed.values())


@pytest.mark.parametrize(
    ("heights", "hours"),
    [
        ([], None),
        ([1.0, 1.1, 1.2], [0, 2, 3]),
        ([3.1, 3.9, 6.7, 8.6, 9.2, 1.0], [0, 1, 2, 3, 4, 200]),  # hurricane Nate, cut short
        ([2.4, 3.2, 6.6, 10.2, 1.0], [0, 3, 6, 9, 200]),  # NORA10's fastest rise, likewise
        ([1.0, 9.0, 1.0], [0, 100, 200]),
        ([2.0, 9.0, 2.5], [0, 6, 12]),
        ([8.15, 11.8, 7.5], None),
        ([8.9, 9.99, 9.99, 4.9], None),
        ([0.3, 0.2, 0.0, 0.0, 0.1, 0.3], None),
        ([0.5] * 40, None),
    ],
)
def test_storms_calms_and_the_edges_of_gaps_pass(heights, hours):
    assert not failures(heights, hours)


def test_a_failed_height_is_nobodys_neighbour():
    assert list(failures([1.0, 97.0, 6.0, 1.1])) == [1, 2]


def test_the_level_of_the_day_tells_false_highs_from_false_lows():
    assert list(failures([*sea(1, 30), 12, 13, 1, 1.1, 12, *sea(1, 30)])) == [30, 31, 34]
    assert list(failures([*sea(9, 30), 0.5, 9.5, 9.7, 0.6, 0.5, *sea(9, 30)])) == [30, 33, 34]


def test_a_long_false_run_does_not_make_a_dead_sensor_of_the_calm_around_it():
    heights = [*sea(0.25, 120), *sea(10, 18), *sea(0.25, 120)]
    assert list(failures(heights, tm02=11)) == list(range(120, 138))


@pytest.mark.parametrize(
    ("evidence", "quality"),
    [
        ({}, 3),
        ({"wind_speed": 21, "tp": 12, "tm02": 9}, 3),
        ({"wind_speed": 4}, 4),
        ({"tp": [9, 28]}, 4),
        ({"tm02": 6.3}, 4),
    ],
)
def test_period_and_wind_decide_on_a_doubtful_leap(evidence, quality):
    assert [each for each, _ in judge([3.0, 6.8], **evidence)] == [1, quality]


def test_a_stuck_sensor_fails_but_a_lasting_low_sea_is_only_suspect():
    moving = 5 + np.arange(144) % 7 / 10
    assert len(failures([2.37] * 72, tm02=moving[:72])) == 72
    assert len(failures([0.6] * 72, tm02=5.0)) == 72
    assert {quality for quality, _ in judge([0.3] * 72, tm02=moving[:72])} == {3}
    assert len(failures([0.3] * 144, tm02=moving)) == 144


@pytest.mark.parametrize("digits", [1, 2, 4])
def test_a_straight_line_fails_between_its_true_ends(digits):
    heights = [*sea(5, 20), *np.linspace(6, 2.6, 300).round(digits), *sea(3, 20)]
    failed = failures(heights)
    assert set(range(40, 300)) <= set(failed) <= set(range(21, 320))
    assert "interpolated" in failed[150]


@pytest.mark.parametrize("digits", [1, 2, 4])
def test_a_models_smooth_swell_passes(digits):
    hours = np.arange(2000)
    assert not failures((2 + np.sin(hours / 25) + 0.3 * np.sin(hours / 9)).round(digits))


@pytest.mark.parametrize("days", [2, 12, 40])
def test_a_dead_sensor_fails_however_long_it_lasts(days):
    dead = np.random.default_rng(0).uniform(0.01, 0.03, 24 * days).round(2)
    failed = failures([*sea(1.5, 48), *dead, *sea(1.2, 48)])
    assert list(failed) == list(range(48, 48 + len(dead)))


def test_a_calm_that_comes_slowly_and_ends_in_a_squall_passes():
    heights = [*np.geomspace(1.2, 0.03, 30).round(2), *sea(0.04, 40), *sea(0.9, 30)]
    assert not failures(heights, tm02=3.5, wind_speed=[2] * 70 + [14] * 30)


def test_steepness_fails_only_above_one_seventh():
    # 2πH/(gT²) with T = 6 s is 1/7 at H = 8.03 m.
    assert not failures([8.0], tm02=6.0)
    assert "steepness" in failures([8.1], tm02=6.0)[0]


@pytest.mark.parametrize("seed", range(4))
def test_no_finding_looks_further_than_the_reach(seed):
    rng = np.random.default_rng(seed)
    levels = rng.choice([0, 0.02, 0.02, 0.1, 0.4, 1.0, 1.2, 6.0, 9.99, 14, 30.0], 120)
    lengths = rng.choice([1, 1, 2, 5, 15, 70, 300], 120)
    scatter = np.repeat(rng.choice([0, 0.004, 0.05], 120), lengths)
    heights = (np.repeat(levels, lengths) * rng.normal(1, scatter)).round(2)
    hours = np.cumsum(np.repeat(rng.choice([1 / 6, 1, 1, 1, 3, 6, 12], 120), lengths))
    wind, reach = rng.uniform(0, 9, len(hours)), REACH / np.timedelta64(1, "h")
    whole = judge(heights, hours, wind_speed=wind, tm02=9)
    for at in rng.choice(len(hours), 25):
        near = np.abs(hours - hours[at]) <= reach
        part = judge(heights[near], hours[near], wind_speed=wind[near], tm02=9)
        assert part[near[:at].sum()] == whole[at]
