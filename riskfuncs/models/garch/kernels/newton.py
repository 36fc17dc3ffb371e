"""A bounded quasi-Newton ascent. The curvature starts as the scores' outer product, and BFGS refines it.

The caller owns the curvature, so that one window's serves the next.
"""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.arithmetic import dot
from riskfuncs.models.garch.kernels.layout import MU, OMEGA, PARAMETERS, Flag, Problem, copy_into
from riskfuncs.models.garch.kernels.likelihood import daily_scores, log_likelihood

_MAX_STEPS = 600
_MAX_TRIALS = 12
_STEPS_BETWEEN_RESETS = 60


@kernel
def reset_curvature(problem: Problem, theta: FloatArray, curvature: FloatArray) -> None:
    """The last pass must have been at `theta`."""
    scores = daily_scores(problem, theta)
    for i in range(PARAMETERS):
        for j in range(i + 1):
            free = problem.lower[i] < problem.upper[i] and problem.lower[j] < problem.upper[j]
            curvature[i, j] = curvature[j, i] = dot(scores[i], scores[j], len(problem.y)) if free else 0.0
        # With alpha at zero the data say nothing about gamma, and the matrix would be singular.
        curvature[i, i] = curvature[i, i] * (1 + 1e-7) + 0.01


@kernel
def _solve_free(curvature: FloatArray, side: FloatArray, slope: FloatArray, factor: FloatArray) -> None:
    """Replace `slope` by the Newton step in the parameters whose `side` is 0, by an LDL' factorisation."""
    for i in range(PARAMETERS):
        if side[i] != 0:
            slope[i] = 0.0
            continue
        pivot = curvature[i, i]
        for j in range(i):
            if side[j] == 0:
                entry = curvature[i, j]
                for k in range(j):
                    if side[k] == 0:
                        entry -= factor[k, i] * factor[j, k]
                factor[j, i], factor[i, j] = entry, entry * factor[j, j]
                pivot -= entry * factor[i, j]
                slope[i] -= factor[i, j] * slope[j]
        factor[i, i] = 1 / max(pivot, 1e-13 * curvature[i, i])
    for i in range(PARAMETERS - 1, -1, -1):
        if side[i] == 0:
            slope[i] *= factor[i, i]
            for j in range(i + 1, PARAMETERS):
                if side[j] == 0:
                    slope[i] -= factor[j, i] * slope[j]


@kernel
def bounded_step(
    problem: Problem,
    theta: FloatArray,
    gradient: FloatArray,
    curvature: FloatArray,
    hold_mu: Flag,
    step: FloatArray,
) -> float:
    """The best step within the bounds if the likelihood is quadratic, and the gain that it promises."""
    scratch = np.zeros((PARAMETERS + 4, PARAMETERS))
    side, move = scratch[PARAMETERS], scratch[PARAMETERS + 1]  # side: -1 or 1 on a bound, 0 free, 2 fixed
    least, most = scratch[PARAMETERS + 2], scratch[PARAMETERS + 3]
    for i in range(PARAMETERS):
        step[i] = 0.0
        least[i], most[i] = problem.lower[i] - theta[i], problem.upper[i] - theta[i]
        if least[i] == most[i] or (hold_mu and i == MU):
            side[i] = 2
        elif least[i] >= 0 or most[i] <= 0:
            side[i] = -1 if least[i] >= 0 else 1
    for _ in range(3 * PARAMETERS):
        for i in range(PARAMETERS):
            move[i] = gradient[i] - dot(curvature[i], step, PARAMETERS)
        _solve_free(curvature, side, move, scratch)
        share, blocked = 1.0, -1
        for i in range(PARAMETERS):
            room = (most[i] if move[i] > 0 else least[i]) - step[i]
            if move[i] != 0 and room / move[i] < share:
                share, blocked = room / move[i], i
        for i in range(PARAMETERS):
            step[i] += share * move[i]
        if blocked >= 0:
            side[blocked] = 1 if move[blocked] > 0 else -1
            continue
        strongest, released = 0.0, -1
        for i in range(PARAMETERS):
            if abs(side[i]) == 1:
                inward = (
                    -side[i]
                    * (gradient[i] - dot(curvature[i], step, PARAMETERS))
                    / math.sqrt(curvature[i, i])
                )
                if inward > strongest:
                    strongest, released = inward, i
        if released < 0:
            break
        side[released] = 0
    gain = 0.0
    for i in range(PARAMETERS):
        gain += step[i] * (gradient[i] - 0.5 * dot(curvature[i], step, PARAMETERS))
    return gain


