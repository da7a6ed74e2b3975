"""What the pages say, and what their scripts are given, held against the files and SQL."""

import html
import re
import subprocess
from datetime import datetime
from urllib.parse import quote

import numpy as np
import pytest

from archive.cli.main import run
from archive.store.stations import Station
from archive.web.pages.positions import position_plot
from tests.support import write_series
from tests.web.serving import serving

HEADLINE = """variable = 'hm0' AND period_years = 100 AND is_default AND month IS NULL
              AND sector IS NULL AND source = 'reported'"""
ALL = {"from": "2005-01-01", "to": "2010-02-01"}


@pytest.fixture
def path(network):
    return f"/stations/{quote(network.names.code, safe='')}"


def text_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def rows_of(response):
    return [text_of(row) for row in re.findall(r"<tr\b.*?</tr>", response.text, re.DOTALL)][1:]


def plotted(client, path, what, **asked):
    return client.get(f"/plots{path}/{what}", params=asked).raise_for_status().json()


def as_a_shell_reads(command):
    words = subprocess.run(["sh", "-c", f"printf '%s\\0' {command}"], capture_output=True).stdout
    return words.decode().split("\0")[:-1]


def test_the_overview_has_each_stations_health_latest_data_and_design_value(network):
    response = network.client.get("/")
    rows = {row.split()[0]: row for row in rows_of(response)}
    own = rows[network.names.code.split()[0]]
    last, hm0 = network.seas["time"][-1].astype("M8[m]").item(), network.seas["hm0"][-1]
    value = network.metocean.value(f"SELECT value FROM return_values WHERE {HEADLINE}")
    assert f"{network.names.code} {network.names.name} 57.000° N, 179.500° E Results stale" in own
    assert f"{last.day} {last:%b %Y %H:%M}" in own
    assert f"Hm0 {hm0:.2f} m" in own
    assert f"{value:.2f} m 95%" in own
    assert ("No data" in rows["empty"], "Record ended" in rows["near"]) == (True, True)
    assert "Feed failing" in rows["far"]
    assert "secret-folder" not in response.text + network.client.get("/stations/far").text


def test_the_overview_says_what_moved_in_the_last_30_days(network):
    def said(client):
        return text_of(
            re.search('<section id="moves">.*?</section>', client.get("/").text, re.S)[0]
        )

    query = f"SELECT value FROM return_value_history WHERE {HEADLINE} ORDER BY run_id"
    [(old,), (new,)] = network.metocean.rows(query)
    assert f"Hm0: {old:.2f} → {new:.2f} m" in said(network.client)
    assert "Highest new peak: 12.50 m on 10 Nov 2009." in said(network.client)
    assert "method" not in said(network.client)
    with network.copy.open() as db, serving(network.copy) as client:
        db.conn.execute("UPDATE _runs SET method_version = run_id")
        assert "A new release has changed the method." in said(client)
        db.conn.execute("UPDATE _runs SET finished_at = finished_at - interval '31 days'")
        assert "No 100-year value has changed" in said(client)


def test_positions_lie_side_by_side_across_the_date_line():
    places = {"west": (0, 179), "east": (0, -179), "north": (1, 179)}
    plot = position_plot([Station(code, None, *at, None, None) for code, at in places.items()])
    west, east, north = plot.dots
    assert east.x - west.x == pytest.approx(2 * (west.y - north.y), rel=0.01)
    assert [label for _, label in plot.meridians] == ["179°E", "180°", "179°W"]


@pytest.mark.parametrize("span", [ALL, {"from": "2008-06-01", "to": "2009-11-10T12:01"}])
def test_thinning_loses_no_peak_or_trough(network, path, span):
    line = plotted(network.client, path, "series", **span)
    time, value = np.array(line["time"], "M8[s]"), np.array(line["value"], float)
    stored = dict(
        network.metocean.rows(f"""
            SELECT extract(epoch FROM time)::bigint, value FROM observations
            WHERE station LIKE 'o%' AND source = 'reported' AND variable = 'hm0' AND quality < 4
              AND time >= '{span["from"]}' AND time < '{span["to"]}'""")
    )
    shown = dict(zip(time[value >= 0].astype(int), value[value >= 0], strict=True))
    assert len(shown) < 2010 < len(stored) == line["count"]
    assert shown.items() <= stored.items()
    pixel = np.ptp(np.array([*span.values()], "M8[s]").astype(int)) / 1000
    seconds, kept = np.array([*shown]), np.array([*shown.values()])
    for moment, height in stored.items():
        beside = kept[abs(seconds - moment) <= pixel]
        assert beside.min() <= height <= beside.max()


