"""The kernel's memory: records whose rows have a place for each of `LANES` runs.

A record's fields are at fixed distances, so the compiler knows that no two overlap, and can work
on several lanes in one instruction without a test.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

#: Runs that advance together.
LANES = 32

#: Division by zero gives infinity, as in NumPy, and a*b + c may be one instruction.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}}

#: DOP853's stages, with those that serve its interpolant, and the terms of that polynomial.
STAGES, TERMS = 16, 8

#: Bytes in a line of the processor's cache. A row that straddles lines is read at half the speed.
LINE = 64

#: One `STATE`, or the one `PROGRESS`.
Record = Any
States = NDArray[np.void]
#: The progress, the states, and a row for each parameter and a last one for the time.
Lanes = tuple[Record, States, NDArray[np.float64]]

_ROW, _COUNTS = (np.float64, (LANES,)), (np.int64, (LANES,))

#: One state of the model.
STATE = np.dtype(
    [
        ("point", _ROW),  # where the rates are wanted
        ("density", _ROW),  # the point's exponential, if it is a logarithm
        ("slope", _ROW),  # its rate there, if the point is no stage
        ("u", _ROW),  # the start of the step
        ("new", _ROW),  # its end
        ("fifth", _ROW),  # its errors of these orders, over its length
        ("third", _ROW),
        ("low", _ROW),
        ("high", _ROW),
        ("atol", _ROW),
        ("level", _ROW),  # below this a population has passed zero
        ("noise", _ROW),  # what rounding may do to a step
        ("doubtful", _COUNTS),  # why the step needs its interpolant, or 0
        ("k", np.float64, (STAGES, LANES)),  # the slope at each stage
        ("curve", np.float64, (TERMS, LANES)),  # the interpolant's coefficients
        ("rtol", np.float64),
        ("limit", np.float64),  # the greatest value allowed
        ("blur", np.float64),  # the relative error in the time at which it may begin to be fed
        ("log", np.bool_),  # whether it is a logarithm
        ("padding", np.uint8, (LINE - 25,)),
    ]
)

#: How far the runs have got.
PROGRESS = np.dtype(
    [
        ("run", _COUNTS),  # its column of the batch, or -1 for an idle lane
        ("status", _COUNTS),
        ("taken", _COUNTS),  # how many steps
        ("strikes", _COUNTS),  # of those sampled, the stiff ones
        ("doubtful", _COUNTS),  # the reasons of all the states
        ("t", _ROW),
        ("h", _ROW),
        ("lapped", _ROW),  # the time at which its latest pace was judged
        ("fifth", _ROW),  # the sums of the squared errors of these orders
        ("third", _ROW),
        ("error", _ROW),  # over the tolerance: a step is good if this is below 1
        ("before", _ROW),  # the error of the step before, if that was good
        ("growth", _ROW),  # the most by which the next step may grow
    ]
)


def empty_lanes(states: int, parameters: int) -> Lanes:
    """Idle lanes for a model of this size."""
    progress: Record = _aligned(1, PROGRESS)[0]
    progress["run"] = progress["status"] = -1
    return progress, _aligned(states, STATE), _aligned(parameters + 1, np.dtype(_ROW))


def place(field: str, state: int) -> int:
    """How many floats into the states this row of one of them begins."""
    assert STATE.fields
    return (state * STATE.itemsize + STATE.fields[field][1]) // 8


def _aligned(count: int, kind: np.dtype[Any]) -> NDArray[Any]:
    """Zeros that begin on a `LINE`."""
    memory = np.zeros(count * kind.itemsize + LINE, dtype=np.uint8)
    return np.frombuffer(memory.data, kind, count, offset=-memory.ctypes.data % LINE)
