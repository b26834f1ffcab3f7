"""Start kernels as copies of one process, which has imported the libraries for all of them.

That process runs no cell and imports nothing of ppkit, so each copy is as fresh as a new kernel.
Copying a process is safe only on Linux. Elsewhere each kernel starts in the usual way.
"""

import atexit
import gc
import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from importlib import import_module
from typing import Any

from jupyter_client import AsyncKernelManager, KernelConnectionInfo, LocalProvisioner

# None of these looks for IPython as it is imported, as pyplot and the widgets do.
LIBRARIES = (
    *("ipykernel.kernelapp", "ipykernel.ipkernel", "matplotlib.figure", "numba", "sympy", "z3"),
    *("scipy.integrate", "scipy.interpolate", "scipy.ndimage", "scipy.optimize"),
    *("sympy.physics.units", "sympy.tensor.tensor"),  # SymPy imports these when it first needs them
)


class Kernels:
    """A source of kernels that have this environment. They end when this process does."""

    def __init__(self, environment: dict[str, str]) -> None:
        self.environment, self._turn = environment, threading.Lock()
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        if sys.platform == "linux":
            # Its own session keeps Ctrl-C from it and its kernels; `_close` ends them.
            command = [sys.executable, __file__]
            self._original = subprocess.Popen(
                command, env=environment, start_new_session=True, **pipes
            )
            atexit.register(self._close)

    def _close(self) -> None:
        with self._original:
            self._original.kill()

    def manager(self) -> AsyncKernelManager:
        """The manager of a new kernel, which has yet to be started."""
        manager = AsyncKernelManager(kernel_name="python3")
        if sys.platform == "linux":
            manager.provisioner = _Copier(kernel_spec=manager.kernel_spec, parent=manager)
            manager.provisioner.source = self
        return manager

    def copy(self, arguments: list[str], folder: str) -> int:
        """Start a kernel with these arguments in `folder`, and return the number of its process."""
        assert self._original.stdin and self._original.stdout
        with self._turn:
            print(json.dumps([arguments, folder]), file=self._original.stdin, flush=True)
            if answer := self._original.stdout.readline():
                return int(answer)
        raise RuntimeError("no kernel could be started, for the reason shown above")


class _Copy:
    """As much of a `subprocess.Popen` as Jupyter needs."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self.pid = pid

    def poll(self) -> int | None:
        return None if os.path.exists(f"/proc/{self.pid}") else 0

    wait = poll  # Jupyter waits only for a process that has ended

    def send_signal(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.kill(self.pid, number)


class _Copier(LocalProvisioner):
    source: Kernels
    process: Any

    async def launch_kernel(self, cmd: list[str], **options: Any) -> KernelConnectionInfo:
        self.process = _Copy(self.source.copy(cmd[cmd.index("-f") :], options["cwd"]))
        return self.connection_info


def _serve() -> None:
    """Make a kernel for each line of the input, and answer with the number of its process."""
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    del sys.path[0]  # this folder
    for name in LIBRARIES:
        with suppress(ImportError):  # the cell that needs it will say so
            import_module(name)
    if numba := sys.modules.get("numba"):
        numba.njit(lambda: None)()  # most of Numba is loaded on first use
    gc.freeze()  # or each copy would search all these objects for cycles
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # a copy that ends is gone at once
    for line in sys.stdin:
        if pid := os.fork():
            print(pid, file=answers, flush=True)
            continue
        answers.close()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        arguments, folder = json.loads(line)
        os.chdir(folder)
        application = import_module("ipykernel.kernelapp").IPKernelApp
        application.launch_instance(arguments, parent_handle=os.getppid())
        return


if __name__ == "__main__":
    _serve()
