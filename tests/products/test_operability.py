import numpy as np
import pytest
from pytest import approx

from archive.api import Archive
from archive.climate.simulation import simulate_station
from tests.support import write_series

STATION = {name: values[::3] for name, values in simulate_station(2, seed=2).items()}
KEPT = np.arange(len(STATION["time"])) % 500 > 20
WAVES = {name: STATION[name][KEPT] for name in ("time", "hm0")}
YEAR = "SELECT name, probability FROM operability WHERE month IS NULL ORDER BY name"


@pytest.fixture
def site(metocean, tmp_path):
    """A buoy with gaps, and a mast whose wind at 100 m is twice that at 10 m."""
    metocean("ingest", "x", write_series(tmp_path / "buoy.csv", WAVES))
    for height, factor in ((10.0, 1), (100.0, 2)):
        wind = {"time": STATION["time"], "wind_speed": factor * STATION["wind_speed"]}
        wind["wind_height"] = np.full(len(KEPT), height)
        metocean("ingest", "x", write_series(tmp_path / f"{height}.csv", wind), "--source", "mast")
    return metocean


def test_one_limit_gives_the_weather_windows_and_update_keeps_it_current(site):
    site("operability", "x", "--limit", "hm0=2", "--hours", "24")
    columns = "month, probability, mean_wait_hours, observed_hours"
    windows = f"SELECT {columns} FROM weather_windows WHERE hm0_limit = 2 AND duration_hours = 24"
    before = site.rows(YEAR)
    span = "--from", "1995-06-01", "--to", "1995-08-01"
    site("flag", "x", *span, "--as", "fail", "--reason", "adrift")
    assert "operability" in site("status").out
    assert "Operability of “default”" in site("update").out
    assert site.rows(YEAR) != before
    found = site.rows(f"SELECT {columns} FROM operability ORDER BY month")
    assert found == [approx(row) for row in site.rows(f"{windows} ORDER BY month")]
    assert len(found) == 13


def test_operations_are_named_joined_on_request_and_removed(site):
    limits = "--limit", "hm0=2", "--limit", "wind_speed=8", "--hours", "12"
    assert "--with mast" in site("operability", "x", *limits, status=1).err
    out = site("operability", "x", *limits, "--with", "mast", "--name", "a").out
    assert "wind speed at 10 m (“mast”) under 8 m/s" in out
    with Archive(site.db) as archive:
        high = {"hm0": 2, "wind_speed@100": 16}
        frame = archive.operability("x", limit=high, hours=12, name="b", with_sources="mast")
        assert len(frame) == 13
        assert {"mast"} < set(site.value("SELECT array_agg(source) FROM run_files"))
    (_, low), (_, high) = site.rows(YEAR)
    assert low == approx(high)

    site("operability", "x", "--name", "b", "--hours", "48")
    assert dict(site.rows(YEAR))["b"] < dict(site.rows(YEAR))["a"] == low
    site("operability", "x", "--remove", "a", "--dry-run")
    assert len(site.rows(YEAR)) == 2
    site("operability", "x", "--remove", "a")
    assert [name for name, _ in site.rows(YEAR)] == ["b"]

    # Without its wind the operation has no numbers, rather than those of the waves alone.
    site("file", "remove", site.value("SELECT max(file_id) FROM files"), "--yes")
    assert "no wind_speed at 100 m" in site("update").err
    assert site.rows(YEAR) == []
    site("operability", "x", "--reset")
    assert "operability" not in site("update").out + site("status").out


def test_a_lower_limit_is_the_other_side_of_an_upper_one(site):
    for name, key in (("under", "hm0"), ("over", "hm0_low")):
        site("operability", "x", "--limit", f"{key}=2", "--hours", "0.1", "--name", name)
    assert sum(chance for _, chance in site.rows(YEAR)) == approx(1, abs=0.01)


def test_refusals_say_why_and_store_nothing(site):
    for arguments, status, words in [
        ("", 2, "needs its limits"),
        ("--limit hm0=2", 2, "--hours 24"),
        ("--limit hm0 --hours 3", 2, "as in hm0=2"),
        ("--limit hm0=nan --hours 3", 2, "from 0 to 25"),
        ("--limit hm0=2 --limit hm0=3 --hours 3", 2, "twice"),
        ("--limit hm0=2 --hours 0", 2, "--hours must be"),
        ("--limit hs=2 --hours 3", 2, 'no variable "hs"'),
        ("--limit wind_dir=2 --hours 3", 2, "direction"),
        ("--limit wind_speed@top=2 --hours 3", 2, "no level"),
        ("--limit wind_speed@50=9 --hours 3 --with mast", 1, "Its levels: 10 m, 100 m"),
        ("--limit hm0=2 --hours 3 --with tower", 1, 'no source "tower"'),
        ("--limit hm0=2 --hours 8000", 1, "fewer --hours"),
        ("--remove lift", 1, 'no operation "lift"'),
    ]:
        assert words in site("operability", "x", *arguments.split(), status=status).err
    assert site.value("SELECT count(*) FROM runs") == 0
