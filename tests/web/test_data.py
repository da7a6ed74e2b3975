"""The JSON and CSV routes, held against SQL."""

import io
import json
import re
from datetime import datetime
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pandas as pd
import pytest

from archive.climate.simulation import simulate_station
from archive.jobs.demo import write_sea_states
from archive.web.data import answer
from tests.support import write_series
from tests.web.serving import serving

BUOY, MAST = "/api/v1/stations/46035", "/api/v1/stations/mast"
AWKWARD = ["a/b", "a%2Fb", "50% of ?#&+", "Ørsted 北", '=1+1"', "x'; --", "%s {0}", "two\nlines"]
HOURS = np.datetime64("2020-01-31T20") + np.arange(8)


@pytest.fixture(scope="module")
def archive(new_archive, tmp_path_factory):
    """Seven simulated years with their results, and a few hours at other stations."""
    metocean, folder = new_archive(), tmp_path_factory.mktemp("served")
    series = simulate_station(7, seed=2, start="2005-01-01")
    every_third = {name: series[name][::3] for name in ("time", "hm0", "tp")}
    every_third["hm0"][1000] = 24
    metocean("update", "46035", write_sea_states(folder / "years.csv", every_third))

    def add(station, *options, **columns):
        path = write_series(folder / f"{len([*folder.iterdir()])}.csv", {"time": HOURS} | columns)
        metocean("ingest", station, path, *options)

    rising = np.arange(8) / 10
    add("mast", hm0=1 + rising, wind_speed=5 + rising)
    add("mast", wind_speed=6 + rising, wind_height=np.full(8, 10))
    add("mast", wind_speed=7 + rising, wind_height=np.full(8, 80))
    add("mast", "--source", "gauge", hm0=2 + rising, water_level=rising, tp=8 + rising)
    add("mast", "--source", "model", hm0=3 + rising, tp=9 + rising)
    for number, code in enumerate(AWKWARD):
        add(code, hm0=1 + number + rising)
    return metocean


@pytest.fixture(scope="module")
def client(archive):
    with serving(archive) as client:
        yield client


@pytest.fixture
def conn(archive):
    with archive.open() as db:
        yield db.conn


def strict_json(response):
    assert response.status_code == 200, response.text
    return json.loads(response.text, parse_constant=pytest.fail)


def pages(client, url):
    while url:
        response = client.get(url)
        yield strict_json(response)
        url = response.links.get("next", {}).get("url")


def all_rows(client, url):
    return [row for page in pages(client, url) for row in page]


def in_sql(conn, rest):
    """As PostgreSQL itself writes the rows in JSON."""
    text = conn.execute(f"SELECT json_agg(r)::text FROM (SELECT * FROM {rest}) r").fetchone()[0]

    def in_full(time):
        return datetime.fromisoformat(time[0]).isoformat().replace("+00:00", "Z")

    return json.loads(re.sub(r"\d{4}-[\d-]+T[\d:.]+\+00:00", in_full, text or "[]"))


def in_any_order(rows):
    as_floats = json.loads(json.dumps(rows), parse_int=float)
    return sorted(json.dumps(row, sort_keys=True) for row in as_floats)


def test_stations_are_listed_with_what_they_hold(client):
    listed = {row["station"]: row for row in all_rows(client, "/api/v1/stations?limit=3")}
    assert sorted(listed) == sorted(["46035", "mast", *AWKWARD])
    assert listed["mast"]["sources"] == ["reported", "gauge", "model"]
    assert listed["mast"]["variables"] == ["hm0", "tp", "water_level", "wind_speed"]


def test_a_long_series_comes_in_pages_that_equal_the_view(client, conn):
    found = list(pages(client, f"{BUOY}/observations?variable=hm0&from=&to="))
    assert [len(page) for page in found] == [10_000, 10_000, 454]
    query = "observations WHERE station = '46035' AND variable = 'hm0' ORDER BY time"
    assert [row for page in found for row in page] == in_sql(conn, query)
    assert found[0][1000]["quality"] == 4


