"""A weighted mixture of normal distributions: a kernel density, or a diffusion with jumps."""

import math
from dataclasses import dataclass, field

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.base import Distribution
from riskfuncs.distributions.normal import Normal


@dataclass(frozen=True, eq=False)
class NormalMixture(Distribution):
    weights: FloatArray
    means: FloatArray
    sds: FloatArray
    _quantiles: dict[float, float] = field(default_factory=dict, init=False, repr=False)
    """A cache by tail probability. The ES needs the VaR's root search again, which is most of its cost."""

    def _mass_below(self, x: float) -> float:
        from scipy.special import ndtr

        return float(self.weights @ ndtr((x - self.means) / self.sds))

    def cdf(self, x: FloatArray) -> FloatArray:
        return np.reshape([self._mass_below(each) for each in np.ravel(x)], np.shape(x))

    def quantile(self, tail: float) -> float:
        if tail not in self._quantiles:
            self._quantiles[tail] = self._solve(tail)
        return self._quantiles[tail]

    def _solve(self, tail: float) -> float:
        from scipy.optimize import brentq

        # It lies among the components' own quantiles; the margin keeps rounding from spoiling the bracket.
        own = self.means + self.sds * Normal().quantile(tail)
        margin = self.sds.min()
        low, high = own.min() - margin, own.max() + margin
        return brentq(lambda x: self._mass_below(x) - tail, low, high, xtol=1e-13 * margin, maxiter=500)

    def tail_mean(self, tail: float) -> float:
        from scipy.special import ndtr

        quantile = self.quantile(tail)
        z = (quantile - self.means) / self.sds
        shortfalls = self.sds * (z * ndtr(z) + np.exp(-0.5 * z * z) / math.sqrt(2 * math.pi))
        return quantile - float(self.weights @ shortfalls) / tail

    def draw(self, generator: np.random.Generator, count: int) -> FloatArray:
        picked = generator.choice(len(self.weights), count, p=self.weights)
        return self.means[picked] + self.sds[picked] * generator.standard_normal(count)
