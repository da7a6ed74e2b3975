"""A long record's runs, shared between the command and a worker."""

import pytest

from archive.jobs import second_core
from archive.jobs.second_core import SecondCore
from tests.support import public_rows

OF_ONE_UPDATE = ("run_id", "started_at", "finished_at", "ingested_at", "computed_at")


@pytest.fixture
def side_by_side(monkeypatch):
    """From the call on, any record counts as long. It gives the kinds that the worker gets."""

    def begin():
        given, submit = [], SecondCore.submit
        monkeypatch.setattr(second_core, "_FEWEST_SEA_STATES", 1)
        monkeypatch.setattr(second_core, "available_cores", lambda: 2)
        monkeypatch.setattr(
            SecondCore, "submit", lambda self, task: given.append(task.kind) or submit(self, task)
        )
        return given

    return begin


def test_the_results_are_those_of_one_process(new_archive, yearly_files, side_by_side):
    files = sorted(yearly_files.iterdir())[:4]
    alone, shared = new_archive(), new_archive()
    alone("update", "s", *files)
    given = side_by_side()
    out = shared("update", "s", *files).out

    assert given == ["screening", "extremes"]
    assert out.index("climate, run") < out.index("extremes, run") < out.index("joint, run")
    expected, found = (public_rows(each, OF_ONE_UPDATE) for each in (alone, shared))
    assert expected["return_levels"][0] > 0
    assert found == expected
    assert "nothing is stale" in shared("update").out


def test_a_refusal_in_the_worker_is_told_and_stores_nothing(
    metocean, yearly_files, tmp_path, side_by_side
):
    code = tmp_path / "code.csv"
    code.write_text("time,hm0\n1995-06-01T00:30Z,5000\n1995-06-01T01:30Z,1\n1995-06-01T02:30Z,1\n")
    metocean("ingest", "s", *sorted(yearly_files.iterdir())[:4], code)
    span = "--from", "1995-06-01", "--to", "1995-06-02"
    metocean("flag", "s", *span, "--as", "good", "--reason", "Simulated mistake")
    side_by_side()

    assert "extremes failed" in metocean("update", status=1).err
    assert metocean.value("SELECT count(*) FROM return_values") == 0
