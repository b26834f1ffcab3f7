"""Decide when the notebooks run, and check that the run agrees with the stored ledger."""

import gc
import hashlib
import os
import re
import sys
from pathlib import Path

import nbformat
from docutils import nodes
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from sphinx.util import logging

import runner
from companion import ledger
from companion.chapters import folded

VERDICT_ROW = re.compile(r'<tr id="claim-([^"]+)".*?ppkit-verdict ppkit-(\w+)', re.DOTALL)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", choose_cache)
    app.connect("env-before-read-docs", execute_ahead)
    app.connect("doctree-read", compare_verdicts)
    app.connect("env-updated", write_side_by_side)
    # Python would search all that the build has made for cycles as it exits.
    app.connect("build-finished", lambda *_: gc.freeze())
    return {"parallel_read_safe": True}


def choose_cache(app: Sphinx, config: Config) -> None:
    """Keep one cache for each state of ppkit, since jupyter-cache looks at the cells alone.

    With ``BOOK_EXECUTE=off`` nothing runs, and the pages show the stored outputs.
    """
    cache = Path(app.outdir).parent / ".jupyter_cache" / fingerprint(Path(app.srcdir))
    config.nb_execution_cache_path = str(cache)
    if os.environ.get("BOOK_EXECUTE") == "off":
        config.nb_execution_mode = "off"


def fingerprint(root: Path) -> str:
    """A digest of what the outputs depend on, apart from the notebooks themselves."""
    digest = hashlib.sha256()
    for path in sorted([root / "constraints.txt", *(root / "ppkit").rglob("*")]):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def execute_ahead(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Fill the cache from a kernel on each core, while Sphinx reads the pages that are ready."""
    if app.config.nb_execution_mode == "off":
        return
    cache = get_cache(app.config.nb_execution_cache_path)
    due = {}
    for page in pages:
        if (path := Path(env.doc2path(page))).suffix == ".ipynb":
            try:
                cache.match_cache_notebook(folded(nbformat.read(path, as_version=4)))
            except KeyError:
                due[path] = page
    if not due:
        return
    results = runner.each(runner.executed, list(due))
    last = [due[path] for path in runner.longest_first(due)]
    pages[:] = [page for page in pages if page not in last] + last

    def wait_for_outputs(app: Sphinx, page: str, source: list[str]) -> None:
        while page in due.values():
            path, notebook, error = next(results)
            if notebook is None:
                raise SphinxError(f"{path.name} stopped at a cell.\n{error}")
            bundle = CacheBundleIn(folded(notebook), str(path))
            cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
            del due[path]

    app.connect("source-read", wait_for_outputs)


def write_side_by_side(app: Sphinx, env: BuildEnvironment) -> None:
    """Hand each page to a process of its own, which Sphinx does by copying this one."""
    if sys.platform == "linux":
        app.parallel = len(env.found_docs)


def compare_verdicts(app: Sphinx, doctree: nodes.document) -> None:
    """Warn if a chapter shows other verdicts than the stored ones, which the errata repeat."""
    path = Path(app.env.doc2path(app.env.docname))
    if path.suffix != ".ipynb":
        return
    stored = {(claim["id"], claim["verdict"]) for claim in ledger.claims(ledger.read(path))}
    shown = {row for raw in doctree.findall(nodes.raw) for row in VERDICT_ROW.findall(raw.astext())}
    if changed := sorted({id for id, _ in stored ^ shown}):
        logging.getLogger(__name__).warning(
            f"the page and the stored notebook disagree on {', '.join(changed)}; "
            f"run `make notebooks NB={path.stem}`",
            location=app.env.docname,
        )
