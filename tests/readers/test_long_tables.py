"""A long table's columns wait in temporary files. Here even a short one's are made to."""

import tracemalloc

import numpy as np
import pytest

from archive import spill
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.places import goes_to_and_fro
from archive.readers.registry import read

ROWS = 30_000


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_spilled_columns_hold_the_files_values_outside_the_heap(monkeypatch, order):
    monkeypatch.setattr(spill, "_MOST_BYTES", 1000)
    time = np.datetime64("2000-01-01T00:00") + 30 * np.arange(ROWS)
    centimetres = 100 + np.arange(ROWS) % 317
    lines = [f"{t}Z,{h},{h / 20 + 5}\n" for t, h in zip(time, centimetres, strict=True)]
    table = "".join(["time,Hm0 (cm),tp\n", *lines[order]]).encode()
    file = InputFile.from_bytes("long.csv", table)
    read(file, ReadOptions())  # what it imports does not count

    tracemalloc.start()
    rows = read(file, ReadOptions()).sea_states
    held = tracemalloc.take_snapshot().filter_traces(
        [tracemalloc.DomainFilter(True, np.lib.tracemalloc_domain)]
    )
    tracemalloc.stop()

    assert (rows.time == time).all()
    assert rows.values["hm0"] == pytest.approx(centimetres / 100)
    assert rows.values["tp"] == pytest.approx(centimetres / 20 + 5)
    assert sum(trace.size for trace in held.traces) < 2 * 8 * ROWS
    assert np.concatenate([part.time for part in rows.in_pieces(7000)]).tolist() == time.tolist()


@pytest.mark.parametrize(("other_site", "is_blend"), [(60.001, False), (60.5, True)])
def test_two_sites_in_turn_are_noticed_in_a_long_table(other_site, is_blend):
    rows = np.arange(1_200_000)
    columns = {"latitude": np.where(rows % 2, other_site, 60.0), "longitude": 3.01 + 0 * rows}
    assert goes_to_and_fro(rows.astype("M8[h]"), columns) == is_blend
