"""The likelihood's local maxima: reaching one from a start, and keeping the best few."""

import math
from typing import NamedTuple

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.arithmetic import dot
from riskfuncs.models.garch.kernels.layout import (
    ALPHA,
    DELTA,
    GAMMA,
    GED,
    MU,
    PARAMETERS,
    SHAPE,
    Count,
    Flag,
    Problem,
    copy_into,
)
from riskfuncs.models.garch.kernels.likelihood import log_likelihood
from riskfuncs.models.garch.kernels.newton import ascend, bounded_step

TOLERANCE = 1e-5
"""The gain in log-likelihood below which a climb ends."""

PEAKS_KEPT = 4
PROBES = 11
_SAME_PEAK = 0.02  # squared distance, in standard errors
_NEAR_CUSPS = 16
_MAX_CUSPS = 128
_NEARLY_CUSPED = 1.08


class Peaks(NamedTuple):
    """Local maxima, the highest first. An empty place has a height of -inf."""

    thetas: FloatArray
    curvatures: FloatArray
    heights: FloatArray
    age: int
    """Windows since the last cold start."""
    margins: FloatArray
    """For each probe, the log-likelihood that it may gain on the highest before it is tried again."""


@kernel
def no_peaks(age: int) -> Peaks:
    heights = np.empty(PEAKS_KEPT)
    for i in range(PEAKS_KEPT):
        heights[i] = -math.inf
    thetas, curvatures = np.zeros((PEAKS_KEPT, PARAMETERS)), np.zeros((PEAKS_KEPT, PARAMETERS, PARAMETERS))
    return Peaks(thetas, curvatures, heights, age, np.zeros(PROBES))


@kernel
def _smoothness(problem: Problem, theta: FloatArray) -> float:
    """The lowest power of an error. Below 1, the likelihood has a spike or notch where mu equals a return."""
    if problem.lower[MU] == problem.upper[MU]:
        return math.inf
    return min(theta[DELTA], theta[SHAPE]) if problem.density == GED else theta[DELTA]


@kernel
def _best_cusp(
    problem: Problem, theta: FloatArray, curvature: FloatArray, height: float, count: Count
) -> float:
    """Of the `count` returns nearest to mu, the most promising as mu; mu itself if none beats `height`."""
    nearest = np.empty(count + 1)
    for i in range(count + 1):
        nearest[i] = math.inf
    mu = theta[MU]
    for value in problem.y:
        if value != mu and abs(value - mu) < abs(nearest[count - 1] - mu):
            repeated = False
            for i in range(count):
                repeated |= nearest[i] == value
            place = count - 1
            while not repeated and place >= 0 and abs(value - mu) < abs(nearest[place] - mu):
                nearest[place + 1], nearest[place] = nearest[place], value
                place -= 1
    trial, gradient, step = theta.copy(), np.empty(PARAMETERS), np.empty(PARAMETERS)
    best, to_beat = mu, height + 10 * TOLERANCE
    for i in range(count):
        if problem.lower[MU] < nearest[i] < problem.upper[MU]:
            trial[MU] = nearest[i]
            promise = log_likelihood(problem, trial, gradient)
            promise += bounded_step(problem, trial, gradient, curvature, True, step)
            if promise > to_beat:
                best, to_beat = nearest[i], promise
    return best


@kernel
def _try(
    problem: Problem,
    trial: FloatArray,
    hold_mu: Flag,
    theta: FloatArray,
    curvature: FloatArray,
    height: float,
) -> float:
    """Ascend from `trial`, and move `theta` there if it ends above `height`. Gives the greater height."""
    trial_curvature = curvature.copy() if hold_mu else np.zeros((PARAMETERS, PARAMETERS))
    reached = ascend(problem, trial, trial_curvature, np.empty(PARAMETERS), hold_mu, TOLERANCE)
    if not reached > height:
        return height
    copy_into(trial, theta)
    copy_into(trial_curvature.reshape(-1), curvature.reshape(-1))
    return reached


