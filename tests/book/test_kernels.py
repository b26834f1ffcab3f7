"""The kernels that execute the book are as separate, and as easy to stop, as any others."""

import pytest
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook

import runner


def printed(folder, code, **environment):
    notebook = new_notebook(cells=[new_code_cell(code)])
    runner.execute(notebook, folder, **environment)
    return "".join(output.text for output in notebook.cells[0].outputs).split()


def test_a_kernel_keeps_nothing_of_the_one_before(tmp_path):
    printed(tmp_path, "import os, ppkit, sympy; sympy.left = os.environ['LEFT'] = left = '1'")
    code = """
import os, sys, sympy
print("left" in dir(), hasattr(sympy, "left"), "LEFT" in os.environ, "ppkit" in sys.modules)"""
    assert printed(tmp_path, code) == ["False"] * 4


def test_a_kernel_sees_its_folder_and_its_variables_and_not_the_runners_modules(tmp_path):
    (tmp_path / "beside.py").write_text("answer = 42")
    code = """
import importlib.util, os, beside
print(beside.answer, os.environ["WANTED"], importlib.util.find_spec("runner"))"""
    assert printed(tmp_path, code, WANTED="yes") == ["42", "yes", "None"]


def test_a_kernel_that_dies_or_hangs_is_reported_and_the_next_one_works(tmp_path, monkeypatch):
    with pytest.raises(DeadKernelError):
        printed(tmp_path, "import os; os._exit(1)")
    with monkeypatch.context() as patch, pytest.raises(CellTimeoutError):
        patch.setattr(runner, "CELL_SECONDS", 1)
        printed(tmp_path, "while True: pass")
    assert printed(tmp_path, "print(6 * 7)") == ["42"]
