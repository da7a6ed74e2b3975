"""Feeds: what a bare `update` reads, and what it does when one fails. The data is simulated."""

import json
import subprocess
import sys

import pytest

from archive import Archive, ArchiveError
from archive.jobs import feeds
from archive.jobs.ingest import job, unchanged
from archive.readers.files import matching_paths
from archive.store.feeds import turn_to_read

HEIGHTS = "SELECT station, to_char(time, 'DD HH24'), hm0 FROM sea_states ORDER BY 1, 2"
ERRORS = "SELECT station, error FROM feeds ORDER BY 1"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def file(name, day, height):
        (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"time,hm0\n2017-01-{day:02} 12:00,{height}\n")
        return path

    return file


def test_a_pattern_keeps_its_place_source_and_options_and_is_matched_anew(
    metocean, write, tmp_path, monkeypatch
):
    write("buoy [1]/a.csv", 1, 10)
    write("buoy [1]/a.txt", 9, 9)
    monkeypatch.chdir("buoy [1]")
    options = ("--unit", "hm0=ft", "--timezone", "Europe/Oslo", "--source", "buoy")
    metocean("feed", "add", "s", "*.csv", *options)
    monkeypatch.chdir(tmp_path)
    metocean("update")
    write("buoy [1]/b.csv", 2, 5)
    metocean("update", "s")
    assert metocean.rows(HEIGHTS) == [("s", "01 11", 3.048), ("s", "02 11", 1.524)]
    assert metocean.rows("SELECT DISTINCT source FROM files") == [("buoy",)]
    assert metocean.value("SELECT data_through FROM feeds") == "2017-01-02T11:00:00Z"
    assert "--unit hm0=ft" in metocean("feed", "list").out

    script = "import sys; from archive.cli.main import run; run(sys.argv[1:]); print(*sys.modules)"
    line = [sys.executable, "-c", script, "update", "--json", "--db", metocean.db]
    document, modules = subprocess.check_output(line, text=True).splitlines()
    assert json.loads(document)["files_unchanged"] == 2
    assert not {"numpy", "sqlalchemy", "httpx"} & set(modules.split())


def test_a_stray_file_in_the_folder_is_read_again_only_when_it_has_changed(
    metocean, write, monkeypatch
):
    monkeypatch.setattr(unchanged, "_SETTLED_NS", 0)
    write("in/site.txt", 1, 1).write_text("The logger puts its files here.\n")
    metocean("feed", "add", "s", write("in/a.csv", 1, 1).parent)
    metocean("update")
    with monkeypatch.context() as patch:
        patch.delattr(job, "ingest_file")
        assert "site.txt: passed over" in metocean("update").err
    write("in/site.txt", 2, 2)
    metocean("update")
    assert metocean.rows(HEIGHTS) == [("s", "01 12", 1), ("s", "02 12", 2)]


def test_matches_come_in_natural_order_and_once(write, tmp_path):
    for name in ("p10.csv", "p2.csv", "~$p2.csv", "old/p1.csv", "x[1].dat", "x1.dat"):
        write(name, 1, 1)

    def names(pattern):
        return [
            path.removeprefix(f"{tmp_path}/") for path in matching_paths(f"{tmp_path}/{pattern}")
        ]

    assert names("**/*.csv") == ["old/p1.csv", "p2.csv", "p10.csv"]
    assert names("old/**") == ["old"]
    assert names("x[1].dat") == ["x[1].dat"]


