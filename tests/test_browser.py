"""The course as a learner meets it: `ellipedu lab`, in Chromium."""

import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

from tools import browser
from tools.lesson import LESSONS

from .conftest import missing

expect.set_options(timeout=60_000)
OPEN_ALL = (
    "document.querySelectorAll('.jp-deck-mod-onscreen details').forEach(d => d.open = true)"
)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    if not browser.chromium():
        missing("chromium")
    with browser.jupyterlab(tmp_path_factory.mktemp("jupyter")) as running:
        yield running


def assert_a_slider_moves_the_picture(page, cell):
    picture = cell.locator(".ellipedu-lab > img")
    expect(picture).to_have_js_property("naturalWidth", 1000)
    before, address = picture.screenshot(), picture.get_attribute("src")
    track = cell.locator(".noUi-base").last
    box, handle = track.bounding_box(), track.locator(".noUi-handle").bounding_box()
    far_end = 0.1 if handle["x"] > box["x"] + box["width"] / 2 else 0.9
    track.click(position={"x": box["width"] * far_end, "y": 1}, force=True)
    expect(picture).not_to_have_attribute("src", address)
    expect(picture).to_have_js_property("complete", True)
    assert picture.screenshot() != before


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.name[:2])
def test_lesson_and_its_slides(server, path):
    with server.open(path.name) as page:
        browser.run_all(page)
        for cell in browser.cells(page):
            assert cell["cell_type"] != "code" or cell["execution_count"]
            for output in cell.get("outputs", []):
                assert output["output_type"] != "error" and output.get("name") != "stderr"
        for index in browser.tagged(page, "lab"):
            assert_a_slider_moves_the_picture(page, browser.visit(page, index))

        assert page.locator("mjx-container").count() > 10
        assert (
            page.locator("mjx-merror, [data-mjx-error], mjx-mtext[style*=red]").count() == 0
        )
        prose = page.locator(".jp-RenderedMarkdown").all_text_contents()
        assert not [text for text in prose if "$" in text]  # maths left as source
        assert page.locator(".jp-OutputArea img:not([alt]):not(.widget-image)").count() == 0

        if path is not LESSONS[0]:
            browser.start_slides(page)
            faults = {}
            for number, index in enumerate(browser.slide_ends(page), 1):
                browser.show_slide(page, index)
                page.evaluate(OPEN_ALL)
                if found := browser.overflow(page):
                    faults[number] = found
            browser.command(page, "deck:stop")
            assert not faults


def test_a_slider_inside_a_slide(server):
    with server.open(LESSONS[1].name) as page:
        browser.run_all(page)
        browser.command(page, "deck:start")  # from wherever Run All has left us
        expect(page.locator(".jp-deck-mod-visible h2")).to_be_visible()
        browser.command(page, "deck:stop")
        browser.start_slides(page)
        page.keyboard.press("Space")
        expect(page.locator(".jp-deck-mod-visible h2")).to_contain_text("Two filters")
        page.keyboard.press("Shift+Space")
        expect(page.locator(".jp-deck-mod-visible h1")).to_contain_text("The gain function")
        index = browser.tagged(page, "lab")[0]
        explanation = browser.show_slide(page, index + 1)
        slide = page.locator(".jp-deck-mod-visible:has(.ellipedu-lab)")
        assert_a_slider_moves_the_picture(page, slide)
        expect(slide.locator(".jp-Cell-inputWrapper")).to_be_hidden()
        expect(
            page.locator(".jp-deck-mod-visible strong", has_text="Predict")
        ).to_be_visible()
        expect(explanation.locator("li").first).to_be_hidden()
        explanation.locator("summary").click()
        text, picture = explanation.locator("li").first.bounding_box(), slide.bounding_box()
        assert text["x"] >= picture["x"] + picture["width"]
        assert text["y"] < picture["y"] + picture["height"]
        browser.command(page, "deck:stop")


def test_a_fast_drag_skips_frames_and_ends_on_the_last_value(server):
    with server.open(LESSONS[2].name) as page:
        browser.run_all(page)
        cell = browser.visit(page, browser.tagged(page, "lab")[0])
        cell.evaluate("""cell => {
            window.frames_seen = 0;
            new MutationObserver(changes => window.frames_seen += changes.length)
                .observe(cell.querySelector('.ellipedu-lab > img'), {attributeFilter: ['src']});
            const handle = [...cell.querySelectorAll('.noUi-handle')].pop();
            for (let i = 0; i < 100; i++)
                handle.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'}));
        }""")
        expect(cell.locator(".widget-readout").last).to_have_text("0.10")
        expect(cell.get_by_role("status")).to_contain_text("y = -0.99")
        assert 1 <= page.evaluate("window.frames_seen") < 20


def assert_players_play(page):
    [index] = [
        i for i, c in enumerate(browser.cells(page)) if "<audio" in str(c.get("outputs"))
    ]
    players = browser.visit(page, index).locator("audio")
    expect(players).to_have_count(2)
    for player in players.all():
        expect(player).to_have_js_property("duration", 0.9)


@pytest.mark.parametrize(("number", "links"), [(10, 1), (11, 1), (12, 2)])
def test_links_and_players_work_or_say_what_to_run(server, number, links):
    def working_and_advised(page):
        cells = enumerate(browser.cells(page))
        [index] = [i for i, c in cells if "<a download" in str(c.get("outputs"))]
        shown = browser.visit(page, index)
        expect(shown.locator("a").first).to_be_visible()
        advice = shown.get_by_text("Run this cell to make the link work").filter(
            visible=True
        )
        return shown.locator("a[href^='data:']").count(), advice.count()

    name = f"fresh {LESSONS[number].name}"
    (server.folder / name).write_bytes(LESSONS[number].read_bytes())
    with server.open(name) as page:
        assert working_and_advised(page) == (0, links)
        if number == 10:
            assert_players_play(page)
        browser.run_all(page)
        assert working_and_advised(page) == (links, 0)


def test_a_solution_stays_folded_until_it_is_clicked(server):
    with server.open(LESSONS[1].name) as page:
        cell = browser.visit(page, browser.tagged(page, "solution")[0])
        expect(cell.locator("details pre")).to_be_hidden()
        cell.locator("summary").click()
        expect(cell.locator("details pre")).to_be_visible()
        expect(cell.locator("details mjx-container").first).to_be_visible()


def test_downloads_from_the_studio(server):
    def fetch(name):
        with page.expect_download() as download:
            cell.get_by_text(f"Download {name}", exact=True).click()
        assert download.value.suggested_filename == name
        return download.value.path().read_text(encoding="utf-8")

    with server.open(LESSONS[12].name, height=1200) as page:
        browser.run_all(page)
        cell = browser.visit(page, browser.tagged(page, "lab")[0])
        assert "RL out 0 50.0" in fetch("filter.cir")
        cell.get_by_label("sampling rate").fill("100 MHz")
        cell.get_by_label("sampling rate").press("Enter")
        expect(cell.get_by_role("status")).to_contain_text("Digital lowpass")
        assert "double filter_step(" in fetch("filter.c")
        assert fetch("sections.csv").startswith("b0,b1,b2,a1,a2\n0.")


def test_the_server_wants_its_token_and_opens_at_lesson_00(server):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        opener.open(f"{server.url}api/contents")
    page = server.browser.new_page()
    page.goto(f"{server.url}?token={server.token}")
    expect(page.get_by_role("heading", name="00 · Start here")).to_be_visible()
    page.close()
