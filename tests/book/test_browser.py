"""Every page of the built site in Chromium: light and dark, on a desk and on a phone.

With BOOK_SCREENSHOTS set to a folder, each page's first screen is saved there to be looked at.
"""

import os
import re
from collections import defaultdict
from pathlib import Path

import pytest
from playwright.sync_api import expect

import runner
from companion import ledger

ROOT = Path(__file__).parents[2]
PAGES = runner.pages()
DESK, PHONE = {"width": 1280, "height": 900}, {"width": 390, "height": 844}
# No test is timed; this only keeps a busy machine from failing one.
PATIENCE = 300_000
SCREENSHOTS = os.environ.get("BOOK_SCREENSHOTS")


FITTED = "document.body.dataset.fitted == innerWidth"
UNFOLD = """async () => {
    document.querySelectorAll('article details').forEach(box => { box.open = true; });
    // Printing typesets the rows that are still far from the screen.
    for (const kind of ['beforeprint', 'afterprint']) dispatchEvent(new Event(kind));
    await new Promise(done => setTimeout(() => requestAnimationFrame(done)));
}"""
RAW_LATEX = r"""() => {
    const found = [...document.querySelectorAll('mjx-merror, mjx-mtext[style*="color: red"]')]
        .map(error => error.closest('mjx-container').textContent);
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        const { parentElement, data } = texts.currentNode;
        const typed = parentElement.closest(
            'script, style, code, .ppkit-code pre, .highlight-ipython3, .doctest');
        if (!typed && /\$|\\[a-zA-Z]{2,}|\\[([]/.test(data)) found.push(data);
    }
    return found;
}"""
# Counts the formulas that are still LaTeX when the first ones appear.
FIRST_TYPESET = """window.first = new Promise(done => {
    const look = () => {
        if (!document.querySelector('article mjx-container')) return requestAnimationFrame(look);
        const raw = [...document.querySelectorAll('article .math:not(:has(mjx-container))')];
        const near = raw.filter(math => math.checkVisibility())
            .filter(math => math.getBoundingClientRect().top < innerHeight);
        done({ waiting: raw.length, waitingInView: near.length });
    };
    look();
})"""
TOP_THEN_TYPESET = """() => {
    scrollTo({ top: 0, behavior: 'instant' });
    dispatchEvent(new Event('typeset'));
    return scrollY;
}"""
# The theme once the page is parsed, which is before the deferred scripts run.
FIRST_THEME = """document.addEventListener('readystatechange', () => {
    window.firstTheme ??= document.documentElement.dataset.theme;
})"""
# The characters in the theme's icons, and the state of the font that has them.
ICONS = """() => {
    const styles = [...document.querySelectorAll('.fa-solid, .fas')]
        .map(icon => getComputedStyle(icon, '::before'));
    const fonts = [...document.fonts].filter(font => styles[0].fontFamily.includes(font.family));
    return [styles.map(style => style.content), fonts.map(font => font.status)];
}"""
BAD_IMAGES = """[...document.querySelectorAll('article img')]
    .filter(image => !image.alt || /\\.(png|svg)$/.test(image.alt) || !image.naturalWidth)
    .map(image => image.src.slice(0, 120))"""
# The theme clips what overflows the article, so that is measured as well as the page.
OVERFLOW = """Math.max(...[document.documentElement, ...document.querySelectorAll('article')]
    .map(box => box.scrollWidth - box.clientWidth))"""
