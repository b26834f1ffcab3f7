"""A model's rates as machine code, for many runs side by side."""

from functools import lru_cache
from typing import Any

import numba
import numpy as np

from ppkit.integrate.exponential import exp
from ppkit.integrate.flow import Flow
from ppkit.integrate.kernel import RATES
from ppkit.integrate.lanes import LANES, OPTIONS, place
from ppkit.integrate.rows import intrinsic
from ppkit.model import CACHED_SYSTEMS, LOG_ZERO, MATH_FUNCTIONS, define


@lru_cache(maxsize=CACHED_SYSTEMS)
def compiled_rates(flow: Flow) -> Any:
    """The rates of `flow`, as a C function with the signature `RATES`."""
    needed, lines, results = flow.source()
    body = [f"u{i} = x[{place('point', i)} + lane]" for i in range(len(results))]
    body += [f"v{i} = x[{place('density', i)} + lane]" for i in needed]
    body += [f"p{j} = p[{j * LANES} + lane]" for j in range(len(flow.system.parameters))]
    body += [f"t = p[{len(flow.system.parameters) * LANES} + lane]", *lines]
    for i, result in enumerate(results):
        rate = f"if_present({result}, u{i})" if flow.logs[i] else result
        body.append(f"row[{place('slope', i) - place('slope', 0)} + lane] = {rate}")
    loop = ["apart()", f"for lane in range({LANES}):", *(f"    {line}" for line in body)]
    own = {"apart": apart, "exp": exp, "if_present": if_present}
    own |= {"max": np.maximum, "min": np.minimum}
    return numba.cfunc(RATES, **OPTIONS)(define("x, p, row", loop, MATH_FUNCTIONS | own))


@intrinsic
def apart(_: Any) -> Any:
    """``apart()``: promise that nothing written through one argument is read through another.

    Else the compiler fears that a slope is another lane's point, and takes one lane at a time.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        for pointer in builder.function.args:
            pointer.add_attribute("noalias")

    return numba.void(), emit


@numba.njit(forceinline=True, **OPTIONS)
def if_present(rate: float, log: float) -> float:
    """The rate of a logarithm. A branch for each state would take Numba far longer to compile."""
    return rate if log > LOG_ZERO else 0.0
