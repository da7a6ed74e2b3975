"""A role that may only read is shown what a writer is shown, and changes nothing."""

import re

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from archive import Archive
from tests.climate.hindcasts import hindcast_and_buoy
from tests.support import public_rows, write_series

OPERATION = ["--limit", "hm0=2", "--hours", "12"]
STORED = {
    "climate": ["s"],
    "extremes": ["s"],
    "tide": ["s"],
    "joint": ["s"],
    "operability": ["s", *OPERATION],
    "compare": ["s", "model", "buoy"],
    "calibrate": ["s", "model", "buoy", "--into", "corrected"],
}


@pytest.fixture(scope="module")
def roles(own_server, tmp_path_factory):
    """The owner, a reader, and their folder."""
    owner, role, folder = (
        own_server.new_archive(),
        own_server.new_role(),
        tmp_path_factory.mktemp("r"),
    )
    _, model, buoy = hindcast_and_buoy(years=3)
    level = np.cos(2 * np.pi * 3 * np.arange(len(model["time"])) / 12.4206)
    model = {name: model[name] for name in ("time", "hm0", "tp")}
    model["water_level"] = np.where(np.arange(len(level)) < 400, level, np.nan)
    owner("ingest", "s", write_series(folder / "model.csv", model), "--source", "model")
    buoy = {name: buoy[name] for name in ("time", "hm0")}
    owner("ingest", "s", write_series(folder / "buoy.csv", buoy), "--source", "buoy")
    Archive.simulate(folder / "raw.csv", duration=60, seed=1, channels=["elevation"])
    owner("ingest", "r", folder / "raw.csv")
    for command in ("operability", "compare", "calibrate"):
        owner(command, *STORED[command])
    owner("update")
    owner("db", "grant", role)
    return owner, own_server.as_role(role, owner.db.rsplit("/", 1)[1]), folder


@pytest.mark.parametrize("command", STORED)
def test_stored_results_are_printed_as_a_writer_would_compute_them(roles, command):
    owner, reader, _ = roles
    shown, computed = (
        reader(command, *STORED[command]),
        owner(command, *STORED[command], "--dry-run"),
    )
    expected = computed.out.removesuffix("Dry run: nothing was stored.\n")
    if command == "extremes":  # a run also says how the values moved
        expected = re.sub(r"(?m)( +previous +change|  -{8}  -{6}| +[\d.]+ +\+0\.00)$", "", expected)
        expected = expected.replace("New storms: none.\n", "")
    assert shown.out == expected
    assert set(shown.err.splitlines()) >= set(computed.err.splitlines())


@pytest.mark.parametrize(
    "line",
    [
        "extremes s --periods 7",
        "operability s --limit hm0=3 --hours 24",
        "calibrate s model buoy --into corrected --average 3",
        "analyze r --segment 20",
        "ingest r model.csv",
    ],
)
def test_what_is_not_stored_needs_a_dry_run_and_that_is_a_writers(roles, line, monkeypatch):
    owner, reader, folder = roles
    monkeypatch.chdir(folder)
    assert "may not" in reader(*line.split(), status=1).err
    assert reader(*line.split(), "--dry-run") == owner(*line.split(), "--dry-run")


def test_after_a_dry_run_the_archive_is_seen_again_and_stale_results_say_so(roles):
    owner, reader, _ = roles
    before = public_rows(owner)
    with Archive(reader.db) as archive:
        stored = archive.extremes("s")
        assert 7 in set(archive.extremes("s", periods=[7], dry_run=True)["period_years"])
        assert archive.reread("r", dry_run=True)["changed"].tolist() == [0]
        assert archive.analyze("r")["count"].sum() == 2
        assert archive.stations()["station"].tolist() == ["r", "s"]
        assert archive.update("s")["value"].notna().any()
        assert public_rows(owner) == before
        owner("station", "edit", "s", "--depth", 12)
        assert_frame_equal(archive.extremes("s"), stored)
    assert "out of date (depth changed)" in reader("extremes", "s").err
    assert "may not" in reader("update", status=1).err
