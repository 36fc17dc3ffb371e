"""The VaR backtests, by name."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.backtests import timing
from riskfuncs.backtests.coverage import Count
from riskfuncs.backtests.histories import Histories
from riskfuncs.backtests.significance import TestResult, chi_square_p, monte_carlo_p
from riskfuncs.cache import cached
from riskfuncs.results import Unavailable


@dataclass(frozen=True)
class TimingTest:
    measure: Callable[[Histories, float, FloatArray], timing.ChiSquare]
    """Takes the histories, the tail probability and the VaRs."""
    unavailable: Unavailable
    """Why the statistic may not exist."""
    ignores_rate: bool = False
    """A test of independence alone. Its exact p-value is by permutation, so a wrong rate cannot fail it."""


_NO_EXCEPTION = Unavailable("the test needs at least an exception")
_ONE_DAY = Unavailable("the test needs at least two days")
_NO_DURATIONS = Unavailable(
    "the test needs at least two exceptions, with a duration between them that is not the longest"
)
_TIMING_TESTS = {
    "tuff": TimingTest(lambda past, tail, _: timing.first_failure(past, tail), _NO_EXCEPTION),
    "cci": TimingTest(lambda past, *_: timing.markov(past), _ONE_DAY, ignores_rate=True),
    "cc": TimingTest(lambda past, tail, _: timing.with_coverage(timing.markov(past), past, tail), _ONE_DAY),
    "tbf": TimingTest(
        lambda past, tail, _: timing.with_coverage(timing.times_between(past, tail), past, tail),
        _NO_EXCEPTION,
    ),
    "tbfi": TimingTest(lambda past, tail, _: timing.times_between(past, tail), _NO_EXCEPTION),
    "duration": TimingTest(
        lambda past, *_: timing.ChiSquare(timing.weibull_durations(past)[1], 1),
        _NO_DURATIONS,
        ignores_rate=True,
    ),
    "dq": TimingTest(timing.dynamic_quantile, Unavailable("the test needs at least five days")),
}
TESTS = ("binomial", "tl", "pof", *_TIMING_TESTS)


def count_test(name: str, count: Count) -> TestResult:
    if name == "binomial":
        return TestResult(count.z, lambda: chi_square_p(count.z**2, 1), count.exact_z_p)
    if name == "tl":
        return TestResult(count.probability, count.at_least_p, count.at_least_p)
    ratio = count.likelihood_ratio
    return TestResult(ratio, lambda: chi_square_p(ratio, 1), count.exact_likelihood_ratio_p)


def var_test(name: str, hits: BoolArray, var: FloatArray, tail: float) -> TestResult | Unavailable:
    if name not in _TIMING_TESTS:
        return count_test(name, Count.of(hits, tail))
    measured = _TIMING_TESTS[name].measure(Histories.observed(hits), tail, var)
    if np.isnan(measured.statistic[0]):
        return _TIMING_TESTS[name].unavailable
    return TestResult(
        measured.statistic[0], lambda: chi_square_p(*measured)[0], lambda: _simulated_p(name, hits, var, tail)
    )


def weibull_shape(hits: BoolArray) -> float | Unavailable:
    shape = timing.weibull_durations(Histories.observed(hits))[0][0]
    return _NO_DURATIONS if np.isnan(shape) else shape


@cached
def _simulated_p(name: str, hits: BoolArray, var: FloatArray, tail: float) -> float | Unavailable:
    test, count = _TIMING_TESTS[name], Count.of(hits, tail)

    def minus_log_p(histories: Histories) -> FloatArray:
        """Degrees of freedom can differ between histories, so they are ranked by their chi-square p."""
        return -np.log(np.maximum(chi_square_p(*test.measure(histories, tail, var)), np.finfo(float).tiny))

    def simulate(generator: np.random.Generator, samples: int) -> FloatArray:
        if test.ignores_rate:
            return minus_log_p(Histories.shuffled(generator, samples, count.days, count.exceptions))
        return minus_log_p(Histories.independent(generator, samples, count.days, tail))

    observed = minus_log_p(Histories.observed(hits))[0]
    if observed == 0:
        return 1.0
    return monte_carlo_p(observed, simulate, count.exceptions if test.ignores_rate else count.expected)
