"""Du and Escanciano's (2017) tests of ES, on cumulative violations: how deep into the tail each outcome fell.

Under any correct model a day's cumulative violation is zero outside the tail and uniform inside it.
"""

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.histories import Histories
from riskfuncs.backtests.significance import TestResult, chi_square_p, monte_carlo_p
from riskfuncs.cache import cached
from riskfuncs.results import Unavailable

TESTS = ("unconditional", "conditional")


def violation_test(name: str, probabilities: FloatArray, tail: float, lags: int) -> TestResult | Unavailable:
    """`probabilities` holds each day's probability integral transform: the forecast CDF at the outcome."""
    days, histories = len(probabilities), Histories.observed(probabilities < tail)
    if name == "conditional" and (days <= lags or not len(histories.day)):
        return Unavailable("the test needs an exception, and more days than lags")
    depths = 1 - probabilities[histories.day] / tail
    statistic = _chi_square(name, histories, depths, tail, lags)[0]
    return TestResult(
        depths.sum() / days if name == "unconditional" else statistic,
        lambda: chi_square_p(statistic, 1 if name == "unconditional" else lags),
        lambda: _simulated_p(name, statistic, days, tail, lags),
    )


def _chi_square(name: str, histories: Histories, depths: FloatArray, tail: float, lags: int) -> FloatArray:
    days, total = histories.days, histories.total(depths)
    if name == "unconditional":
        return days * (total / days - tail / 2) ** 2 / (tail * (1 / 3 - tail / 4))
    variance, *covariances = (_autocovariance(histories, depths, tail / 2, lag) for lag in range(lags + 1))
    return np.where(total > 0, days * np.sum(np.square(covariances), axis=0) / variance**2, np.nan)


def _autocovariance(histories: Histories, depths: FloatArray, mean: float, lag: int) -> FloatArray:
    """Centred on the mean under the null hypothesis, and computed from the days in the tail alone."""
    pairs = histories.days - lag
    leads, follows = histories.day < pairs, histories.day >= lag
    ordinals = histories.history * histories.days + histories.day
    earlier = np.searchsorted(ordinals, ordinals - lag)
    products = histories.total(depths * depths[earlier] * (follows & (ordinals[earlier] == ordinals - lag)))
    return (products - mean * histories.total(depths * leads + depths * follows)) / pairs + mean**2


@cached
def _simulated_p(name: str, observed: float, days: int, tail: float, lags: int) -> float | Unavailable:
    def simulate(generator: np.random.Generator, samples: int) -> FloatArray:
        histories = Histories.independent(generator, samples, days, tail)
        return _chi_square(name, histories, generator.random(len(histories.day)), tail, lags)

    return monte_carlo_p(observed, simulate, days * tail)
