"""Which notebooks are the book's, and how they are executed, one to a core."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from multiprocessing.pool import ThreadPool
from pathlib import Path
from threading import Lock
from typing import TypeVar

import nbformat
import yaml
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from kernels import Kernels

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = ROOT / "notebooks"
# No progress bar is stored, and the kernels do not fight for cores with their BLAS threads.
ENVIRONMENT = {"TQDM_DISABLE": "1", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
# Under any other backend, which the reader's shell may name, a notebook has no figures.
ENVIRONMENT["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
# By default glibc hands each large array's memory back to the system, and then asks for it again.
ENVIRONMENT["MALLOC_TOP_PAD_"] = str(2**26)
# By default SymPy remembers only its last thousand results of each kind.
ENVIRONMENT["SYMPY_CACHE_SIZE"] = "100000"
# By default Python searches all of SymPy's and Matplotlib's objects for cycles many times over.
SELDOM = 50_000
COLLECT_SELDOM = f"__import__('gc').set_threshold({SELDOM})"
# With this, a kernel adds to each figure's output the record that `make test` compares.
RECORD_FIGURES = {"PYTHONSTARTUP": str(ROOT / "book" / "drawing_startup.py")}
CELL_SECONDS = 600

Result = TypeVar("Result")
_CHOOSING = Lock()


def pages() -> list[str]:
    """The book's pages in the order of its contents, as paths from the root with no suffix."""
    contents = yaml.safe_load((ROOT / "book" / "_toc.yml").read_text(encoding="utf-8"))
    return [
        contents["root"],
        *(ch["file"] for part in contents["parts"] for ch in part["chapters"]),
    ]


def notebooks() -> list[Path]:
    """The book's stored notebooks. Any other file in their folder is the reader's own."""
    return [ROOT / f"{page}.ipynb" for page in pages() if page.startswith("notebooks/")]


@cache
def kernels(**environment: str) -> Kernels:
    """The source of kernels with these variables set. It gets ready from the first call on."""
    return Kernels(os.environ | ENVIRONMENT | environment)


def execute(notebook: NotebookNode, folder: Path, **environment: str) -> None:
    """Give `notebook` fresh outputs, from a new kernel that works in `folder`."""
    with _CHOOSING:
        source = kernels(**environment)
    NotebookClient(
        notebook,
        source.manager(),
        shutdown_kernel="immediate",  # it would spend a second or two on freeing its memory
        extra_arguments=[f"--IPKernelApp.exec_lines={COLLECT_SELDOM}"],
        timeout=CELL_SECONDS,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(folder)}},
    ).execute(env=source.environment, cleanup_kc=True)


def executed(path: Path) -> NotebookNode:
    """The notebook at `path` with fresh outputs. The file is left as it is."""
    notebook = nbformat.read(path, as_version=4)
    execute(notebook, path.parent)
    return notebook


def longest_first(paths: Iterable[Path]) -> list[Path]:
    """The order that leaves no core with a long notebook at the end, going by their sizes."""
    return sorted(paths, key=lambda path: -path.stat().st_size if path.exists() else 0)


def each(
    job: Callable[[Path], Result], paths: Sequence[Path]
) -> Iterator[tuple[Path, Result | None, str]]:
    """Start the jobs. Give each path as its job ends, with the result or a cell's error."""
    # A kernel is a process of its own, so a thread is enough to wait on it.
    pool = ThreadPool(min(len(paths), os.cpu_count() or 1))
    results = pool.imap_unordered(partial(_attempt, job), longest_first(paths))
    pool.close()
    return results


def _attempt(job: Callable[[Path], Result], path: Path) -> tuple[Path, Result | None, str]:
    try:
        return path, job(path), ""
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        return path, None, str(error)