def test_failed_values_stand_apart_and_the_line_breaks_at_gaps(network, path):
    line = plotted(network.client, path, "series", **ALL)
    failed = dict(zip(line["failed"]["value"], line["failed"]["reason"], strict=True))
    assert failed[77] == network.metocean.value("SELECT reason FROM sea_states WHERE hm0 = 77")
    assert max(filter(None, line["value"])) == 12.5
    breaks = [t[:7] for t, value in zip(line["time"], line["value"], strict=True) if value is None]
    assert breaks == ["2007-05", "2008-01"]


def test_levels_are_apart_and_values_in_pairs_stay_a_line(metocean, tmp_path):
    minutes = np.arange(6).repeat(2) * 60 + [40, 50] * 6
    time = np.datetime64("2020-01-01T00:00") + np.append(minutes, minutes + 900)
    for level in 10, 80:
        wind = {"wind_speed": level / 10 + np.arange(24) / 10, "wind_height": np.full(24, level)}
        file = write_series(tmp_path / f"{level}.csv", {"time": time} | wind)
        assert run(["ingest", "--db", metocean.db, "--", "-x", str(file)]) == 0
    asked = {"variable": "wind_speed", "from": "2020-01-01", "to": "2020-01-02"}
    with serving(metocean) as client:
        value = plotted(client, "/stations/-x", "series", level=80, **asked)["value"]
        assert (value[0], value.index(None), value.count(None)) == (8, 12, 1)
        assert client.get("/plots/stations/-x/series", params=asked).status_code == 400
        command = plotted(client, "/stations/-x", "flag", level=80, reason="-r", **asked)["command"]
        assert "no usable wave heights" in client.get("/stations/-x/storms").text
        assert "wind speed at 10 m 3.3 m/s" in rows_of(client.get("/"))[0]
    _, name, *words = as_a_shell_reads(command)
    assert run([name, "--db", metocean.db, *words]) == 0
    assert metocean.rows("SELECT DISTINCT level FROM observations WHERE quality = 4") == [(80,)]


def test_the_spectrum_is_the_nearest_and_comes_from_where_the_sea_did(network):
    def spectrum(**asked):
        return plotted(network.client, "/stations/near", "spectrum", source="raw", **asked)

    held = network.metocean.sql("SELECT time, density FROM spectra ORDER BY time")
    times = [datetime.fromisoformat(row["time"]).isoformat()[:19] for row in held]
    assert times[:2] == ["2009-11-10T12:00:00", "2009-11-10T12:30:00"]
    for asked, found in {"1990-01-01": 0, times[0]: 0, times[1]: 1, "2009-11-10T12:16": 1}.items():
        assert spectrum(time=asked)["time"] == times[found]
    assert spectrum(time=times[1], side="before")["time"] == times[0]
    assert spectrum(time=times[0], side="after")["time"] == times[1]
    latest = spectrum()
    assert latest["is_last"]
    assert latest["density"] == pytest.approx(held[-1]["density"], rel=1e-6)
    cells = latest["directional"]
    mean = np.angle(np.exp(1j * np.radians(cells["direction"])) @ cells["density"], deg=True)
    assert mean % 360 == pytest.approx(250, abs=8)


def test_a_storm_is_shown_with_its_periods_wind_and_neighbours(network, path):
    rows = rows_of(network.client.get(f"{path}/storms"))
    # 2π·12.5/(9.81·11.5²) is 1/16.5, and a degree of longitude at 57° N is 60.6 km.
    assert rows[0].startswith("10 Nov 2009 12:00 No. 1")
    assert "10.00 m 3 h before 9.50 m 3 h after 15.0 s 11.5 s steepness 1/17 24.5 m/s" in rows[0]
    assert f"11.50 m {network.names.model} 10.50 m near, 61 km" in rows[0]
    assert "far" not in rows[0]
    rows += rows_of(network.client.get(f"{path}/storms?skip=10"))
    peaks = network.metocean.rows("SELECT hm0 FROM storms ORDER BY hm0 DESC LIMIT 20")
    assert [(float(re.search(r"([\d.]+) m\b", row)[1]),) for row in rows] == peaks


