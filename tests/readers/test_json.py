"""Sofar's API, and the same three records in every shape that JSON comes in."""

import json

import numpy as np
import pandas as pd
import pytest

from archive.readers.files import NotWaveData
from archive.readers.io import limits
from tests.readers.formats_support import following, mean_directions
from tests.readers.reading import column, heights, read_bytes, read_path, refusal, times

TIMES = [f"2020-03-01T0{hour}:00:00" for hour in range(3)]
HS, TP = [1.5, None, 2.5], [8, 9, 10]
ROWS = [[f"{time}Z", hs, tp] for time, hs, tp in zip(TIMES, HS, TP, strict=True)]
NAMES = ["time", "hs", "tp"]
RECORDS = [dict(zip(NAMES, row, strict=True)) for row in ROWS]
FRAME = pd.DataFrame({"hs": HS, "tp": TP}, pd.DatetimeIndex(TIMES, name="time"))


def lines(values):
    return "".join(json.dumps(value) + "\n" for value in values)


def read_json(value, **options):
    return read_bytes(value if isinstance(value, str) else json.dumps(value), "a.json", **options)


SHAPES = {
    "array": RECORDS,
    "indented": json.dumps(RECORDS, indent=2),
    "nested": {"status": "ok", "result": {"tags": ["a"], "count": 3, "items": RECORDS}},
    "lines": lines(RECORDS),
    "one after another": "".join(json.dumps(one, indent=1) for one in RECORDS),
    "pages": lines([{"id": "A", "data": RECORDS[:2]}, {"id": "A", "data": RECORDS[2:]}]),
    "days": {"days": [{"n": 1, "hours": RECORDS[:2]}, {"n": 2, "hours": RECORDS[2:]}]},
    "columns": {"time": [row[0] for row in ROWS], "hs": HS, "tp": TP},
    "rows": [NAMES, *ROWS],
    "lines of rows": lines([NAMES, *ROWS]),
    "by time": {time: {"hs": hs, "tp": tp} for time, hs, tp in ROWS},
    "by variable": {n: [{"time": r["time"], "value": r[n]} for r in RECORDS] for n in ("hs", "tp")},
    "text": [{name: str(value or "") for name, value in one.items()} for one in RECORDS],
    "grouped": [{"time": time, "data": {"waves": {"hs": hs}, "tp": tp}} for time, hs, tp in ROWS],
    "absent keys": [{name: value for name, value in one.items() if value} for one in RECORDS],
    "nan": json.dumps(RECORDS).replace("null", "NaN"),
    "geojson": {
        "type": "FeatureCollection",
        "features": [
            {"geometry": {"type": "Point", "coordinates": [4, 52]}, "properties": one}
            for one in RECORDS
        ],
    },
    **{o: FRAME.to_json(orient=o, date_format="iso") for o in ("split", "index", "table")},
    "pandas": FRAME.to_json(date_format="iso"),
    "pandas with numbered rows": FRAME.reset_index().to_json(date_format="iso"),
    "milliseconds": {
        name: {str(1583020800000 + 3600000 * hour): v for hour, v in enumerate(values)}
        for name, values in (("hs", HS), ("tp", TP))
    },
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_rows(shape):
    content = read_json(SHAPES[shape])
    assert (times(content), column(content), column(content, "tp")) == (TIMES, HS, TP)
    assert (content.format, content.rows_read) == ("json", 3)


def test_a_real_answer_of_sofars_api(data):
    content = read_path(data.parent / "faults/files/spotter_20180214.json")
    assert (content.rows_read, len(times(content)), max(column(content))) == (8, 8, 2.43)
    assert np.mean(column(content, "tp")) == pytest.approx(10.26, abs=0.005)
    assert column(content, "tm01")[0] == 8.73
    (spectra,) = content.spectra
    assert heights(spectra) == pytest.approx(column(content), abs=0.005)
    assert mean_directions(spectra) == pytest.approx(column(content, "mean_dir"), abs=0.1)


def spotter(name, height, **more):
    when = {"timestamp": "2020-03-01T00:00:00.000Z", "latitude": 52, "longitude": 4, **more}
    return {
        "spotterId": name,
        "waves": [when | {"significantWaveHeight": height, "meanPeriod": 6}],
        "wind": [when | {"speed": 7.2, "direction": 301, "seasurfaceId": 1}],
        "surfaceTemp": [when | {"degrees": 12.5}],
        "barometerData": [when | {"units": "hPa", "value": 1013.2}],
        "partitionData": [when | {"partitions": [{"significantWaveHeight": 0.4}]}],
    }


def test_a_spotters_other_sensors():
    content = read_json({"data": spotter("SPOT-1", 1.5)})
    assert {name: values.tolist() for name, values in content.sea_states.values.items()} == {
        **{"hm0": [1.5], "tm01": [6], "wind_speed": [7.2], "wind_dir": [301], "wind_height": [10]},
        **{"sea_temperature": [12.5], "air_pressure": [1013.2]},
    }
    assert "data.partitionData" in content.left_out and content.position == (52, 4)


def test_two_processings_of_a_spotter_are_asked_about():
    one, other = (spotter("S", h, processing_source=s) for h, s in ((1, "embedded"), (2, "hdr")))
    answer = {"data": one | {"waves": one["waves"] + other["waves"]}}
    assert "processing_source" in refusal(json.dumps(answer)).cure
    content = read_json(answer, select={"processing_source": "hdr"})
    assert (column(content), column(content, "wind_speed")) == ([2], [7.2])


HIGHER = [one | {"hs": 7} for one in RECORDS]
SEVERAL = {
    "column": [r | {"station": s} for s, rows in (("A", RECORDS), ("B", HIGHER)) for r in rows],
    "objects": [{"name": "A b", "obs": RECORDS}, {"name": "B", "obs": HIGHER[1:]}],
    "inner names": [{"buoy": {"id": n}, "obs": r} for n, r in (("A", RECORDS), ("B", HIGHER[1:]))],
    "keys": {"north": RECORDS, "south": HIGHER},
    "keys of objects": {"north": {"data": RECORDS}, "south": {"data": HIGHER}},
    "nameless": [RECORDS, HIGHER],
    "coordinates": [{"lat": n, "lon": 4, "data": r} for n, r in ((52, RECORDS), (53, HIGHER[1:]))],
}


@pytest.mark.parametrize("shape", SEVERAL)
def test_several_series_are_asked_about(shape):
    text = json.dumps(SEVERAL[shape])
    asked = refusal(text, "a.json")
    assert "never blended" in asked.cure
    assert column(following(asked.cure.replace('"', "'"), text, "a.json")) == HS


def test_several_spotters_are_asked_about():
    text = json.dumps({"data": [spotter("SPOT-1", 1), spotter("SPOT-2", 2)]})
    assert column(following(refusal(text).cure, text, "a.json")) == [1]
    assert column(read_json(text, select={"spotterId": "SPOT-2"})) == [2]


def test_a_name_counts_with_the_keys_above_it():
    others = {
        "swell": {"hs": 9},
        "wind": {"speed": 5, "direction": 10},
        "current": {"direction": 3},
    }
    nested = [one | others for one in RECORDS]
    lists = {name: [{"time": r["time"]} | v for r in RECORDS] for name, v in others.items()}
    for content in map(read_json, (nested, lists | {"waves": RECORDS})):
        assert (column(content), column(content, "wind_dir")) == (HS, [10] * 3)
        assert "mean_dir" not in content.sea_states.values


FEET = {
    "beside the value": [{"time": r["time"], "hs": {"value": 10, "unit": "ft"}} for r in RECORDS],
    "a key of its own": [{"time": r["time"], "hs": 10, "hs_unit": "ft"} for r in RECORDS],
    "above": {"meta": {"units": {"hs": "ft"}}, "data": [r | {"hs": 10} for r in RECORDS]},
    "for all": {"units": "feet", "data": [r | {"hs": 10} for r in RECORDS]},
    "erddap": {
        "table": {
            "columnNames": NAMES,
            "columnTypes": ["String", "float", "float"],
            "columnUnits": ["UTC", "ft", "s"],
            "rows": [[time, 10, tp] for time, _, tp in ROWS],
        }
    },
}


@pytest.mark.parametrize("shape", FEET)
def test_stated_units(shape):
    assert column(read_json(FEET[shape])) == [3.048] * 3


def test_units_that_leave_it_open_are_asked_about():
    text = json.dumps(FEET["for all"] | {"units": "english"})
    assert column(following(refusal(text).cure, text, "a.json")) == [3.048] * 3
    mixed = [*FEET["beside the value"][:2], {"time": TIMES[2], "hs": {"value": 3, "unit": "m"}}]
    assert "unit" in refusal(json.dumps(mixed)).cause


def open_meteo(**blocks):
    place = {"latitude": 54.5, "longitude": 10.2, "elevation": 0}
    return place | {"utc_offset_seconds": 7200, "timezone": "Europe/Berlin"} | blocks


def test_open_meteo():
    hourly = {
        "time": ["2025-09-18T00:00", "2025-09-18T01:00"],
        **{"wave_height": [1, 2], "swell_wave_height": [5, 5], "wind_speed_10m": [36, 72]},
    }
    daily = {"time": ["2025-09-18"], "wave_height_max": [2]}
    answer = open_meteo(
        current={"time": "2025-09-18T00:15", "wave_height": 9},
        hourly_units={"time": "iso8601", "wave_height": "ft", "wind_speed_10m": "km/h"},
        hourly=hourly,
        daily=daily,
    )
    content = read_json(answer)
    assert times(content) == ["2025-09-17T22:00:00", "2025-09-17T23:00:00"]
    assert (column(content), column(content, "wind_speed")) == ([0.3048, 0.6096], [10, 20])
    assert content.position == (54.5, 10.2) and {"daily", "current"} <= content.left_out.keys()
    assert "hourly" in refusal(json.dumps(open_meteo(daily=daily))).cure
    assert "2 series" in refusal(json.dumps([answer, answer | {"latitude": 55}])).cause


def test_spectra_in_records():
    bands = {"frequency": [0.1, 0.2, 0.3, 0.4, 0.5], "density": [0, 10, 0, 0, 0]}
    content = read_json([{"time": time} | bands for time in TIMES])
    assert heights(content.spectra[0]) == pytest.approx([4] * 3)


def test_unknown_keys_are_read_by_the_options():
    records = {"data": [{"when": time, "v": 150} for time in TIMES]}
    assert isinstance(refusal(json.dumps(records), "a.json"), NotWaveData)
    options = {"columns": {"hm0": "v"}, "units": {"hm0": "cm"}, "timezone": "-01:00"}
    content = read_json(records, **options)
    assert (times(content)[0], column(content)) == (TIMES[1], [1.5] * 3)


def test_damaged_lines_cost_only_themselves():
    good = lines(RECORDS * 3).splitlines()
    text = "\n".join(
        [*good[:4], good[4][:20], *good[5:], '{"time": "never", "hs": 1}', good[0][:-4]]
    )
    content = read_json(text)
    assert (column(content), [line for line, _ in content.skipped]) == (HS, [5, 10, 11])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(RECORDS)[:-30], "cut short"),
        (json.dumps(RECORDS).replace("8", "8 8"), "not valid JSON"),
        ('{"error": true, "reason": "Latitude must be in range"}', "Latitude must"),
        ("[" * 100_000, "too deeply"),
    ],
    ids=["cut", "invalid", "message", "deep"],
)
def test_a_failed_download_is_an_error_even_in_a_folder(text, cause):
    error = refusal(text, "a.json")
    assert cause in error.cause and not isinstance(error, NotWaveData)


@pytest.mark.parametrize("text", ['{"name": "my buoy", "depth": 20}', "[]", "{}", '[["a"], [1]]'])
def test_other_json_is_passed_over(text):
    assert isinstance(refusal(text, "a.json"), NotWaveData)


def test_one_line_may_be_longer_than_a_tables_but_not_beyond_the_limit(monkeypatch):
    text = json.dumps({"note": "x" * 2 * limits.LINE_CHARACTERS, "data": RECORDS})
    assert column(read_json(text)) == HS
    monkeypatch.setattr(limits, "JSON_BYTES", limits.MEGABYTE)
    assert "limit" in refusal(text, "a.json").cause
