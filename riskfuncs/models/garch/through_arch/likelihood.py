"""The likelihood of a variance equation that arch computes, and its maximisation by SLSQP."""

import math
from collections.abc import Iterable

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.base import Standardised
from riskfuncs.models.garch.kernels.layout import MU, PARAMETERS, SHAPE, SKEW, STUDENT
from riskfuncs.models.garch.process import MAX_PERSISTENCE, Equation
from riskfuncs.models.garch.space import space_of
from riskfuncs.models.garch.through_arch.variances import Power, variance_of

VARIANCE = slice(1, -2)
"""The variance equation's part of `theta`: after mu, and before the distribution's SHAPE and SKEW."""

_NEAR = 1e-7  # SLSQP stops about this close to an active bound
_AT_KINK = 1e-6
_NUDGE = 1e-4
_MAX_MAXIMA = 3
_MAX_GAP = 8.0  # in log-likelihood: a local maximum this close to the best may overtake it later
_SAME_LOGLIK = 1e-6


class Likelihood:
    """For returns of unit variance. A parameter is fixed where its bounds are equal."""

    def __init__(self, equation: Equation) -> None:
        self.variance = variance_of(equation)
        self.space = space_of(Equation(errors=equation.errors, has_mean=equation.has_mean))
        self.names = ["mu", *self.variance.names, "nu", "xi"]
        mu, shape, skew = np.column_stack([self.space.lower, self.space.upper])[[MU, SHAPE, SKEW]]
        self.lower, self.upper = np.array([mu, *self.variance.bounds, shape, skew]).T
        self.free = self.lower < self.upper
        matrix, self._floors = self.variance.constraints()
        self._constraints = np.pad(matrix, ((0, 0), (1, 2)))
        self._stationary = equation.stationary

    def in_kernel_order(self, theta: FloatArray) -> FloatArray:
        """The distribution's parameters at the indices where `space` expects them."""
        return np.append(np.zeros(PARAMETERS - 2), theta[-2:])

    def errors(self, theta: FloatArray) -> Standardised:
        return self.space.distribution(self.in_kernel_order(theta))

    def sigma(self, theta: FloatArray, y: FloatArray) -> FloatArray:
        return np.sqrt(self.variance.path(theta[VARIANCE], y - theta[0]))

    def terms(self, theta: FloatArray, y: FloatArray) -> FloatArray:
        with np.errstate(all="ignore"):
            sigma = self.sigma(theta, y)[:-1]
            return self.errors(theta).log_density((y - theta[0]) / sigma) - np.log(sigma)

    def starts(self) -> list[FloatArray]:
        starts = [np.array([0.0, *each, self.space.starts[0, SHAPE], 0.0]) for each in self.variance.starts()]
        if self.space.density == STUDENT:  # a devaluation can make a second maximum, at the heaviest tail
            starts.append(np.array([*starts[0][:-2], self.space.upper[SHAPE], 0.0]))
        return starts

    def held(self, theta: FloatArray) -> list[str]:
        """The free parameters that are on a bound or in an active constraint."""
        own = (theta <= self.lower) | (theta >= self.upper)
        shared = self._constraints[self._constraints @ theta - self._floors < _NEAR].any(axis=0)
        if self._stationary and self._persistence(theta) > MAX_PERSISTENCE - _AT_KINK:
            shared |= np.array([name.startswith(("alpha", "beta")) for name in self.names])
        return [self.names[i] for i in np.flatnonzero(self.free & (own | shared))]

    def _persistence(self, theta: FloatArray) -> float:
        """Finite even where the errors lack the moment, so that the optimiser can step back."""
        persistence = self.variance.persistence(theta[VARIANCE], self.errors(theta))
        return persistence if isinstance(persistence, float) else 1e3

    def maxima(self, y: FloatArray, starts: Iterable[FloatArray]) -> list[FloatArray]:
        """The distinct local maxima reached from `starts` that are close to the best, which is first."""
        found = sorted((self._maximise(y, start) for start in starts), key=lambda each: -each[0])
        kept: list[tuple[float, FloatArray]] = []
        for loglik, theta in found:
            is_close = loglik > found[0][0] - _MAX_GAP / len(y)
            if is_close and (not kept or kept[-1][0] - loglik > _SAME_LOGLIK):
                kept.append((loglik, theta))
        return [theta for _, theta in kept[:_MAX_MAXIMA]]

    def _maximise(self, y: FloatArray, start: FloatArray) -> tuple[float, FloatArray]:
        """`_slsqp`, restarted in the two cases where it stops short of a local maximum."""
        loglik, theta = self._slsqp(y, start)
        # Where mu equals a return the likelihood may have a kink, which stalls every parameter.
        if self.free[0] and np.abs(y - theta[0]).min() < _AT_KINK:
            other = self._slsqp(y, theta, hold_mu=True)
            loglik, theta = other if other[0] > loglik else (loglik, theta)
        # The gradient in gamma is zero where its alpha is zero, so try gamma at each bound.
        for alpha, gamma in self.unidentified_gammas(theta):
            for end in (self.lower[gamma], self.upper[gamma]):
                trial = theta.copy()
                trial[[alpha, gamma]] = _NUDGE, end
                if self.terms(trial, y).mean() > loglik and (other := self._slsqp(y, trial))[0] > loglik:
                    loglik, theta = other
        return loglik, theta

    def unidentified_gammas(self, theta: FloatArray) -> list[tuple[int, int]]:
        """The indices of each alpha that is zero and of the free gamma that it multiplies."""
        if not isinstance(self.variance, Power):
            return []
        alphas = [i for i, name in enumerate(self.names) if name.startswith("alpha") and theta[i] == 0]
        return [(i, i + self.variance.p) for i in alphas if self.free[i + self.variance.p]]

    def _slsqp(self, y: FloatArray, start: FloatArray, hold_mu: bool = False) -> tuple[float, FloatArray]:
        """The mean log-likelihood, minus infinity on failure, and the parameters at a local maximum."""
        from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, minimize

        start, free = start.clip(self.lower, self.upper), self.free.copy()
        free[0] &= not hold_mu

        def expanded(values: FloatArray) -> FloatArray:
            theta = start.copy()
            theta[free] = values
            return theta.clip(self.lower, self.upper)

        def cost(values: FloatArray) -> float:
            mean = float(self.terms(expanded(values), y).mean())
            # The log keeps a wild trial step from spoiling SLSQP's estimate of the Hessian.
            return math.log(10 - mean) * 10 if math.isfinite(mean) and mean < 10 else 1e3

        constraints = []
        if len(self._floors):
            constraints.append(LinearConstraint(self._constraints[:, free], self._floors))
        if self._stationary:
            constraints.append(
                NonlinearConstraint(
                    lambda values: self._persistence(expanded(values)), -np.inf, MAX_PERSISTENCE
                )
            )
        result = minimize(
            cost,
            start[free],
            method="SLSQP",
            bounds=Bounds(self.lower[free], self.upper[free]),
            constraints=constraints,
            options={"ftol": 1e-11, "maxiter": 400},
        )
        theta = expanded(result.x)
        for bound in (self.lower, self.upper):
            theta = np.where(np.abs(theta - bound) < _NEAR, bound, theta)
        loglik = float(self.terms(theta, y).mean())
        return (loglik if result.success and math.isfinite(loglik) else -math.inf), theta
