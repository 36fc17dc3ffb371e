"""`stationary=yes` for APGARCH(1,1), by SLSQP: the compiled optimiser handles simple bounds only."""

import math
from dataclasses import replace

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import FitError
from riskfuncs.models.garch.apgarch import DEGENERATE, Apgarch, is_degenerate
from riskfuncs.models.garch.kernels import entries
from riskfuncs.models.garch.kernels.layout import ALPHA, BETA, OMEGA
from riskfuncs.models.garch.process import MAX_PERSISTENCE
from riskfuncs.models.garch.space import Space

_STARTS = 4
_NEAR = 1e-7  # SLSQP stops about this close to an active bound


def constrained(free: Apgarch) -> Apgarch:
    """The best fit whose persistence is at most `MAX_PERSISTENCE`, given the unconstrained fit."""
    if free.persistence() <= MAX_PERSISTENCE:
        return free
    space, y = free.space, free.units.standardise(free.returns)
    found = [_maximise(space, y, start) for start in (free.theta, *space.starts[:_STARTS])]
    log_likelihood, theta = max(found, key=lambda each: each[0])
    if log_likelihood == -math.inf:
        raise FitError("The fit failed: no stationary fit was found. Drop stationary=yes, or use ewma.")
    process = Apgarch.at(free.returns, space, free.units, theta, free.maxima)
    if is_degenerate(space, theta[None], process.sigma.min() / abs(free.units.scale))[0]:
        raise FitError(DEGENERATE)
    return replace(process, is_capped=process.persistence() > MAX_PERSISTENCE - 10 * _NEAR)


def _maximise(space: Space, y: FloatArray, start: FloatArray) -> tuple[float, FloatArray]:
    """The mean log-likelihood, minus infinity on failure, and the parameters."""
    from scipy.optimize import Bounds, minimize

    def free_values(theta: FloatArray) -> FloatArray:
        """The free parameters, with omega as its logarithm since it spans many powers of ten."""
        values = theta.copy()
        values[OMEGA] = math.log(values[OMEGA])
        return values[space.free]

    def expanded(values: FloatArray) -> FloatArray:
        theta = space.lower.copy()
        theta[space.free] = values
        theta[OMEGA] = math.exp(theta[OMEGA])
        return theta.clip(space.lower, space.upper)

    def cost(values: FloatArray) -> tuple[float, FloatArray]:
        theta = expanded(values)
        log_likelihood, gradient, _ = entries.evaluate(y, space.density, space.lower, space.upper, theta)
        gradient[OMEGA] *= theta[OMEGA]
        return -log_likelihood / len(y), -gradient[space.free] / len(y)

    def slack(values: FloatArray) -> float:
        return MAX_PERSISTENCE - min(space.persistence(expanded(values)), 1e3)

    result = minimize(
        cost,
        free_values(_within_ceiling(space, start)),
        jac=True,
        method="SLSQP",
        bounds=Bounds(free_values(space.lower), free_values(space.upper)),
        constraints={"type": "ineq", "fun": slack},
        options={"ftol": 1e-10, "maxiter": 150},
    )
    theta = expanded(result.x)
    for bound in (space.lower, space.upper):
        theta = np.where(np.isclose(theta, bound, rtol=_NEAR, atol=1e-13), bound, theta)
    theta = _within_ceiling(space, theta)
    mean = -cost(free_values(theta))[0]
    return (mean if math.isfinite(mean) else -math.inf), theta


def _within_ceiling(space: Space, theta: FloatArray) -> FloatArray:
    """`theta` made feasible. The persistence is linear in alpha, which is cut as far as needed."""
    theta = theta.copy()
    theta[BETA] = min(theta[BETA], MAX_PERSISTENCE)
    persistence = space.persistence(theta)
    if persistence > MAX_PERSISTENCE:
        theta[ALPHA] *= (MAX_PERSISTENCE - theta[BETA]) / (persistence - theta[BETA])
    return theta