# Formulas that leave their block, or that have a scrollbar though they would fit. Only a table of
# results may scroll as a whole, and an explorer lays itself out.
MISFITS = """[...document.querySelectorAll('article mjx-container:not(.ppx *)')].filter(formula => {
    const scrolls = box => box.scrollWidth > box.clientWidth + 1;
    if (formula.matches('.scrolls')) return !scrolls(formula);
    const block = formula.closest('td, th, p, li, div, h1, h2, h3, h4');
    const [inner, outer] = [formula.firstChild, block].map(box => box.getBoundingClientRect());
    return inner.right > outer.right + 1 || scrolls(block);
}).map(formula => formula.textContent)"""
# Each formula that a line's end has parted from the punctuation after it.
PARTED = """[...document.querySelectorAll('article span.math:not(:has(.scrolls))')].filter(math => {
    const next = math.nextSibling, range = new Range();
    if (!/^[.,;:?)]/.test(next?.data ?? '')) return false;
    range.setStart(next, 0);
    range.setEnd(next, 1);
    return range.getBoundingClientRect().left < [...math.getClientRects()].pop().right - 2;
}).map(math => math.textContent)"""
# axe-core's time grows with the page, so it is spared MathJax's markup, which is not ours, and
# shown one of each kind of claim's row and of highlighted token.
SERIOUS = """async () => {
    const seen = new Set(), all = selector => [...document.querySelectorAll(selector)];
    const repeated = kind => seen.size == seen.add(kind).size;
    const shape = row => [...row.querySelectorAll('small, [class*=ppkit]')].map(e => e.className);
    all('article mjx-container').forEach(formula => formula.replaceWith('x'));
    all('.ppkit-claims tbody tr').forEach(row => repeated(`${shape(row)}`) && row.remove());
    all('.highlight span').forEach(token => repeated(token.className) && token.remove());
    document.getAnimations().forEach(fading => fading.cancel());  // from the other theme
    const ours = 'article, .bd-search-container';
    const { violations } = await axe.run(ours, { resultTypes: ['violations'] });
    return violations
        .filter(({ id, impact }) => /serious|critical/.test(impact) || id == 'empty-table-header')
        .map(({ id, nodes }) => [id, nodes.length, nodes[0].html, nodes[0].failureSummary].join());
}"""

pytestmark = pytest.mark.site


@pytest.fixture(scope="module")
def browser(launch):
    """With the scrollbars that a reader has, which take room and which Playwright would hide."""
    with launch(ignore_default_args=["--hide-scrollbars"]) as chromium:
        yield chromium


@pytest.fixture(scope="module")
def address(site, serve):
    return serve(site)


@pytest.fixture(scope="module")
def axe():
    path = ROOT / "node_modules/axe-core/axe.min.js"
    assert path.is_file(), "axe-core is not installed: run `npm install`"
    return path


def visit(page, url):
    page.set_default_timeout(PATIENCE)
    page.goto(url)
    page.wait_for_function(FITTED)


def stored_claims():
    return [claim for nb in ledger.chapters(ROOT).values() for claim in ledger.claims(nb)]


def resize(page, size):
    page.set_viewport_size(size)
    page.wait_for_function(FITTED)
    page.wait_for_function(f"{OVERFLOW} <= 1")


def in_each_theme(page):
    for theme in "dark", "light":
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        yield theme


@pytest.mark.parametrize("name", [*PAGES, "search", "genindex"])
def test_page_is_clean(new_page, address, axe, name):
    # Typesetting is slow, so a page is loaded once, and then changes its width and its theme.
    page = new_page(color_scheme="dark", viewport=PHONE)
    visit(page, f"{address}/{name}.html")
    for size in PHONE, DESK:
        resize(page, size)
        for theme in in_each_theme(page) if SCREENSHOTS else ():
            path = Path(SCREENSHOTS, f"{Path(name).name}-{theme}-{size['width']}.png")
            page.screenshot(path=path, animations="disabled")
    page.evaluate(UNFOLD)
    assert page.evaluate(RAW_LATEX) == []
    assert page.evaluate(BAD_IMAGES) == []
    for size in DESK, PHONE:
        resize(page, size)
        assert page.evaluate(MISFITS) == []
        assert page.evaluate(PARTED) == []
    page.add_script_tag(path=axe)
    for _, size in zip(in_each_theme(page), (PHONE, DESK), strict=True):
        resize(page, size)
        assert not (faults := page.evaluate(SERIOUS)), "\n".join(faults)
    assert page.log.errors == []
    assert page.log.outside == []


