from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from archive.climate.descriptive.classes import circular_mean, sector_of, turn
from archive.climate.descriptive.occurrence import classed, exceedance, occurrence_table, tabulate
from archive.climate.descriptive.tallies import Tally
from archive.errors import UsageError


def classes(values, width, **options):
    table = tabulate(np.ones(len(values)), classed(values, width, **options))
    return list(zip(table.x_low, table.x_high, table.records, strict=True))


def test_a_height_on_a_limit_belongs_to_the_class_above():
    assert classes([0.2, 0.5, 1.0], 0.5) == [(0, 0.5, 1), (0.5, 1, 1), (1, 1.5, 1)]
    assert classes([0.3, 0.7], 0.1) == [(0.3, 0.4, 1), (0.7, 0.8, 1)]


@given(st.sampled_from(["0.01", "0.05", "0.1", "0.2", "0.25", "0.3", "0.7"]))
def test_classes_agree_with_decimal_arithmetic(width):
    heights = [Decimal(centimetres) / 100 for centimetres in range(2500)]
    axis = classed(np.array(heights, float), float(width))
    expected = [float(height // Decimal(width) * Decimal(width)) for height in heights]
    assert axis.low[axis.number].tolist() == expected


def test_directions_about_north():
    assert classes([350, 360, 10], 30, circular=True) == [(345, 15, 3)]
    assert circular_mean([350, 360, 10]) == 0
    assert sector_of([344.9, 345, 14.9, 15, np.nan]) == approx([330, 0, 0, 30, np.nan], nan_ok=True)
    assert turn([350, 10], [10, 350]).tolist() == [20, -20]


def test_the_mean_direction_skips_missing_ones_and_is_absent_where_directions_cancel():
    assert circular_mean([0, 90, np.nan]) == 45
    assert np.isnan(circular_mean([90, 270]))
    assert np.isnan(circular_mean([]))


def test_a_joint_table_counts_records_and_shares_out_time():
    x, y = classed([0.1, 0.2, 1.1, 1.2], 1), classed([5, 5.5, 5, 7], 1)
    weights = np.array([0.1, 0.2, 0.3, 0.4])
    table = tabulate(weights, x, y)
    assert list(zip(table.x_low, table.y_low, table.records, strict=True)) == [
        (0, 5, 2),
        (1, 5, 1),
        (1, 7, 1),
    ]
    assert table.fraction == approx([0.3, 0.3, 0.4])


def test_a_series_is_tabulated_by_time_where_it_has_both_values():
    time = np.datetime64("2001-01-01") + np.array([0, 1, 2, 3, 6, 9]) * np.timedelta64(1, "h")
    hm0, direction = [0.2, 0.2, 0.2, 0.2, 1.2, 1.2], [350, np.nan, np.nan, 10, 90, 90]
    table = occurrence_table(time, hm0, 1, direction, 30, circular=True)
    assert (table.y_low.tolist(), table.records.tolist()) == ([345, 75], [2, 2])
    assert table.fraction == approx([0.5, 0.5])
    assert occurrence_table(time, hm0, 1).fraction == approx([5 / 10, 5 / 10])


def test_exceedance_includes_the_level_itself():
    levels, records, fraction = exceedance(Tally(*np.array([[0.1, 0.3], [1, 2], [2, 2]])), 0.1)
    assert levels.tolist() == [0, 0.1, 0.2, 0.3]
    assert records.tolist() == [3, 3, 2, 2]
    assert fraction == approx([1, 1, 0.5, 0.5])


@pytest.mark.parametrize(
    ("values", "width", "circular"), [([1], 0, False), ([1], 25, True), ([np.nan], 1, False)]
)
def test_senseless_classes_are_refused(values, width, circular):
    with pytest.raises(UsageError):
        classed(values, width, circular=circular)
