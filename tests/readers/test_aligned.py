import numpy as np
import pytest

from archive.readers.table.aligned import aligned_numbers


def table():
    values = 10 ** np.random.default_rng(1).uniform(-3, 3, (150, 3))
    return [f"{a:04.0f} {b:8.3f}  {c:7.2f}".replace(" 0.", "  .") for a, b, c in values]


def test_every_number_is_the_one_that_float_gives():
    expected = [list(map(float, line.split())) for line in table()]
    assert aligned_numbers(table(), 3).T.tolist() == expected


@pytest.mark.parametrize(
    "line",
    [
        "0001   -2.000     3.00",
        "0001    20.00     3.00",
        "0001    2.000       MM",
        "0001  1 2.000     3.00",
        "0001              3.00",
        "0001    2.000    3.00 ",
        "0001    2.000     3.0",
        "0001  1.2.000     3.00",
        "00011112.0000     3.00",
        "0001    2.000     ３.00",
    ],
)
def test_one_odd_line_leaves_the_block_to_the_general_parser(line):
    assert aligned_numbers([*table(), line], 3) is None


@pytest.mark.parametrize("line", ["1.2.3 4", ". 4", "1234567890 4", "1 2 3"])
def test_so_does_what_is_odd_in_every_line(line):
    assert aligned_numbers([line] * 150, 2) is None