@pytest.mark.parametrize("limit", [1, 3, 4, 32])
def test_pages_may_end_between_the_levels_of_one_time(client, conn, limit):
    found = list(pages(client, f"{MAST}/observations?limit={limit}"))
    query = """observations WHERE station = 'mast' AND source = 'reported'
               ORDER BY time, variable, level NULLS FIRST"""
    assert [row for page in found for row in page] == in_sql(conn, query)
    assert len(found) == -(-32 // limit)


def test_every_described_relation_equals_sql_when_read_in_pages(client, conn):
    paths = client.get("/openapi.json").json()["paths"]
    names = {path.rpartition("/")[2] for path in paths if "{station}" in path}
    assert {"return_levels", "events", "occurrence", "warnings", "operability"} < names
    for name in names - {"observations", "sea_states"}:
        expected = in_sql(conn, f"{name} WHERE station = '46035'")
        found = all_rows(client, f"{BUOY}/{name}?limit={len(expected) // 3 + 1}")
        assert in_any_order(found) == in_any_order(expected), name


def test_pages_of_a_series_run_through_its_sources(client, conn):
    found = all_rows(client, f"{MAST}/sea_states?limit=5")
    assert found == in_sql(conn, "sea_states WHERE station = 'mast' ORDER BY source, time")


def test_rows_that_arrive_between_pages_displace_none(metocean, tmp_path):
    def add(name, hours):
        columns = {"time": hours, "hm0": 1 + np.arange(len(hours)) / 10}
        metocean("ingest", "x", write_series(tmp_path / name, columns))

    add("late.csv", HOURS[4:])
    with serving(metocean) as client:
        first = client.get("/api/v1/stations/x/observations?limit=2")
        add("early.csv", HOURS[:4])
        rows = first.json() + all_rows(client, first.links["next"]["url"])
    assert [row["time"] for row in rows] == [f"{hour}:00:00Z" for hour in HOURS[4:]]


def test_pages_of_results_never_mix_two_runs(client, conn):
    following = client.get(f"{BUOY}/return_values?limit=5").links["next"]["url"]
    conn.execute("UPDATE return_values SET n = n + 1")
    assert client.get(following).status_code == 409


@pytest.mark.parametrize(
    ("asked", "condition"),
    [
        ("return_levels?period_years=100&is_default=True", "period_years = 100 AND is_default"),
        ("return_levels?is_default=false", "NOT is_default"),
        ("return_levels?month=null&sector=", "month IS NULL AND sector IS NULL"),
        ("return_levels?storm_kind=null&variable=hm0", "storm_kind IS NULL AND variable = 'hm0'"),
        ("coverage?month=1&month=2.0", "month IN (1, 2)"),
        ("occurrence?x_low=1.5000000000000002&month=", "x_low = 1.5 AND month IS NULL"),
        ("events?from=2007-01-01&to=2008-01-01", "extract(year FROM peak_time) = 2007"),
        ("sea_states?time=2005-01-02T04:00+01:00", "time = '2005-01-02 03:00Z'"),
        ("observations?quality=4", "quality = 4"),
        (
            "observations?from=2005-02-28T21:00Z&to=2005-03-01T03:00",
            "time IN ('2005-02-28 21:00Z', '2005-03-01 00:00Z')",
        ),
    ],
)
def test_a_columns_name_filters(client, conn, asked, condition):
    expected = in_sql(conn, f"{asked.split('?')[0]} WHERE station = '46035' AND {condition}")
    assert expected
    assert in_any_order(all_rows(client, f"{BUOY}/{asked}")) == in_any_order(expected)


@pytest.mark.parametrize(
    ("asked", "first"),
    [
        ("variable=hm0", 1),
        ("variable=hm0&source=model", 3),
        ("variable=water_level&source=&level=", 0),
        ("variable=wind_speed&level=80", 7),
        ("variable=wind_speed&level=null", 5),
    ],
)
def test_observations_are_of_one_source_and_the_level_asked_for(client, asked, first):
    values = [row["value"] for row in all_rows(client, f"{MAST}/observations?{asked}&limit=5")]
    assert values == pytest.approx(first + np.arange(8) / 10)


@pytest.mark.parametrize("code", AWKWARD)
def test_any_code_has_an_address(client, code):
    for name, column in ("observations", "value"), ("sea_states", "hm0"):
        rows = all_rows(client, f"/api/v1/stations/{quote(code, safe='')}/{name}?limit=5")
        assert [row["station"] for row in rows] == [code] * 8
        assert rows[0][column] == 1 + AWKWARD.index(code)


def test_csv_is_the_exports_file_and_guards_formulas(client, archive, tmp_path):
    code = '=1+1"'
    archive("export", code, "-o", tmp_path / "out.csv", "--what", "sea_states")
    response = client.get(f"/api/v1/stations/{quote(code)}/sea_states?format=csv")
    served, exported = pd.read_csv(io.StringIO(response.text)), pd.read_csv(tmp_path / "out.csv")
    pd.testing.assert_frame_equal(served[exported.columns], exported)
    assert set(served.station) == {"'" + code}
    assert response.headers["content-type"] == "text/csv; charset=utf-8"
    assert response.headers["content-disposition"] == 'attachment; filename="1-1-sea_states.csv"'


def test_csv_has_pages_only_when_asked(client):
    url = f"{BUOY}/observations?variable=hm0&format=csv"
    whole, first = client.get(url), client.get(f"{url}&limit=20000")
    last = client.get(first.links["next"]["url"])
    assert whole.links == last.links == {}
    assert first.text + last.text.partition("\n")[2] == whole.text


def test_nan_and_infinity_make_valid_json(client, conn):
    conn.execute("UPDATE return_curves SET lower = 'NaN', upper = 'Infinity'")
    [row] = strict_json(client.get(f"{BUOY}/return_curves?limit=1"))
    text = client.get(f"{BUOY}/return_curves?limit=1&format=csv").text
    conn.execute("UPDATE return_curves SET lower = value, upper = value")
    assert (row["lower"], row["upper"]) == (None, None)
    assert pd.read_csv(io.StringIO(text)).upper[0] == np.inf


@pytest.mark.parametrize(
    ("url", "status", "cause"),
    [
        ("/api/v1/stations/46036/events", 404, 'Did you mean "46035"?'),
        ("/api/v1/stations/%00%ff/events", 404, "no station"),
        ("/api/v2", 404, "/openapi.json"),
        (f"{BUOY}/_files", 404, "return_levels"),
        (f"{BUOY}/pg_roles", 404, "no relation"),
        (f"{BUOY}/events?source=modle", 404, "It has: reported"),
        (f"{BUOY}/events?varible=hm0", 400, 'Did you mean "variable"?'),
        (f"{BUOY}/events?is_new=maybe", 400, "is_new takes true or false"),
        (f"{BUOY}/events?value=nan", 400, "value takes a finite number"),
        (f"{BUOY}/events?variable=%00", 400, "NUL"),
        (f"{BUOY}/coverage?month=1.5", 400, "month takes a whole number"),
        (f"{BUOY}/coverage?from=2020-01-01", 400, 'no parameter "from"'),
        (f"{BUOY}/runs?parameters=1", 400, 'no parameter "parameters"'),
        (f"{BUOY}/observations?variable=hs", 404, "It has: hm0, tp"),
        (f"{BUOY}/observations?from=yesterday", 400, "from takes a time"),
        (f"{BUOY}/observations?to=0001-01-01T00:00%2B05:00", 400, "to takes a time"),
        (f"{BUOY}/observations?from=2020-01-02&to=2020-01-01", 400, "from lies after to"),
        (f"{BUOY}/observations?format=xml", 400, "json or csv"),
        (f"{BUOY}/observations?limit=0", 400, "limit takes 1 to"),
        (f"{BUOY}/observations?limit=100001", 400, "limit takes 1 to"),
        (f"{BUOY}/observations?limit=1&limit=2", 400, "more than once"),
        (f"{BUOY}/observations?after=W10", 400, "Link header"),
        (f"{MAST}/observations?variable=wind_speed&level=4", 404, "10 m, 80 m"),
        (f"{MAST}/observations?variable=tp", 400, "gauge, model"),
        (f"{MAST}/observations?source=gauge&source=model", 400, "one source"),
    ],
)
def test_a_bad_request_is_told_its_cause(client, url, status, cause):
    response = client.get(url)
    assert response.status_code == status
    assert cause in response.json()["detail"]


def test_an_answer_past_the_size_limit_is_refused_rather_than_cut(client, monkeypatch):
    monkeypatch.setattr(answer, "MOST_BYTES", 100_000)
    response = client.get(f"{BUOY}/observations?format=csv")
    assert (response.status_code, "0.1 MB" in response.text) == (422, True)
    assert client.get(f"{BUOY}/observations?format=csv&limit=1000").status_code == 200


def test_a_users_own_table_is_not_served(metocean):
    metocean("station", "add", "x")
    with metocean.open() as db:
        db.conn.execute("CREATE TABLE contracts AS SELECT 'x' AS station, 'y' AS source")
    with serving(metocean) as client:
        assert client.get("/api/v1/stations/x/contracts").status_code == 404
        assert client.get("/api/v1/stations/x/events").json() == []


def test_the_manuals_python_reads_every_row(archive, conn):
    manual = (Path(__file__).parents[2] / "docs" / "service.md").read_text()
    plain, with_token = re.findall(r"(?ms)^```python\n(.*?)^```", manual)
    names = {"token": "0123456789abcdef"}
    for code, token in (plain, None), (with_token, names["token"]):
        with serving(archive, token) as client:
            exec(code.replace("http://127.0.0.1:8000", str(client.base_url)), names)
    query = "SELECT time, value FROM observations WHERE station = '46035' AND variable = 'hm0'"
    assert list(zip(names["hm0"].time, names["hm0"].value, strict=True)) == sorted(
        conn.execute(query)
    )
    assert len(names["levels"]) == len(in_sql(conn, "return_levels WHERE is_default"))


def test_the_description_holds_for_generated_requests(client):
    import schemathesis
    from hypothesis import HealthCheck, Phase, given, settings
    from hypothesis import strategies as st
    from schemathesis.specs.openapi import checks

    schema = schemathesis.openapi.from_url(f"{client.base_url}/openapi.json")
    schema.validate()
    wanted = [
        schemathesis.checks.not_a_server_error,
        checks.status_code_conformance,
        checks.content_type_conformance,
        checks.response_headers_conformance,
        checks.response_schema_conformance,
    ]
    # Between them they have every type of column, and every kind of key.
    fuzzed = {"stations", "observations", "return_levels", "events", "sea_states", "runs"}
    for operation in (each.ok() for each in schema.get_all_operations()):
        station = {"station": "46035"} if "{station}" in operation.path else {}
        query = {"limit": 20} if operation.path.startswith("/api") else {}
        plain = operation.Case(path_parameters=station, query=query)
        assert plain.call_and_validate(checks=wanted, timeout=120).status_code == 200
        if operation.path.rpartition("/")[2] not in fuzzed:
            continue

        @settings(max_examples=25, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(st.one_of(operation.as_strategy(mode) for mode in schemathesis.GenerationMode))
        def ask(case):
            if "{station}" in case.path:
                case.path_parameters = {"station": "mast"}
            case.call_and_validate(checks=wanted, timeout=120)

        ask()
