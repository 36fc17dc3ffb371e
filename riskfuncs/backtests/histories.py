"""Many hit sequences at once. Only the days of exceptions are stored, so long samples stay cheap."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Histories:
    """`count` sequences of `days` days. Exception i is on `day[i]` of `history[i]`, sorted and from 0."""

    count: int
    days: int
    history: IntArray
    day: IntArray

    @classmethod
    def observed(cls, hits: BoolArray) -> Self:
        day = np.flatnonzero(hits)
        return cls(1, len(hits), np.zeros_like(day), day)

    @classmethod
    def independent(cls, generator: np.random.Generator, count: int, days: int, tail: float) -> Self:
        """Under a correct model: each day has an exception with probability `tail`, independently."""
        end, batch = count * days, math.ceil(1.05 * count * days * tail) + 100
        ordinals = np.cumsum(generator.geometric(tail, batch)) - 1
        while ordinals[-1] < end:
            ordinals = np.append(ordinals, ordinals[-1] + np.cumsum(generator.geometric(tail, batch)))
        return cls(count, days, *np.divmod(ordinals[ordinals < end], days))

    @classmethod
    def shuffled(cls, generator: np.random.Generator, count: int, days: int, exceptions: int) -> Self:
        """Random permutations of a sequence with this number of exceptions."""
        # A multinomial with flat Dirichlet weights is uniform over the ways to split the other days.
        quiet = generator.multinomial(days - exceptions, generator.dirichlet(np.ones(exceptions + 1), count))
        day = np.cumsum(quiet[:, :-1] + 1, axis=1) - 1
        return cls(count, days, np.repeat(np.arange(count), exceptions), day.ravel())

    def total(self, values: FloatArray | BoolArray | None = None) -> FloatArray:
        """Each history's sum of a value per exception, or else its number of exceptions."""
        return np.bincount(self.history, values, self.count).astype(float)

    def is_first(self) -> BoolArray:
        return np.diff(self.history, prepend=-1) != 0

    def durations(self) -> IntArray:
        """Days since the previous exception, or since the start: 1 for an exception on the first day."""
        return np.where(self.is_first(), self.day + 1, np.diff(self.day, prepend=0))

    def transitions(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Counts of consecutive days with an exception on the first day, on the second, and on both."""
        repeats = (self.durations() == 1) & (self.day > 0)
        return self.total(self.day < self.days - 1), self.total(self.day > 0), self.total(repeats)
