"""The pages in Chromium, at a desk and on a phone, in a time zone far from UTC."""

import re
import shlex
import shutil
from contextlib import contextmanager
from functools import cache
from urllib.parse import quote

import numpy as np
import pytest

from tests.support import unavailable

SCREENS = {
    "desk": {"viewport": {"width": 1280, "height": 1000}},
    "phone": {"viewport": {"width": 375, "height": 1000}, "has_touch": True, "is_mobile": True},
}
TRACES = "role => document.getElementById('series').data.filter(t => t.meta?.role === role)"
PLACE = """([time, value]) => {
    const plot = document.getElementById('series'), {xaxis, yaxis} = plot._fullLayout;
    const box = plot.getBoundingClientRect();
    return [box.x + xaxis._offset + xaxis.d2p(time), box.y + yaxis._offset + yaxis.d2p(value)];
}"""


@pytest.fixture(scope="module")
def tabs():
    """One for each screen, kept open, since compiling Plotly anew would take most of the time."""
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        unavailable("Chromium is not on PATH: apt-get install chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])
        yield cache(
            lambda screen: browser.new_page(**SCREENS[screen], timezone_id="Asia/Kathmandu")
        )
        browser.close()


@pytest.fixture(params=SCREENS)
def screen(request):
    return request.param


@pytest.fixture
def visit(tabs, network):
    """Opens a page. It may raise no error, ask no other host, and not outgrow the screen."""
    origin = str(network.client.base_url)

    @contextmanager
    def opened(rest, screen="desk", code=network.names.code):
        page, errors, asked = tabs(screen), [], []
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda said: said.type == "error" and errors.append(said.text))
        page.on("request", lambda request: asked.append(request.url))
        station = f"/stations/{quote(code, safe='')}" if code else ""
        page.goto(f"{origin}{station}{rest}")
        yield settled(page)
        width = page.evaluate("document.documentElement.scrollWidth")
        assert width <= SCREENS[screen]["viewport"]["width"]
        assert errors == []
        assert [url for url in asked if not url.startswith(f"{origin}/")] == []

    return opened


def settled(page):
    page.wait_for_function("() => !document.querySelector('[aria-busy=true]')")
    return page


@contextmanager
def redrawn(page):
    with page.expect_request(re.compile("/plots/.*/series")):
        yield
    settled(page)


def heights(page, source="reported"):
    lines = page.evaluate(TRACES, "line")
    [line] = (t for t in lines if (t["meta"]["source"], t["meta"]["label"]) == (source, "Hm0"))
    return dict(zip(line["x"], line["y"], strict=True))


def place(page, time, value):
    page.locator("#series").scroll_into_view_if_needed()
    return page.evaluate(PLACE, [time, value])


def drag(page, start, end):
    first, last = place(page, start, 5), place(page, end, 5)
    page.mouse.move(*first)
    page.mouse.down()
    page.mouse.move(*last, steps=3)
    page.mouse.up()


def hover_text(page, role):
    """Over the first mark of this kind in the top panel."""
    [marks] = (
        each
        for each in page.evaluate(TRACES, role)
        if each["yaxis"] == "y" and "reported" in each["text"][0]
    )
    page.mouse.move(*place(page, marks["x"][0], marks["y"][0]))
    return page.locator(".hovertext", has_text=marks["text"][0][3:7]).text_content()


def test_zooming_from_years_to_hours_keeps_the_peak_and_brings_every_value(visit, network, screen):
    with visit("", screen) as page:
        assert len(heights(page)) < 2010
        assert heights(page)["2009-11-10T12:00:00"] == 12.5
        page.get_by_text("Zoom", exact=True).click()
        for span in ("2009-06-01", "2009-12-31"), ("2009-10-25", "2009-11-25"):
            with redrawn(page):
                drag(page, *span)
            assert heights(page)["2009-11-10T12:00:00"] == 12.5
        with redrawn(page):
            drag(page, "2009-11-09 01:30", "2009-11-12 01:30")
        time = network.seas["time"].astype("M8[s]")
        inside = (time > np.datetime64("2009-11-09T01")) & (time < np.datetime64("2009-11-12T01"))
        expected = dict(zip(time[inside].astype(str), network.seas["hm0"][inside], strict=True))
        assert heights(page).items() >= set(list(expected.items())[2:-2])
        assert len(heights(page)) == pytest.approx(len(expected), abs=4)
        assert max(heights(page, network.names.model).values()) == 11.5

        link = page.locator("#span-downloads a").first.get_attribute("href")
        assert len(network.client.get(link).text.splitlines()) == 1 + len(heights(page))
        assert "from=2009-11-0" in page.url
        with redrawn(page):
            page.get_by_role("button", name="All").click()
        assert min(heights(page)) < "2005-01-03"


