"""`extremes --season` and `--storms`, and the warnings that need the archive."""

from datetime import UTC, datetime

import numpy as np
import pytest

from archive.climate.simulation import simulate_station
from archive.errors import ReadError
from archive.products.extremes.storm_lists import read_storm_list
from tests.support import write_series

HUNDRED = "variable = 'hm0' AND period_years = 100 AND month IS NULL AND sector IS NULL"
CYCLONES = {f"{1995 + year}-09-10": 8 + 0.2 * year**1.5 for year in (0, 1, 3, 4, 6, 7)}


@pytest.fixture
def station(metocean, tmp_path):
    """Eight simulated years with six cyclones."""
    columns = {name: values[::6] for name, values in simulate_station(8, seed=3).items()}
    for day, peak in CYCLONES.items():
        place = np.searchsorted(columns["time"], np.datetime64(day))
        near = slice(place - 1, place + 4)
        columns["hm0"][near] = peak * np.array([0.5, 0.8, 1, 0.8, 0.5])
        columns["tm02"][near], columns["tp"][near] = 10, 13
    metocean("ingest", "x", write_series(tmp_path / "x.csv", columns))
    return metocean


def test_listed_storms_are_remembered_without_their_file_and_shown_everywhere(station, tmp_path):
    table = tmp_path / "cyclones.csv"
    table.write_text("start,end\n" + "".join(f"{day},{day}\n" for day in CYCLONES))
    out = station("extremes", "x", "--storms", f"cyclone={table}").out
    assert "storms cyclone=(6 listed)" in out and "6 cyclone and" in out and "Kind: cyclone" in out

    table.unlink()
    station("extremes", "x", "--periods", 500)
    kinds = "SELECT peak_time::date::text FROM storms WHERE storm_kind = 'cyclone' ORDER BY 1"
    assert [day for (day,) in station.rows(kinds)] == list(CYCLONES)
    [(estimator, level)] = station.rows(
        f"SELECT estimator, value FROM return_values WHERE {HUNDRED} AND is_default"
    )
    rate = station.value(
        f"""SELECT sum(rate_per_year * greatest(1 + shape * ({level} - threshold) / scale, 0)
                       ^ (-1 / shape)) FROM extreme_fits WHERE storm_kind IS NOT NULL"""
    )
    assert estimator == "combined" and rate == pytest.approx(0.01, rel=0.01)

    station("export", "x", "--what", "return-values", "--output", tmp_path / "values.csv")
    assert ",cyclone," in (tmp_path / "values.csv").read_text()
    station("report", "x", "--output", tmp_path / "x.html")
    page = (tmp_path / "x.html").read_text()
    assert "Kinds of storm" in page and "peaks of kind cyclone" in page and "do not use" in page


def test_a_season_is_remembered_for_its_variable_until_it_is_forgotten(station):
    def kinds():
        return station.rows(
            "SELECT DISTINCT variable, storm_kind FROM events WHERE storm_kind <> 'other'"
        )

    station("extremes", "x", "--variable", "wind_speed", "--season", "summer=apr-sep")
    assert "season summer=4-9" in station("extremes", "x", "--variable", "wind_speed").out
    assert kinds() == [("wind_speed", "summer")]
    station("extremes", "x", "--variable", "wind_speed", "--season", "none")
    assert kinds() == []


def test_kinds_that_cannot_be_used_change_nothing(station):
    for option, status, words in [
        (["--season", "6-11"], 2, "NAME=MONTHS"),
        (["--season", "a=6", "--season", "a=7"], 2, "twice"),
        (["--season", "a=0-4"], 2, "months from 1 to 12"),
        (["--storms", "a=absent.csv"], 1, "absent.csv"),
    ]:
        assert words in station("extremes", "x", *option, status=status).err
    assert station.value("SELECT count(*) FROM runs WHERE kind = 'extremes'") == 0


def test_a_peak_flagged_as_suspect_is_warned_of_with_the_value_without_it(station):
    span = ("--from", "1996-09-09", "--to", "1996-09-12")
    station("flag", "x", *span, "--as", "suspect", "--reason", "mooring")
    said = station("extremes", "x").err
    station("flag", "x", *span, "--as", "fail", "--reason", "mooring")
    station("extremes", "x")
    without = station.value(f"SELECT value FROM return_values WHERE {HUNDRED} AND is_default")
    warning = said.split("8.20 m of 1996-09-10 06:00. Without it the 100-year value is ")[1]
    assert float(warning.split()[0]) == pytest.approx(without, abs=0.02)


@pytest.mark.parametrize(
    "text",
    [
        "start,end\n2005-08-27 06:00,2005-08-30\n",
        '\ufeff# Gulf\nName;End (UTC);Start (UTC)\n\n"Katrina; 5";2005-08-30;2005-08-27T06:00Z\r\n',
        "start_time\tpeak_time\tend_time\n2005-08-27T01:00-05:00\t2005-08-29\t2005-08-30\n",
        "Katrina  2005-08-27 06:00   2005-08-30\n",
    ],
)
def test_a_table_of_storms_is_read_in_its_usual_layouts(tmp_path, text):
    (tmp_path / "storms").write_text(text, encoding="utf-8")
    span = datetime(2005, 8, 27, 6, tzinfo=UTC), datetime(2005, 8, 30, 23, 59, 59, tzinfo=UTC)
    assert read_storm_list(tmp_path / "storms") == [span]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "lists no storms"),
        ("start,end\n", "lists no storms"),
        ("name,day\nKatrina,2005-08-29\n", "line 1: No columns are headed start"),
        (
            "start,end\n2005-08-27,2005-08-30\n03/04/2006,05/04/2006\n",
            'line 3: "03/04/2006" is not',
        ),
        ("start,end\n2005-08-27,\n", "line 2: This row has not just one start"),
        ("2005-08-30,2005-08-27\n", "line 1: The storm ends on 2005-08-27"),
        ("PK\x03\x04\x00", "no text table"),
    ],
)
def test_a_table_of_storms_that_is_unclear_is_refused_by_line(tmp_path, text, words):
    (tmp_path / "storms").write_text(text)
    with pytest.raises(ReadError, match=words):
        read_storm_list(tmp_path / "storms")
