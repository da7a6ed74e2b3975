from itertools import pairwise

import numpy as np
import pytest

from tests.cli.terminal import on_terminal
from tests.support import write_series


def table(out, corner):
    """The cells of the first table with this corner, by row and column."""
    lines = out.splitlines()
    top = next(
        n
        for n, line in enumerate(lines)
        if line.startswith("--") and lines[n - 1].startswith(corner)
    )
    edges = np.cumsum([0, *(len(rule) + 1 for rule in lines[top].split())])
    rows = [
        [line[a:b].strip() for a, b in pairwise(edges)]
        for line in lines[top - 1 : [*lines, ""].index("", top)]
    ]
    header = rows[0]
    if lines[top - 2].endswith("–"):  # long classes stand on two lines
        above = [lines[top - 2][a:b].strip() for a, b in pairwise(edges)]
        header = [low + high for low, high in zip(above, header, strict=True)]
    return {row[0]: dict(zip(header[1:], row[1:], strict=True)) for row in rows[2:]}


def sectors(width):
    return [f"{(at - width / 2) % 360:g}–{at + width / 2:g}" for at in range(0, 360, width)]


@pytest.fixture(scope="module")
def small(new_archive, tmp_path_factory):
    metocean = new_archive()
    columns = {
        "time": np.arange("2001-01-01T00", "2001-01-01T04", dtype="datetime64[h]"),
        "hm0": np.array([0.4, 0.45, 0.3, 1.1]),
        "tp": np.array([5.5, 5.0, 7.0, 7.5]),
        "mean_dir": np.array([350.0, 360, 10, 90]),
    }
    metocean("ingest", "x", write_series(tmp_path_factory.mktemp("files") / "x.csv", columns))
    return metocean


def test_a_joint_table_has_its_empty_classes_and_totals_on_both_sides(small):
    found = table(small("climate", "x").out, "Hm0")
    assert list(found["Total"]) == ["5–6", "6–7", "7–8", "Total", "Records"]
    assert {label: list(row.values()) for label, row in found.items()} == {
        "0–0.5": ["50.00", "", "25.00", "75.00", "3"],
        "0.5–1": ["", "", "", "", ""],
        "1–1.5": ["", "", "25.00", "25.00", "1"],
        "Total": ["50.00", "", "50.00", "100.00", ""],
        "Records": ["2", "", "2", "", "4"],
    }


def test_sectors_go_round_from_north(small):
    totals = table(small("climate", "x", "--table", "hm0-direction", "--counts").out, "Hm0")[
        "Total"
    ]
    assert list(totals) == [*sectors(30), "Total"]
    assert (totals["345–15"], totals["75–105"], totals["Total"]) == ("3", "1", "4")


def test_a_one_way_table_shows_the_months_side_by_side(small):
    lowest = table(small("climate", "x", "--table", "hm0").out, "Hm0")["0–0.5"]
    assert (lowest["Jan"], lowest["Feb"], lowest["All"]) == ("75.00", "", "75.00")


def test_a_table_without_data_says_so(small):
    assert "No sea state has tp in July" in small("climate", "x", "--month", "7").out
    assert "No sea state has wind_speed" in small("climate", "x", "--table", "hm0-wind").out


def test_wide_tables_go_on_in_blocks_that_fit(small):
    options = "--table", "all", "--period-width", "0.25", "--sector-width", "5", "--dry-run"
    lines = on_terminal(small, "climate", "x", *options)
    headers = [lines[n - 2] for n, line in enumerate(lines) if line.startswith("--")]
    assert max(map(len, lines)) <= 80
    assert "continued" not in small("climate", "x", *options).out
    shown = [word for header in headers for word in header.split() if "–" in word]
    assert shown[-72:] == [sector.partition("–")[0] + "–" for sector in sectors(5)]