def test_running_the_flag_command_gives_the_value_without_the_storm(network, path):
    page = network.client.get(f"{path}/storms")
    promised = float(re.search(r"([\d.]+) m \S+ m, \S+%$", rows_of(page)[0])[1])
    start, end = re.search('data-start="(.*?)".*?data-end="(.*?)"', page.text).groups()
    reason = 'it\'s "false" `x` $HOME; -- \\'
    asked = {"from": start, "to": end.replace(":00:00", ":01:00"), "reason": reason}
    program, *words = as_a_shell_reads(plotted(network.client, path, "flag", **asked)["command"])
    assert program == "metocean"
    before = network.copy.value(f"SELECT value FROM return_values WHERE {HEADLINE}")
    assert f'<b id="value">{before:.2f} m</b>' in page.text
    network.copy(*words)
    assert network.copy.value("SELECT reason FROM flags ORDER BY flag_id DESC LIMIT 1") == reason
    with serving(network.copy) as client:
        assert f"stored value of {before:.2f} m is from before" in client.get(f"{path}/storms").text
    network.copy("extremes", network.names.code)
    after = network.copy.value(f"SELECT value FROM return_values WHERE {HEADLINE}")
    assert before - 1 > promised == pytest.approx(after, abs=0.02)


def test_a_stations_own_notes_are_served_with_those_of_a_source(network, path):
    [note] = network.client.get(f"/api/v1{path}/notes?source=reported").json()
    assert (note["source"], note["text"]) == (None, network.names.note)


@pytest.mark.parametrize("rest", ["", "/storms"])
def test_a_station_without_data_has_pages(network, rest):
    assert "Station empty" in network.client.get(f"/stations/empty{rest}").raise_for_status().text


def test_a_record_without_design_values_says_so(network):
    assert "Design values There are none yet." in text_of(network.client.get("/stations/far").text)


def test_the_report_is_of_the_source_asked_for(network):
    response = network.client.get("/stations/near/report?source=raw")
    assert "Source “raw”" in response.text
    assert "connect-src" not in response.headers["content-security-policy"]


@pytest.mark.parametrize(
    ("url", "status", "cause"),
    [
        ("/stations/<b>near", 404, 'no station "<b>near". Did you mean "near"?'),
        ("/stations/near/storms?source=%00", 404, "has no source"),
        ("/stations/near/storms?skip=-1", 400, "skip"),
        ("/stations/empty/report", 404, "no data yet"),
        ("/nothing", 404, "nothing at this address"),
        ("/static/..%2F__init__.py", 404, "nothing at this address"),
    ],
)
def test_an_error_is_a_page_that_names_its_cause(network, url, status, cause):
    response = network.client.get(url)
    assert response.status_code == status
    assert response.headers["content-type"].startswith("text/html")
    assert cause in text_of(response.text)


@pytest.mark.parametrize(
    ("rest", "status", "cause"),
    [
        ("series", 400, "Give a span"),
        ("series?from=2020-01-02&to=2020-01-01", 400, "a later to"),
        ("series?from=soon&to=2020-01-01", 400, "from takes a time"),
        ("series?variable=x", 400, "no variable"),
        ("series?variable=surge", 404, "has no surge"),
        ("series?level=nan", 400, "finite"),
        ("spectrum", 404, "has no spectrum"),
        ("spectrum?side=up", 400, "before or after"),
        ("flag?from=2020-01-01&to=2020-01-02&as=x", 400, "no quality flag"),
        ("flag?from=2020-01-01&to=2020-01-02&as=ice&variable=tp", 400, "Ice stops waves"),
        ("flag?from=2020-01-01&to=2020-01-02&reason=%00", 400, "NUL"),
    ],
)
def test_a_bad_request_of_a_script_is_told_its_cause(network, rest, status, cause):
    response = network.client.get(f"/plots/stations/near/{rest}")
    assert (response.status_code, cause in response.json()["detail"]) == (status, True)


def test_all_of_time_can_be_asked_for(network):
    span = {"from": "0001-01-01", "to": "9999-12-31"}
    assert plotted(network.client, "/stations/near", "series", **span)["value"] == [1, 10.5]


def test_plotly_comes_from_its_package_and_only_once(network):
    first = network.client.get("/static/plotly.min.js")
    assert "plotly.js" in first.text[:50]
    again = network.client.get(first.url, headers={"if-none-match": first.headers["etag"]})
    assert again.status_code == 304


def test_a_fault_of_the_service_is_a_page_too_and_its_cause_is_logged(network, monkeypatch, caplog):
    def fail(queries):
        raise KeyError("for the operator")

    monkeypatch.setattr("archive.web.pages.network.moves", fail)
    response = network.client.get("/", headers={"connection": "close"})
    assert (response.status_code, "operator" in response.text) == (500, False)
    assert "Its log has the cause." in text_of(response.text)
    assert "A request failed: KeyError: 'for the operator'" in caplog.messages