def test_users_text_stays_text_in_the_page_and_in_the_plots(visit, network):
    names = network.names
    with visit("?anew#from=2008-01-25&to=2008-02-15&show=hm0") as page:
        assert page.inner_text("h1") == names.name
        assert names.model in page.inner_text("#key")
        flag = hover_text(page, "flags")
        assert names.reason in flag
        assert "2008-02-01 00:00 to 2008-02-06 00:00" in flag  # the rest was withdrawn
        assert names.note in hover_text(page, "notes")
        with redrawn(page):
            page.evaluate("location.hash = 'from=2009-11-10&to=2009-11-11&show=hm0'")
        page.mouse.move(*place(page, "2009-11-10 12:00", 11.5))
        label = page.locator(".hovertext", has_text="11.50 m").text_content()
        assert label == f"11.50 m {names.model}2009-11-10 12:00 UTC"
        assert page.locator("#x, i, svg a").count() == 0


def test_a_span_selected_in_a_storm_gives_the_flag_command(visit, network, screen):
    with visit("/storms", screen) as page:
        assert max(heights(page).values()) == 12.5
        page.get_by_text("Select to flag").click()
        drag(page, "2009-11-10 07:30", "2009-11-10 16:30")
        page.locator("#flag-command", has_text="metocean").wait_for()
        assert "3 values of Hm0: 9.50 m to 12.50 m" in page.inner_text("#flag-covers")
        page.select_option("#flagging [name=source]", index=1)
        page.fill("#flagging [name=reason]", "it's off")
        words = shlex.split(page.locator("#flag-command", has_text="off").text_content())
        assert words[:5] == [
            "metocean",
            "flag",
            network.names.code,
            "--source",
            network.names.model,
        ]
        assert "2009-11-10T06:00" < words[6] < "2009-11-10T09:00"
        assert words[9:] == ["--as", "fail", "--reason", "it's off"]
        page.click("#flag-copy")
        page.get_by_text("Copied").wait_for()

        with redrawn(page):
            page.locator("#storms th button").nth(1).click()
        second = network.metocean.value("SELECT hm0 FROM storms ORDER BY 1 DESC OFFSET 1 LIMIT 1")
        assert max(filter(None, heights(page).values())) == second
        assert page.is_hidden("#flagging")


def test_a_click_on_a_series_shows_the_spectrum_of_that_time(visit, screen):
    with visit("#from=2009-11-10T11:00&to=2009-11-10T14:00", screen, code="near") as page:
        assert page.inner_text("#spectrum-caption").startswith("10 Nov 2009 13:00 UTC")
        at = place(page, "2009-11-10 12:30", heights(page, "raw")["2009-11-10T12:30:00"])
        (page.touchscreen.tap if screen == "phone" else page.mouse.click)(*at)
        page.locator("#spectrum-caption", has_text="12:30 UTC").wait_for()
        page.get_by_label("Previous spectrum").click()
        page.locator("#spectrum-caption", has_text="12:00 UTC").wait_for()
        assert settled(page).locator("#directional .barlayer path").count() > 20


def test_the_overview_narrows_to_what_is_sought(visit, screen):
    with visit("/", screen, code=None) as page:
        shown = page.locator("#stations tbody tr:visible th a")
        page.fill("[name=words]", "AR")
        assert shown.all_inner_texts() == ["far", "near"]
        page.check("[name=attention]")
        assert shown.all_inner_texts() == ["far"]
        assert page.locator(".positions a:not(.faint)").get_attribute("href") == "/stations/far"
