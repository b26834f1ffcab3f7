"""How pytest treats the notebooks, and in which order it takes the files."""

import gc
import os
from collections import Counter

import runner

pytest_plugins = ["drawing_check"]

# For the workers, and for nbval's kernels, to which a progress bar would look like a change.
os.environ.update({k: v for k, v in runner.ENVIRONMENT.items() if k != "MPLBACKEND"})
gc.set_threshold(runner.SELDOM)


def pytest_ignore_collect(collection_path):
    """Collect the book's own .ipynb files, and neither their .py halves nor a reader's files."""
    if collection_path.suffix == ".ipynb" or runner.NOTEBOOKS in collection_path.resolve().parents:
        return collection_path.resolve() not in runner.notebooks()
    return None


def pytest_collection_modifyitems(items):
    """Start with the files that take longest, so that no worker is left with one at the end."""
    tests = Counter(item.path for item in items)
    browsing = {i.path for i in items if {"launch", "firefox"} & {*getattr(i, "fixturenames", ())}}
    rank = dict.fromkeys(browsing, 0) | dict.fromkeys(runner.notebooks(), 1)
    items.sort(key=lambda item: (rank.get(item.path, 2), -tests[item.path], item.path))
