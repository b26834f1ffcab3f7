"""The built site, read as files: links, downloads, the errata and the index of figures."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import ppkit as pp
import runner
from companion import ledger

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.site


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@cache
def anchors(path):
    return [element["id"] for element in parsed(path).select("[id]")]


def pages(site):
    return [*site.glob("*.html"), *site.glob("book/*.html"), *site.glob("notebooks/*.html")]


@pytest.fixture(scope="module")
def claims():
    return [claim for nb in ledger.chapters(ROOT).values() for claim in ledger.claims(nb)]


def test_no_link_is_dead_and_nothing_is_loaded_from_outside(site):
    dead = []
    for page in pages(site):
        for element in parsed(page).select("a[href], link[href], [src]"):
            address = element.get("href") or element.get("src", "")
            url = urlsplit(address)
            if url.scheme == "data" or (url.netloc and element.name == "a"):
                continue
            target = (page.parent / unquote(url.path)).resolve() if url.path else page
            found = not url.netloc and target.is_file()
            if not found or (url.fragment and unquote(url.fragment) not in anchors(target)):
                dead.append((page.name, address))
    assert dead == []


def test_no_id_is_repeated_in_an_article(site):
    for page in pages(site):
        ids = [element["id"] for element in parsed(page).select("article [id]")]
        assert sorted({id for id in ids if ids.count(id) > 1}) == [], page.name


def test_no_fold_hides_its_name_behind_a_label(site):
    for page in pages(site):
        assert parsed(page).select("article summary[aria-label]") == [], page.name


def test_the_errata_list_every_claim_with_its_verdict(site, claims):
    rows = parsed(site / "book/errata.html").select("#claim-list tbody tr")
    listed = [(row["id"], row.select_one(".ppkit-verdict").text) for row in rows]
    assert listed == [(f"claim-{claim['id']}", claim["verdict"]) for claim in claims]


def test_the_downloads_hold_every_claim(site, claims):
    records = json.loads((site / "book/claims.json").read_text(encoding="utf-8"))
    assert records == [{"paper": claim["id"].split(".")[0], **claim} for claim in claims]
    with (site / "book/claims.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["id"] for row in csv.DictReader(file)] == [claim["id"] for claim in claims]


@pytest.mark.parametrize("paper", ledger.PAPERS, ids=lambda paper: paper.key)
def test_the_index_links_each_of_the_papers_figures(site, paper):
    links = parsed(site / "book/figures.html").select(f'.figure-entry p a[href*="#{paper.key}-"]')
    assert [link.text for link in links] == [f"Figure {n + 1}" for n in range(paper.figures)]


@pytest.mark.parametrize("paper", ledger.PAPERS, ids=lambda paper: paper.key)
def test_a_chapter_opens_with_the_tally_that_it_ends_with(site, paper):
    tables = parsed(site / f"{paper.docname}.html").select("article table.ppkit-table")
    assert tables[0].find_parent("section")["id"] == "in-brief"
    assert tables[0].text in [table.text for table in tables[1:]]


def test_each_chapter_offers_its_notebook_as_stored(site):
    for notebook in runner.notebooks():
        page = site / "notebooks" / f"{notebook.stem}.html"
        link = parsed(page).select_one("a.btn-download-source-button")["href"]
        assert (page.parent / link).read_bytes() == notebook.read_bytes()


def small_book(folder, **chapters):
    """A book with our settings, and a cell of this code in each notebook. The first is its root."""
    for part in "book/_ext", "book/_static":
        shutil.copytree(ROOT / part, folder / part, dirs_exist_ok=True)
    for name in "_config.yml", "book/references.bib", "book/runner.py", "book/kernels.py":
        shutil.copy(ROOT / name, folder / name)
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python", "language": "python"}}
    for name, code in chapters.items():
        solution = new_code_cell("pass", metadata={"tags": ["solution"]})  # the build alters it
        cells = [new_markdown_cell("# A chapter"), new_code_cell(code), solution]
        nbformat.write(new_notebook(cells=cells, metadata=kernel), folder / f"{name}.ipynb")
    (folder / "Untitled.ipynb").write_text("a reader's own file, which the build must not read")
    root, *rest = chapters
    contents = {"root": root} | ({"entries": [{"file": name} for name in rest]} if rest else {})
    (folder / "_toc.yml").write_text(json.dumps(contents))


def build(folder, **environment):
    command = shutil.which("jupyter-book", path=Path(sys.executable).parent) or "jupyter-book"
    return subprocess.run(
        [command, "build", folder, "-W", "-q"],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )


def test_a_build_executes_side_by_side_only_what_changed_and_stops_at_an_error(tmp_path):
    # Neither ends until the other has begun, where there is a core for each.
    meets = (
        "import os, time\n"
        "with open('{}', 'a') as runs: runs.write('ran')\n"
        "while os.cpu_count() > 1 and not os.path.exists('{}'): time.sleep(0.1)\n"
        "6 * 7"
    )
    first, second = meets.format("a", "b"), meets.format("b", "a")
    small_book(tmp_path, first=first, second=second)
    done = build(tmp_path, BOOK_EXECUTE="")
    assert done.returncode == 0, done.stderr
    for name in "first", "second":
        page = parsed(tmp_path / f"_build/html/{name}.html")
        assert page.select_one(".cell_output").text.strip() == "42"

    small_book(tmp_path, first=first, second="no_such_name")
    done = build(tmp_path, BOOK_EXECUTE="")
    assert done.returncode != 0
    assert "second.ipynb stopped" in done.stderr
    assert "'no_such_name' is not defined" in done.stderr
    assert (tmp_path / "a").read_text() == "ran"


@pytest.mark.parametrize("address", ["", "https://github.com/example/book"])
def test_source_and_launch_buttons_come_with_an_address_only(tmp_path, address):
    small_book(tmp_path, chapter="1 / 0")
    done = build(tmp_path, BOOK_REPOSITORY_URL=address, BOOK_EXECUTE="off")
    assert done.returncode == 0, done.stderr

    page = parsed(tmp_path / "_build/html/chapter.html")
    links = {link["href"] for link in page.select('.article-header-buttons a[href^="http"]')}
    if address:
        workflow = (ROOT / ".github/workflows/book.yml").read_text(encoding="utf-8")
        (branch,) = re.findall(r"git push --force origin (\S+)", workflow)
        assert links >= {
            address,
            f"{address}/blob/main/chapter.ipynb?plain=1",
            "https://mybinder.org/v2/gh/example/book/main?urlpath=lab/tree/chapter.ipynb",
            f"https://colab.research.google.com/github/example/book/blob/{branch}/chapter.ipynb",
        }
    else:
        assert links == set()


def test_the_reference_has_every_public_function_and_class(site):
    public = [
        f"{module.__name__}.{name}"
        for module in (pp, pp.claims, pp.plot)
        for name in module.__all__
        if callable(getattr(module, name))
    ]
    assert sorted(set(public) - set(anchors(site / "book/reference.html"))) == []