@kernel
def _learn(curvature: FloatArray, step: FloatArray, fall: FloatArray, expected: FloatArray) -> None:
    """BFGS from a step and the gradient's fall over it, damped as by Powell to stay positive definite."""
    for i in range(PARAMETERS):
        expected[i] = dot(curvature[i], step, PARAMETERS)
    predicted, seen = dot(step, expected, PARAMETERS), dot(step, fall, PARAMETERS)
    if not predicted > 1e-18:
        return
    if seen < 0.2 * predicted:
        trust = 0.8 * predicted / (predicted - seen)
        for i in range(PARAMETERS):
            fall[i] = trust * fall[i] + (1 - trust) * expected[i]
        seen = 0.2 * predicted
    for i in range(PARAMETERS):
        for j in range(PARAMETERS):
            curvature[i, j] += fall[i] * fall[j] / seen - expected[i] * expected[j] / predicted


@kernel
def _move(problem: Problem, theta: FloatArray, step: FloatArray, share: float, trial: FloatArray) -> None:
    for i in range(PARAMETERS):
        value, low, high = theta[i] + share * step[i], problem.lower[i], problem.upper[i]
        # Rounding must not leave a parameter a hair inside the bound that it was sent to.
        hair = 1e-13 * abs(step[i])
        trial[i] = low if value <= low + hair else high if value >= high - hair else value


@kernel
def ascend(
    problem: Problem,
    theta: FloatArray,
    curvature: FloatArray,
    gradient: FloatArray,
    hold_mu: Flag,
    tolerance: float,
) -> float:
    """Move `theta` uphill until a step promises less than `tolerance`. Gives the height, or -inf on failure.

    A curvature of zeros stands for none. `gradient` is left at the end point's.
    """
    vectors = np.empty((4, PARAMETERS))
    step, trial, trial_gradient, scratch = vectors[0], vectors[1], vectors[2], vectors[3]
    height = log_likelihood(problem, theta, gradient)
    if not math.isfinite(height):
        return -math.inf
    age = 1  # steps since the curvature was reset
    if curvature[OMEGA, OMEGA] == 0:
        reset_curvature(problem, theta, curvature)
        age = 0
    for _ in range(_MAX_STEPS):
        promise = bounded_step(problem, theta, gradient, curvature, hold_mu, step)
        if 0 <= promise < tolerance:
            return height
        rise, share, reached = dot(gradient, step, PARAMETERS), 1.0, -math.inf
        for _ in range(_MAX_TRIALS if promise > 0 else 0):
            _move(problem, theta, step, share, trial)
            reached = log_likelihood(problem, trial, trial_gradient)
            if reached >= height + 1e-4 * share * rise:
                break
            parabola = 0.5 * rise * share / (height + rise * share - reached)
            share *= min(max(parabola, 0.1), 0.5) if math.isfinite(parabola) else 0.1
            reached = -math.inf
        gained = reached - height
        if gained > 0:
            for i in range(PARAMETERS):
                step[i], gradient[i] = trial[i] - theta[i], gradient[i] - trial_gradient[i]
            _learn(curvature, step, gradient, scratch)
            copy_into(trial, theta)
            copy_into(trial_gradient, gradient)
            height = reached
        stalled = gained <= 0 or (share < 0.1 and gained < tolerance)
        if stalled and age == 0:
            if hold_mu or problem.lower[MU] == problem.upper[MU]:
                return height if promise < 0.01 else -math.inf
            hold_mu = True  # on a cusp in mu, the other parameters can still improve
        elif stalled or age >= _STEPS_BETWEEN_RESETS:
            log_likelihood(problem, theta, gradient)
            reset_curvature(problem, theta, curvature)
            age = 0
        else:
            age += 1
    return -math.inf
