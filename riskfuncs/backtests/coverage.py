"""Tests of unconditional coverage: the binomial test, Kupiec's, and the traffic light."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.backtests.significance import tie_threshold

Zone = Literal["green", "yellow", "red"]

YELLOW_FROM = 0.95
RED_FROM = 0.9999


def hit_sequence(gains: FloatArray, var: FloatArray) -> BoolArray:
    """True on each day with an exception: a loss strictly greater than the VaR."""
    return -gains > var


def kupiec_lr(exceptions: Any, days: Any, tail: Any) -> Any:
    """Kupiec's LR statistic of the observed exception rate against `tail`, for numbers or arrays."""
    from scipy.special import rel_entr

    ratio = rel_entr(exceptions, days * tail) + rel_entr(days - exceptions, days * (1 - tail))
    return np.maximum(2 * ratio, 0.0)


@dataclass(frozen=True)
class Count:
    """A number of exceptions, which under a correct model is binomial(`days`, `tail`)."""

    exceptions: int
    days: int
    tail: float

    @classmethod
    def of(cls, hits: BoolArray, tail: float) -> Self:
        return cls(int(hits.sum()), len(hits), tail)

    @property
    def expected(self) -> float:
        return self.days * self.tail

    @property
    def z(self) -> float:
        return (self.exceptions - self.expected) / math.sqrt(self.expected * (1 - self.tail))

    @property
    def likelihood_ratio(self) -> float:
        return float(kupiec_lr(self.exceptions, self.days, self.tail))

    @property
    def probability(self) -> float:
        """The probability of this many exceptions or fewer under a correct model."""
        return self._at_most(self.exceptions)

    @property
    def zone(self) -> Zone:
        # In a very short sample, even zero exceptions have a cumulative probability above 95%.
        if self.exceptions == 0 or self.probability < YELLOW_FROM:
            return "green"
        return "yellow" if self.probability < RED_FROM else "red"

    def at_least_p(self) -> float:
        """The probability of this many exceptions or more under a correct model."""
        return self._at_least(self.exceptions)

    def exact_z_p(self) -> float:
        return self._exact_p(lambda count: abs(count - self.expected))

    def exact_likelihood_ratio_p(self) -> float:
        return self._exact_p(lambda count: kupiec_lr(count, self.days, self.tail))

    def _exact_p(self, distance: Callable[[int], float]) -> float:
        """The two-sided p-value: the probability of a count at least this `distance` from the expected."""
        threshold = tie_threshold(distance(self.exceptions))
        counts, middle = range(self.days + 1), math.floor(self.expected) + 1
        first_near = bisect_left(counts, True, hi=middle, key=lambda count: distance(count) < threshold)
        first_far = bisect_left(counts, True, lo=middle, key=lambda count: distance(count) >= threshold)
        if first_near == first_far:
            return 1.0
        return self._at_most(first_near - 1) + self._at_least(first_far)

    def _at_most(self, count: int) -> float:
        from scipy.special import bdtr

        return float(bdtr(count, self.days, self.tail)) if count >= 0 else 0.0

    def _at_least(self, count: int) -> float:
        from scipy.special import bdtrc

        return float(bdtrc(count - 1, self.days, self.tail))