def test_the_site_opens_from_disk_on_its_front_page(page, site):
    page.goto((site / "index.html").as_uri())
    page.wait_for_url("**/book/index.html")
    expect(page.locator("article h1")).to_contain_text("Five predator-prey papers")


def test_a_page_is_first_drawn_in_the_systems_colours_and_has_its_icons(new_page, site):
    page = new_page(color_scheme="dark")
    page.add_init_script(FIRST_THEME)
    visit(page, (site / "book/bibliography.html").as_uri())
    assert page.evaluate("firstTheme") == "dark"
    glyphs, fonts = page.evaluate(ICONS)
    assert "loaded" in fonts and all(re.fullmatch('"."', glyph) for glyph in glyphs)


@pytest.mark.parametrize("size", [DESK, PHONE], ids=["desk", "phone"])
def test_the_menu_and_the_search_lead_to_pages(page, address, size):
    page.set_viewport_size(size)
    visit(page, f"{address}/book/index.html")
    if size == PHONE:
        page.locator(".primary-toggle:visible").click()
    page.locator(".bd-docs-nav:visible").get_by_role("link", name="Bibliography").click()
    page.wait_for_url("**/bibliography.html")

    page.locator(".search-button__button:visible").first.click()
    page.locator("input[name=q]:visible").fill("Lyapunov")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?q=Lyapunov")
    page.locator('#search-results a[href*="notebooks/methods.html"]').first.click()
    page.wait_for_url("**/notebooks/methods.html*")


def test_the_errata_filter_shows_the_matching_claims(page, site):
    claims = stored_claims()
    visit(page, (site / "book/errata.html").as_uri())
    form = page.locator("#claim-filter")

    def assert_shows(chosen):
        expect(form.locator("output")).to_have_text(f"{len(chosen)} of {len(claims)} claims")
        shown = page.locator("#claim-list tbody tr:visible").evaluate_all("rs => rs.map(r => r.id)")
        assert shown == [f"claim-{claim['id']}" for claim in chosen]

    assert_shows(claims)
    form.locator("[name=verdict]").select_option("fails")
    assert_shows(chosen := [claim for claim in claims if claim["verdict"] == "fails"])
    form.locator("[name=causes]").check()
    assert_shows(chosen := [claim for claim in chosen if not claim["follows_from"]])
    form.locator("[name=evidence]").select_option("exact")
    assert_shows(chosen := [claim for claim in chosen if claim["evidence"] == "exact"])
    form.locator("[name=words]").fill("SAHOO.")
    assert_shows([claim for claim in chosen if claim["id"].startswith("sahoo.")])
    form.locator("[name=words]").clear()
    form.locator("[name=paper]").select_option("jha")
    assert_shows([claim for claim in chosen if claim["id"].startswith("jha.")])

    form.locator("[name=paper]").select_option("")
    form.locator("[name=evidence]").select_option("")
    chosen = [
        claim for claim in claims if claim["verdict"] == "fails" and not claim["follows_from"]
    ]
    fields = "id", "where", "statement", "finding"
    chosen = [
        c for c in chosen if re.search("(?<![a-z])beta(?![a-z])|β", " ".join(map(c.get, fields)))
    ]
    assert chosen
    for spelling in "beta", "β", r"\beta":
        form.locator("[name=words]").fill(spelling)
        assert_shows(chosen)
    shared = page.url
    page.goto("about:blank")
    page.goto(shared)
    assert_shows(chosen)
    expect(form.locator("[name=words]")).to_have_value(r"\beta")


