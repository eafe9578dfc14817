"""The page in headless Chromium: by hand as far as the first leak check, then by the operator."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support.panel import serving

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
]
PATIENCE_MS = 300_000  # for a crowded machine
LIT_PIXELS = """() => {
  const { data } = document.getElementById("display").getContext("2d").getImageData(0, 0, 128, 64);
  return Array.from({ length: 128 * 64 }, (_, n) => data[4 * n] > 0);
}"""

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no chromium on PATH")


@pytest.fixture
def panel():
    with serving() as panel:
        yield panel


@pytest.fixture
def page(panel):
    """Fails if a page raises an error, is refused anything, or asks for anything from elsewhere."""
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM, args=FLAGS, chromium_sandbox=not root
        )
        context = browser.new_context(viewport={"width": 1366, "height": 860})
        context.set_default_timeout(PATIENCE_MS)
        asked, errors = [], []
        context.on("request", lambda request: asked.append(request.url))
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("console", lambda line: line.type == "error" and errors.append(line.text))
        page = context.new_page()
        page.goto(panel.url)
        yield page
        browser.close()
    assert errors == []
    assert asked
    assert [url for url in asked if not url.startswith(panel.url)] == []


def sees(page, text):
    expect(page.locator("#display")).to_have_attribute(
        "aria-label", re.compile(text), timeout=PATIENCE_MS
    )


def says(page, selector, text):
    expect(page.locator(selector)).to_contain_text(text, timeout=PATIENCE_MS)


def follow_hint(page, button):
    page.locator(f"#{button}.wanted").click()


def test_a_whole_short_run(panel, page):
    sees(page, "Stack test")
    page.click("#speed-0")
    says(page, "#hint", "Time stands still")
    picture = panel.day.world.display.picture
    lit = [bool(picture[y // 8 * 128 + x] >> y % 8 & 1) for y in range(64) for x in range(128)]
    assert any(lit)
    assert page.evaluate(LIT_PIXELS) == lit

    page.click("#speed-10")
    page.keyboard.press("Enter")
    sees(page, "Choose a job")
    page.keyboard.press("Escape")
    sees(page, "Stack test")
    for title in ("Choose a job", "Check the job", "Time too short", "Pitot: impact side"):
        page.click("[data-key=ok]")
        sees(page, title)
    for button in ("impact", "open", "static", "open", "plug"):
        follow_hint(page, button)
    says(page, "#hint", "Press OK")
    assert panel.day.world.plant.plugged

    page.click("#deputy")
    page.click("#speed-1000")
    page.locator("#point-1[aria-pressed=true]").wait_for()
    page.click("#fault-card_slow")
    page.locator("#fault-card_slow[aria-pressed=true]").click()
    page.locator("#report.wanted").wait_for()
    says(page, "#deputy", "Let the scripted operator do it")
    expect(page.locator("#trouble")).to_be_hidden()
    page.click("#dial")
    says(page, "#reading", f"{1000 * panel.day.world.read_dial_m3():.1f} L")
    for line in ("true", "ideal"):
        points = page.locator(f"polyline.{line}").get_attribute("points").split()
        assert len({point.split(",")[1] for point in points}) > 10

    with page.context.expect_page() as opened:
        page.click("#report")
    says(opened.value, "body", "HCl")
    says(opened.value, "body", "No real stack was sampled")
    sampled = [row for row in panel.day.world.truth if row["point"]]
    assert len(sampled) == pytest.approx(8 * 30, abs=2)
    opened.value.close()

    page.select_option("#language", "zh-TW")
    sees(page, "等速採樣")
    says(page, "#report", "開啟報告")
    page.select_option("#fault-thermocouple_open", "probe")
    page.locator("#fault-thermocouple_open[aria-pressed=true]").wait_for()
    assert panel.day.world.electronics.thermocouples["probe"].open
