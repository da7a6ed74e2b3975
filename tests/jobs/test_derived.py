"""Series that a product derives, and the revision of each series."""

import numpy as np
import pytest

from archive.model.variables import SeriesKey
from archive.observations.derived import derive_series
from archive.store.stations import get_source, series_revision

SWELL = SeriesKey("hm0_swell")
DAYS = np.arange("2020-01-30", "2020-02-03", dtype="M8[D]").astype("M8[us]")


@pytest.fixture
def station(metocean, tmp_path):
    rows = "2020-01-30T00:00Z,1.5,\n2020-01-31T00:00Z,1.75,0.25\n"
    (tmp_path / "x.csv").write_text("time,hm0,hm0_swell\n" + rows)
    metocean("ingest", "x", tmp_path / "x.csv")
    with metocean.open() as db:
        yield db.conn


def derive(conn, series, since=None):
    with conn.transaction():
        derive_series(conn, get_source(conn, "x").id, "any", series, since)


def swell(conn):
    query = "SELECT value FROM observations WHERE variable = 'hm0_swell' AND quality < 4"
    return [value for (value,) in conn.execute(query + " ORDER BY time")]


def revisions(conn):
    source = get_source(conn, "x")
    return [source.revision, *(series_revision(conn, source, [n]) for n in ("hm0", "hm0_swell"))]


def test_a_files_value_wins_and_a_later_part_is_replaced_alone(station, metocean):
    derive(station, {SWELL: (DAYS, np.array([1, 1.1, 1.2, 1.3]), 0)})
    assert swell(station) == [1, 0.25, 1.2, 1.3]
    derive(station, {SWELL: (DAYS, np.array([9, 9, 9, 0.5]), 0)}, since=DAYS[3])
    assert swell(station) == [1, 0.25, 1.2, 0.5]
    metocean("db", "verify")
    derive(station, {})
    assert swell(station) == [0.25]


def test_derived_values_are_checked_and_can_be_flagged(station, metocean):
    derive(station, {SWELL: (DAYS, np.array([99, np.nan, 1.2, 1.3]), 0)})
    span = "--from", "2020-02-02", "--to", "2020-02-03"
    metocean("flag", "x", *span, "--variable", "hm0_swell", "--as", "fail", "--reason", "trial")
    assert swell(station) == [0.25, 1.2]


def test_only_a_series_that_changed_has_a_new_revision(station):
    before = revisions(station)
    series = {SWELL: (DAYS, np.array([1, 1.1, 1.2, 1.3]), 0)}
    derive(station, series)
    after = revisions(station)
    assert [new > old for new, old in zip(after, before, strict=True)] == [True, False, True]
    derive(station, series)
    assert revisions(station) == after
