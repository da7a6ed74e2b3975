"""SWAN's spectra and tables: real ones, and made-up ones in each layout of its manual."""

import math

import numpy as np
import pandas as pd
import pytest

from archive.readers.files import NotWaveData
from tests.readers.formats_support import circular_mean, following, mean_directions
from tests.readers.reading import column, heights, read_bytes, read_path, refusal, times

START = "2020-03-01T12:00Z"
# Three bands 0.1 Hz wide. With 10 m²/Hz in the middle one, m0 is 1 m² and Hm0 4 m.
BANDS = "AFREQ\n 3  number of frequencies\n 0.1\n 0.2\n 0.3\n"


def header(directions="", quantities=("VaDens m2/Hz/degr -99",), coding=1, points=1):
    return "".join(
        [
            "SWAN   1     Swan standard spectral file, version\n$ Project: made up\n",
            f"TIME\n {coding}  time coding option\n" if coding else "",
            f"LONLAT\n {points}  number of locations\n",
            *(f" {4 + point}.5 52.0\n" for point in range(points)),
            BANDS,
            directions,
            f"QUANT\n {len(quantities)}\n",
            *(quantity.replace(" ", "   remark\n") + "\n" for quantity in quantities),
        ]
    )


def axis(keyword, *degrees):
    return f"{keyword}\n {len(degrees)}\n" + "".join(f" {value}\n" for value in degrees)


def block(factor):
    """All of the energy is in the middle band, and the second of four directions."""
    return (
        f"FACTOR\n {factor:.8E}\n    0    0    0    0\n    0 1000    0    0\n    0    0    0    0\n"
    )


COMPASS = axis("NDIR", 0, 90, 180, 270)
FOUR_METRES = block(10 / 90 / 1000)
NOON, ONE = "20200301.120000    date and time\n", "20200301.130000\n"


def test_real_spectra_give_the_totals_of_another_program(data):
    content = read_path(data / "model_spectra/swanfile.spec")
    totals = pd.read_csv(data / "model_spectra/swanfile.spec.ref.csv").query("part == 'total'")
    (spectra,) = content.spectra
    assert spectra.time.astype("M8[D]").astype(str).tolist() == totals.time.tolist()
    assert heights(spectra) == pytest.approx(totals.hm0, abs=1e-4)
    assert mean_directions(spectra) == pytest.approx(totals.dm, abs=1e-3)
    peaks = spectra.frequency[spectra.parts["density"].argmax(axis=1)]
    assert 1 / peaks == pytest.approx(totals.tp_discrete, abs=1e-4)
    assert content.position == pytest.approx((-38.1736, 174.6725), abs=1e-4)


@pytest.mark.parametrize(
    ("directions", "quantity", "factor", "coming_from"),
    [
        (COMPASS, "VaDens m2/Hz/degr -99", 10 / 90, 90),
        (axis("NDIR", 45, -45, -135, -225), "VaDens m2/Hz/degr -99", 10 / 90, 315),
        (axis("CDIR", 0, 90, 180, 270), "VaDens m2/Hz/degr -99", 10 / 90, 180),  # going north
        (axis("CDIR", -10, 0, 10, 20), "VaDens m2/Hz/degr -99", 10 / 10, 270),  # a sector
        (axis("NDIR", 350, 0, 10, 20), "VaDens m2/Hz/degr -99", 10 / 10, 0),
        (COMPASS, "EnDens J/m2/Hz/degr -99", 10 / 90 * 1025 * 9.81, 90),
    ],
)
def test_spectra_by_direction(directions, quantity, factor, coming_from):
    text = header(directions, [quantity]) + NOON + block(factor / 1000)
    (spectra,) = read_bytes(text, "run.sp2").spectra
    assert heights(spectra) == pytest.approx([4])
    assert (mean_directions(spectra) + 1) % 360 == pytest.approx([coming_from + 1])
    assert spectra.parts["a2"][0, 1] == pytest.approx(math.cos(math.radians(2 * coming_from)))


