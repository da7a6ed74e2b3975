"""The rules for files that overlap, case by case and on random histories."""

import gzip
import hashlib
import random
from datetime import datetime, timedelta

import pytest

from tests.support import ndbc_text

HEIGHTS = "SELECT hm0 FROM sea_states WHERE hm0 IS NOT NULL ORDER BY time"


def heights(metocean):
    return [hm0 for (hm0,) in metocean.rows(HEIGHTS)]


def table(*values, start=0):
    times = (datetime(2020, 1, 1) + timedelta(hours=start + n) for n in range(len(values)))
    return "time,hm0\n" + "".join(f"{t},{v}\n" for t, v in zip(times, values, strict=True))


@pytest.mark.parametrize("order", [1, -1])
def test_a_checked_file_outranks_realtime_and_withdraws_its_spike(metocean, ingest, order):
    realtime = ndbc_text([(0, 2.1, 8), (1, 9.9, 8), (2, 2.2, 8), (3, 2.3, 8)], realtime=True)
    yearly = ndbc_text([(0, 2.07, 8), (1, None, None), (2, 2.16, 8)])
    for name, text in [("realtime.txt", realtime), ("yearly.txt", yearly)][::order]:
        ingest(name, text)
    assert heights(metocean) == [2.07, 2.16, 2.3]
    replaced = "SELECT value FROM readings WHERE variable = 'hm0' AND NOT in_use ORDER BY time"
    assert metocean.rows(replaced) == [(2.1,), (9.9,), (2.2,)]


@pytest.mark.parametrize("order", [1, -1])
def test_a_missing_value_never_erases_a_known_one(metocean, ingest, order):
    for name, row in [("a.txt", (0, 1.5, None)), ("b.txt", (0, None, 9))][::order]:
        ingest(name, ndbc_text([row]))
    assert metocean.rows("SELECT hm0, tp FROM sea_states") == [(1.5, 9)]


def test_the_same_bytes_change_nothing_even_after_a_correction(metocean, ingest):
    ingest("a.csv", table(1.0, 1.1))
    ingest("fix.csv", table(1.2))
    assert "unchanged" in ingest("renamed.csv", table(1.0, 1.1)).out
    assert heights(metocean) == [1.2, 1.1]
    assert metocean.value("SELECT count(*) FROM files") == 2


def test_a_differing_option_replaces_the_ingest_and_keeps_the_other_options(metocean, ingest):
    ingest("a.csv", table(10.0), "--timezone", "Australia/Brisbane")
    assert "replaced" in ingest("a.csv", table(10.0), "--unit", "hm0=ft").out
    assert "unchanged" in ingest("a.csv", table(10.0)).out
    assert metocean.rows("SELECT time, hm0 FROM sea_states") == [
        ("2019-12-31T14:00:00Z", pytest.approx(3.048))
    ]
    assert metocean.value("SELECT count(*) FROM files") == 1


def test_a_grown_file_adds_its_new_rows_only(metocean, ingest):
    ingest("log.csv", table(1.0, 1.1))
    ingest("fix.csv", table(1.3))
    ingest("log.csv", table(1.0, 1.1, 1.2))
    assert heights(metocean) == [1.3, 1.1, 1.2]
    assert metocean.rows("SELECT rows_read, rows_stored FROM files WHERE file_id = 3") == [(3, 1)]


def test_a_last_line_waits_for_its_fields_and_a_cut_number_is_mended(metocean, ingest):
    text = "time,tp,hm0\n2020-01-01 00:00,8,1.5\n2020-01-01 01:00,8,2.07\n"
    for length, expected in [(-6, [1.5]), (-2, [1.5, 2.0]), (-1, [1.5, 2.07])]:
        ingest("log.csv", text[:length])
        assert heights(metocean) == expected


