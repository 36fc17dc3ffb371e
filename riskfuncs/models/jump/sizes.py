"""The laws of a jump's size. Each gives the sum of several jumps, as draws and as a mixture of normals."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np

from riskfuncs.arrays import FloatArray, IntArray
from riskfuncs.models.jump.bins import moments_in_bins
from riskfuncs.results import Summary

SizeDistribution = Literal["normal", "gamma"]
Components = tuple[FloatArray, FloatArray, FloatArray]
"""The weights, means and variances of a mixture."""

MIN_JUMPS = 3
NEGLIGIBLE = 1e-14
_MAX_BINS = 2000


class Sizes(ABC):
    @abstractmethod
    def mean_and_variance(self) -> tuple[float, float]: ...

    @abstractmethod
    def components(self, chances: FloatArray, resolution: float) -> Components:
        """A sum of 1, 2, ... jumps with these `chances`. Detail finer than `resolution` may be lost."""

    @abstractmethod
    def draw_sums(self, generator: np.random.Generator, counts: IntArray) -> FloatArray: ...

    def summary(self) -> Summary:
        mean, variance = self.mean_and_variance()
        return {"jump_mean": mean, "jump_sd": math.sqrt(variance)}


@dataclass(frozen=True)
class NormalSizes(Sizes):
    mean: float
    variance: float

    def mean_and_variance(self) -> tuple[float, float]:
        return self.mean, self.variance

    def components(self, chances: FloatArray, resolution: float) -> Components:
        counts = np.arange(1.0, len(chances) + 1)
        return chances, counts * self.mean, counts * self.variance

    def draw_sums(self, generator: np.random.Generator, counts: IntArray) -> FloatArray:
        return generator.normal(counts * self.mean, np.sqrt(counts * self.variance))


@dataclass(frozen=True)
class GammaLosses(Sizes):
    shape: float
    scale: float

    @classmethod
    def by_likelihood(cls, losses: FloatArray) -> "GammaLosses":
        from scipy.special import digamma, zeta

        spread = -float(np.log(losses / losses.mean()).mean())
        shape = (3 - spread + math.sqrt((spread - 3) ** 2 + 24 * spread)) / (12 * spread)  # within 1.5%
        for _ in range(3):
            shape -= (math.log(shape) - digamma(shape) - spread) / (1 / shape - zeta(2, shape))
        return cls(float(shape), float(losses.mean() / shape))

    def mean_and_variance(self) -> tuple[float, float]:
        return -self.shape * self.scale, self.shape * self.scale**2

    def components(self, chances: FloatArray, resolution: float) -> Components:
        """Cut into narrow bins, each standing in as a normal with the bin's own mean and variance."""
        from scipy.special import gammainccinv

        shapes = self.shape * np.arange(1.0, len(chances) + 1)
        reach = float(gammainccinv(shapes, np.minimum(NEGLIGIBLE / chances, 0.5)).max())
        step = max(resolution / self.scale, reach / _MAX_BINS)
        edges = step * np.arange(math.ceil(reach / step) + 1, dtype=np.float64)
        weights, firsts, seconds = moments_in_bins(chances, shapes, edges)
        kept = weights > NEGLIGIBLE
        means = (firsts[kept] / weights[kept]).clip(edges[:-1][kept], edges[1:][kept])
        variances = (seconds[kept] / weights[kept] - means**2).clip(0, step**2 / 4)
        return weights[kept], -self.scale * means, self.scale**2 * variances

    def draw_sums(self, generator: np.random.Generator, counts: IntArray) -> FloatArray:
        return -generator.gamma(counts * self.shape, self.scale)

    def summary(self) -> Summary:
        return super().summary() | {"jump_shape": self.shape, "jump_scale": self.scale}


@dataclass(frozen=True)
class SeenSizes(Sizes):
    """Either of two sizes, with even odds. They may be the same."""

    low: float
    high: float

    def mean_and_variance(self) -> tuple[float, float]:
        return (self.low + self.high) / 2, ((self.high - self.low) / 2) ** 2

    def components(self, chances: FloatArray, resolution: float) -> Components:
        weights, sums = np.transpose(
            [
                (chance * math.comb(count, lows) / 2**count, lows * self.low + (count - lows) * self.high)
                for count, chance in enumerate(chances, start=1)
                for lows in range(count + 1)
            ]
        )
        return weights, sums, np.zeros(len(sums))

    def draw_sums(self, generator: np.random.Generator, counts: IntArray) -> FloatArray:
        lows = generator.binomial(counts, 0.5)
        return lows * self.low + (counts - lows) * self.high


def fit_sizes(distribution: SizeDistribution, jumps: FloatArray) -> Sizes:
    """Gamma sizes take every jump as a loss, whichever way it went."""
    if len(jumps) == 0:
        return NormalSizes(0.0, 0.0)
    sizes = jumps if distribution == "normal" else -np.abs(jumps)
    if len(sizes) < MIN_JUMPS or sizes.std() < 1e-4 * abs(sizes.mean()):
        return SeenSizes(float(sizes.min()), float(sizes.max()))
    if distribution == "gamma":
        return GammaLosses.by_likelihood(-sizes)
    return NormalSizes(float(sizes.mean()), float(sizes.var(ddof=1)))
