"""A test's result, and the seeded Monte Carlo p-value that stands in where no exact one is known."""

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
    """The figure that the literature gives, as a rule from a large-sample law."""
    exact_p: Callable[[], float | Unavailable]
    """Exact or simulated. Both are computed only when called."""


def at_least(observed: float) -> float:
    """The bar that another statistic must reach to be as extreme, so that rounding never breaks a tie."""
    return observed - 1e-9 * max(1.0, abs(observed))


def chi_square_p(statistic: Any, degrees: Any) -> Any:
    from scipy.special import chdtrc

    return chdtrc(degrees, statistic)


def normal_two_sided_p(z: float) -> float:
    return math.erfc(abs(z) / math.sqrt(2))


def monte_carlo_p(
    observed: float, simulate: Callable[[np.random.Generator, int], FloatArray], exceptions_each: float
) -> float | Unavailable:
    """The share of samples, the observed one among them, whose statistic is at least `observed`.

    `simulate` gives the statistics of so many samples from a true model, with NaN where one does not exist.
    Counting the observed sample and all ties keeps the test within its level for any number of samples.
    """
    draws_each = math.ceil(exceptions_each)
    if draws_each * _MIN_SIMULATIONS > _MAX_DRAWS:
        return Unavailable(f"some {draws_each:,} exceptions are too many to simulate; use p")
    wanted = min(max(_USUAL_DRAWS // draws_each - 1, _MIN_SIMULATIONS), _MAX_SIMULATIONS)
    step = _DRAWS_AT_ONCE // draws_each
    generator = np.random.default_rng(_SEED)
    simulated = np.concatenate(
        [simulate(generator, min(step, wanted - done)) for done in range(0, wanted, step)]
    )
    existing = simulated[~np.isnan(simulated)]
    return (1 + np.count_nonzero(existing >= at_least(observed))) / (1 + len(existing))
