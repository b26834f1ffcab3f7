"""Fixtures for the tests that drive a real browser."""

import os
import re
import shutil
import threading
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
LOOPBACK = "127.0.0.1"
# A pattern is matched in Playwright's driver, whereas a function would be asked about each request.
OUTSIDE = re.compile(rf"^(?!(file|data|blob|about):|\w+://{re.escape(LOOPBACK)}(:\d+)?/)")
# The address bar's pop-ups are pages, which each new window would load. This list takes the place
# of Playwright's own, so it repeats the features that call on other sites or upset the driver.
UNUSED = (
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "PaintHolding", "AimEnabled", "LensOverlay"),
    *("MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "PreconnectToSearch"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose"),
)
FLAGS = ["--disable-quic", "--disable-gpu", f"--disable-features={','.join(UNUSED)}"]
SITE = Path(__file__).parents[1] / "_build" / "html"


def unavailable(reason):
    """Skip, unless PPKIT_REQUIRE_BROWSER=1 says that a skip would hide a fault, as in CI."""
    if os.environ.get("PPKIT_REQUIRE_BROWSER") == "1":
        pytest.fail(f"{reason}, and PPKIT_REQUIRE_BROWSER=1 allows no skip", pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def launch():
    """Start headless Chrome or Chromium from PATH. Keywords go to Playwright's `launch`."""
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if executable is None:
        unavailable(f"no Chrome or Chromium on PATH (looked for {', '.join(BROWSERS)})")
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        unavailable("Playwright is not installed (it is in the dev extra)")
    expect.set_options(timeout=60_000)  # nothing is timed, and the machine may be busy
    with sync_playwright() as playwright:
        yield partial(playwright.chromium.launch, executable_path=executable, args=FLAGS)


@pytest.fixture(scope="session")
def browser(launch):
    with launch() as chromium:
        yield chromium


@pytest.fixture(scope="session")
def firefox():
    """The path of Firefox, which puppeteer-core drives from Node."""
    executable = shutil.which("firefox-esr") or shutil.which("firefox")
    if executable is None:
        unavailable("no Firefox on PATH")
    if not (Path(__file__).parents[1] / "node_modules" / "puppeteer-core").is_dir():
        unavailable("puppeteer-core is not installed (run `npm install`)")
    return executable


@dataclass
class Log:
    """What went wrong on a page: console errors and exceptions, and the requests blocked."""

    errors: list = field(default_factory=list)
    outside: list = field(default_factory=list)


@pytest.fixture
def new_page(browser):
    """Open pages that block outside requests, each with a `Log` as `page.log`.

    Keywords go to Playwright's `new_context`: `viewport`, `color_scheme`, `has_touch`...
    """
    with ExitStack() as contexts:

        def open_page(**options):
            options.setdefault("viewport", {"width": 1280, "height": 900})
            context = contexts.enter_context(browser.new_context(**options))
            page = context.new_page()
            page.log = log = Log()

            def block(route):
                log.outside.append(route.request.url)
                route.abort()

            def record(message):
                if message.type == "error":
                    log.errors.append(f"{message.text} ({message.location.get('url', '')})")

            context.route(OUTSIDE, block)
            page.on("console", record)
            page.on("pageerror", lambda error: log.errors.append(str(error)))
            return page

        yield open_page


@pytest.fixture
def page(new_page):
    """A 1280 px page. The test fails if it logs an error or makes an outside request."""
    page = new_page()
    yield page
    assert page.log == Log()


class QuietHandler(SimpleHTTPRequestHandler):
    def do_GET(self):
        # The browser asks for this of its own accord, and logs a 404 as the page's error.
        if self.path == "/favicon.ico":
            self.send_response(204)
            self.end_headers()
        else:
            super().do_GET()

    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def serve():
    """`serve(folder)` serves it on loopback and returns its address, with no final slash."""
    with ExitStack() as servers:

        def start(folder):
            handler = partial(QuietHandler, directory=str(folder))
            server = servers.enter_context(ThreadingHTTPServer((LOOPBACK, 0), handler))
            threading.Thread(target=server.serve_forever, daemon=True).start()
            servers.callback(server.shutdown)
            return f"http://{LOOPBACK}:{server.server_port}"

        yield start


@pytest.fixture(scope="session")
def site():
    """The folder of the built book: `_build/html`, or PPKIT_SITE."""
    folder = Path(os.environ.get("PPKIT_SITE", SITE)).resolve()
    if not (folder / "index.html").is_file():
        unavailable(f"the book is not built in {folder} (run `make book`)")
    return folder
