"""A counter that threads in compiled code can share, where they cannot take a lock."""

from typing import Any

import numba
from llvmlite import ir

from ppkit.integrate.rows import intrinsic


@intrinsic
def count_off(_: Any, counts: Any) -> Any:
    """``count_off(counts)``: return ``counts[0]`` and add one to it, with no thread in between."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(counts)(context, builder, arguments[0]).data
        return builder.atomic_rmw("add", data, ir.IntType(64)(1), "monotonic")

    return numba.int64(counts), emit
