"""Looking for a rival local maximum without paying for a cold start.

A probe holds one parameter far from the best fit's, and roughly maximises over the others. If it comes close
to the best log-likelihood, a full search starts from it. If not, it is left alone for as many windows as
it would need to make up the gap. Most windows thus run no probe.
"""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.layout import ALPHA, BETA, GAMMA, OMEGA, PARAMETERS, Problem
from riskfuncs.models.garch.kernels.maxima import PROBES, Peaks, set_out
from riskfuncs.models.garch.kernels.newton import ascend

# The likelihood has a long ridge from quick to slow decay of the variance, often with two maxima on it.
_DECAY_FACTORS = (1.8, 1 / 1.8, 5.0, 1 / 5.0)
_RIDGE_PROBES = len(_DECAY_FACTORS)
# An extreme day raises maxima far from that ridge: omega, alpha, gamma and beta, and which is held. An alpha
# of exactly zero would tell the likelihood to fit a shape alone. With little alpha a search cannot turn
# gamma, so two start on the extreme day's side.
_FAR_POINTS = (
    (1e-6, 1e-9, 0.9, 0.999),
    (2e-4, 0.8, 0.0, 0.8),
    (1e-6, 0.01, 0.0, 0.985),
    (2e-3, 0.01, 0.0, 0.985),
    (0.1, 0.1, 0.9, 0.8),
)
_FAR_HELD = (ALPHA, BETA, OMEGA, BETA, OMEGA)
# The last of them is an ordinary fit, which is far only where the best fit's alpha plus beta is over this.
_ORDINARY_PROBE, _EXPLOSIVE = _RIDGE_PROBES + len(_FAR_POINTS) - 1, 1.3
_OMEGA_FACTOR = 20.0  # under a crawling peg omega has several maxima: the last two probes raise and drop it

# What each probe may gain on the best fit in one window, besides a share of the change in that fit.
_GAINS = (0.05, 0.05, 0.05, 0.05, 1.5, 0.3, 0.3, 0.1, 1.5, 0.4, 0.2)
_SHARE_OF_CHANGE = 0.4
# Rival maxima rise ever faster as a large day nears the window's start.
_RIDGE_GAIN_ON_LAST_DAY, _FAR_GAIN_ON_LAST_DAY = 8.0, 80.0
# A probe this close starts a search. One that leads to a rival rests while that is followed, but not on the
# ridge, where rivals come and go from day to day.
_CLOSE_ON_RIDGE, _CLOSE_FAR_OFF = 1.5, 3.0
_REST = 3.0
_ROUGH_TOLERANCE = 0.05
_MAX_GAP = 100.0


@kernel
def run_due_probes(
    problem: Problem,
    start: FloatArray,
    peaks: Peaks,
    margins: FloatArray,
    change: float,
    extreme_day: int,
    early_day: int,
) -> None:
    """`margins` are the last window's, and `change` is how far the best log-likelihood has moved since.

    `extreme_day` and `early_day`, a large day near the start, are places in the window, or -1.
    """
    for k in range(PROBES if extreme_day >= 0 else _RIDGE_PROBES):
        if k == _ORDINARY_PROBE and peaks.thetas[0, ALPHA] + peaks.thetas[0, BETA] <= _EXPLOSIVE:
            continue
        peaks.margins[k] = margins[k] - _GAINS[k] - _SHARE_OF_CHANGE * change
        if k >= _RIDGE_PROBES:
            peaks.margins[k] -= _FAR_GAIN_ON_LAST_DAY / (1 + extreme_day)
        elif early_day >= 0:
            peaks.margins[k] -= _RIDGE_GAIN_ON_LAST_DAY / (1 + early_day)
        if peaks.margins[k] > 0:
            continue
        theta, held = peaks.thetas[0].copy(), OMEGA
        if k < _RIDGE_PROBES:
            _move_along_ridge(theta, _DECAY_FACTORS[k])
            held = BETA
        elif k < PROBES - 2:
            theta, held = start.copy(), _FAR_HELD[k - _RIDGE_PROBES]
            theta[OMEGA], theta[ALPHA], theta[GAMMA], theta[BETA] = _FAR_POINTS[k - _RIDGE_PROBES]
        elif k < PROBES - 1:
            theta[OMEGA] = min(max(_OMEGA_FACTOR * theta[OMEGA], 1e-3), 1.0)
        else:
            theta[OMEGA] = 0.0
        peaks.margins[k] = _probe(problem, theta, held, k < _RIDGE_PROBES, peaks)


@kernel
def _move_along_ridge(theta: FloatArray, factor: float) -> None:
    """Multiply 1 - beta by `factor`, and keep the mean variance. The power of 3/4 is as seen in real fits."""
    factor = min(factor, 1 / (1 - theta[BETA]))
    mean_shock = 1 + theta[GAMMA] ** 2
    inflow = factor * (theta[OMEGA] + theta[ALPHA] * mean_shock)
    theta[BETA] = 1 - factor * (1 - theta[BETA])
    theta[ALPHA] = min(theta[ALPHA] * factor**0.75, 1.0)
    theta[OMEGA] = max(inflow - theta[ALPHA] * mean_shock, theta[OMEGA] * min(factor, 1.0) ** 2)


@kernel
def _probe(problem: Problem, theta: FloatArray, held: int, on_ridge: bool, peaks: Peaks) -> float:
    """Gives the probe's new margin."""
    lower, upper = problem.lower.copy(), problem.upper.copy()
    for i in range(PARAMETERS):
        theta[i] = min(max(theta[i], lower[i]), upper[i])
    if theta[held] == peaks.thetas[0, held]:  # the best fit sits on that bound
        return _REST
    lower[held] = upper[held] = theta[held]
    narrowed = Problem(problem.y, problem.density, lower, upper, problem.work, problem.passes)
    hessian, gradient = np.zeros((PARAMETERS, PARAMETERS)), np.empty(PARAMETERS)
    gap = peaks.heights[0] - ascend(narrowed, theta, hessian, gradient, np.bool_(False), _ROUGH_TOLERANCE)
    gap = min(gap - (_CLOSE_ON_RIDGE if on_ridge else _CLOSE_FAR_OFF), _MAX_GAP)
    if gap > 0:
        return min(gap, 2 * math.sqrt(gap))  # a wide gap can close fast
    reached = set_out(problem, theta, hessian, np.bool_(True), peaks)
    return _REST if reached < peaks.heights[0] - 0.01 and not on_ridge else 0.0
