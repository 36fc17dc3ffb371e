"""Estimates with their Hessian and robust standard errors, in the user's unit."""

import math

import numpy as np

from riskfuncs.arrays import FloatArray, IntArray
from riskfuncs.models.garch.kernels import entries, layout
from riskfuncs.models.garch.kernels.layout import ALPHA, BETA, DELTA, GAMMA, MU, OMEGA, SHAPE, SKEW
from riskfuncs.models.garch.space import Space
from riskfuncs.models.garch.units import Units
from riskfuncs.models.inference import FIXED, ON_BOUND, SINGULAR, UNIDENTIFIED, bound_status, parameter_rows
from riskfuncs.results import Summary

_NAMES = ("mu", "omega", "alpha", "gamma", "beta", "delta", "nu", "xi")
_NEARLY_KINKED = 1.25  # below this power, the nearest return dominates the second derivative in mu


def on_bounds(space: Space, theta: FloatArray, held: tuple[int, ...]) -> list[int]:
    """The free parameters on a bound. `held` are those in an active constraint, which count too."""
    bounded = (theta <= space.lower) | (theta >= space.upper)
    bounded[list(held)] = True
    return np.flatnonzero(space.free & bounded).tolist()


def status(space: Space, theta: FloatArray, held: tuple[int, ...] = ()) -> str:
    return bound_status([_NAMES[i] for i in on_bounds(space, theta, held)])


def estimate_rows(
    y: FloatArray, space: Space, theta: FloatArray, units: Units, held: tuple[int, ...] = ()
) -> Summary:
    """The estimates and their standard errors, which take the parameters on a bound as fixed."""
    reasons = dict.fromkeys(np.flatnonzero(~space.free).tolist(), FIXED)
    if theta[ALPHA] == 0:
        reasons = dict.fromkeys((GAMMA, BETA, DELTA), UNIDENTIFIED) | reasons
    reasons |= dict.fromkeys(on_bounds(space, theta, held), ON_BOUND)
    inside = np.array([i for i in range(layout.PARAMETERS) if i not in reasons], np.int64)

    values, jacobian = _public_values(space, theta, units)
    errors = np.zeros((2, layout.PARAMETERS))
    sizes = np.abs(np.diag(jacobian))  # taken out first: in an extreme unit omega's square would overflow
    derivatives = jacobian[:, inside] / sizes[:, None]
    try:
        for kind, covariance in enumerate(_covariances(y, space, theta, inside)):
            errors[kind] = sizes * np.sqrt(np.diag(derivatives @ covariance @ derivatives.T))
    except np.linalg.LinAlgError:
        reasons = dict.fromkeys(inside.tolist(), SINGULAR) | reasons

    def rows(name: str, i: int, value: float, factor: float = 1.0) -> Summary:
        if i in reasons:
            return parameter_rows(name, value, reasons[i], reasons[i])
        return parameter_rows(name, value, factor * float(errors[0, i]), factor * float(errors[1, i]))

    summary: Summary = {}
    for i, name in enumerate(_NAMES):
        if i < SHAPE or space.free[i]:
            summary |= rows(name, i, float(values[i]))
    if space.free[SKEW]:
        summary |= rows("log_xi", SKEW, math.log(values[SKEW]), 1 / float(values[SKEW]))
    return summary


def _public_values(space: Space, theta: FloatArray, units: Units) -> tuple[FloatArray, FloatArray]:
    """The reported parameters, and their Jacobian with respect to the optimiser's."""
    values, jacobian = units.restore(theta), np.eye(layout.PARAMETERS)
    values[SKEW] = jacobian[SKEW, SKEW] = math.exp(values[SKEW])
    jacobian[MU, MU] = units.scale
    jacobian[OMEGA, OMEGA] = abs(units.scale) ** theta[DELTA]
    jacobian[OMEGA, DELTA] = values[OMEGA] * math.log(abs(units.scale))
    if space.density == layout.STUDENT:
        values[SHAPE] = 1 / theta[SHAPE]
        jacobian[SHAPE, SHAPE] = -(values[SHAPE] ** 2)
    return values, jacobian


def _covariances(
    y: FloatArray, space: Space, theta: FloatArray, inside: IntArray
) -> tuple[FloatArray, FloatArray]:
    """The inverse Hessian, by central differences of the analytic gradient, and the sandwich."""

    def evaluate(at: FloatArray) -> tuple[float, FloatArray, FloatArray]:
        return entries.evaluate(y, space.density, space.lower, space.upper, at)

    scores = evaluate(theta)[2]
    rough_errors = 1 / np.sqrt(np.sum(scores**2, axis=1) + 1)
    steps = np.minimum(1e-4 * rough_errors, np.minimum(theta - space.lower, space.upper - theta) / 2)
    kinked = min(theta[DELTA], theta[SHAPE] if space.density == layout.GED else 2) < _NEARLY_KINKED
    if kinked:
        steps[MU] = rough_errors[MU]
    information = np.zeros((layout.PARAMETERS, layout.PARAMETERS))
    for i in inside:
        step = steps[i] * np.eye(layout.PARAMETERS)[i]
        below, above = evaluate(theta - step), evaluate(theta + step)
        information[i] = (below[1] - above[1]) / (2 * steps[i])
        if i == MU and kinked:
            # The gradient is unbounded near a cusp, so take second differences of the log-likelihood.
            information[i, i] = (2 * evaluate(theta)[0] - below[0] - above[0]) / steps[i] ** 2
    information[:, MU] = information[MU]
    information = (information + information.T)[np.ix_(inside, inside)] / 2
    inverse_root = np.linalg.inv(np.linalg.cholesky(information))
    covariance = inverse_root.T @ inverse_root
    influence = covariance @ scores[inside]
    return covariance, influence @ influence.T
