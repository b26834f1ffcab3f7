"""An exponential that the compiler can take in several lanes at once, unlike the C library's."""

import math
from typing import Any

import numba
from llvmlite import ir
from numpy.polynomial import Chebyshev, Polynomial

from ppkit.integrate.rows import intrinsic

# Adding this rounds a double to an integer k, and leaves in its lowest bits the exponent of 2^k.
_ROUND = 1.5 * 2.0**52 + 1023
# At these arguments that exponent is the one of zero, and the one of infinity.
_LEAST, _MOST = -709.0, 710.0
# log 2 in two parts, the first so short that its multiples are exact (Cody and Waite).
_LOG2_HIGH, _LOG2_LOW = 0.6931471803691238, 1.9082149292705877e-10


def _series() -> tuple[float, ...]:
    """Twelve coefficients that give e^r to 1e-17 for |r| ≤ (log 2)/2, where Taylor's need 14."""
    series = Polynomial([1 / math.factorial(k) for k in range(14)])
    for degree in (13, 12):
        ripple = Chebyshev.basis(degree)(Polynomial([0, 2 / math.log(2)]))
        series -= ripple * (series.coef[degree] / ripple.coef[degree])
    return tuple(series.coef[:12].tolist())


_SERIES = _series()


# The same arithmetic, written in Python, compiles to code that takes a third longer.
@intrinsic
def exp(_: Any, number: Any) -> Any:
    """``exp(x)`` in compiled code: e^x = 2^k e^r, to one rounding error."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        x, double, whole = arguments[0], ir.DoubleType(), ir.IntType(64)
        kind = ir.FunctionType(double, [double] * 3)
        fused = builder.module.declare_intrinsic("llvm.fmuladd", [double], kind)

        def multiply_add(*terms: Any) -> Any:
            return builder.call(fused, [double(t) if isinstance(t, float) else t for t in terms])

        for beyond, bound in ("<", double(_LEAST)), (">", double(_MOST)):
            x = builder.select(builder.fcmp_ordered(beyond, x, bound), bound, x)
        shifted = multiply_add(x, 1 / math.log(2), _ROUND)
        k = builder.fsub(shifted, double(_ROUND))
        r = multiply_add(k, -_LOG2_LOW, multiply_add(k, -_LOG2_HIGH, x))
        series, square = multiply_add(r, _SERIES[11], _SERIES[10]), builder.fmul(r, r)
        for j in range(8, -1, -2):  # two terms at a time, so that fewer products wait for another
            series = multiply_add(series, square, multiply_add(r, _SERIES[j + 1], _SERIES[j]))
        power = builder.shl(builder.bitcast(shifted, whole), whole(52))
        return builder.fmul(series, builder.bitcast(power, double))

    return numba.float64(numba.float64), emit
