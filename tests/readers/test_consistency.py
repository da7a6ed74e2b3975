"""A file's own heights against its spectra, in a format that is not NetCDF."""

import math

import pytest

from tests.readers.reading import read_bytes, read_path


def table(*densities):
    """Each row claims 2 m, which takes 5 m²/Hz in a band of 0.05 Hz."""
    bands = (f"{name}_{band}" for name in ("f", "varianceDensity") for band in range(5))
    header, frequencies = f"time,hm0,{','.join(bands)}\n", "0.05,0.1,0.15,0.2,0.25"
    rows = (f"2020-01-01T{n:02}:00Z,2,{frequencies},0,{x},0,0,0\n" for n, x in enumerate(densities))
    return read_bytes(header + "".join(rows))


def about_heights(content):
    return " ".join(notice for notice in content.notices if "own wave" in notice)


@pytest.mark.parametrize(
    ("factor", "named", "fails"),
    [
        (math.tau, "2π", True),
        (1 / math.tau, "2π", True),
        (math.pi / 180, "180/π", True),
        (0.3048**2, "feet", False),
        (0.5, "two-sided", False),
        (4, "factor of 4", False),
    ],
)
def test_the_factor_is_named(factor, named, fails):
    content = table(*[5 * factor] * 3)
    assert named in about_heights(content)
    flags = content.spectra[0].flags
    assert (flags is not None and set(flags) == {4}) == fails


def test_small_differences_pass_and_frequent_large_ones_do_not():
    assert not about_heights(table(5.5, 4.5, 5, 6))
    assert "at 2 of 5 times" in about_heights(table(5, 5, 5, 50, 0.1))


@pytest.mark.parametrize("name", ["tables/spotter_20210929b.csv", "netcdf/028p0_d24_rt.nc"])
def test_real_files_agree_with_themselves(data, name):
    assert not about_heights(read_path(data / name))
