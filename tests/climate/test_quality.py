import numpy as np
import pytest

from archive.climate.quality.checks import REACH, assess
from archive.model.variables import VARIABLES

START = np.datetime64("2020-01-01", "us")


def judge(heights, hours=None, period=np.nan):
    hours = np.arange(len(heights)) if hours is None else np.asarray(hours)
    time = START + (hours * 3600).round().astype("m8[s]")
    period = np.broadcast_to(np.asarray(period, float), len(heights))
    found = assess(
        VARIABLES["hm0"], time, np.array(heights, float), np.zeros(len(time), bool), period
    )
    return list(zip(*found, strict=True))


def failures(*arguments, **options):
    return {
        at: why for at, (quality, why) in enumerate(judge(*arguments, **options)) if quality == 4
    }


@pytest.mark.parametrize(
    ("heights", "hours", "at", "reason"),
    [
        ([1.1, 5.0, 1.1], [3, 5, 6], [1], "spike"),
        ([1.1, 5.0, 5.0, 1.1], [0, 5 / 6, 1, 2], [1, 2], "spike"),
        ([3.5, 0.5, 4.6], None, [1], "drop-out"),
        ([2.0, 97.0, 2.1], None, [1], "range"),
        ([2.0, -1.0, 2.1], None, [1], "range"),
        ([2.0, 0.0, 0.0, 2.1], None, [1, 2], "dead"),
        ([0.0], None, [0], "dead"),
        ([0.81, 9.99, 9.99, 9.99, 0.64], [0, 3, 6, 9, 12], [1, 2, 3], "code for missing"),
    ],
)
def test_false_heights_fail_with_their_reason(heights, hours, at, reason):
    failed = failures(heights, hours)
    assert list(failed) == at
    assert all(reason in why for why in failed.values())


@pytest.mark.parametrize(
    ("heights", "hours"),
    [
        ([1.0, 1.1, 1.2], [0, 2, 3]),
        ([2.0, 9.0, 1.0], [0, 1, 200]),
        ([1.0, 9.0, 1.0], [0, 6, 12]),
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


def test_a_stuck_sensor_fails_but_a_lasting_low_sea_is_only_suspect():
    moving = 5 + np.arange(72) % 7 / 10
    assert len(failures([2.37] * 72, period=moving)) == 72
    assert len(failures([0.6] * 72, period=5.0)) == 72
    assert {quality for quality, _ in judge([0.3] * 72, period=moving)} == {3}


def test_steepness_fails_only_above_one_seventh():
    # 2πH/(gT²) with T = 6 s is 1/7 at H = 8.03 m.
    assert not failures([8.0], period=6.0)
    assert "steepness" in failures([8.1], period=6.0)[0]


@pytest.mark.parametrize("seed", range(5))
def test_no_finding_looks_further_than_the_reach(seed):
    rng = np.random.default_rng(seed)
    levels = rng.choice([0, 0, 0.1, 0.4, 1.0, 1.2, 6.0, 9.99, 30.0], 150)
    heights = np.repeat(levels, rng.choice([1, 1, 1, 2, 15, 70], 150))
    hours = np.cumsum(rng.choice([1 / 6, 1, 1, 1, 3, 6], len(heights)))
    whole, reach = judge(heights, hours), REACH / np.timedelta64(1, "h")
    for at in rng.choice(len(hours), 60):
        near = np.abs(hours - hours[at]) <= reach
        assert judge(heights[near], hours[near])[near[:at].sum()] == whole[at]
