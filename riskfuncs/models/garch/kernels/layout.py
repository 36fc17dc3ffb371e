"""The order of the parameters, and the arrays that the kernels share."""

from typing import NamedTuple

import numpy as np

from riskfuncs.arrays import FloatArray, IntArray
from riskfuncs.models.compiled import kernel

# SHAPE is 1 / nu for the t, in which the likelihood is nearly quadratic, and nu for the GED. SKEW is ln(xi).
MU, OMEGA, ALPHA, GAMMA, BETA, DELTA, SHAPE, SKEW = range(8)
PARAMETERS = 8

# The symmetric t is the skewed one with SKEW fixed at zero.
NORMAL, STUDENT, GED = range(3)

# Rows of the workspace. LEVEL is sigma^delta, and Z the standardised residual. In these modules `x_by_y` is
# the derivative of x with respect to y, and `by_y` that of a day's log-likelihood.
(SHOCK, SHOCK_BY_MU, LOG_SIZE, LEVEL, LOG_LEVEL, INVERSE_SIGMA, Z, BY_Z) = range(8)
(SHAPE_SCORE, SKEW_SCORE, BY_LEVEL, ADJOINT, SCRATCH, LOG_SCRATCH) = range(8, 14)
_ROWS = 14

AT_DATA_POINT = 1e-12
"""An error this small is zero: mu sits on a return, where the likelihood may have a cusp."""

Flag = bool | np.bool_
Count = int | np.int64
"""numba compiles a function again for each literal True, False or integer, but not for NumPy's scalars."""


class Problem(NamedTuple):
    """Returns of about unit variance, and the model to fit. Equal bounds fix a parameter."""

    y: FloatArray
    density: int
    lower: FloatArray
    upper: FloatArray
    work: FloatArray
    evaluations: IntArray
    """A counter of likelihood evaluations, for the benchmarks."""


@kernel
def new_problem(y: FloatArray, density: int, lower: FloatArray, upper: FloatArray) -> Problem:
    return Problem(y, density, lower, upper, np.zeros((_ROWS, (len(y) + 16) // 8 * 8)), np.zeros(1, np.int64))


@kernel
def copy_into(source: FloatArray, target: FloatArray) -> None:
    """`target[:] = source`, which numba takes seconds to compile."""
    for i in range(len(source)):
        target[i] = source[i]