@pytest.mark.parametrize(
    ("keyword", "spreading", "value", "coming_from", "r1"),
    [
        ("NDIR", "DSPRDEGR", 30, 30, 1 - (math.pi / 6) ** 2 / 2),
        ("CDIR", "DSPRDEGR", 30, 240, 1 - (math.pi / 6) ** 2 / 2),
        ("NDIR", "DSPRP", 2, 30, 8 / (3 * math.pi)),  # ∫cos³ over ∫cos²
    ],
)
def test_spectra_by_frequency(keyword, spreading, value, coming_from, r1):
    quantities = ["VaDens m2/Hz -0.99E+02", f"{keyword} degr -999", f"{spreading} degr -9"]
    rows = f" -0.99E+02 -999.0 -9.0\n 0.1E+02 30.0 {value}\n -0.99E+02 -999.0 -9.0\n"
    text = header("", quantities, points=2) + NOON + "NODATA\nLOCATION 2\n" + rows
    (spectra,) = read_bytes(text, "run.sp1", select={"location": "2"}).spectra
    assert spectra.parts["density"].tolist() == [[0, 10, 0]]
    assert mean_directions(spectra) == pytest.approx([coming_from])
    assert np.hypot(spectra.parts["a1"], spectra.parts["b1"])[0, 1] == pytest.approx(r1)
    assert "dry" in refusal(text, "run.sp1", select={"point": "1"}).cause


def test_a_bin_under_zero_counts_as_it_does_in_the_model():
    text = header(COMPASS) + NOON + FOUR_METRES.replace("    0 1000", " -100 1100")
    (spectra,) = read_bytes(text).spectra
    assert heights(spectra) == pytest.approx([4]) and spectra.parts["b1"][0, 1] == pytest.approx(1)


def test_zero_is_a_calm_and_nodata_a_gap():
    text = header(COMPASS) + NOON + "ZERO\n" + ONE + "NODATA\n20200301.140000\n" + FOUR_METRES
    np.testing.assert_allclose(heights(read_bytes(text).spectra[0]), [0, np.nan, 4])


def test_several_locations_are_asked_about():
    text = header(COMPASS, points=3) + (NOON + "ZERO\n" + block(2.5 / 90e3) + FOUR_METRES)
    asked = refusal(text)
    assert "3 series" in asked.cause
    assert heights(following(asked.cure, text, "run.sp2").spectra[0]) == [0]
    nearest = following(refusal(text, near=(52, 6.4)).cure, text, "run.sp2")
    assert (heights(nearest.spectra[0]), nearest.position) == (pytest.approx([4]), (52, 6.5))
    by_place = read_bytes(text, select={"longitude": "5.50"})
    assert heights(by_place.spectra[0]) == pytest.approx([2])
    assert "Nothing has" in refusal(text, select={"point": "4"}).cause
    assert "Leave out --select" in refusal(text, select={"point": "1", "member": "2"}).cure


def test_a_stationary_run_needs_its_time():
    text = header(COMPASS, coding=None) + FOUR_METRES
    assert "--start" in refusal(text).cure
    assert read_bytes(text, start=START).spectra[0].time == [np.datetime64(START[:-1])]
    assert "Leave out --start" in refusal(header(COMPASS) + NOON + FOUR_METRES, start=START).cure


@pytest.mark.parametrize(
    ("coding", "written"),
    [
        (1, "19870530.153000"),
        (2, "'30-May-87 15:30:00'"),
        (3, "05/30/87.15:30:00"),
        (5, "87/05/30 15:30:00"),
        (6, "8705301530"),
    ],
)
def test_time_codings_and_a_local_clock(coding, written):
    text = header(COMPASS, coding=coding) + f"{written}   date and time\n" + FOUR_METRES
    assert read_bytes(text, timezone="+02:00").spectra[0].time == np.datetime64("1987-05-30T13:30")


def test_files_joined_end_to_end_must_be_of_the_same_points():
    first, second = (header(COMPASS) + time + FOUR_METRES for time in (NOON, ONE))
    assert read_bytes(first + second).rows_read == 2
    assert "other locations" in refusal(first + second.replace("52.0", "53.0")).cause


