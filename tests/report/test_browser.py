"""The report in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support import unavailable

A4_TEXT_WIDTH = 688  # px: 210 mm less the margins
QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        unavailable("Chromium is not on PATH: apt-get install chromium")

    def run(page, *options):
        command = [program, *QUIET.split(), f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]
        command += ["--no-sandbox"] * (os.geteuid() == 0)
        command += [*options, page.as_uri()]
        return subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()

    return run


@pytest.fixture(scope="module")
def seen(chromium, full):
    """What the browser makes of the page on a desk, on a phone and on paper."""
    page = full.page.path.read_text(encoding="utf-8")
    printed = page.replace("@media print", "@media all").replace("@media screen", "@media print")
    views = {"desk": (page, 1280), "phone": (page, 375), "paper": (printed, A4_TEXT_WIDTH)}
    for font in ("serif", "monospace"):
        style = f"<style>body {{ font-family: {font} }}</style></head>"
        for name in ("phone", "paper"):
            views[f"{name} in {font}"] = views[name][0].replace("</head>", style), views[name][1]
    frames = "".join(
        f'<iframe name="{name}" width="{width}" height="900" srcdoc="{html.escape(text)}"></iframe>'
        for name, (text, width) in views.items()
    )
    probe = Path(__file__).with_name("probe.js").read_text()
    holder = full.folder / "frames.html"
    holder.write_text(f'<meta charset="utf-8"><body>{frames}<script>{probe}</script>', "utf-8")
    shown = chromium(holder, "--dump-dom", "--hide-scrollbars")
    return json.loads(html.unescape(shown.split("FOUND")[1]))


def test_every_figure_shows_and_no_name_runs_as_a_script(seen, full):
    assert seen["desk"]["pictures"] == len(full.page.figures)
    assert seen["desk"]["title"].startswith(full.names.name)


def test_design_values_and_warnings_are_on_the_first_screen(seen):
    assert max(seen["desk"]["designValuesEnd"], seen["desk"]["warningsStart"]) < 800
    assert [view["designValuesHidden"] for view in seen.values()] == [0] * 7


def test_nothing_spills_over_the_edge(seen):
    assert [view["spill"] for view in seen.values()] == [0] * 7
    assert seen["desk"]["scrolling"] == seen["paper"]["scrolling"] == 0


def test_buttons_save_a_figure_and_show_the_sql(seen, full):
    assert seen["desk"]["saved"] == [
        ["return-values.svg", "data:image/svg+xml;base64,PD94"],
        ["return-values.png", "data:image/png;base64,iVBORw0K"],
    ]
    assert seen["desk"]["queriesShown"] == len([*full.page.root.all("table")])


def test_prints_to_a_pdf_of_sensible_length(chromium, full):
    pdf = full.folder / "report.pdf"
    chromium(full.page.path, f"--print-to-pdf={pdf}", "--no-pdf-header-footer")
    assert 8 <= len(re.findall(rb"/Type /Page\b", pdf.read_bytes())) <= 25
