"""A test's result, its verdict, and seeded Monte Carlo p-values."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.results import Unavailable

LEVEL = 0.05

_SEED = 1996
_MAX_SIMULATIONS = 9_999
_MIN_SIMULATIONS = 999
_USUAL_DRAWS = 1_000_000
_MAX_DRAWS = 50_000_000
_DRAWS_AT_ONCE = 100_000


@dataclass(frozen=True)
class TestResult:
    statistic: float
    p: Callable[[], float | Unavailable]
    """The p-value that the literature gives, which is usually asymptotic."""
    exact_p: Callable[[], float | Unavailable]
    """Exact or simulated. Both are computed only when called."""


def verdict(p: float | Unavailable, words: tuple[str, str] = ("reject", "accept")) -> str | Unavailable:
    """The first word if the test rejects at the 5% level, and otherwise the second."""
    return p if isinstance(p, Unavailable) else words[0] if p <= LEVEL else words[1]


def decision(p: float | Unavailable) -> str | Unavailable:
    """The verdict in the standard terms: a test never proves a model right."""
    return verdict(p, ("rejected", "not rejected"))


def tie_threshold(observed: float) -> float:
    """The least statistic that counts as at least `observed`, so that rounding never breaks a tie."""
    return observed - 1e-9 * max(1.0, abs(observed))


def chi_square_p(statistic: Any, degrees: Any) -> Any:
    from scipy.special import chdtrc

    return chdtrc(degrees, statistic)


def monte_carlo_p(
    observed: float, simulate: Callable[[np.random.Generator, int], FloatArray], exceptions_each: float
) -> float | Unavailable:
    """The share of samples, the observed one among them, whose statistic is at least `observed`.

    `simulate(generator, n)` gives the statistics of n samples under the null hypothesis, with NaN where one
    does not exist. Counting the observed sample and all ties keeps the test's size within its level.
    """
    draws_each = math.ceil(exceptions_each)
    if draws_each * _MIN_SIMULATIONS > _MAX_DRAWS:
        return Unavailable("about {count:,} exceptions are too many to simulate; use p", count=draws_each)
    wanted = min(max(_USUAL_DRAWS // draws_each - 1, _MIN_SIMULATIONS), _MAX_SIMULATIONS)
    step = _DRAWS_AT_ONCE // draws_each
    generator = np.random.default_rng(_SEED)
    simulated = np.concatenate(
        [simulate(generator, min(step, wanted - done)) for done in range(0, wanted, step)]
    )
    existing = simulated[~np.isnan(simulated)]
    return (1 + np.count_nonzero(existing >= tie_threshold(observed))) / (1 + len(existing))
