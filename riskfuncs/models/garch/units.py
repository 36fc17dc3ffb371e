"""Standardising the returns for the optimiser, so that the fit does not depend on their unit."""

import math
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.models.garch.kernels.layout import DELTA, GAMMA, MU, OMEGA, SKEW


@dataclass(frozen=True)
class Units:
    """A return is `centre + scale * y`. The scale's sign makes y skewed to the left, as equities are.

    So returns and their negatives give the same optimisation problem, and the two sides the same estimates.
    """

    centre: float
    scale: float

    @classmethod
    def of(cls, returns: FloatArray, has_mean: bool) -> "Units":
        centre = float(returns.mean()) if has_mean else 0.0
        errors = returns - centre
        squares = errors * errors
        return cls(centre, math.copysign(math.sqrt(squares.mean()) or 1.0, -float(np.sum(squares * errors))))

    def standardise(self, returns: FloatArray) -> FloatArray:
        return (returns - self.centre) / self.scale

    def restore(self, theta: FloatArray) -> FloatArray:
        """Parameters in the user's unit, from one vector or from a row for each window."""
        restored = theta.copy()
        each = restored.T
        each[MU] = self.centre + self.scale * each[MU]
        each[OMEGA] *= abs(self.scale) ** each[DELTA]
        if self.scale < 0:
            each[GAMMA], each[SKEW] = 0.0 - each[GAMMA], 0.0 - each[SKEW]
        return restored
