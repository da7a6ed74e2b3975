"""What holds for all formats of models and instruments, on a real file of each."""

import numpy as np
import pytest

from archive.errors import ReadError
from archive.readers.files import NotWaveData
from tests.readers.formats_support import SAVED, arrays
from tests.readers.reading import read_bytes, refusal

FILES = (
    *("data/model_spectra/swanfile.spec", "data/model_spectra/swanfile.tab"),
    *("data/model_spectra/ww3station.spec", "faults/files/spotter_20180214.json"),
    *("faults/files/triaxys.DIRSPEC", "faults/files/triaxys.NONDIRSPEC"),
    "faults/files/nortec_awac.nmea",
)


@pytest.fixture(params=FILES, ids=lambda name: name.rpartition("/")[2])
def path(request, data):
    return data.parent / request.param


def test_however_it_is_saved_or_named(path):
    text = path.read_text()
    wanted = arrays(read_bytes(text, path.name))
    for way, save in SAVED.items():
        np.testing.assert_equal(arrays(read_bytes(save(text), "saved.txt")), wanted, way)


def test_a_file_cut_anywhere_gives_only_values_of_the_whole(path):
    text = path.read_text()
    whole = arrays(read_bytes(text, path.name))
    ends = np.random.default_rng(1).integers(1, len(text), 25).tolist()
    for end in (*ends, *range(len(text) - 14, len(text))):
        try:
            part = arrays(read_bytes(text[:end], path.name))
        except ReadError as error:
            assert "unforeseen" not in error.cause
            continue
        for name, values in part.items():
            known = ~np.isnan(values)
            assert (values[known] == whole[name][: len(values)][known]).all(), (end, name)


def test_a_growing_file_of_spectra_is_stored_as_it_comes(data, metocean, tmp_path):
    text = (data / "model_spectra/ww3station.spec").read_text()
    for end, count in ((len(text) * 6 // 10, 2), (len(text), 4)):
        (tmp_path / "ww3.spec").write_text(text[:end])
        metocean("update", "site", tmp_path / "ww3.spec")
        assert metocean.value("SELECT count(hm0) FROM sea_states") == count
    first = metocean.rows("SELECT hm0, tp, mean_dir, wind_speed FROM sea_states ORDER BY time")[0]
    assert first == pytest.approx((1.1573, 13.5685, 113.52, 1.45), rel=1e-3)


def test_a_triaxys_folder_gives_one_sea_state(data, metocean):
    metocean("update", "site", *sorted((data.parent / "faults/files").glob("triaxys.*")))
    (row,) = metocean.rows("SELECT hm0, tp, mean_dir FROM sea_states")
    assert row == pytest.approx((3.435, 11.11, 230.9), rel=1e-3)


ZEROS = bytes(64)


@pytest.mark.parametrize(
    ("name", "content", "called", "passed_over"),
    [
        ("a.bin", b"\x01\r\r\n001\r\r\nHWXA85 KWBC 010000\r\r\nGRIB" + ZEROS, "GRIB", False),
        ("a.bin", b"BUFR" + ZEROS, "BUFR", False),
        ("a.hdf", b"\x0e\x03\x13\x01" + ZEROS, "HDF4", False),
        ("a.parquet", b"PAR1" + ZEROS, "Parquet", False),
        ("a.dfsu", b"DHI_DFS_ MIKE Zero" + ZEROS, "dfsu", False),
        ("a.rsk", b"SQLite format 3" + ZEROS, "RBR", False),
        ("a.dat", b'"TOB1","station"\r\n' + ZEROS, "Campbell", False),
        ("a.spc", b"\x3f\0\0\0WAVEWATCH III SPECTRA" + ZEROS, "unformatted", False),
        ("a.mat", b"MATLAB 5.0 MAT-file".ljust(116) + ZEROS, "MATLAB", True),
        ("a.wpr", b"\xa5\x05\x18\x00" + ZEROS, "Nortek AWAC", True),
        ("a.ad2cp", b"\xa5\x0a\xa0\x10" + ZEROS, "Nortek Signature", True),
        ("a.was", b"0.02 0.03 0.04\n0.1 0.2 0.3\n", "Nortek", True),
        ("a.000", b"\x7f\x7f\x10\x02" + ZEROS, "RDI", True),
        ("a.SDT", b"\x2a\x01" + ZEROS, "Datawell", True),
        ("a.bull", b" Location : 44097\n Model : points\n Cycle : 20220912\n", "bulletin", True),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_called_by_its_name(name, content, called, passed_over):
    error = refusal(content, name)
    assert called in error.cause and isinstance(error, NotWaveData) == passed_over


def test_a_table_that_begins_like_such_a_format_is_read():
    assert read_bytes("GRIB extract\ntime,hs\n2020-01-01T00:00Z,1.5\n", "a.mat").rows_read == 1


@pytest.mark.parametrize(
    "format",
    ["swan-spectra", "swan-table", "ww3-spectra", "ww3-1d", "triaxys", "nortek-nmea", "json"],
)
def test_the_wrong_format_is_refused(format):
    error = refusal("time,hs\n2020-01-01T00:00Z,1.5\n", format=format)
    assert "leave out --format" in error.cure.lower()
