"""Tables that were once misread, cut short or refused, with the values that are right."""

import zipfile

import numpy as np
import pytest

from archive.errors import ReadError
from archive.readers.files import NotWaveData, find_files
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from tests.readers.reading import column, heights, read_bytes, read_path, refusal, row, times


@pytest.fixture
def faults(data):
    return data.parent / "faults" / "files"


def circular_mean(degrees):
    return np.degrees(np.angle(np.nanmean(np.exp(1j * np.radians(degrees))))) % 360


def read_folder(path):
    """What was read, and the names of what was passed over. Any other refusal is raised."""
    contents, passed = [], []
    for file in find_files([path]):
        try:
            contents.append(read(file, ReadOptions()))
        except NotWaveData:
            passed.append(file.name)
    return contents, passed


@pytest.mark.parametrize("name", ["comment_mm.csv", "comment_cm.csv"])
def test_a_unit_in_a_comment(faults, name):
    assert column(read_path(faults / name)) == [3.2, 3.4, 3.5]


def test_a_denied_convention(faults):
    assert column(read_path(faults / "comment_not_oceanographic.csv"), "mean_dir") == [90, 90]


def test_denied_flags(faults):
    content = read_path(faults / "negated_flags.csv")
    assert content.sea_states.flags["hm0"].tolist() == [1, 0, 0, 0, 0]
    assert '"not good"' in content.notices[0]


def test_the_user_says_which_est(faults):
    content = read_path(faults / "est.csv", timezone="Australia/Brisbane")
    assert times(content)[0] == "2019-12-31T14:00:00"
    assert "--timezone" in read_path(faults / "est.csv").notices[0]


@pytest.mark.parametrize("zone", [None, "Europe/Berlin", "+02:00"])
def test_open_meteo_in_local_time(faults, zone):
    content = read_path(faults / "open_meteo_local.csv", timezone=zone)
    assert times(content)[0] == "2025-09-17T22:00:00"


def test_a_spreading_parameter_is_no_second(faults):
    content = read_path(faults / "spreading_s.txt")
    assert times(content) == ["1980-01-01T00:00:00", "1980-01-01T03:00:00"]
    assert list(content.left_out) == ["Qp", "s"]


@pytest.mark.parametrize(
    ("header", "cells", "time"),
    [
        ("year month day hour s Hm0", "2020 1 2 3 15 1.5", "03:00:00"),
        ("year month day hour min max Hm0", "2020 1 2 3 0.4 2.2 1.5", "03:00:00"),
        ("year month day hour Hm0 mm", "2020 1 2 3 1.5 12", "03:00:00"),
        ("year month day Hm0 H", "2020 1 2 1.5 2", "00:00:00"),
        ("dd year month day hour Hm0", "9 2020 1 2 3 1.5", "03:00:00"),
        ("Y,year,M,D,H,m,s,Hm0", "0,2020,1,2,3,4,5,1.5", "03:04:05"),
        ("AAAA MM JJ HH Hm0", "2020 1 2 3 1.5", "03:00:00"),
        ("Année;Mois;Jour;Heure;Minute;Hm0", "2020;janvier;2;3;4;1,5", "03:04:00"),
        ("JJJJ MM TT HH Hm0", "2020 1 2 3 1.5", "03:00:00"),
        ("TT;MM;JJ;Std;Min;Hm0", "2;1;20;3;4;1,5", "03:04:00"),
        ("Jahr;Monat;Tag;Stunde;Minute;Sekunde;Hm0", "2020;1;2;3;4;5;1,5", "03:04:05"),
        ("Ano;Mês;Dia;Hora;Minuto;Hm0", "2020;1;2;3;4;1,5", "03:04:00"),
        ("Anno;Mese;Giorno;Ora;Minuti;Hm0", "2020;1;2;3;4;1,5", "03:04:00"),
        ("AA MM GG HH Hm0", "20 1 2 3 1.5", "03:00:00"),
        ("Jaar;Maand;Dag;Uur;Minuut;Hm0", "2020;1;2;3;4;1,5", "03:04:00"),
        ("JJJJ MM DD UU MM Hm0", "2020 1 2 3 4 1.5", "03:04:00"),
        ("Año;Mes;Día;Hora;Hm0", "2020;1;2;03:04;1,5", "03:04:00"),
    ],
)
def test_the_parts_of_a_date(header, cells, time):
    content = read_bytes(f"{header}\n{cells}\n")
    assert (times(content), column(content)) == ([f"2020-01-02T{time}"], [1.5])


def test_puertos_del_estado(faults):
    content = read_path(faults / "spanish_date_parts.txt")
    assert content.rows_read == 2
    expected = {"hm0": 1.4, "tp": 8.2, "wind_speed": 6.1, "wind_dir": 170}
    assert row(content, "1999-02-13T00") == expected