@kernel
def _hop(problem: Problem, theta: FloatArray, curvature: FloatArray, height: float, count: Count) -> float:
    """Move `theta` from cusp to cusp, until none of the `count` nearest is higher. Gives the last height."""
    while _smoothness(problem, theta) < _NEARLY_CUSPED:
        trial, before = theta.copy(), height
        trial[MU] = _best_cusp(problem, theta, curvature, height, count)
        if trial[MU] != theta[MU]:
            height = _try(problem, trial, np.bool_(True), theta, curvature, height)
        if height < before + 10 * TOLERANCE:
            break
    return height


@kernel
def climb(problem: Problem, theta: FloatArray, curvature: FloatArray, tolerance: float) -> float:
    """Ascend to a peak, past the two places where a Newton search stops short. Gives its height."""
    gradient = np.empty(PARAMETERS)
    known_cusps = curvature[MU, MU] > 0 and _smoothness(problem, theta) < 1
    height = ascend(problem, theta, curvature, gradient, known_cusps, tolerance)
    if height == -math.inf:
        return height

    # Near |gamma| = 1 the weaker shocks' weight is flat in gamma, so only the slope's sign can be trusted.
    size, delta = abs(theta[GAMMA]), theta[DELTA]
    if size > 0.97 and delta > 1 and theta[ALPHA] > 0:
        sign = theta[GAMMA] / size
        if gradient[ALPHA] * theta[ALPHA] * delta / (1 + size) > sign * gradient[GAMMA]:
            trial = theta.copy()
            trial[GAMMA], trial[ALPHA] = 0.8 * sign, min(theta[ALPHA] * ((1 + size) / 1.8) ** delta, 1.0)
            height = _try(problem, trial, np.bool_(False), theta, curvature, height)

    return _hop(problem, theta, curvature, height, np.int64(_NEAR_CUSPS))


@kernel
def _keep(peaks: Peaks, theta: FloatArray, curvature: FloatArray, height: float) -> None:
    """Put a peak in its place by height. If it is one that is already held, the higher version stays."""
    if height == -math.inf:
        return
    place, gap = PEAKS_KEPT - 1, np.empty(PARAMETERS)
    for k in range(PEAKS_KEPT):
        if abs(peaks.heights[k] - height) < 1:
            for i in range(PARAMETERS):
                gap[i] = peaks.thetas[k, i] - theta[i]
            gap[MU] = 0.0  # neighbouring cusps belong to one hill
            distance = 0.0
            for i in range(PARAMETERS):
                distance += gap[i] * dot(curvature[i], gap, PARAMETERS)
            if distance < _SAME_PEAK or abs(peaks.heights[k] - height) < 10 * TOLERANCE:
                place = k
                break
    if height <= peaks.heights[place]:
        return
    while place > 0 and peaks.heights[place - 1] < height:
        _put(peaks, place, peaks.thetas[place - 1], peaks.curvatures[place - 1], peaks.heights[place - 1])
        place -= 1
    _put(peaks, place, theta, curvature, height)


@kernel
def _put(peaks: Peaks, place: int, theta: FloatArray, curvature: FloatArray, height: float) -> None:
    copy_into(theta, peaks.thetas[place])
    copy_into(curvature.reshape(-1), peaks.curvatures[place].reshape(-1))
    peaks.heights[place] = height


@kernel
def set_out(problem: Problem, start: FloatArray, curvature: FloatArray, afresh: Flag, peaks: Peaks) -> float:
    """Keep the maximum that `start` leads to, and give its log-likelihood."""
    theta, curvature = start.copy(), np.zeros((PARAMETERS, PARAMETERS)) if afresh else curvature.copy()
    height = climb(problem, theta, curvature, TOLERANCE)
    _keep(peaks, theta, curvature, height)
    return height


@kernel
def look_through_crowd(problem: Problem, peaks: Peaks) -> None:
    """A managed currency's returns crowd round mu, and its highest cusp can lie far beyond the near ones."""
    if _smoothness(problem, peaks.thetas[0]) >= 1:
        return
    theta, curvature = peaks.thetas[0].copy(), peaks.curvatures[0].copy()
    reach, crowd = 0.5 / math.sqrt(len(problem.y)), 0  # half a standard error of the plain mean
    for value in problem.y:
        crowd += abs(value - theta[MU]) < reach
    if crowd > 2 * _NEAR_CUSPS:
        height = _hop(problem, theta, curvature, peaks.heights[0], min(2 * crowd, _MAX_CUSPS))
        _keep(peaks, theta, curvature, height)
