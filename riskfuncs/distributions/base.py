"""What every law offers."""

from abc import ABC, abstractmethod

import numpy as np

from riskfuncs.arrays import FloatArray


class Distribution(ABC):
    """The law of a gain X. Losses lie in its lower tail, whose share of probability is called `tail`."""

    @abstractmethod
    def quantile(self, tail: float) -> float: ...

    @abstractmethod
    def tail_mean(self, tail: float) -> float:
        """The mean of the lowest `tail` of outcomes."""

    @abstractmethod
    def cdf(self, x: FloatArray) -> FloatArray: ...

    @abstractmethod
    def draw(self, generator: np.random.Generator, count: int) -> FloatArray: ...

    def simulation_errors(self, tail: float) -> tuple[float, float]:
        """Standard errors of the quantile and the tail mean due to simulation: none in a closed form."""
        return 0.0, 0.0


class Standardised(Distribution):
    """A law with a density, a mean of zero and a variance of one. Its dataclass fields are its shape.

    Given a shape for each window in an array, `quantile`, `tail_mean` and `cdf` answer for all.
    """

    @abstractmethod
    def log_density(self, x: FloatArray) -> FloatArray: ...

    def density(self, x: FloatArray) -> FloatArray:
        return np.exp(self.log_density(x))

    def half_moments(self, power: float) -> tuple[float, float]:
        """E[|X|^power; X < 0] and E[X^power; X > 0], infinite where they do not exist."""
        half = self.absolute_moment(power) / 2
        return half, half

    @abstractmethod
    def absolute_moment(self, power: float) -> float:
        """E|X|^power."""
