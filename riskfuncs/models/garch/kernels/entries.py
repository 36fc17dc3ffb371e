"""The kernels that Python calls. They take standardised returns, and give parameters for those."""

import math
from typing import NamedTuple

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.layout import INVERSE_SIGMA, NORMAL, PARAMETERS, Z, copy_into, new_problem
from riskfuncs.models.garch.kernels.likelihood import daily_scores, log_likelihood, run_filter
from riskfuncs.models.garch.kernels.maxima import TOLERANCE, Maxima, optimise
from riskfuncs.models.garch.kernels.newton import bfgs
from riskfuncs.models.garch.kernels.search import search

_FINE_TOLERANCE = 1e-11


class WindowFits(NamedTuple):
    """An entry or row for each window. A failed fit has a log-likelihood of -inf and sigmas of zero."""

    thetas: FloatArray
    logliks: FloatArray
    next_sigmas: FloatArray
    lowest_sigmas: FloatArray
    restarted: BoolArray
    maxima: Maxima
    """Those of the last window."""
    evaluations: int


@kernel
def fit_windows(
    y: FloatArray,
    length: int,
    density: int,
    lower: FloatArray,
    upper: FloatArray,
    starts: FloatArray,
    last: Maxima,
) -> WindowFits:
    """Fit each window of `length` returns in turn, warm-started from the local maxima of the one before."""
    count = len(y) - length + 1
    thetas, restarted = np.zeros((count, PARAMETERS)), np.zeros(count, np.bool_)
    logliks, next_sigmas, lowest_sigmas = np.zeros(count), np.zeros(count), np.zeros(count)
    problem = new_problem(y[:length].copy(), density, lower, upper)
    for i in range(count):
        copy_into(y[i : i + length], problem.y)
        is_cold_start = last.logliks[0] == -math.inf
        last, restarted[i] = search(problem, starts, last)
        logliks[i] = last.logliks[0]
        if logliks[i] == -math.inf:
            copy_into(starts[0], thetas[i])
            continue
        copy_into(last.thetas[0], thetas[i])
        if is_cold_start:  # refine it, since it may be a one-off fit
            theta = thetas[i].copy()
            loglik = optimise(problem, theta, last.hessians[0].copy(), _FINE_TOLERANCE)
            if loglik > logliks[i]:
                logliks[i] = loglik
                copy_into(theta, thetas[i])
        run_filter(problem, thetas[i])
        inverse_sigma, greatest = problem.work[INVERSE_SIGMA], 0.0
        for t in range(length + 1):
            greatest = max(greatest, inverse_sigma[t])
        next_sigmas[i], lowest_sigmas[i] = 1 / inverse_sigma[length], 1 / greatest
    return WindowFits(thetas, logliks, next_sigmas, lowest_sigmas, restarted, last, problem.evaluations[0])


@kernel
def filter_windows(
    y: FloatArray, length: int, lower: FloatArray, upper: FloatArray, thetas: FloatArray, residuals: bool
) -> FloatArray:
    """For each window, under its own parameters: the residuals, or else 1 / sigma up to the next day."""
    width = length if residuals else length + 1
    rows = np.empty((len(thetas), width))
    problem = new_problem(y[:length].copy(), NORMAL, lower, upper)
    for i in range(len(thetas)):
        copy_into(y[i : i + length], problem.y)
        run_filter(problem, thetas[i])
        copy_into(problem.work[Z if residuals else INVERSE_SIGMA, :width], rows[i])
    return rows


@kernel
def fit_shapes(
    samples: FloatArray, density: int, lower: FloatArray, upper: FloatArray, start: FloatArray
) -> FloatArray:
    """Fit each row of `samples`, warm-started from the row before. A row that fails gets NaN."""
    thetas = np.empty((len(samples), PARAMETERS))
    problem = new_problem(samples[0].copy(), density, lower, upper)
    theta, hessian, gradient = start.copy(), np.zeros((PARAMETERS, PARAMETERS)), np.empty(PARAMETERS)
    for i in range(len(samples)):
        copy_into(samples[i], problem.y)
        tolerance = TOLERANCE if i else _FINE_TOLERANCE
        failed = bfgs(problem, theta, hessian, gradient, np.bool_(False), tolerance) == -math.inf
        for k in range(PARAMETERS):
            thetas[i, k] = math.nan if failed else theta[k]
    return thetas


@kernel
def evaluate(
    y: FloatArray, density: int, lower: FloatArray, upper: FloatArray, theta: FloatArray
) -> tuple[float, FloatArray, FloatArray]:
    """The log-likelihood, its gradient and the daily scores."""
    problem, gradient = new_problem(y, density, lower, upper), np.empty(PARAMETERS)
    loglik = log_likelihood(problem, theta, gradient)
    return loglik, gradient, daily_scores(problem, theta)
