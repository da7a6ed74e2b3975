"""The manual's commands, SQL and Python are run as they stand, on simulated data."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

import archive
from archive.cli.main import run
from archive.climate.simulation import simulate_station
from archive.jobs.demo import write_sea_states
from docs import schema_page
from tests.climate.hindcasts import write_hindcast_and_buoy
from tests.support import Metocean, all_commands, free_port, write_series

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SERVER = "postgresql://waves@db.example.org/waves"

# A question to which "none" is a right answer for a simulated sea.
MAY_BE_EMPTY = "height > 2 * hm0"


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    return [text for marked, text in found if marked == language]


def commands(page):
    text = "".join(blocks(page, "")).replace("\\\n", " ")
    return [shlex.split(line, comments=True)[1:] for line in re.findall("(?m)^metocean .*", text)]


def pages_with(content):
    named = [page for page in PAGES if content(page) and page.name != "architecture.md"]
    return pytest.mark.parametrize("page", named, ids=lambda page: page.name)


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    """A folder with the files that the manual names, and an archive made of them."""
    folder = tmp_path_factory.mktemp("manual")
    (folder / "data" / "46035").mkdir(parents=True)
    series = simulate_station(11, seed=2, start="2005-01-01")
    series["hm0"][3000] = 14
    kept = series["time"].astype("M8[M]").astype(str) != "2007-06"
    kept &= series["time"].astype("M8[h]").astype(int) % 3 == 0
    write_sea_states(folder / "data" / "46035" / "all.csv", {n: v[kept] for n, v in series.items()})
    sea = ["--hm0", "3", "--tp", "9", "--duration", "60", "--start", "2015-03-01", "--seed", "1"]
    assert run(["simulate", *sea, "--output", str(folder / "buoy.csv")]) == 0
    seconds = np.arange(1200) / 2
    np.savetxt(folder / "sea.dat", np.column_stack([seconds, np.sin(seconds)]))
    np.savetxt(
        folder / "puv.dat", np.column_stack([5 + np.sin(seconds) / 9, *[np.sin(seconds)] * 2])
    )
    write_hindcast_and_buoy(folder / "study")
    hours = np.arange(72)
    time, tide = np.datetime64("2015-01-01T00:00") + 60 * hours, np.sin(hours / 1.98)
    write_series(folder / "hoek_van_holland.csv", {"time": time, "water_level": tide})
    flow = {"current_speed": np.abs(tide) / 2, "current_towards": 180 + 90 * np.sign(tide)}
    write_series(folder / "current.csv", {"time": time, **flow})
    metocean = Metocean(folder / "archive")
    with metocean.open():
        metocean("ingest", "46035", folder / "data")
        metocean("ingest", "46035", folder / "buoy.csv", "--source", "spectra")
        metocean("ingest", "44029", folder / "current.csv", "--level", -58)
        wind = "--wind-height", 5, "--averaging-minutes", 8
        metocean("extremes", "46035", "--variable", "wind_speed", *wind)
        metocean("update")
    return folder


@pytest.fixture
def workplace(prepared, tmp_path, monkeypatch):
    folder = shutil.copytree(prepared, tmp_path / "work")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("METOCEAN_DB", str(folder / "archive"))
    yield Metocean(folder / "archive")
    assert run(["db", "stop"]) == 0


@pages_with(commands)
def test_the_commands_work(page, workplace, request):
    stand_ins = {"5433": str(free_port())}
    if SERVER in page.read_text():
        server = request.getfixturevalue("own_server")
        stand_ins |= {SERVER: server.new_archive().db}
        stand_ins |= {role: server.new_role() for role in ("analysts", "loggers")}
    for words in commands(page):
        if words[0] == "fetch":  # it would reach the live service; its own tests use a local one
            all_commands()["fetch", words[1]].make_context("metocean", words[2:])
        elif words[0] == "serve":  # it would never end; tests/web runs it
            all_commands()["serve",].make_context("metocean", words[1:])
        else:
            assert run([stand_ins.get(word, word) for word in words]) == 0, words


@pages_with(lambda page: blocks(page, "sql"))
def test_the_queries_have_answers(page, prepared):
    metocean = Metocean(prepared / "archive")
    with metocean.open():
        for query in blocks(page, "sql"):
            assert metocean.rows(query) or MAY_BE_EMPTY in query, query


# That of the service needs one that runs, which tests/web gives it.
@pages_with(lambda page: page.name != "service.md" and blocks(page, "python"))
def test_the_python_runs(page, workplace):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert len(names) > 1


def test_the_schema_page_is_current(metocean):
    with metocean.open() as db:
        assert schema_page.PAGE.read_text() == schema_page.page(db.conn), "run `make docs`"


def test_every_command_is_in_the_manual():
    text = (ROOT / "docs" / "commands.md").read_text()
    assert [words for words in all_commands() if f"`{' '.join(words)}" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_python_name_is_in_the_manual():
    text = (ROOT / "docs" / "python.md").read_text()
    methods = [name for name in vars(archive.Archive) if not name.startswith("_")]
    names = [*methods, *archive.waves.__all__, *archive.climate.__all__]
    assert [name for name in names if not re.search(rf"`{name}[`(]", text)] == []
