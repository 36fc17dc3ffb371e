"""Fast arithmetic with a fixed order of rounding, which the compiler cannot change."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel

_LANES = 16  # the same on every processor, whatever the width of its vectors
_DOUBLE = ir.DoubleType()
_BLOCK = ir.VectorType(_DOUBLE, _LANES)


def _fused(builder: Any, *operands: Any) -> Any:
    shape = ir.FunctionType(_DOUBLE, [_DOUBLE] * 3)
    return builder.call(builder.module.declare_intrinsic("llvm.fmuladd", [_DOUBLE], shape), operands)


def _multiply_add(typing: Any, a: Any, b: Any, c: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _fused(builder, *arguments)

    return types.float64(types.float64, types.float64, types.float64), build


def _polynomial(typing: Any, coefficients: Any, x: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, *lower = cgutils.unpack_tuple(builder, arguments[0])
        for coefficient in lower:
            value = _fused(builder, value, arguments[1], coefficient)
        return value

    return types.float64(coefficients, types.float64), build


def _sum_of_blocks(typing: Any, rows: Any, count: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        starts = [
            builder.bitcast(context.make_array(rows.dtype)(context, builder, row).data, _BLOCK.as_pointer())
            for row in cgutils.unpack_tuple(builder, arguments[0])
        ]
        sums = cgutils.alloca_once_value(builder, _BLOCK(None))
        with cgutils.for_range(builder, arguments[1]) as loop:
            blocks = [builder.load(builder.gep(start, [loop.index]), align=8) for start in starts]
            term = builder.fmul(*blocks) if len(blocks) == 2 else blocks[0]
            builder.store(builder.fadd(builder.load(sums), term), sums)
        parts = [builder.extract_element(builder.load(sums), cgutils.int32_t(i)) for i in range(_LANES)]
        while len(parts) > 1:
            parts = list(map(builder.fadd, parts[::2], parts[1::2]))
        return parts[0]

    if rows.dtype != types.float64[::1]:  # numba then reports that the call cannot be typed
        return None
    return types.float64(rows, types.intp), build


multiply_add: Any = intrinsic(_multiply_add)
"""a b + c, rounded once on processors that have the instruction."""

polynomial: Any = intrinsic(_polynomial)
"""A polynomial at x, by Horner's rule. The tuple of coefficients has the highest power's first."""

sum_of_blocks: Any = intrinsic(_sum_of_blocks)
"""The sum of one row, or of two rows' products, over `count` blocks, with a running sum in each lane."""


@kernel
def total(x: FloatArray, n: int) -> float:
    result = sum_of_blocks((x,), n // _LANES)
    for t in range(n - n % _LANES, n):
        result += x[t]
    return result


@kernel
def dot(x: FloatArray, y: FloatArray, n: int) -> float:
    result = sum_of_blocks((x, y), n // _LANES) if n >= _LANES else 0.0
    for t in range(n - n % _LANES, n):
        result += x[t] * y[t]
    return result
