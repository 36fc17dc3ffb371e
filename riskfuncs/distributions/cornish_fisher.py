"""The Cornish-Fisher expansion: a cubic in a standard normal, from skewness and excess kurtosis."""

from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.base import Distribution
from riskfuncs.distributions.normal import Normal

MAX_DEVIATE = 6.0
"""Normal deviates further out than this are rarer than any confidence level that may be asked for."""

_DEVIATES = np.linspace(-MAX_DEVIATE, MAX_DEVIATE, 4801)


@dataclass(frozen=True)
class Expansion(Distribution):
    skewness: float
    excess_kurtosis: float

    def _coefficients(self) -> tuple[float, float, float]:
        """The coefficients of the Hermite polynomials z, z^2 - 1 and z^3 - 3z."""
        square = self.skewness**2
        return 1 - square / 36, self.skewness / 6, self.excess_kurtosis / 24 - square / 18

    def _at(self, z: FloatArray) -> FloatArray:
        first, second, third = self._coefficients()
        return first * z + second * (z * z - 1) + third * z * (z * z - 3)

    def is_monotone(self) -> bool:
        """Whether a higher confidence always gives a worse quantile. Only then is it a distribution."""
        return bool((np.diff(self._at(_DEVIATES)) > 0).all())

    def quantile(self, tail: float) -> float:
        return float(self._at(np.asarray(Normal().quantile(tail))))

    def tail_mean(self, tail: float) -> float:
        first, second, third = self._coefficients()
        z = Normal().quantile(tail)
        mean = Normal().tail_mean(tail) * (first + second * z + third * (z * z - 1))
        return min(mean, self.quantile(tail))  # the cubic may turn back just past MAX_DEVIATE

    def cdf(self, x: FloatArray) -> FloatArray:
        return Normal().cdf(np.interp(x, self._at(_DEVIATES), _DEVIATES))

    def draw(self, generator: np.random.Generator, count: int) -> FloatArray:
        return self._at(generator.standard_normal(count).clip(-MAX_DEVIATE, MAX_DEVIATE))