@pytest.mark.parametrize("realtime", [False, True])
def test_a_grown_original_costs_space_only_for_what_is_new(metocean, ingest, tmp_path, realtime):
    rng = random.Random(1)
    rows = [(hour, rng.uniform(1, 2), rng.uniform(6, 12)) for hour in range(3050)]
    space = """SELECT (SELECT sum(length(compressed)) FROM _stream_pieces), sum(cardinality(times))
               FROM _readings"""
    versions = [ndbc_text(rows[n * realtime : 3000 + n], realtime) for n in range(0, 51, 10)]
    ingest("now.txt", versions[0])
    [(first_bytes, _)] = metocean.rows(space)
    for text in versions[1:]:
        ingest("now.txt", text)
    [(all_bytes, readings)] = metocean.rows(space)
    assert all_bytes < 1.1 * first_bytes
    assert readings == 3 * 3050

    metocean("file", "remove", 1, "--yes")
    metocean("file", "remove", 3, "--yes")
    for file_id in (2, 4, 5, 6):
        metocean("file", "get", file_id, "--output", tmp_path / "back")
        assert (tmp_path / "back").read_text() == versions[file_id - 1]
    assert len(heights(metocean)) == 3050 - 10 * realtime
    metocean("db", "verify")


def test_a_grown_file_keeps_its_options(metocean, ingest):
    ingest("log.csv", table(10), "--unit", "hm0=ft")
    assert "as before" in ingest("log.csv", table(10, 5)).err
    assert heights(metocean) == pytest.approx([3.048, 1.524])


@pytest.mark.parametrize("rows", [1, 3, 4])
def test_a_corrected_option_holds_for_every_version_of_a_file(metocean, ingest, rows):
    values = [1.0, 1.1, 1.2, 1.3]
    for count in (1, 2, 3):
        ingest("log.csv", table(*values[:count]))
    ingest("log.csv", table(*values[:rows]), "--timezone", "+10:00")
    assert heights(metocean) == values[: max(rows, 3)]
    assert metocean.value("SELECT min(time) FROM sea_states") == "2019-12-31T14:00:00Z"
    metocean("db", "verify")


def test_a_replacement_that_outranks_a_correction_says_so(ingest):
    ingest("a.csv", table(1.0))
    ingest("fix.csv", table(1.2))
    assert "outranks fix.csv" in ingest("a.csv", table(1.0), "--timezone", "UTC").err


@pytest.mark.parametrize("minute", ["00", "10"])
def test_a_hindcast_neither_overwrites_a_buoy_nor_slips_between_its_rows(metocean, ingest, minute):
    ingest("buoy.txt", ndbc_text([(hour, 2.0, 8) for hour in range(3)]))
    model = f"time,hm0\n2020-01-01 01:{minute},2.5\n"
    assert "--source" in ingest("model.csv", model, status=1).err
    ingest("model.csv", model, "--source", "model")
    ingest("later.csv", table(2.2, start=3))
    assert metocean.rows("SELECT source, max(hm0) FROM sea_states GROUP BY 1 ORDER BY 1") == [
        ("model", 2.5),
        ("reported", 2.2),
    ]
    ingest("model.csv", model, "--source", "reported")
    assert metocean.value("SELECT max(hm0) FROM sea_states WHERE source = 'reported'") == 2.5


def test_update_skips_removed_bytes_and_ingest_brings_them_back(metocean, ingest, tmp_path):
    ingest("a.csv", table(1.0))
    ingest("b.csv", table(1.4))
    metocean("file", "remove", "b.csv", "--yes")
    assert "removed earlier" in metocean("update", "s", tmp_path).out
    assert heights(metocean) == [1.0]
    ingest("b.csv", table(1.4))
    metocean("update", "s", tmp_path)
    assert heights(metocean) == [1.4]


def test_bad_files_are_named_and_the_good_one_is_stored(metocean, tmp_path):
    good = gzip.compress(ndbc_text([(hour, 1 + hour / 999, 8) for hour in range(500)]).encode())
    bad = {"empty.gz": b"", "cut.gz": good[:-900], "page.gz": gzip.compress(b"<html>404</html>")}
    for name, content in (bad | {"good.txt.gz": good}).items():
        (tmp_path / name).write_bytes(content)
    done = metocean("ingest", "s", tmp_path, status=1)
    assert all(name in done.err for name in bad)
    assert metocean.rows("SELECT name, sha256, rows_stored FROM files") == [
        ("good.txt.gz", hashlib.sha256(good).hexdigest(), 500)
    ]


