"""The text of TRIAXYS buoys and Nortek profilers."""

from functools import reduce
from operator import xor

import numpy as np
import pytest

from archive.readers.files import NotWaveData
from tests.readers.formats_support import following, mean_directions
from tests.readers.reading import column, heights, read_bytes, read_path, refusal, stretches, times


@pytest.fixture
def files(data):
    return data.parent / "faults/files"


@pytest.mark.parametrize(("name", "hm0"), [("NONDIRSPEC", 3.435), ("DIRSPEC", 3.414)])
def test_real_triaxys_spectra(files, name, hm0):
    content = read_path(files / f"triaxys.{name}")
    (spectra,) = content.spectra
    assert heights(spectra) == pytest.approx([hm0], abs=5e-4)
    assert 1 / spectra.frequency[spectra.parts["density"].argmax()] == pytest.approx(11.1, abs=0.05)
    assert spectra.time == [np.datetime64("2018-01-31T21:00")]
    assert content.position == pytest.approx((-48.9611, -166.5281), abs=1e-4)


def test_a_triaxys_compass_is_magnetic(files):
    plain, turned = (read_path(files / "triaxys.DIRSPEC", declination=d) for d in (None, 25))
    assert mean_directions(plain.spectra[0]) == pytest.approx([230.9], abs=0.1)
    assert mean_directions(turned.spectra[0]) == pytest.approx([255.9], abs=0.1)
    assert (plain.magnetic_north, turned.magnetic_north) == (True, False)


def report(date, buoy="TAS04811"):
    return f"""TRIAXYS BUOY DATA REPORT - {buoy}
VERSION = 5b.02.08
TYPE    = NON-DIRECTIONAL SPECTRUM
DATE    = {date}
NUMBER OF FREQUENCIES              =     3
INITIAL FREQUENCY (Hz)             =   0.000
FREQUENCY SPACING (Hz)             =   0.100
COLUMN 1 = FREQUENCY (Hz)
COLUMN 2 = SPECTRAL DENSITY (M^2/Hz)
0.000  0.0000000E+00
0.100  1.0000000E+01
0.200  0.0000000E+00
"""


def test_triaxys_dates_and_zones():
    (spectra,) = read_bytes(report("2019 Jan 01 10:00(UTC)")).spectra
    assert (spectra.time, heights(spectra)) == (np.datetime64("2019-01-01T10"), pytest.approx([4]))
    local = read_bytes(report("2019 Jan 01 10:00"), timezone="Australia/Brisbane")
    assert local.spectra[0].time == [np.datetime64("2019-01-01T00:00")]


def test_joined_reports_of_two_buoys_are_asked_about():
    text = "".join(report(f"2019-01-01 0{hour}:00(UTC)", f"TAS{hour // 2}") for hour in range(3))
    assert following(refusal(text).cure, text, "all.NONDIRSPEC").rows_read == 2


def test_triaxys_displacements():
    lines = ["TRIAXYS BUOY DATA REPORT - TAS04811", "TYPE\t= HNE", "DATE\t= 2018 Feb 09 04:00"]
    lines += ["COLUMN 1 = TIME (s)", "COLUMN 2 = HEAVE (m)", "COLUMN 3 = DSP NORTH (m)"]
    lines += ["COLUMN 4 = DSP EAST (m)"]
    lines += [f"{60 + step * 0.7836:7.2f} {step % 3:6.2f}   0.10   0.20" for step in range(1382)]
    (stretch,) = stretches("\n".join(lines) + "\n", "a.HNE", timezone="+01:00")
    assert stretch.rate == pytest.approx(1 / 0.7836, rel=1e-4)
    assert stretch.start == np.datetime64("2018-02-09T03:01")
    assert [stretch.channels[name][1] for name in ("elevation", "north", "east")] == [1, 0.1, 0.2]


def test_other_triaxys_reports_are_called_by_their_names():
    error = refusal(report("2019-01-01 00:00").replace("NON-DIRECTIONAL SPECTRUM", "UVH"))
    assert isinstance(error, NotWaveData) and "UVH" in error.cause


def only_waves(rows):
    """Current profiles have times of their own."""
    kept = ~np.isnan(rows.values["hm0"])
    return type(rows)(rows.time[kept], {name: one[kept] for name, one in rows.values.items()})


def test_a_real_awac_log(files):
    content = read_path(files / "nortec_awac.nmea")
    assert len(content.sea_states.further_levels) > 10
    content.sea_states = only_waves(content.sea_states)
    assert (len(times(content)), max(column(content))) == (10, 2.54)
    assert times(content)[0] == "2020-05-01T00:01:01"
    first = [column(content, name)[0] for name in ("h13", "hmax", "tm02", "tp", "peak_dir")]
    assert first == [2.2, 3.36, 8.37, 12.66, 156.74]
    # The instrument's own parameters check its spectra, and the sense of their coefficients.
    (spectra,) = content.spectra
    assert heights(spectra) == pytest.approx(column(content), abs=0.01)
    assert mean_directions(spectra) == pytest.approx(column(content, "mean_dir"), abs=0.5)
    assert content.magnetic_north