def test_what_is_no_spectrum_is_called_by_its_name():
    hot = refusal(header(COMPASS, ["AcDens m2s -99"]) + NOON + FOUR_METRES, "run.hot")
    assert "hot-start" in hot.cause and isinstance(hot, NotWaveData)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" 3  number", " 2000000000  number", "limit"),
        ("    0 1000", "    0    0 1000", "more or fewer"),
        ("1000", "1OOO", "not a number"),
        (" 180\n", " 100\n", "evenly"),
        ("20200301.12", "20201301.12", "not a time"),
    ],
)
def test_damage_is_refused_with_its_line(old, new, cause):
    text = header(COMPASS) + NOON + FOUR_METRES + ONE + FOUR_METRES
    error = refusal(text.replace(old, new, 1))
    assert cause in error.cause and error.line


def table(names, units, *rows):
    lines = ["%", "% Run:1  Table:P1   SWAN version:41.31", "%", f"%  {names}", f"%  {units}", "%"]
    return "\n".join([*lines, *rows]) + "\n"


def test_the_points_of_a_real_table_are_asked_about(data):
    text = (data.parent / "faults/files/TBL2NS.tbl").read_bytes()
    asked = refusal(text, "TBL2NS.tbl")
    assert "8 series" in asked.cause
    first = following(asked.cure, text, "TBL2NS.tbl")
    assert (first.rows_read, max(column(first))) == (7, pytest.approx(3.191, abs=5e-4))
    second = read_bytes(text, select={"Xp": "9920"})
    assert (column(second)[:2], second.depth) == ([0.14139, 1.14593], 11.6419)


def test_a_real_table_gives_its_peak_direction_and_wind(data):
    content = read_path(data / "model_spectra/swanfile.tab")
    assert circular_mean(column(content, "peak_dir")) == pytest.approx(250.9, abs=0.05)
    assert np.mean(column(content, "wind_speed")) == pytest.approx(7.87, abs=0.005)
    assert circular_mean(column(content, "wind_dir")) == pytest.approx(300.6, abs=0.05)
    assert (set(column(content, "wind_height")), content.depth) == ({10}, 24.4181)


def test_cartesian_directions_of_a_table_follow_the_notice():
    text = table(
        "Time Hsig Dir PkDir X-Windv Y-Windv",
        "[ ] [m] [degr] [degr] [m/s] [m/s]",
        "20200301.120000  1.5  0.0  90.0  -9.0  0.0",
        "20200301.130000 -9.0 -999.0 -999.0  5.0  0.0",
    )
    (notice,) = (one for one in read_bytes(text).notices if "nautical" in one)
    content = following(notice, text, "run.tab")
    assert (column(content, "mean_dir"), column(content, "peak_dir")) == ([270, None], [180, None])
    assert (column(content), column(content, "wind_dir")) == ([1.5, None], [90, 270])
    assert notice not in content.notices


def test_points_without_coordinates_go_by_their_order():
    rows = [
        f"20200301.{hour}0000 {hour / 10 + point}" for hour in (10, 10, 11, 12) for point in (0, 2)
    ]
    text = table("Time Hsig", "[ ] [m]", *rows[2:], "20200301.130000 1.3")
    assert "2 series" in refusal(text).cause
    assert column(read_bytes(text, select={"point": "2"})) == [3, 3.1, 3.2]
    restarted = table("Time Hsig", "[ ] [m]", *rows, "20200301.130000 1.3")
    assert column(read_bytes(restarted, select={"point": "1"})) == [1, 1.1, 1.2, 1.3]
    short = table("Time Hsig", "[ ] [m]", *rows[2:4], *rows[5:], "20200301.130000 1.3")
    assert "1 rows for 2 points" in refusal(short, select={"point": "2"}).cause


def test_a_stationary_table_on_the_globe():
    rows = ("4.5 52.0 1.5 6.1 29.0 0.0 0.0", "4.6 52.0 2.5 6.2 28.0 0.0 0.0")
    units = "[degr] [degr] [m] [sec] [degr] [m/s] [m/s]"
    for blank, unit in (("", ""), ("Time ", "[ ] ")):
        text = table(f"{blank}Xp Yp Hsig Tm_10 Dspr X-Windv Y-Windv", unit + units, *rows)
        assert "--start" in refusal(text).cure
        content = read_bytes(text, start=START, select={"point": "2"})
        assert (times(content), content.position) == (["2020-03-01T12:00:00"], (52, 4.6))
        assert (column(content), column(content, "te")) == ([2.5], [6.2])
        assert content.sea_states.values.keys().isdisjoint({"spread", "wind_speed"})
