"""The report of a station that has everything."""

import re

import numpy as np
import pytest

DEFAULT = "source = 'reported' AND is_default AND month IS NULL AND sector IS NULL"


def test_has_every_section_and_figure(full):
    assert full.page.sections == [
        *("Summary", "Data", "Climate", "Extremes", "Spectra and waves", "Two sources"),
        "Methods and provenance",
    ]
    assert {name.removesuffix(".svg") for name in full.page.figures} >= {
        *("return-values", "hm0-series", "coverage", "seasons", "years", "hm0-tp", "hm0-tm02"),
        *("wave-rose", "weibull-paper", "all-methods", "threshold", "by-month", "by-sector"),
        *("single-waves", "history", "record", "spectrum", "directional-spectrum", "crests"),
        *("wave-heights", "height-period", "steepness", "sources-through-time", "sources-scatter"),
    }


def test_design_values_are_the_stored_ones(full):
    cells = {name.split(" (")[0]: line for name, line in full.page.cells("Design basis").items()}
    stored = full.metocean.sql(f"SELECT * FROM return_values WHERE {DEFAULT}")
    assert len(stored) == 12
    for row in stored:
        period = f"{row['period_years']:g} year{'s' * (row['period_years'] > 1)}"
        name = {"hm0": "Hm0", "hmax": "Highest wave", "crest": "Highest crest"}[row["variable"]]
        assert cells[name][period] == "{value:.2f} {lower:.2f}–{upper:.2f}".format(**row)


def test_first_screen_tells_the_record_the_change_and_the_warnings(full):
    summary = full.page.summary
    old, new = full.metocean.rows(
        f"""SELECT value FROM return_value_history
            WHERE {DEFAULT} AND variable = 'hm0' AND period_years = 100 ORDER BY run_id"""
    )
    assert f"The 100-year Hm0 rose from {old[0]:.2f} to {new[0]:.2f} m." in summary
    assert "overruled: 1 new manual flag." in summary
    assert "1 Jan 2001 to 31 Dec 2008" in summary
    assert re.search(r"new storms: 9\.87 m on 19 Dec 2008", summary)
    assert "Highest Hm0 in the record9.87 m" in summary  # and not the 77 m that failed
    warnings = full.metocean.rows("SELECT message FROM warnings WHERE source = 'reported'")
    assert warnings and all(message[:40] in summary for (message,) in warnings)
    assert "all_sea_states" not in summary
    assert "out of date" not in summary


def test_every_table_shows_sql_that_runs_as_it_stands(full):
    assert len(full.page.tables) > 20
    for title, table in full.page.tables.items():
        queries = [each.text for each in table.all("pre")]
        assert queries and all(map(full.metocean.sql, queries)), title
        assert not re.search(r"(FROM|JOIN) _", "".join(queries)), title


def test_occurrence_table_agrees_with_a_plain_count(full):
    cells = full.page.cells(
        "Occurrence of Hm0 and mean direction in the whole year, in % of the time"
    )
    hm0, direction = full.seas["hm0"].round(3), full.seas["mean_dir"]
    in_class, northerly = (hm0 >= 1.5) & (hm0 < 2), (direction >= 345) | (direction < 15)
    for shown, counted in [
        (cells["1.5–2"]["345–15"], in_class & northerly),
        (cells["1.5–2"]["Total"], in_class),
        (cells["Total"]["255–285"], (direction >= 255) & (direction < 285)),
    ]:
        assert float(shown) == pytest.approx(100 * np.mean(counted), abs=0.03)
    assert cells["Total"]["Total"] == "100.00"
    assert cells["9.5–10"]["Total"] == "<0.01"


def test_comparison_shows_the_bias_that_was_put_in(full):
    assert full.page.cells("How the sources agree")["Hm0 (m)"]["Bias"] == "+0.25"


def test_users_text_stays_text(full):
    page, names = full.page, full.names
    assert page.root.one("h1").text == names.name
    assert [*page.root.all("i", "u")] == []
    assert len([*page.root.all("script")]) == len([*page.root.all("style")]) == 1
    [verdict] = page.cells("Manual quality flags").values()
    assert verdict["Reason"].startswith("<script>document.title = 1</script>")
    assert "\u202e" not in page.root.text
    assert "early<u>.csv" in page.cells("The station's files")
    assert f"“{names.source}”" in page.labels("sources-through-time")
    assert f"Hm0, “{names.source}” (m)" in page.labels("sources-scatter")


def test_every_figure_names_its_station_and_a_unit(full):
    for name in full.page.figures:
        labels = full.page.labels(name.removesuffix(".svg"))
        assert any(label.startswith(full.names.name) for label in labels), name
        assert any(re.search(r"\((m|s|%|–|Hz|m²/Hz)[) ]", label) for label in labels), name


def test_needs_nothing_from_outside(full):
    elements = full.page.root.all("a", "img", "link", "script", "iframe")
    addresses = [e.attributes.get(name) for e in elements for name in ("src", "href")]
    assert all(address.startswith(("data:", "#")) for address in filter(None, addresses))
    assert not re.search(r"url\(|@import", full.page.root.one("style").text)


def test_figures_folder_gets_the_pages_figures(full):
    written = {file.name: file.read_bytes() for file in (full.folder / "figures").iterdir()}
    assert written == full.page.figures
