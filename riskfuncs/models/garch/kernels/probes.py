"""Cheap tests for another local maximum, which save a multistart in each window.

A probe is a rough point of the profile likelihood: it fixes one parameter far from the best fit's, and
maximises over the others to a loose tolerance. If it comes close to the best log-likelihood, a full
optimisation starts from it. If not, the gap sets its margin. Each window takes from the margin what the probe
could have gained, and the probe runs again when none is left. So most windows run no probe.
"""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.layout import ALPHA, BETA, GAMMA, OMEGA, PARAMETERS, Problem
from riskfuncs.models.garch.kernels.maxima import PROBES, Maxima, optimise_from
from riskfuncs.models.garch.kernels.newton import bfgs

# The likelihood has a long ridge from quick to slow decay of the variance, often with two maxima on it.
_DECAY_FACTORS = (1.8, 1 / 1.8, 5.0, 1 / 5.0)
_RIDGE_PROBES = len(_DECAY_FACTORS)
# An extreme day makes maxima far from that ridge. These are starts for them (omega, alpha, gamma, beta), and
# the parameter that each fixes. An alpha of exactly zero would tell the likelihood to fit a shape alone. With
# a small alpha the gradient in gamma vanishes, so two start with gamma on the extreme day's side.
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

# What each probe may gain on the best fit in one window, besides a fraction of the change in that fit.
_GAINS = (0.05, 0.05, 0.05, 0.05, 1.5, 0.3, 0.3, 0.1, 1.5, 0.4, 0.2)
_FRACTION_OF_CHANGE = 0.4
# Other local maxima gain ever faster as a large day nears the window's start.
_RIDGE_GAIN_ON_LAST_DAY, _FAR_GAIN_ON_LAST_DAY = 8.0, 80.0
# A probe this close to the best starts a full optimisation. If that ends on a lower maximum, the warm starts
# track it, so the probe gets a fixed margin. Not so on the ridge, where maxima come and go from day to day.
_CLOSE_ON_RIDGE, _CLOSE_FAR_OFF = 1.5, 3.0
_FIXED_MARGIN = 3.0
_ROUGH_TOLERANCE = 0.05
_MAX_GAP = 100.0


@kernel
def run_due_probes(
    problem: Problem,
    start: FloatArray,
    maxima: Maxima,
    margins: FloatArray,
    change: float,
    extreme_day: int,
    early_day: int,
) -> None:
    """Reduce each probe's margin, and run those that have none left.

    `margins` are the last window's, and `change` is how far the best log-likelihood has moved since.
    `extreme_day` and `early_day`, a large return near the start, are indices in the window, or -1.
    """
    for k in range(PROBES if extreme_day >= 0 else _RIDGE_PROBES):
        if k == _ORDINARY_PROBE and maxima.thetas[0, ALPHA] + maxima.thetas[0, BETA] <= _EXPLOSIVE:
            continue
        maxima.margins[k] = margins[k] - _GAINS[k] - _FRACTION_OF_CHANGE * change
        if k >= _RIDGE_PROBES:
            maxima.margins[k] -= _FAR_GAIN_ON_LAST_DAY / (1 + extreme_day)
        elif early_day >= 0:
            maxima.margins[k] -= _RIDGE_GAIN_ON_LAST_DAY / (1 + early_day)
        if maxima.margins[k] > 0:
            continue
        theta, held = maxima.thetas[0].copy(), OMEGA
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
        maxima.margins[k] = _probe(problem, theta, held, k < _RIDGE_PROBES, maxima)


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
def _probe(problem: Problem, theta: FloatArray, held: int, on_ridge: bool, maxima: Maxima) -> float:
    """Run one probe from `theta`, with the parameter `held` fixed. Returns its new margin."""
    lower, upper = problem.lower.copy(), problem.upper.copy()
    for i in range(PARAMETERS):
        theta[i] = min(max(theta[i], lower[i]), upper[i])
    if theta[held] == maxima.thetas[0, held]:  # the best fit sits on that bound
        return _FIXED_MARGIN
    lower[held] = upper[held] = theta[held]
    narrowed = Problem(problem.y, problem.density, lower, upper, problem.work, problem.evaluations)
    hessian, gradient = np.zeros((PARAMETERS, PARAMETERS)), np.empty(PARAMETERS)
    gap = maxima.logliks[0] - bfgs(narrowed, theta, hessian, gradient, np.bool_(False), _ROUGH_TOLERANCE)
    gap = min(gap - (_CLOSE_ON_RIDGE if on_ridge else _CLOSE_FAR_OFF), _MAX_GAP)
    if gap > 0:
        return min(gap, 2 * math.sqrt(gap))  # a wide gap can close fast
    new_loglik = optimise_from(problem, theta, hessian, np.bool_(True), maxima)
    return _FIXED_MARGIN if new_loglik < maxima.logliks[0] - 0.01 and not on_ridge else 0.0
