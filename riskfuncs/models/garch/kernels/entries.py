"""The kernels that Python calls. Returns come in standardised, and parameters go out likewise."""

import math
from typing import NamedTuple

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.layout import NORMAL, PARAMETERS, PRECISION, Z, copy_into, new_problem
from riskfuncs.models.garch.kernels.likelihood import daily_scores, log_likelihood, run_filter
from riskfuncs.models.garch.kernels.maxima import TOLERANCE, Peaks, climb
from riskfuncs.models.garch.kernels.newton import ascend
from riskfuncs.models.garch.kernels.search import search

_FINE_TOLERANCE = 1e-11


class WindowFits(NamedTuple):
    """An entry or row for each window. A failed search has a height of -inf and sigmas of zero."""

    thetas: FloatArray
    heights: FloatArray
    next_sigmas: FloatArray
    lowest_sigmas: FloatArray
    restarted: BoolArray
    peaks: Peaks
    """The last window's."""
    passes: int


@kernel
def fit_windows(
    y: FloatArray,
    length: int,
    density: int,
    lower: FloatArray,
    upper: FloatArray,
    starts: FloatArray,
    last: Peaks,
) -> WindowFits:
    """Fit every run of `length` returns in turn, each from the peaks of the one before."""
    count = len(y) - length + 1
    thetas, restarted = np.zeros((count, PARAMETERS)), np.zeros(count, np.bool_)
    heights, next_sigmas, lowest_sigmas = np.zeros(count), np.zeros(count), np.zeros(count)
    problem = new_problem(y[:length].copy(), density, lower, upper)
    for i in range(count):
        copy_into(y[i : i + length], problem.y)
        from_nothing = last.heights[0] == -math.inf
        last, restarted[i] = search(problem, starts, last)
        heights[i] = last.heights[0]
        if heights[i] == -math.inf:
            copy_into(starts[0], thetas[i])
            continue
        copy_into(last.thetas[0], thetas[i])
        if from_nothing:  # a one-off fit is worth its last digits
            theta = thetas[i].copy()
            height = climb(problem, theta, last.curvatures[0].copy(), _FINE_TOLERANCE)
            if height > heights[i]:
                heights[i] = height
                copy_into(theta, thetas[i])
        run_filter(problem, thetas[i])
        precision, greatest = problem.work[PRECISION], 0.0
        for t in range(length + 1):
            greatest = max(greatest, precision[t])
        next_sigmas[i], lowest_sigmas[i] = 1 / precision[length], 1 / greatest
    return WindowFits(thetas, heights, next_sigmas, lowest_sigmas, restarted, last, problem.passes[0])


@kernel
def filter_windows(
    y: FloatArray, length: int, lower: FloatArray, upper: FloatArray, thetas: FloatArray, residuals: bool
) -> FloatArray:
    """For each run of `length` returns, under its own parameters: residuals, or 1 / sigma to the next day."""
    width = length if residuals else length + 1
    rows = np.empty((len(thetas), width))
    problem = new_problem(y[:length].copy(), NORMAL, lower, upper)
    for i in range(len(thetas)):
        copy_into(y[i : i + length], problem.y)
        run_filter(problem, thetas[i])
        copy_into(problem.work[Z if residuals else PRECISION, :width], rows[i])
    return rows


@kernel
def fit_shapes(
    samples: FloatArray, density: int, lower: FloatArray, upper: FloatArray, start: FloatArray
) -> FloatArray:
    """Fit each row of `samples` from the last row's result. A row that fails gets NaN."""
    thetas = np.empty((len(samples), PARAMETERS))
    problem = new_problem(samples[0].copy(), density, lower, upper)
    theta, curvature, gradient = start.copy(), np.zeros((PARAMETERS, PARAMETERS)), np.empty(PARAMETERS)
    for i in range(len(samples)):
        copy_into(samples[i], problem.y)
        tolerance = TOLERANCE if i else _FINE_TOLERANCE
        failed = ascend(problem, theta, curvature, gradient, np.bool_(False), tolerance) == -math.inf
        for k in range(PARAMETERS):
            thetas[i, k] = math.nan if failed else theta[k]
    return thetas


@kernel
def evaluate(
    y: FloatArray, density: int, lower: FloatArray, upper: FloatArray, theta: FloatArray
) -> tuple[float, FloatArray, FloatArray]:
    """The log-likelihood, its gradient and the daily scores."""
    problem, gradient = new_problem(y, density, lower, upper), np.empty(PARAMETERS)
    height = log_likelihood(problem, theta, gradient)
    return height, gradient, daily_scores(problem, theta)
