"""Better readers reach stored files. A reader is made worse here, and then mended."""

from contextlib import contextmanager
from dataclasses import replace

import pytest

from archive.errors import ReadError
from archive.jobs.ingest import copies, storing
from archive.jobs.reread import replacing
from archive.readers import registry, versions

HEIGHTS = "SELECT hm0 FROM sea_states ORDER BY time"


def table(*heights, first_hour=0):
    rows = (f"2020-01-01T{first_hour + n:02}:00Z,{h},1013.{n}\n" for n, h in enumerate(heights))
    return "time,hm0,air_pressure\n" + "".join(rows)


@pytest.fixture
def old_reader():
    """While it is in force, files are read by an earlier version, which `spoil`s their content."""

    @contextmanager
    def in_force(spoil):
        def read(*arguments, **options):
            content = registry.read(*arguments, **options)
            spoil(content)
            return content

        with pytest.MonkeyPatch.context() as patch:
            for module in (copies, storing):
                patch.setattr(module, "read", read)
            for code in versions.SharedCode:
                patch.setitem(versions._CHANGES, code, versions._CHANGES[code] - 1)
            yield

    return in_force


def halve_heights(content):
    content.sea_states.values["hm0"] /= 2
    del content.sea_states.values["air_pressure"]


def test_update_mends_values_says_so_and_keeps_the_old_ones(metocean, ingest, old_reader):
    with old_reader(halve_heights):
        ingest("a.csv", table(10.0, 12.0), "--unit", "hm0=ft")
        metocean("update")
    run = metocean.value("SELECT max(run_id) FROM runs")
    assert "reread (1 file due" in metocean("status").out
    metocean("db", "verify")
    metocean("reread", "--dry-run")
    assert metocean.rows(HEIGHTS) == [(1.524,), (1.8288,)]

    said = metocean("update").out
    assert "2 values of hm0 changed, such as from 1.8288 to 3.6576 m" in said
    assert "Values gained: air_pressure 2" in said
    assert metocean.rows(HEIGHTS) == [(3.048,), (3.6576,)]
    old = metocean.sql("SELECT * FROM replaced_readings ORDER BY time")
    assert [(row["file_id"], row["value"]) for row in old] == [(1, 1.524), (1, 1.8288)]
    assert "since replaced 2 values" in metocean("trace", run).out
    assert "again" not in metocean("update").out
    metocean("db", "verify")


def test_the_order_of_precedence_stays_and_grown_files_follow(metocean, ingest, old_reader):
    with old_reader(halve_heights):
        ingest("log.csv", table(1.0, 1.2))
        ingest("log.csv", table(1.0, 1.2, 1.4))
    ingest("correction.csv", table(1.25, first_hour=1))
    metocean("update")
    assert metocean.rows("SELECT hm0, file_id FROM sea_states ORDER BY time") == [
        (1.0, 1),
        (1.25, 3),
        (1.4, 2),
    ]
    metocean("db", "verify")


def test_a_file_that_is_now_refused_keeps_its_rows(metocean, ingest, old_reader, monkeypatch):
    def refuse(file, *_, **__):
        raise ReadError(file.name, "Its unit is unclear.", "Give --unit.")

    with old_reader(halve_heights):
        ingest("a.csv", table(2.0, 2.2))
    monkeypatch.setattr(copies, "read", refuse)
    for _ in range(2):
        assert metocean("update").err.count("Its unit is unclear.") == 1
    assert metocean.rows(HEIGHTS) == [(1.0,), (1.1,)]
    assert "stale" not in metocean("status").out
    metocean("db", "verify")
    refusals = "SELECT count(*) FROM warnings WHERE code = 'file_refused'"
    assert metocean.value(refusals) == 1
    metocean("file", "remove", 1, "--yes")
    assert metocean.value(refusals) == 0


def test_an_interrupted_reread_is_finished_by_the_next_update(metocean, ingest, old_reader):
    def store_one_file_only(conn, source_id, readings, working=replacing.store_readings):
        if readings[0].file_id == 2:
            raise KeyboardInterrupt
        working(conn, source_id, readings)

    with old_reader(halve_heights):
        ingest("a.csv", table(1.0, 1.2))
        ingest("b.csv", table(1.4, 1.6, first_hour=2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(replacing, "store_readings", store_one_file_only)
        metocean("update", status=130)
    assert metocean.rows(HEIGHTS) == [(0.5,), (0.6,), (0.7,), (0.8,)]
    metocean("db", "verify")
    metocean("update")
    assert metocean.rows(HEIGHTS) == [(1.0,), (1.2,), (1.4,), (1.6,)]
    assert metocean.value("SELECT count(*) FROM replaced_readings") == 4


def quarter_densities(content):
    content.spectra[0].parts["density"] /= 4


def halve_samples(content):
    content.raw = (
        replace(stretch, channels={name: v / 2 for name, v in stretch.channels.items()})
        for stretch in content.raw
    )


@pytest.mark.parametrize("spoil", [quarter_densities, halve_samples])
def test_mended_spectra_and_samples_are_analysed_again(metocean, tmp_path, old_reader, spoil):
    file = tmp_path / "41010w2020.txt"
    file.write_text("#YY  MM DD hh mm .0800 .0900 .1000\n2020 01 01 00 00 5.00 15.00 5.00\n")
    if spoil is halve_samples:
        sea = ["--hm0", 2, "--tp", 9, "--duration", 30, "--start", "2020-01-01", "--seed", 1]
        metocean("simulate", *sea, "--output", file := tmp_path / "raw.csv")
    with old_reader(spoil):
        metocean("update", "s", file)
    assert (before := metocean.value(HEIGHTS)) == pytest.approx(1, rel=0.15)
    assert "1 changed" in metocean("update").out
    assert metocean.value(HEIGHTS) == pytest.approx(2 * before, rel=1e-3)
    assert metocean.value("SELECT value FROM replaced_readings WHERE variable = 'hm0'") == before
    metocean("db", "verify")


def test_newer_checks_judge_stored_values_again(metocean, ingest):
    ingest("a.csv", table(1.0, 77.0))
    with metocean.open() as db:
        db.conn.execute("UPDATE _sources SET checks_version = 1")
        db.conn.execute("UPDATE _sea_states SET quality = 1, reason = NULL")
        db.conn.execute("UPDATE _series_months SET qualities = NULL, reasons = NULL")
    assert "quality control is due" in metocean("status").out
    metocean("db", "verify")
    assert "Now failing: Hm0 1" in metocean("update").out
    assert metocean.value("SELECT quality FROM sea_states WHERE hm0 = 77") == 4


def test_reading_again_with_the_same_reader_leaves_the_results_current(metocean, ingest):
    ingest("a.csv", table(1.0, 1.2))
    metocean("update")
    assert "1 unchanged" in metocean("reread", "s").out
    assert "nothing is stale" in metocean("update").out