def test_the_errata_typeset_a_row_when_it_is_reached_and_not_on_the_way(page, address):
    visit(page, f"{address}/book/errata.html")
    ids = [claim["id"] for claim in stored_claims() if "$" in claim["statement"]]
    middle, last = (page.locator(f'[id="claim-{ids[i]}"]') for i in (len(ids) // 2, -1))
    assert last.locator("mjx-container").count() == 0
    page.get_by_role("link", name="please contest it").click()
    last.locator("mjx-container").first.wait_for()
    expect(page.locator("#contesting-a-verdict h2")).to_be_in_viewport()
    assert middle.locator("mjx-container").count() == 0

    page.goto("about:blank")
    visit(page, f"{address}/book/errata.html#claim-{ids[len(ids) // 2]}")
    middle.locator("mjx-container").first.wait_for()
    expect(middle).to_be_in_viewport()


def test_a_chapter_typesets_what_is_in_view_first_and_then_all_the_rest(page, site):
    page.add_init_script(FIRST_TYPESET)
    name = ledger.PAPERS[0].docname
    visit(page, (site / f"{name}.html").as_uri())
    first = page.evaluate("first")
    assert first["waitingInView"] == 0 < first["waiting"]
    assert page.locator(".math:not(:has(mjx-container))").count() == 0


def test_a_link_to_a_claim_opens_its_fold(page, address):
    visit(page, f"{address}/{ledger.PAPERS[0].docname}.html")
    rows = page.locator(".ppkit-holding tbody tr")
    first, last = rows.first.get_attribute("id"), rows.last.get_attribute("id")
    expect(rows.last).to_be_hidden()
    page.evaluate("id => { location.hash = id; }", last)
    expect(rows.last).to_be_in_viewport()
    # Typesetting moves the row, and the page follows it, unless the reader has scrolled on.
    assert page.evaluate(TOP_THEN_TYPESET) > 0
    page.dispatch_event("article", "wheel")
    assert page.evaluate(TOP_THEN_TYPESET) == 0

    page.goto("about:blank")
    visit(page, f"{address}/{ledger.PAPERS[0].docname}.html#{first}")
    expect(rows.first).to_be_in_viewport()


def test_a_chapter_on_disk_saves_its_notebook_and_prints_as_a_handout(new_page, site):
    name = ledger.PAPERS[0].docname
    page = new_page(color_scheme="dark")
    page.add_init_script("localStorage.mode = localStorage.theme = 'dark'")
    visit(page, (site / f"{name}.html").as_uri())
    page.get_by_label("Download this page").click()
    with page.expect_download() as download:
        page.locator(".btn-download-source-button").click()
    assert download.value.suggested_filename == f"{Path(name).name}.ipynb"
    assert download.value.path().read_bytes() == (ROOT / f"{name}.ipynb").read_bytes()

    assert page.get_by_text("Show the code").first.is_visible()
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    ink = page.locator("article section > p").first.evaluate("p => getComputedStyle(p).color")
    assert max(map(int, re.findall(r"\d+", ink))) < 64
    labels = page.locator("summary:visible").all_inner_texts()
    assert [label for label in labels if not re.match(r"\d+ statements? ", label)] == []
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.locator("html").get_attribute("data-theme") == "dark"


def test_search_leads_to_the_chapter_of_a_numbered_result_and_shows_no_tex(page, site):
    # Any result that one paper alone has will do.
    papers = defaultdict(set)
    for claim in stored_claims():
        for place in re.findall(r"(?:Proposition|Theorem|Lemma) \d+", claim["where"]):
            papers[place].add(claim["id"].split(".")[0])
    place = next(place for place in reversed(papers) if len(papers[place]) == 1)
    for query in "beta", place:
        visit(page, f"{(site / 'search.html').as_uri()}?q={query}")
        expect(page.locator("#search-results h2")).to_have_text("Search Results")
        page.wait_for_function(f"!({RAW_LATEX})().length")
        assert page.locator("#search-results .context mjx-container").count()
    first = page.locator("#search-results li").first
    assert f"notebooks/{papers[place].pop()}.html" in first.locator("a").get_attribute("href")
    expect(first.locator(".context")).to_contain_text(place)