def test_each_kind_of_failure_spares_the_rest_and_is_remembered_until_it_ends(
    metocean, write, monkeypatch
):
    write("crash/a.csv", 1, 1)
    write("good/a.csv", 1, 2)
    write("refused/a.csv", 1, 3)
    write("refused/b.csv", 1, 3).write_text("time,hm0\n03/04/2017 12:00,1\n")
    paths = {"crash": "crash", "folder": "later", "glob": "later/*.csv"}
    for station, path in (paths | {"good": "good", "refused": "refused"}).items():
        metocean("feed", "add", station, path)

    def ingest(db, request, *rest):
        if request.station == "crash":
            raise ZeroDivisionError
        return job.ingest_paths(db, request, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(feeds, "ingest_paths", ingest)
        done = metocean("update", "--json", status=1)
    document = json.loads(done.out)
    assert document["ok"] is False and document["errors"]
    assert {run["station"] for run in document["runs"]} == {"good", "refused"}
    errors = dict(metocean.rows(ERRORS))
    assert errors.pop("good") is None
    causes = ("ZeroDivisionError", "no such file or folder", "nothing matches", "--date-order")
    for error, cause in zip(errors.values(), causes, strict=True):
        assert cause in error and cause in done.err
    assert metocean.rows("SELECT station FROM feeds WHERE last_success IS NOT NULL") == [("good",)]

    write("later/a.csv", 1, 4)
    write("refused/b.csv", 2, 5)
    done = metocean("update", "--quiet")
    assert done.out + done.err == ""
    assert set(dict(metocean.rows(ERRORS)).values()) == {None}
    assert [row[2] for row in metocean.rows(HEIGHTS)] == [1, 4, 4, 2, 3, 5]


def test_a_dry_run_and_a_feed_that_another_update_reads_leave_no_trace(metocean, write):
    metocean("feed", "add", "s", write("a.csv", 1, 1))
    document = json.loads(metocean("update", "--dry-run", "--json").out)
    assert [(file["name"], file["rows_stored"]) for file in document["files"]] == [("a.csv", 1)]
    with metocean.open() as db, turn_to_read(db.conn, 1):
        assert "being read by another update" in metocean("update").out
    assert metocean.rows(HEIGHTS) == []
    assert metocean.value("SELECT last_attempt FROM feeds") is None


def test_two_feeds_may_not_undo_each_other(metocean, write):
    metocean("feed", "add", "s", write("in/a.csv", 1, 1).parent, "--unit", "hm0=m")
    metocean("feed", "add", "s", "in/*.csv", "--unit", "hm0=ft")
    assert "feeds 1 and 2 both read it" in metocean("update", "--quiet", status=1).err


def test_quiet_tells_of_lines_that_were_lost(metocean, write):
    path = write("a.csv", 1, 1)
    path.write_text(path.read_text() + "2017-01-0x 12:00,2\n2017-01-03 12:00,3\n")
    done = metocean("update", "s", path, "--quiet")
    assert done.out == "" and "1 line skipped" in done.err


def test_adding_again_replaces_the_options_and_removing_keeps_the_data(metocean, write):
    path = write("a.csv", 1, 10)
    with Archive(metocean.db) as archive:
        assert archive.add_feed("s", path, timezone="Asia/Tokyo", max_age=0) == 1
        assert archive.add_feed("s", "a.csv", units={"hm0": "ft"}) == 1
        assert archive.add_feed("t", path) == 2
        listed = archive.feeds("s")[["options", "max_age"]]
        assert listed.values.tolist() == [[{"units": {"hm0": "ft"}}, 0]]
        archive.remove_feed("t", "a.csv")
        archive.update()
        archive.remove_feed(1)
        with pytest.raises(ArchiveError, match="no feed 1"):
            archive.remove_feed(1)
    assert metocean.rows(HEIGHTS) == [("s", "01 12", 3.048)]
    assert metocean("feed", "list", "--json").out == "[]\n"


def test_removals_point_to_the_feed_that_is_concerned(metocean, write):
    metocean("ingest", "46035", write("in/a.csv", 1, 1), write("b.csv", 2, 2))
    metocean("feed", "add", "46035", "in")
    assert "feed 1" not in metocean("file", "remove", "b.csv", "--yes").err
    assert "feed 1" in metocean("file", "remove", "a.csv", "--yes").err
    assert 'Station "46035" has feed 1' in metocean("feed", "remove", "46035", status=1).err


def test_what_can_be_no_feed_is_refused_and_makes_no_station(metocean):
    for words, cure in [
        (["a.csv", "b.csv"], "in quotes"),
        (["http://127.0.0.1/a.csv"], "metocean fetch"),
        (["a.csv", "--timezone", "Mars"], "Europe/Oslo"),
        (["a.csv", "--max-age", "nan"], "hours"),
        ([""], "path must be"),
    ]:
        assert cure in metocean("feed", "add", "s", *words, status=2).err
    assert metocean.rows("SELECT station FROM stations") == []


def test_json_is_one_document_also_for_a_refusal(metocean):
    for words, status, cause in [
        (["update", "nowhere"], 1, "no station"),
        (["update", "--unit", "ft"], 2, "NAME=VALUE"),
        (["status", "--max-age", "0"], 2, "above 0"),
        (["status", "--max-age", "soon"], 2, "--max-age"),
        (["feed", "list", "nowhere"], 1, "no station"),
    ]:
        document = json.loads(metocean(*words, "--json", status=status).out)
        assert document["ok"] is False and cause in document["errors"][0]
