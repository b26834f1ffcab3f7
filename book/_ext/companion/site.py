"""Fit the theme: buttons that need the repository's address, and the scripts a page loads."""

import json
import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

WIDGET_STATE = "application/vnd.jupyter.widget-state+json"
# The theme asks for the system's colours only once the page is drawn, and then styles it all again.
COLOURS_FIRST = """if (document.documentElement.dataset.mode === "auto") {
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  document.documentElement.dataset.theme = dark ? "dark" : "light";
}"""
COLAB = "https://colab.research.google.com"
# The workflow keeps on this branch the copies that book/colab.py writes.
COLAB_BRANCH = "colab-notebooks"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_repository_buttons)
    app.connect("config-inited", unnumber_figures, priority=900)
    app.connect("config-inited", build_only_the_contents, priority=950)
    app.connect("source-read", depend_on_static_files)
    app.connect("html-page-context", drop_widget_state, priority=900)
    app.connect("html-page-context", lead_to_colabs_copy, priority=900)
    app.connect("build-finished", offer_sources_from_disk)
    for script in "formulas.js", "folds.js", "handout.js":
        app.add_js_file(script, loading_method="defer", priority=400)  # before MathJax
    app.add_js_file(None, body=COLOURS_FIRST)
    # Jupyter Book sets this even without the extension that declares it.
    app.add_config_value("comments_config", {}, "html")
    # Tables carry maths that Sphinx cannot see, so every page loads MathJax.
    app.set_html_assets_policy("always")
    return {"parallel_read_safe": True}


def add_repository_buttons(app: Sphinx, config: Config) -> None:
    """Turn on the source, issue, Binder and Colab buttons if ``BOOK_REPOSITORY_URL`` is set."""
    if url := os.environ.get("BOOK_REPOSITORY_URL", "").rstrip("/"):
        config.html_theme_options.update(
            repository_url=url,
            use_repository_button=True,
            use_source_button=True,
            use_issues_button=True,
            launch_buttons={
                "binderhub_url": "https://mybinder.org",
                "colab_url": COLAB if url.startswith("https://github.com/") else "",
                "notebook_interface": "jupyterlab",
            },
        )


def lead_to_colabs_copy(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """The theme has one branch for all its buttons, and Colab's notebooks are on another."""
    for group in context.get("header_buttons", []):
        for button in group.get("buttons", []):
            if button.get("url", "").startswith(COLAB):
                repository = button["url"].rpartition("/blob/")[0]
                button["url"] = f"{repository}/blob/{COLAB_BRANCH}/{page}.ipynb"


def unnumber_figures(app: Sphinx, config: Config) -> None:
    """Figures go by the papers' numbers. Jupyter Book's LaTeX extension overrules _config.yml."""
    config.numfig = False


def build_only_the_contents(app: Sphinx, config: Config) -> None:
    """Leave out a reader's own files. ``only_build_toc_files`` would walk through node_modules."""
    config.include_patterns = [f"{page}.*" for page in config.external_site_map]


def depend_on_static_files(app: Sphinx, docname: str, source: list[str]) -> None:
    """Sphinx copies a changed style or script only if it also writes a page."""
    if docname == app.config.root_doc:
        for folder in app.config.html_static_path:
            for path in Path(app.srcdir, folder).rglob("*.*"):
                app.env.note_dependency(str(path))


def offer_sources_from_disk(app: Sphinx, error: Exception | None) -> None:
    """Put beside each page's source a script that holds it, for handout.js to save."""
    for page in () if error else app.env.found_docs:
        source = Path(app.outdir, "_sources", app.env.doc2path(page, base=False))
        text = json.dumps(source.read_bytes().decode("utf-8"))
        Path(f"{source}.js").write_text(f"saveSource({text});\n", encoding="utf-8")


def drop_widget_state(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Leave out the kernel's widget state: an explorer on a static page carries its own."""
    scripts = context["script_files"]
    scripts[:] = [script for script in scripts if script.attributes.get("type") != WIDGET_STATE]