def test_wind_alone(faults):
    content = read_path(faults / "wind_only.csv")
    assert (column(content, "wind_speed"), column(content, "air_temperature")) == ([12, 13], [5, 5])


def test_only_the_waves_of_nora3_are_towards(faults):
    first = row(read_path(faults / "nora3_plain.csv"), "2017-01-01")
    assert (first["wind_dir"], first["mean_dir"]) == pytest.approx((301.8, 123.24 + 180))


def test_the_buoy_s_own_values_serve_where_meds_gives_none(faults):
    content = read_path(faults / "meds_since_2020.csv.gz")
    assert np.isfinite(content.sea_states.values["hm0"]).sum() == 14_089
    assert row(content, "1991-12-17T11:14")["hm0"] == 3.69  # VCAR, beside a VWH$ of 3.7
    last = row(content, "1997-02-26T18:22")
    assert (last["hm0"], last["tp"], content.station_id) == (3.9, 32, "C44131")
    assert any('"VWH$" serves in 4,000 rows' in notice for notice in content.notices)


def test_the_north_and_the_flags_of_cco(data):
    text = "".join((data / "tables/CCO_Rst_waves2016.txt").read_text().splitlines(True)[:5])
    magnetic, true = read_bytes(text), read_bytes(text, declination=-1.5)
    assert (magnetic.magnetic_north, true.magnetic_north) == (True, False)
    assert column(magnetic, "peak_dir")[1:] == [211, 218, 217]
    assert column(true, "peak_dir")[1:] == [209.5, 216.5, 215.5]
    flags = read_bytes(text.replace("\t0\t", "\t3\t")).sea_states.flags
    assert [flags[name][3] for name in ("hm0", "tp", "peak_dir", "spread")] == [1, 1, 4, 4]


def test_only_ndbc_s_code_is_a_missing_density(faults):
    text = (faults / "46006.data_spec").read_text()
    (spectra,) = read_bytes(text, "46006.data_spec").spectra
    assert heights(spectra)[3] == pytest.approx(18, abs=0.01)
    (coded,) = read_bytes(text.replace("1152.637", "999.000"), "46006.data_spec").spectra
    assert np.isnan(coded.parts["density"]).sum() == 1


def test_the_places_of_the_wpto_hindcast_are_kept_apart(faults):
    path = faults / "wpto_hindcast_1hr.csv.gz"
    assert "--column hm0=" in refusal(path.read_bytes(), path.name).cure
    second = read_path(path, columns={"hm0": "significant_wave_height_1"})
    assert row(second, "2010-01-01T01") == {"hm0": 3.774299, "te": 9.659255}


def test_the_directions_of_the_wpto_hindcast_are_doubted():
    text = "time_index,significant_wave_height_0,mean_wave_direction_0\n2010-01-01 01:00Z,3,10\n"
    assert any("mean_dir=cartesian-towards" in notice for notice in read_bytes(text).notices)
    told = read_bytes(text, units={"mean_dir": "cartesian-towards"})
    assert column(told, "mean_dir") == [260]
    assert not any("WPTO" in notice for notice in told.notices)


def test_a_column_of_clock_times_is_no_height(faults):
    path = faults / "DateRec_Pagham_MO_waves_2016.txt"
    wrong = {"columns": {"time": "1", "hm0": "2"}, "units": {"hm0": "m"}}
    assert '"00:00"' in refusal(path.read_bytes(), path.name, **wrong).cause
    content = read_path(path, columns={"date": "1", "time": "2", "hm0": "3"})
    assert (len(content.sea_states.time), max(column(content))) == (8784, 4.888)


def test_a_table_without_any_value_is_refused():
    assert "None of its 2 rows" in refusal("time,hm0\n2020-01-01,\n2020-01-02,-999\n").cause


def test_a_header_alone_waits_for_its_rows():
    assert refusal("time,hm0\n").cause == "It has a header but no rows."


def test_manly_hydraulics_laboratory(faults):
    (content,), _ = read_folder(faults / "SYDDOW_2014-2016.csv.zip")
    values = content.sea_states.values
    assert (content.rows_read, content.left_out) == (15_847, {})
    assert np.nanmean(values["tp"]) == pytest.approx(10.11, abs=0.005)
    assert circular_mean(values["peak_dir"]) == pytest.approx(138.4, abs=0.05)


def test_a_spotter_s_card(faults):
    (content,), passed = read_folder(faults / "spot30857c.zip")
    assert sum(len(stretch.channels["elevation"]) for stretch in content.raw) == 34_815
    assert len(passed) == 19


