"""The likelihood of a variance equation that arch computes, and the search for its peak."""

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
"""The variance equation's share of `theta`, after mu and before the error law's SHAPE and SKEW."""

_NEAR = 1e-7  # the search stops about this close to a bound that holds it
_AT_KINK = 1e-6
_NUDGE = 1e-4
_MAX_PEAKS = 3
_RIVAL_GAP = 8.0  # in log-likelihood: a peak this far below the best may overtake it in a later window
_SAME_HEIGHT = 1e-6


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
        """The error law's parameters where `space` looks for them."""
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
        if self.space.density == STUDENT:  # a devaluation can raise a second peak, at the heaviest tail
            starts.append(np.array([*starts[0][:-2], self.space.upper[SHAPE], 0.0]))
        return starts

    def held(self, theta: FloatArray) -> list[str]:
        """The free parameters that sit on a bound, their own or one that they share."""
        own = (theta <= self.lower) | (theta >= self.upper)
        shared = self._constraints[self._constraints @ theta - self._floors < _NEAR].any(axis=0)
        if self._stationary and self._persistence(theta) > MAX_PERSISTENCE - _AT_KINK:
            shared |= np.array([name.startswith(("alpha", "beta")) for name in self.names])
        return [self.names[i] for i in np.flatnonzero(self.free & (own | shared))]

    def _persistence(self, theta: FloatArray) -> float:
        """Finite even where the errors lack the moment, so that a search can step back."""
        persistence = self.variance.persistence(theta[VARIANCE], self.errors(theta))
        return persistence if isinstance(persistence, float) else 1e3

    def peaks(self, y: FloatArray, starts: Iterable[FloatArray]) -> list[FloatArray]:
        """The different peaks that the starts lead to and that come near the highest, which is first."""
        found = sorted((self._climb(y, start) for start in starts), key=lambda each: -each[0])
        kept: list[tuple[float, FloatArray]] = []
        for height, theta in found:
            is_rival = height > found[0][0] - _RIVAL_GAP / len(y)
            if is_rival and (not kept or kept[-1][0] - height > _SAME_HEIGHT):
                kept.append((height, theta))
        return [theta for _, theta in kept[:_MAX_PEAKS]]

    def _climb(self, y: FloatArray, start: FloatArray) -> tuple[float, FloatArray]:
        """A search, taken on past the two places where it stops short."""
        height, theta = self._search(y, start)
        # Where mu equals a return the likelihood may have a kink, which stalls every parameter.
        if self.free[0] and np.abs(y - theta[0]).min() < _AT_KINK:
            other = self._search(y, theta, hold_mu=True)
            height, theta = other if other[0] > height else (height, theta)
        # A search cannot turn a gamma whose alpha is zero, so both its ends are tried by hand.
        for alpha, gamma in self.idle_gammas(theta):
            for end in (self.lower[gamma], self.upper[gamma]):
                trial = theta.copy()
                trial[[alpha, gamma]] = _NUDGE, end
                if self.terms(trial, y).mean() > height and (other := self._search(y, trial))[0] > height:
                    height, theta = other
        return height, theta

    def idle_gammas(self, theta: FloatArray) -> list[tuple[int, int]]:
        """The places of each alpha of zero and of the free gamma that it multiplies."""
        if not isinstance(self.variance, Power):
            return []
        alphas = [i for i, name in enumerate(self.names) if name.startswith("alpha") and theta[i] == 0]
        return [(i, i + self.variance.p) for i in alphas if self.free[i + self.variance.p]]

    def _search(self, y: FloatArray, start: FloatArray, hold_mu: bool = False) -> tuple[float, FloatArray]:
        """The mean log-likelihood, minus infinity on failure, and the parameters at the nearest peak."""
        from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, minimize

        start, free = start.clip(self.lower, self.upper), self.free.copy()
        free[0] &= not hold_mu

        def whole(values: FloatArray) -> FloatArray:
            theta = start.copy()
            theta[free] = values
            return theta.clip(self.lower, self.upper)

        def cost(values: FloatArray) -> float:
            mean = float(self.terms(whole(values), y).mean())
            # The log keeps a wild trial step from wrecking the search's estimate of the curvature.
            return math.log(10 - mean) * 10 if math.isfinite(mean) and mean < 10 else 1e3

        constraints = []
        if len(self._floors):
            constraints.append(LinearConstraint(self._constraints[:, free], self._floors))
        if self._stationary:
            constraints.append(
                NonlinearConstraint(lambda values: self._persistence(whole(values)), -np.inf, MAX_PERSISTENCE)
            )
        result = minimize(
            cost,
            start[free],
            method="SLSQP",
            bounds=Bounds(self.lower[free], self.upper[free]),
            constraints=constraints,
            options={"ftol": 1e-11, "maxiter": 400},
        )
        theta = whole(result.x)
        for bound in (self.lower, self.upper):
            theta = np.where(np.abs(theta - bound) < _NEAR, bound, theta)
        height = float(self.terms(theta, y).mean())
        return (height if result.success and math.isfinite(height) else -math.inf), theta
