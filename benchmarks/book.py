"""Time the book beside its last release, in one run, and print the results as Markdown.

Run ``make bench-book``, or ``python benchmarks/book.py [section ...]`` for some of the sections.
Each side is a new clone with an environment of its own, so only what is committed is timed.
"""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Browser, Error, sync_playwright
from release import checkouts, chromium

PAPERS = ("toaha", "jha", "kiran", "sahoo", "sujatha")
PAGES = (*(f"notebooks/{paper}" for paper in PAPERS), "book/errata")
#: The book is built, and a page read, this many times on each side in turn. The median counts.
BUILDS, READINGS = 3, 5
#: Chromium sometimes stops drawing a page for good. So each step of a visit is allowed this many
#: seconds, and a visit this many tries.
PATIENCE, TRIES = 180, 3

#: The time by the clock at which the first formulas have been drawn, and the page answers again.
READABLE = """window.readable = new Promise(done => {
    const look = () => document.querySelector("article mjx-container")
        ? setTimeout(() => done(performance.now() / 1000))
        : requestAnimationFrame(look);
    look();
})"""
TYPESET = "async () => { await MathJax.startup.promise; await document.fonts.ready; }"
#: Goes down the page, a screen at each frame. It rests at the end, or with `everywhere` at each
#: screen, until no formula in view awaits typesetting.
SCROLL = """async everywhere => {
    const frame = () => new Promise(requestAnimationFrame);
    const waiting = () => [...document.querySelectorAll("article :is(tr, p).mathjax_ignore")]
        .filter(row => row.checkVisibility())
        .map(row => row.getBoundingClientRect())
        .some(({ top, bottom }) => bottom > 0 && top < innerHeight);
    const rest = async () => { do await frame(); while (waiting()); };
    for (let top = -1; top < scrollY; scrollBy({ top: innerHeight, behavior: "instant" })) {
        top = scrollY;
        await (everywhere ? rest() : frame());
    }
    await rest();
}"""
STAGES = (
    "until it can be read and scrolled",
    "opened",
    "opened and scrolled to its end",
    "opened and read at every screen",
)

Rows = Iterator[tuple[str, list[float]]]


def build(clones: list[Path]) -> Rows:
    def clean_build(clone: Path) -> float:
        make(clone, "clean")
        return make(clone, "book")

    rounds = [[clean_build(clone) for clone in clones] for _ in range(BUILDS)]
    yield "A clean `make book`", [median(side) for side in zip(*rounds, strict=True)]


def tests(clones: list[Path]) -> Rows:
    for clone in clones:
        make(clone, "clean")
    yield "`make test`", [make(clone, "test") for clone in clones]


def pages(clones: list[Path]) -> Rows:
    sites = [clone / "_build" / "html" for clone in clones]
    for clone, site in zip(clones, sites, strict=True):
        if not site.exists():
            make(clone, "book")
    if not (executable := chromium()):
        sys.exit("The pages are timed in Chrome or Chromium, and neither is on the PATH.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable)
        for page in PAGES:
            files = [site / f"{page}.html" for site in sites]
            rounds = [[read(browser, file) for file in files] for _ in range(READINGS)]
            for stage, words in enumerate(STAGES):
                sides = zip(*rounds, strict=True)
                yield f"{page}, {words}", [median(t[stage] for t in side) for side in sides]


def read(browser: Browser, file: Path) -> tuple[float, ...]:
    """The seconds for each of `STAGES`."""
    for _ in range(TRIES):
        try:
            quick, slow = (visit(browser, file, everywhere) for everywhere in (False, True))
            return *quick, slow[-1]
        except Error as error:
            print(f"A reading of {file} is left out: {error.message}", file=sys.stderr)
    sys.exit(f"{file} could not be read in {TRIES} tries.")


def visit(browser: Browser, file: Path, everywhere: bool) -> tuple[float, float, float]:
    """When the page is `READABLE`, and its main thread's time once typeset and once scrolled."""
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        page = context.new_page()
        page.set_default_timeout(1000 * PATIENCE)
        tools = context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})

        def busy() -> float:
            metrics = tools.send("Performance.getMetrics")["metrics"]
            return next(entry["value"] for entry in metrics if entry["name"] == "TaskDuration")

        def finish(script: str) -> Any:
            late = f"setTimeout(fail, {1000 * PATIENCE}, 'no end after {PATIENCE} s')"
            return page.evaluate(f"Promise.race([{script}, new Promise((_, fail) => {late})])")

        page.add_init_script(READABLE)
        page.goto(file.as_uri())
        finish(f"({TYPESET})()")
        page.wait_for_timeout(1000)  # for whatever follows on the typesetting
        opened = busy()
        finish(f"({SCROLL})({everywhere:d})")
        return finish("readable"), opened, busy()


def make(clone: Path, *targets: str) -> float:
    """The seconds that `make` takes. A run that fails has no time."""
    began = time.perf_counter()
    done = subprocess.run(["make", *targets], cwd=clone, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}`make {' '.join(targets)}` failed in {clone.name}.")
    return time.perf_counter() - began


SECTIONS = {section.__name__: section for section in (build, pages, tests)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}")
    chosen = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(chosen) - set(SECTIONS):
        parser.error(f"no section is called {min(unknown)}: choose from {', '.join(SECTIONS)}")
    with checkouts() as both:
        for clone in both:
            make(clone, ".venv/.installed", "node_modules/.installed")
        print(f"| On {os.cpu_count()} cores | release | now | ratio |\n|---|--:|--:|--:|")
        for name in chosen:
            for title, (before, after) in SECTIONS[name](both):
                print(f"| {title} | {before:.3g} s | {after:.3g} s | {after / before:.2f} |")
                sys.stdout.flush()
