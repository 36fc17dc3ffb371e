"""Logarithms and exponentials over whole arrays.

The C library's log and exp take one number at a time. Written out as polynomials, they vectorise, and stay
within a few units in the last place.
"""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.arithmetic import multiply_add, polynomial, total

_LN2 = math.log(2)
_SQRT_HALF_BITS = 0x3FE6A09E667F3BCD
_ATANH_SERIES = tuple(2 / k for k in range(19, 0, -2))
_EXP_SERIES = tuple(1 / math.factorial(k) for k in range(12, -1, -1))


@kernel
def log_into(x: FloatArray, out: FloatArray, n: int) -> None:
    """For positive normal numbers: x = m 2^k with m near 1, and ln m = 2 atanh((m - 1) / (m + 1))."""
    for t in range(n):
        bits = np.float64(x[t]).view(np.int64)
        k = (bits - _SQRT_HALF_BITS) >> 52
        m = np.int64(bits - (k << 52)).view(np.float64)
        s = (m - 1) / (m + 1)
        out[t] = multiply_add(s, polynomial(_ATANH_SERIES, s * s), np.float64(np.int32(k)) * _LN2)


@kernel
def exp_into(x: FloatArray, factor: float, out: FloatArray, n: int) -> None:
    """exp(factor x), clipped between e^-300 and e^300 so that products stay normal numbers."""
    for t in range(n):
        power = min(max(factor * x[t], -300.0), 300.0)
        k = np.floor(multiply_add(power, 1 / _LN2, 0.5))
        series = polynomial(_EXP_SERIES, multiply_add(k, -_LN2, power))
        out[t] = series * np.int64((np.int64(np.int32(k)) + 1023) << 52).view(np.float64)


@kernel
def total_log(x: FloatArray, products: FloatArray, logs: FloatArray, n: int) -> float:
    """The sum of ln x, with one logarithm for every four numbers. Each must lie within 1e-75 and 1e75."""
    quarter = n // 4
    second, third, fourth = x[quarter:], x[2 * quarter :], x[3 * quarter :]
    for t in range(quarter):
        products[t] = (x[t] * second[t]) * (third[t] * fourth[t])
    for t in range(n % 4):
        products[quarter + t] = fourth[quarter + t]
    log_into(products, logs, quarter + n % 4)
    return total(logs, quarter + n % 4)


@kernel
def digamma(x: float) -> float:
    shift = 0.0
    while x < 12:
        shift += 1 / x
        x += 1
    r = 1 / (x * x)
    series = r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r / 132))))
    return math.log(x) - 0.5 / x - series - shift