def test_a_declination_and_a_zone_reach_an_awacs_spectra_too(files):
    content = read_path(files / "nortec_awac.nmea", declination=10, timezone="+02:00")
    content.sea_states = only_waves(content.sea_states)
    assert column(content, "mean_dir")[0] == pytest.approx(168.27)
    assert mean_directions(content.spectra[0])[0] == pytest.approx(168.27, abs=0.5)
    assert content.spectra[0].time[0] == np.datetime64("2020-04-30T22:01:01")
    assert content.spectra[0].time.tolist() == content.sea_states.time.tolist()


def sentence(body):
    return f"${body}*{reduce(xor, body.encode()):02X}\n"


def sea_state(hour, code="0000", hm0="4.00", date="050120"):
    values = "2.20,2.73,3.36,8.37,12.66,8.44,156.74,7.76,158.27,1.00,16.39,0,0,0.13,76.10"
    return sentence(f"PNORW,{date},{hour:02}0000,3,4,{hm0},{values},{code}")


def spectrum(hour, peak=10, kind=3):
    return sentence(f"PNORE,050120,{hour:02}0000,{kind},0.10,0.10,3,0.000,{peak:.3f},0.000")


def test_nortek_error_codes_become_flags():
    codes = ("0000", "0080", "0008", "008B")  # none, ambiguous direction, white noise, in the air
    content = read_bytes("".join(sea_state(h, code) + spectrum(h) for h, code in enumerate(codes)))
    assert content.sea_states.flags["hm0"].tolist() == [1, 1, 3, 4]
    assert content.sea_states.flags["peak_dir"].tolist() == [1, 3, 3, 4]
    assert content.spectra[0].flags.tolist() == [1, 1, 3, 4]


def test_damaged_sentences_are_skipped_and_a_loggers_stamps_passed_over():
    lines = [f"2020/05/01 00:00:07 {sea_state(hour)}" for hour in range(4)]
    lines[1] = lines[1].replace("4.00", "9.00")
    lines[2] = lines[2][:60] + "\n"
    content = read_bytes("".join([*lines, sea_state(4, hm0="-9.00"), sea_state(5)[:30]]))
    assert column(content) == [4, 4, None]
    assert [line for line, _ in content.skipped] == [2, 3, 6]


def test_the_spectrum_is_of_the_sea_states_type_and_unit():
    content = read_bytes(sea_state(0) + spectrum(0, 1e5) + spectrum(0, 3e4, kind=0))
    assert heights(content.spectra[0]) == pytest.approx([4])
    (notice,) = (one for one in read_bytes(spectrum(0, 1e5)).notices if "cm²" in one)
    assert heights(following(notice, spectrum(0, 1e5), "a.log").spectra[0]) == pytest.approx([4])


def test_two_instruments_and_another_order_of_dates_are_asked_about():
    text = "".join(
        sentence(f"PNORI,3,WAV{serial},3,18,0.41,1.00,0") + sea_state(0, hm0=f"{serial}.00")
        for serial in (1, 2)
    )
    assert column(following(refusal(text).cure, text, "a.nmea")) == [1]
    text = sea_state(0, date="200501")
    assert times(following(refusal(text).cure, text, "a.nmea")) == ["2020-05-01T00:00:00"]


LONG = (
    "05 01 2020 00 01 01 3 2.30 2.20 2.73 3.36 1.40 8.37 12.66 8.44 11.1 11.9 12.3 156.74 7.76"
    " 158.27 1.00 16.39 16.2 16.2 0 0 120 0.13 76.10 {}\n"
)
SHORT = "05 01 2020 00 01 01 2.30 8.37 12.66 156.74 7.76 158.27 16.39 1.00 {}\n"


@pytest.mark.parametrize("line", [LONG, SHORT], ids=["31", "15"])
def test_nortek_exports(line):
    text = line.format(0) + line.replace(" 00 01 01", " 01 01 01").format(139)
    content = read_bytes(text, "site.wap")
    assert times(content) == ["2020-05-01T00:01:01", "2020-05-01T01:01:01"]
    wanted = {"hm0": 2.3, "tm02": 8.37, "tp": 12.66, "peak_dir": 156.74, "mean_dir": 158.27}
    assert {name: column(content, name)[0] for name in wanted} == wanted
    assert content.sea_states.flags["hm0"].tolist() == [1, 4] and content.magnetic_north


def test_an_export_of_another_width_is_read_as_advised():
    text = LONG.format("0 0") * 2
    assert column(following(refusal(text, "site.wap").cure, text, "site.wap")) == [2.3]