NOTES = {
    "stations.xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600),
    "report.xls": "<html><table><tr><td>Hs</td></tr></table></html>",
    "metadata.xml": "<metadata>\n<name>Hs</name>\n<year>2020</year>\n</metadata>\n",
    "about.html": "<!DOCTYPE html><p>Hs in m</p>",
    "part.htm": "<p>time, Hs</p>\n1, 2\n",
    "terms.txt": "Terms of use\n\n1. The wave height, Hs, and Tp are given as is.\n2. Cite us.\n",
    "parameters.csv": "name,meaning,unit\nHs,Significant wave height,m\nTp,Peak period,s\n",
    "columns.txt": "time  Time in UTC\nHs    Significant wave height\nTp    Peak period\n",
    "method.txt": "Method\nThe time of Hs and Tp is that of\n2 buoys, as section 3 has it.\n",
    "sites.csv": "station,latitude,longitude,depth\nA,50.1,1.2,30\nB,51.1,1.3,20\n",
    "summary.csv": "month,Hs,Tp\n1,2.1,9\n2,1.9,8\n",
}


def test_notes_beside_the_data_are_passed_over(tmp_path):
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as bundle:
        for name, text in (NOTES | {"data.csv": "time,hm0\n2020-01-01,1\n"}).items():
            bundle.writestr(name, text)
    contents, passed = read_folder(tmp_path)
    assert (len(contents), len(passed)) == (1, len(NOTES))


def dated(days, switch, step=6):
    """Month first before the day `switch`, and day first from it on."""
    hours = np.arange(*np.array(days, "M8[h]"), step).tolist()
    forms = ("%m/%d/%Y %H:%M", "%d/%m/%Y %H:%M")
    cells = [f"{hour:{forms[hour.isoformat() >= switch]}}" for hour in hours]
    line = 2 + sum(hour.isoformat() < switch for hour in hours)
    return "time,hm0\n" + "".join(f"{cell},1\n" for cell in cells), line


@pytest.mark.parametrize("order", [None, "mdy"])
@pytest.mark.parametrize(
    ("days", "switch"),
    [
        (("2017-11-01", "2018-03-01"), "2018-01-01"),
        (("2010-01-01", "2018-01-14"), "2018-01-01"),
        (("2017-01-01", "2017-08-01"), "2017-06-03"),
    ],
)
def test_the_line_is_named_where_the_order_of_dates_changes(days, switch, order):
    text, line = dated(days, switch)
    assert refusal(text, date_order=order).line == line


def test_a_change_of_order_that_no_single_date_betrays():
    text, line = dated(("2017-11-01", "2018-01-09"), "2018-01-01")
    assert refusal(text).line == line


def test_the_range_of_years():
    text = "time,hm0\n1799-12-31,1\n1800-01-01,2\n2300-12-31,3\n2301-01-01,4\n"
    content = read_bytes(text)
    assert column(content) == [2, 3]
    assert all("from 1800 to 2300" in cause for _, cause in content.skipped)


def test_directions_in_radians(data):
    path = data.parent / "faults/records/radians.csv.gz"
    content = read_path(path)
    assert "mean_dir" not in content.sea_states.values
    assert "--unit mean_dir=rad" in content.notices[0]
    first = column(read_path(path, units={"mean_dir": "rad"}), "mean_dir")[0]
    assert first == pytest.approx(0.07 * 180 / np.pi)


@pytest.mark.parametrize(
    ("headings", "is_of_peak"),
    [
        ("Dm,Dp,Mean directional spread", False),
        ("Dm,Dp,Spread (mean)", False),
        ("Dm,Dp,sea_surface_wave_directional_spread", False),
        ("Dm,Dp,dspr", False),
        ("Dm,Dp,Directional spread", False),
        ("Tp,Dp,Directional spread", True),
        ("Dm,Dp,Peak spread", True),
    ],
)
def test_a_mean_spread_is_never_the_peak_s(headings, is_of_peak):
    content = read_bytes(f"time,hm0,{headings}\n2020-01-01,1,10,20,30\n")
    assert ("spread" in content.sea_states.values) == is_of_peak


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_exported_spectrum_keeps_its_quality(metocean, tmp_path, extension):
    lines = [
        f"2020-01-01T0{hour}:00Z,{frequency},{density + hour / 10},{quality}\n"
        for hour, quality in enumerate((1, 4, 1))
        for frequency, density in ((0.08, 1), (0.1, 5), (0.12, 2), (0.14, 1))
    ]
    (tmp_path / "in.csv").write_text("time,frequency,density,quality\n" + "".join(lines))
    metocean("update", "a", tmp_path / "in.csv")
    metocean("export", "a", "--what", "spectra", "-o", tmp_path / f"out.{extension}")
    metocean("update", "b", tmp_path / f"out.{extension}")
    failed = "SELECT quality = 4 FROM sea_states WHERE station = 'b' ORDER BY time"
    assert metocean.rows(failed) == [(False,), (True,), (False,)]


def test_an_error_is_no_mere_passing_over(tmp_path):
    (tmp_path / "bare.csv").write_text("1,2,3\n4,5,6\n")
    with pytest.raises(ReadError, match="No header"):
        read_folder(tmp_path)
