"""A row of `LANES` numbers as one value, which compiled code keeps in the processor's registers.

Numba takes several lanes at once only in an innermost loop. A sum of rows needs the loop over its
terms there, and would otherwise go through memory at each term.
"""

from typing import Any

import numba
from llvmlite import ir
from numba import extending
from numba.core.cgutils import get_or_insert_function
from numba.extending import models, register_model

from ppkit.integrate.lanes import LANES

#: The type's name in annotations. It has values only in compiled code.
Row = Any

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _RowType(numba.types.Type):
    """What Numba knows a row by."""


_ROW = _RowType("row")
register_model(_RowType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))
# A caller leaves out the first argument, which the decorator's own annotations do not allow.
intrinsic: Any = extending.intrinsic


@intrinsic
def load(_: Any, array: Any) -> Any:
    """``load(array)``: the row in a contiguous array of `LANES` floats."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        return builder.load(builder.bitcast(data, _VECTOR.as_pointer()), align=8)

    return _ROW(array), emit


@intrinsic
def store(_: Any, array: Any, row: Any) -> Any:
    """``store(array, row)``: the reverse of `load`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        builder.store(arguments[1], builder.bitcast(data, _VECTOR.as_pointer()), align=8)

    return numba.void(array, _ROW), emit


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """``spread(number)``: the row with this number in every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    return _ROW(numba.float64), emit


@intrinsic
def multiply_add(_: Any, a: Any, b: Any, c: Any) -> Any:
    """``multiply_add(a, b, c)``: the row a*b + c."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, name = ir.FunctionType(_VECTOR, [_VECTOR] * 3), f"llvm.fmuladd.v{LANES}f64"
        return builder.call(get_or_insert_function(builder.module, kind, name), arguments)

    return _ROW(_ROW, _ROW, _ROW), emit
