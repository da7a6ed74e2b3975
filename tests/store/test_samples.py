import numpy as np
import pytest

from archive.store.samples import pack_samples, unpack_samples

nan = np.nan


@pytest.mark.parametrize(
    ("values", "width"),
    [
        ([-327.67, 0.01, nan, 0, 327.67], 2),
        ([nan, nan], 2),
        ([-327.68, 1], 4),
        ([0.12154, -13.37844, nan], 4),
        ([*range(20), 0.5], 2),
        ([2.0**31, 1], 8),
        ([np.pi, -1 / 3, nan, 0, 1e300, -5e-324, 9550.537634408598], 8),
    ],
)
def test_python_and_sql_read_back_exactly_what_was_packed(metocean, values, width):
    packed = pack_samples(np.array(values, float))
    assert len(packed) == 2 + width * len(values)
    np.testing.assert_array_equal(unpack_samples([packed])[0], values)
    with metocean.open() as db:
        [read] = db.conn.execute("SELECT _samples(%s)", [packed]).fetchone()
    assert read == [None if np.isnan(value) else value for value in values]


def test_centimetres_turned_into_metres_stay_small():
    centimetres = np.arange(-2000, 2000)
    packed = pack_samples(centimetres * 0.01)
    assert packed[0] == 2
    np.testing.assert_array_equal(unpack_samples([packed])[0], centimetres / 100)


def test_channels_of_any_packing_and_length_are_unpacked_together():
    channels = [[0.01, -2.5], [0.07], [np.nan, 0.13, 3], [700.01], [np.pi, np.nan], [1.5], [0.02]]
    packed = [pack_samples(np.array(values)) for values in channels]
    for found, values in zip(unpack_samples(packed), channels, strict=True):
        np.testing.assert_array_equal(found, values)