def test_damaged_lines_are_skipped_counted_and_named(metocean, ingest):
    lines = ndbc_text([(hour, 1.5, 8) for hour in range(40)]).splitlines()
    lines[11] = "2020 01 01 0?? garbled"
    done = ingest("a.txt", "\n".join(lines))
    assert "1 line skipped" in done.err
    assert "line 12" in done.err
    assert metocean.rows("SELECT rows_stored, rows_skipped FROM files") == [(39, 1)]


def test_neither_a_dry_run_nor_a_refused_file_makes_a_station(metocean, ingest):
    assert "2 of 2 rows" in ingest("a.csv", table(1.0, 1.1), "--dry-run").out
    ingest("b.csv", "nothing of use\n", status=1)
    assert metocean.value("SELECT count(*) FROM stations") == 0


def expected_values(history):
    """The rules, written out plainly, for the files that are held in their order of ingest."""
    checked = [(min(f["rows"]), max(f["rows"])) for f in history if not f["realtime"]]
    values = {}
    for position, file in sorted(enumerate(history), key=lambda pair: not pair[1]["realtime"]):
        earlier = [f for f in history[:position] if file["text"].startswith(f["text"])]
        for hour, row in file["rows"].items():
            if any(hour in f["rows"] for f in earlier):
                continue
            if file["realtime"] and any(first <= hour <= last for first, last in checked):
                continue
            values |= {(hour, n): v for n, v in zip(("hm0", "tp"), row, strict=True) if v}
    return values


@pytest.mark.parametrize("seed", range(6))
def test_random_ingests_and_removals_follow_the_rules(metocean, ingest, seed):
    rng = random.Random(seed)

    def rows(start):
        hours = sorted(rng.sample(range(start, start + 10), rng.randint(2, 6)))
        draw = lambda low: rng.choice([None, *(low + n / 100 for n in range(0, 40, 7))])  # noqa: E731
        return {hour: (draw(1) or (None if hour > hours[0] else 1.5), draw(8)) for hour in hours}

    made, held = [], []
    for step in range(22):
        action = rng.choice(["new", "new", "grow", "again", "remove"]) if held else "new"
        file = rng.choice(held if action == "remove" else made) if made else None
        if action == "remove":
            held.remove(file)
            metocean("file", "remove", hashlib.sha256(file["text"].encode()).hexdigest(), "-y")
        else:
            if action == "grow" and not file["realtime"] and not file.get("grew"):
                file["grew"] = True
                file = file | {"rows": file["rows"] | rows(max(file["rows"]) + 1), "grew": False}
            elif action != "again":
                file = {
                    "name": f"{step}.txt",
                    "rows": rows(rng.randrange(12)),
                    "realtime": rng.random() < 0.4,
                }
            file["text"] = ndbc_text([(h, *v) for h, v in file["rows"].items()], file["realtime"])
            ingest(file["name"], file["text"])
            made += [file] * (file not in made)
            held += [file] * (file not in held)
        query = "SELECT extract(epoch FROM time - '2020-01-01Z') / 3600 AS hour, * FROM sea_states"
        stored = {(r["hour"], n): r[n] for r in metocean.sql(query) for n in ("hm0", "tp") if r[n]}
        assert stored == pytest.approx(expected_values(held)), f"step {step}: {action}"
    metocean("db", "verify")


def test_equal_bytes_are_two_files_where_their_names_say_so(metocean, ingest):
    bands = "#YY  MM DD hh mm .0300 .0400 .0500\n2020 01 01 00 00 {0} {0} {0}\n"
    for letter, value in zip("wdijk", ("1.50", 0, 0, 90, 90), strict=True):
        ingest(f"41010{letter}2020.txt", bands.format(value))
    assert "unchanged" in ingest("41010k2020 (copy).txt", bands.format(90)).out
    assert metocean.rows("SELECT a1[1] AS a1, a2[1] AS a2 FROM spectra") == [(0.9, 0.9)]


def test_a_line_cut_inside_a_missing_code_leaves_no_height(metocean, ingest):
    text = (
        "time,tp,hm0\n2020-01-01 02:00,12,6.1\n2020-01-01 03:00,12,99.00\n2020-01-01 04:00,12,6.2\n"
    )
    ingest("log.csv", text[: text.index("99") + 1])
    assert heights(metocean) == [6.1, 9]
    ingest("log.csv", text)
    assert heights(metocean) == [6.1, 6.2]
    metocean("db", "verify")


