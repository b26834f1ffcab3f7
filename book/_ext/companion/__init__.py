"""The Sphinx extension that makes one book of the notebooks."""

import gc
import os
from typing import Any

from sphinx.application import Sphinx

import runner

PARTS = (
    "execution",
    "chapters",
    "errata",
    "explore",
    "figures",
    "reference",
    "search",
    "markup",
    "site",
)


def setup(app: Sphinx) -> dict[str, Any]:
    """Load each part as an extension of its own."""
    gc.set_threshold(runner.SELDOM)
    if os.environ.get("BOOK_EXECUTE") != "off":
        runner.kernels()  # they get ready on another core, while the parts are imported
    for part in PARTS:
        app.setup_extension(f"{__name__}.{part}")
    return {"parallel_read_safe": True}
