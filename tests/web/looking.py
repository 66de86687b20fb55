"""What the browser tests do on every page. Set EVENROTA_SHOTS to a folder to keep pictures and printouts of them."""

import io
import os
import re
from pathlib import Path
from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe
from pypdf import PdfReader

from tests.browser import DESKTOP, PHONE, scrolls_sideways

SOLVING = 180_000  # The first solve on a machine compiles.
JARGON = re.compile(r"(?i)\b(?:EF1|EFX?|loads?|envy|envies|envied)\b")
_PASTE = """(field, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def look(page, name):
    """A page fits both sizes, passes axe, needs no other site, and has no jargon if it is for volunteers."""
    size, address, folder = page.viewport_size, urlsplit(page.url), os.environ.get("EVENROTA_SHOTS")
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    serious = [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
    assert not serious, name
    for each in (DESKTOP if size == PHONE else PHONE, size):
        page.set_viewport_size(each)
        assert not scrolls_sideways(page), (name, each)
        if folder:
            whole = not page.locator("dialog[open]").count()
            page.screenshot(path=Path(folder) / f"{name}-{each['width']}.png", full_page=whole)
    if folder:
        page.pdf(path=Path(folder) / f"{name}.pdf", format="A4", prefer_css_page_size=True)
    assert {urlsplit(url).netloc for url in page.requested} == {address.netloc}
    if not address.path.startswith(("/home/", "/rota/")):
        assert not JARGON.search(page.locator("body").text_content()), name


def on_paper(page):
    """Return the text that a page prints, with its spacing made plain."""
    sheets = PdfReader(io.BytesIO(page.pdf(format="A4", prefer_css_page_size=True))).pages
    return " ".join(" ".join(sheet.extract_text() for sheet in sheets).split())


def press(page, name):
    page.locator(f':is(button, a):text-is("{name}"):visible').first.click()


def see(page, text, **options):
    page.get_by_text(text).locator("visible=true").first.wait_for(**options)


def paste(field, text):
    field.evaluate(_PASTE, text)


def solved(page):
    page.locator("body:not(:has(#solving)) #board").wait_for(timeout=SOLVING)


class Counted:
    """An organiser whose every press, choice, paste and filled field is counted."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def _act(self, action, *arguments):
        self.page.wait_for_load_state()
        self.actions += 1
        action(*arguments)

    def press(self, name):
        self._act(press, self.page, name)

    def fill(self, label, text):
        self._act(self.page.get_by_label(label, exact=True).fill, text)

    def choose(self, label, option):
        self._act(self.page.get_by_label(label).select_option, option)

    def paste(self, label, text):
        self._act(paste, self.page.get_by_label(label, exact=True), text)
