"""WAVEWATCH III's spectra as text."""

import math

import pandas as pd
import pytest

from tests.readers.formats_support import following, mean_directions
from tests.readers.reading import column, heights, read_bytes, read_path, refusal

HEADER = """'WAVEWATCH III SPECTRA'      3     4     2 'made up'
 0.100E+00 0.200E+00 0.300E+00
  0.157E+01  0.000E+00  0.471E+01  0.314E+01
"""


def point(name, height, place="  21.67-158.12", wind="  12.50 225.6"):
    """A sea that goes east, in the middle band."""
    peak = (height / 4) ** 2 / 0.1 / (math.pi / 2)
    values = ["  0.000E+00", f"{peak:11.4E}", "  0.100-100", *["  0.000E+00"] * 9]
    lines = (
        f"'{name:10}'{place}     472.7{wind}   0.05 139.8",
        *map("".join, (values[:7], values[7:])),
    )
    return "\n".join(lines) + "\n"


def two_points(hour, second="south", **changes):
    return (
        f"20200301 {hour:02}0000\n" + point("north 1", 2, **changes) + point(second, 4, **changes)
    )


def test_real_spectra_give_the_totals_of_another_program(data):
    content = read_path(data / "model_spectra/ww3station.spec")
    totals = pd.read_csv(data / "model_spectra/ww3station.spec.ref.csv").query("part == 'total'")
    (spectra,) = content.spectra
    assert spectra.time.tolist() == pd.to_datetime(totals.time).tolist()
    assert heights(spectra) == pytest.approx(totals.hm0, abs=1e-4)
    assert mean_directions(spectra) == pytest.approx(totals.dm, abs=0.02)
    assert column(content, "wind_speed") == totals.wspd.tolist()
    assert column(content, "wind_dir") == totals.wdir.tolist()
    assert (content.position, content.depth, content.station_id) == ((40.98, -71.12), 46.6, "44097")


def test_points_are_asked_about_and_taken_by_name_or_number():
    text = HEADER + two_points(0) + two_points(1)
    first = following(refusal(text).cure, text, "ww3.spc")
    assert heights(first.spectra[0]) == pytest.approx([2, 2], abs=1e-3)
    assert mean_directions(first.spectra[0]) == pytest.approx([270, 270], abs=0.1)
    assert first.position == (21.67, -158.12)
    for wanted in ("South", "2"):
        content = read_bytes(text, select={"station": wanted})
        assert heights(content.spectra[0]) == pytest.approx([4, 4], abs=1e-3)


def test_joined_files_are_read_while_the_point_stays():
    text = HEADER + two_points(0) + HEADER + two_points(1, second="west")
    assert read_bytes(text, select={"point": "1"}).rows_read == 2
    assert "other points" in refusal(text, select={"point": "south"}).cause


def test_a_run_without_wind_on_a_cartesian_grid():
    text = HEADER + two_points(0, place="    10.0E3    20.0E3", wind="   0.00 270.0")
    content = read_bytes(text, select={"point": "1"})
    assert (content.position, content.depth) == (None, 472.7)
    assert content.sea_states is None or "wind_speed" not in content.sea_states.values


def test_options_take_effect_or_are_refused():
    text, select = HEADER + two_points(0), {"point": "1"}
    assert (
        "wind_dir"
        not in read_bytes(text, select=select, columns={"wind_dir": ""}).sea_states.values
    )
    assert refusal(text, select=select, timezone="+02:00").cure == "Leave out --timezone +02:00."


def test_declared_sizes_are_held_against_the_limits():
    assert "limit" in refusal(HEADER.replace("3     4", "9000  9000")).cause
    assert "limit" in refusal(HEADER.replace("     2 ", " 999999999 ")).cause


def table(hour, name, density):
    return f""" Time     : 2020/03/01 {hour:02}:00:00 UTC
 Location : {name:10}  ( -158.12   21.67 )
 depth    :   472.7   m
 U*       :     0.412 m/s
 U10      :    12.5   m/s
 Dir U10  :   225.6   degr

      f     f/fp      F(f)    theta    spr    alpha
     (Hz)    (-)     (m2s)    (deg)   (deg)    (-)
  --------------------------------------------------
  0.10000  0.500  0.100E-08  -999.9  -999.9  0.0000
  0.20000  1.000{density:11.3E}   250.0    30.0  0.0081
  0.30000  1.500  0.000E+00  -999.9  -999.9  0.0000


"""


def test_tables_of_spectra_by_frequency():
    text = "".join(table(hour, *one) for hour in (0, 1) for one in (("a", 10), ("b", 2.5)))
    content = following(refusal(text).cure, text, "tab33.ww3")
    assert heights(content.spectra[0]) == pytest.approx([4, 4])
    assert mean_directions(content.spectra[0]) == pytest.approx([250, 250])
    assert (content.position, content.depth) == ((21.67, -158.12), 472.7)
    assert (column(content, "wind_speed"), column(content, "wind_dir")) == ([12.5] * 2, [225.6] * 2)
    cut = text[: text.rindex("  0.30000")]
    assert heights(read_bytes(cut, select={"point": "b"}).spectra[0]) == pytest.approx([2])
    assert "ends before" in refusal(text[: text.index("  0.30000")]).cause
