import numpy as np
import pytest

from tests.readers.reading import column, read_bytes, refusal, row, times

OLD = "YY MM DD hh WD   WSPD GST  WVHT  DPD   APD  MWD  BAR\n"
NEW = "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES\n"
NEW += "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa\n"
BANDS = "#YY  MM DD hh mm  .0200  .0325  .0375\n"


def test_the_hour_is_not_read_as_minutes():
    content = read_bytes(OLD + "98 12 31 23 270 10.0 12.0 2.50 9.00 6.00 280 1010.0\n")
    assert times(content) == ["1998-12-31T23:00:00"]
    assert (content.format, content.provider, content.standing) == (
        "ndbc-stdmet",
        "ndbc",
        "checked",
    )


def test_missing_goes_by_column():
    content = read_bytes(
        NEW
        + "2020 01 01 00 50 999 99.0 99.0 99.00 99.00 99.00 999 9999.0\n"
        + "2020 01 01 01 50  99  9.9 12.0  9.99  9.90  9.00  99 1010.0\n"
    )
    assert row(content, "2020-01-01T00:50") == {}
    assert (column(content), column(content, "peak_dir")) == ([None, 9.99], [None, 99])


def test_realtime_is_told_by_its_content():
    content = read_bytes(NEW + "2020 01 01 00 50 MM 5.0 MM 2.1 9 MM MM 1010.0\n", "46035h2020.txt")
    assert content.standing == "realtime"
    assert row(content, "2020-01-01T00:50") == {
        "hm0": 2.1,
        "tp": 9,
        "wind_speed": 5,
        "air_pressure": 1010,
    }


def test_a_lost_field_never_shifts_the_others():
    lines = [f"98 12 31 {hour:02} 270 10.0 12.0 2.50 9.00 6.00 280 1010.0\n" for hour in range(24)]
    lines[5] = lines[5].replace(" 12.0", "")
    content = read_bytes(OLD + "".join(lines))
    assert (set(column(content)), content.skipped[0][0]) == ({2.5}, 7)


def test_r1_in_hundredths_and_plain():
    yearly = read_bytes(BANDS + "2020 01 01 00 40 85 999 85\n", "41010j2020.txt")
    realtime = read_bytes(
        "#YY  MM DD hh mm r1_1 (freq_1) r1_2 (freq_2) ... >\n"
        "2020 01 01 00 40 999.00 (0.033) 0.85 (0.038)\n"
    )
    np.testing.assert_equal(yearly.spectra[0].parts, {"r1": [[0.85, np.nan, 0.85]]})
    np.testing.assert_equal(realtime.spectra[0].parts, {"r1": [[np.nan, 0.85]]})


@pytest.mark.parametrize(
    ("name", "options", "part"),
    [
        ("41010d202603.txt", {}, "alpha1"),
        ("all.zip/swdir2/Mar/41010.txt", {}, "alpha2"),
        ("4101032026.txt", {"format": "ndbc-swdir"}, "alpha1"),
    ],
)
def test_which_part_a_directional_file_is(name, options, part):
    text = BANDS + "2026 03 01 00 40 10 200 360\n"
    np.testing.assert_equal(
        read_bytes(text, name, **options).spectra[0].parts, {part: [[10, 200, 0]]}
    )
    assert "--format ndbc-swdir or ndbc-swdir2" in str(refusal(text, "4101032026.txt"))


def test_a_realtime_spectrum_cut_short_waits(data):
    text = "".join((data / "ndbc/realtime/44013.data_spec").read_text().splitlines(True)[:4])
    content = read_bytes(text[: text.rindex("(0.300)") + 7])
    assert [(len(one.time), len(one.frequency)) for one in content.spectra] == [(2, 46)]
    assert "waits" in content.skipped[0][1]
