"""The search for one window's highest maximum, from a cold start or from the last window's maxima."""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.arithmetic import dot, total
from riskfuncs.models.garch.kernels.layout import BETA, DELTA, GAMMA, MU, OMEGA, Problem
from riskfuncs.models.garch.kernels.maxima import PEAKS_KEPT, Peaks, look_through_crowd, no_peaks, set_out
from riskfuncs.models.garch.kernels.probes import run_due_probes

_RIVAL_DEPTH = 12.0  # a peak further below the highest is not followed
_FIRST_STARTS = 4  # if these agree on a long sample, the other starts are spared
_FIRST_STARTS_WITH_EXTREME_DAY = 6
_EXTREME_DAY, _LARGE_DAY = 8.0, 4.0  # in standard deviations
_FIRST_DAYS = 40  # a large day among these tilts the ridge, through the variance that the window starts with
_LAST_DAYS_IN_WINDOW = 15  # an extreme day that is about to leave reshapes the likelihood from day to day
_LONG_SAMPLE = 750
_WINDOWS_BETWEEN_REVIEWS = 8  # a carried curvature can drift so high that a climb stops early
_WINDOWS_BETWEEN_SCOUTS = 4
_UPHEAVAL = 8.0  # a day that moves the log-likelihood this much may have raised a new peak


@kernel
def _largest_beyond(y: FloatArray, limit: float) -> int:
    """The place of the largest return if its size is beyond `limit`, and otherwise -1."""
    place = -1
    for t in range(len(y)):
        if abs(y[t]) > limit:
            limit, place = abs(y[t]), t
    return place


@kernel
def _in_own_units(problem: Problem, starts: FloatArray) -> FloatArray:
    """The starts as a one-off fit would take them: these returns were standardised by an earlier window."""
    y, moved = problem.y, starts.copy()
    mean = total(y, len(y)) / len(y) if problem.lower[MU] < problem.upper[MU] else 0.0
    squares = cubes = 0.0
    for value in y:
        squares += (value - mean) ** 2
        cubes += (value - mean) ** 3
    for start in moved:
        start[MU] = min(max(mean, problem.lower[MU]), problem.upper[MU])
        omega = start[OMEGA] * (squares / len(y)) ** (start[DELTA] / 2)
        start[OMEGA] = min(max(omega, problem.lower[OMEGA]), problem.upper[OMEGA])
        start[GAMMA] = 0.0 - start[GAMMA] if cubes > 0 else start[GAMMA]
    return moved


@kernel
def search(problem: Problem, starts: FloatArray, last: Peaks) -> tuple[Peaks, bool]:
    """The peaks reached from the `last` window's, and from `starts` if those do not suffice.

    The flag says that the last peaks were there but led nowhere.
    """
    peaks = no_peaks(last.age + 1)
    review = peaks.age % _WINDOWS_BETWEEN_REVIEWS == 0
    for k in range(PEAKS_KEPT):
        if last.heights[k] > last.heights[0] - _RIVAL_DEPTH:
            set_out(problem, last.thetas[k], last.curvatures[k], review, peaks)
    lost = peaks.heights[0] == -math.inf and last.heights[0] > -math.inf

    y, change = problem.y, abs(peaks.heights[0] - last.heights[0])
    deviation = math.sqrt(dot(y, y, len(y)) / len(y))
    extreme_day = _largest_beyond(y, _EXTREME_DAY * deviation)
    has_free_power = problem.lower[DELTA] < problem.upper[DELTA]
    is_probed = not has_free_power and problem.lower[BETA] < problem.upper[BETA]
    first, stop = 0, len(starts)
    if change < _UPHEAVAL and not (is_probed and 0 <= extreme_day < _LAST_DAYS_IN_WINDOW):
        # A free power raises new peaks often enough for the starts to take turns at looking for them.
        scout = has_free_power and peaks.age % _WINDOWS_BETWEEN_SCOUTS == 0
        first = 1 + peaks.age // _WINDOWS_BETWEEN_SCOUTS % (_FIRST_STARTS - 1)
        stop = min(first + scout, stop)
    searches_anew = is_probed and first == 0 and last.heights[0] > -math.inf
    if searches_anew:
        starts = _in_own_units(problem, starts)
    enough = _FIRST_STARTS if extreme_day < 0 else _FIRST_STARTS_WITH_EXTREME_DAY
    for k in range(first, stop):
        agreed = peaks.heights[0] > -math.inf and peaks.heights[1] == -math.inf
        if agreed and len(y) >= _LONG_SAMPLE and k == enough:
            break
        set_out(problem, starts[k], last.curvatures[0], np.bool_(True), peaks)
    if peaks.heights[0] > -math.inf:
        if searches_anew:  # the day that called for it may have left the carried Hessian far off
            set_out(problem, peaks.thetas[0], last.curvatures[0], np.bool_(True), peaks)
        if is_probed:
            early_day = _largest_beyond(y[:_FIRST_DAYS], _LARGE_DAY * deviation)
            run_due_probes(problem, starts[0], peaks, last.margins, change, extreme_day, early_day)
        look_through_crowd(problem, peaks)
    return peaks, lost
