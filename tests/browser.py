"""Chromium for tests: `from tests.browser import browser, visit`, and ask for the `visit` fixture.

EVENROTA_CHROMIUM names the browser, which is otherwise looked for on PATH. Without one the tests skip,
or fail if EVENROTA_REQUIRE_BROWSER=1.
"""

import os
import shutil
from contextlib import contextmanager
from importlib.util import find_spec

import pytest

DESKTOP = {"width": 1280, "height": 800}
PHONE = {"width": 360, "height": 740}

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_QUIET = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


def _go_without(reason):
    if os.environ.get("EVENROTA_REQUIRE_BROWSER") == "1":
        pytest.fail(f"EVENROTA_REQUIRE_BROWSER is set, but {reason}", pytrace=False)
    pytest.skip(reason)


def find_chromium():
    """Return the browser's path, or skip or fail the test."""
    chosen = os.environ.get("EVENROTA_CHROMIUM")
    path = next(filter(None, map(shutil.which, [chosen] if chosen else _NAMES)), None)
    if not path:
        _go_without(
            f"there is no browser at EVENROTA_CHROMIUM={chosen}"
            if chosen
            else "there is no browser: put chromium on PATH, or set EVENROTA_CHROMIUM"
        )
    if not find_spec("playwright"):
        _go_without("Playwright is not installed: install the dev extra")
    return path


@contextmanager
def launched():
    """Run a headless Chromium that makes no requests of its own."""
    path = find_chromium()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=_QUIET)
        yield chromium
        chromium.close()


# One per module: Playwright holds the thread's event loop while it runs, and two cannot run at once.
@pytest.fixture(scope="module")
def browser():
    with launched() as chromium:
        yield chromium


@pytest.fixture
def visit(browser):
    """Open `visit(url, size, **context_options)` in a fresh profile, and return the page.

    `page.requested` lists the addresses it asked for. `page.errors` lists console errors and uncaught
    exceptions: any that the test leaves there fail it.
    """
    pages = []

    def open_page(url, size=DESKTOP, **options):
        page = browser.new_context(viewport=size, **options).new_page()
        page.errors, page.requested = [], []
        page.on("console", lambda message: page.errors.append(message.text) if message.type == "error" else None)
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.on("request", lambda request: page.requested.append(request.url))
        pages.append(page)
        page.goto(url)
        return page

    yield open_page
    for page in pages:
        page.context.close()
    assert not [error for page in pages for error in page.errors]


def scrolls_sideways(page):
    """Whether the page itself is wider than its window."""
    return page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")
