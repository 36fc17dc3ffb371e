"""A semi-parametric distribution: a fitted lower tail, spliced onto the sample."""

from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.base import Distribution
from riskfuncs.distributions.empirical import Empirical
from riskfuncs.distributions.extremes import ExtremeDistribution, open_uniforms


@dataclass(frozen=True, eq=False)
class Spliced(Distribution):
    """The lowest quantiles are those of `fitted`, and the rest are those of the sample `ordered`."""

    fitted: ExtremeDistribution
    ordered: FloatArray
    replaced: int
    """How many of the sample's lowest values the fitted tail stands for."""

    @property
    def _tail_probability(self) -> float:
        return self.replaced / len(self.ordered)

    def _body(self) -> FloatArray:
        """The rest of the sample. None of it may lie inside the tail, or quantiles would not rise."""
        return np.maximum(self.ordered[self.replaced :], self.fitted.quantile(self._tail_probability))

    def quantiles(self, tails: FloatArray) -> FloatArray:
        ranks = np.ceil(np.round(tails * len(self.ordered), 9)).astype(int)
        in_tail = ranks <= self.replaced
        quantiles = self._body()[np.maximum(ranks - self.replaced - 1, 0)]
        quantiles[in_tail] = self.fitted.quantiles(tails[in_tail])
        return quantiles

    def quantile(self, tail: float) -> float:
        if tail <= self._tail_probability:
            return self.fitted.quantile(tail)
        return float(self.quantiles(np.array([tail]))[0])

    def tail_mean(self, tail: float) -> float:
        if tail <= self._tail_probability:
            return self.fitted.tail_mean(tail)
        quantile = self.quantile(tail)
        in_tail = self._tail_probability * (quantile - self.fitted.tail_mean(self._tail_probability))
        in_body = float(np.maximum(quantile - self._body(), 0).sum()) / len(self.ordered)
        return quantile - (in_tail + in_body) / tail

    def cdf(self, x: FloatArray) -> FloatArray:
        in_body = np.searchsorted(self._body(), x, side="right") / len(self.ordered)
        return np.minimum(self.fitted.cdf(x), self._tail_probability) + in_body

    def draw(self, generator: np.random.Generator, count: int) -> FloatArray:
        return self.quantiles(open_uniforms(generator, count))

    def drift(self) -> float:
        """How far the fitted tail shifts the sample's mean. It is finite even if the tail has no mean."""
        n = len(self.ordered)
        return float(self.quantiles((np.arange(n) + 0.5) / n).mean() - self.ordered.mean())


@dataclass(frozen=True, eq=False, kw_only=True)
class SimulatedSums(Empirical):
    """Simulated sums of draws from `source`. Their tail mean is always finite, so `source` says if it is."""

    source: ExtremeDistribution

    def tail_mean(self, tail: float) -> float:
        self.source.require_mean()
        return super().tail_mean(tail)