def test_a_late_burst_appended_to_a_raw_file_is_stored(metocean, ingest):
    def burst(hour):
        return "".join(f"2020-01-01 0{hour}:00:{s:02},{s % 5 / 10}\n" for s in range(60))

    for hours in ([0, 2], [0, 2, 1], [0, 2, 1, 3]):
        ingest("raw.csv", "time,elevation\n" + "".join(map(burst, hours)))
    starts = "SELECT DISTINCT extract(hour FROM start_time) FROM raw_records WHERE samples = 60"
    assert sorted(metocean.rows(starts)) == [(0,), (1,), (2,), (3,)]
    metocean("file", "remove", 2, "--yes")
    assert sorted(metocean.rows(starts)) == [(0,), (1,), (2,), (3,)]
    metocean("db", "verify")


def test_an_impossible_value_never_erases_a_known_one(metocean, ingest):
    ingest("a.csv", "time,hm0,tp\n2020-01-01 00:00,1.0,8\n")
    ingest("b.csv", "time,hm0,tp\n2020-01-01 00:00,1.1,500\n")
    assert metocean.rows("SELECT hm0, tp FROM sea_states") == [(1.1, 8)]


def test_a_removed_file_takes_its_depth_and_its_default_source_along(metocean, ingest):
    ingest("wrong.csv", "time,hm0,depth\n2020-01-01 00:00,1.0,12\n", "--source", "oops")
    assert metocean.rows("SELECT depth, default_source FROM stations") == [(12, "oops")]
    metocean("file", "remove", "wrong.csv", "--yes")
    ingest("right.csv", table(2.0))
    assert metocean.rows("SELECT depth, default_source FROM stations") == [(None, "reported")]


def test_parameters_beside_spectra_do_not_let_them_overwrite_a_buoys(metocean, ingest):
    ingest("44007w2020.txt", "#YY  MM DD hh mm .0300 .0400 .0500\n2020 01 01 00 00 1.5 1.5 1.5\n")
    bands = [f"{name}_{n}" for name in ("f", "varianceDensity") for n in range(5)]
    model = f"time,hm0,{','.join(bands)}\n2020-01-01 00:00,2.1,0.03,0.04,0.05,0.06,0.07,6,6,6,6,6\n"
    assert "--source" in ingest("model.csv", model, status=1).err


def test_replaced_heights_future_dates_and_a_lack_of_heights_are_told(ingest):
    assert "replaces" not in ingest("buoy.csv", table(1.5, 1.6, 1.7)).err
    assert "replaces 2 stored heights, by up to 2.10 m" in ingest("b.csv", table(3.5, 3.7, 1.7)).err
    assert "future" in ingest("typo.csv", "time,hm0\n2108-01-01 00:00,1.0\n").err
    assert "no wave height" in ingest("c.csv", "time,hm0,tp\n2021-01-01 00:00,,8\n").err


@pytest.mark.parametrize("stamp", ["2.02001E+11", "1.57784E+09"])
def test_times_that_a_spreadsheet_rounded_are_refused(ingest, stamp):
    text = f"time,hm0\n{stamp},1.0\n{stamp},1.1\n"
    assert "lost their last digits" in ingest("a.csv", text, status=1).err


def test_an_option_must_serve_some_file_of_a_folder(metocean, tmp_path):
    (tmp_path / "a.csv").write_text(table(1.0))
    assert "no effect" in metocean("ingest", "s", tmp_path / "a.csv", "--rate", 2, status=1).err
    assert (
        "on any file" in metocean("ingest", "s", tmp_path, "--rate", 2, "--dry-run", status=1).err
    )
    (tmp_path / "b.csv").write_text("time,hm0,tp\n2021-01-01 00:00,1,8\n")
    assert "was not used" in metocean("ingest", "s", *tmp_path.iterdir(), "--unit", "tp=s").err


def test_running_out_of_memory_is_called_that(ingest, monkeypatch):
    def read(*_, **__):
        raise MemoryError

    monkeypatch.setattr("archive.jobs.ingest.storing.read", read)
    assert "a.csv: The memory ran out" in ingest("a.csv", table(1.0), status=1).err
