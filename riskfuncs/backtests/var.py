"""The battery of VaR tests, by name."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.backtests import timing
from riskfuncs.backtests.coverage import Count
from riskfuncs.backtests.histories import Histories
from riskfuncs.backtests.significance import TestResult, chi_square_p, monte_carlo_p, normal_two_sided_p
from riskfuncs.cache import cached
from riskfuncs.results import Unavailable


@dataclass(frozen=True)
class TimingTest:
    measure: Callable[[Histories, float, FloatArray], timing.ChiSquare]
    """Of the histories, the tail's share and the VaRs."""
    needs: str
    ignores_rate: bool = False
    """Such a test is judged against the observed exceptions shuffled, so that a wrong rate cannot fail it."""


_TIMING_TESTS = {
    "tuff": TimingTest(lambda past, tail, _: timing.first_failure(past, tail), "an exception"),
    "cci": TimingTest(lambda past, _, __: timing.markov(past), "two days", ignores_rate=True),
    "cc": TimingTest(lambda past, tail, _: timing.with_coverage(timing.markov(past), past, tail), "two days"),
    "tbf": TimingTest(
        lambda past, tail, _: timing.with_coverage(timing.times_between(past, tail), past, tail),
        "an exception",
    ),
    "tbfi": TimingTest(lambda past, tail, _: timing.times_between(past, tail), "an exception"),
    "duration": TimingTest(
        lambda past, _, __: timing.ChiSquare(timing.weibull_durations(past)[1], 1),
        "two exceptions, with a wait between them that is not the longest",
        ignores_rate=True,
    ),
    "dq": TimingTest(timing.dynamic_quantile, "five days"),
}
TESTS = ("binomial", "tl", "pof", *_TIMING_TESTS)


def count_test(name: str, count: Count) -> TestResult:
    if name == "binomial":
        return TestResult(count.z, lambda: normal_two_sided_p(count.z), count.exact_z_p)
    if name == "tl":
        return TestResult(count.probability, count.at_least_p, count.at_least_p)
    ratio = count.likelihood_ratio
    return TestResult(ratio, lambda: chi_square_p(ratio, 1), count.exact_likelihood_ratio_p)


def var_test(name: str, hits: BoolArray, var: FloatArray, tail: float) -> TestResult | Unavailable:
    if name not in _TIMING_TESTS:
        return count_test(name, Count.of(hits, tail))
    measured = _TIMING_TESTS[name].measure(Histories.observed(hits), tail, var)
    if np.isnan(measured.statistic[0]):
        return Unavailable(f"the test needs at least {_TIMING_TESTS[name].needs}")
    return TestResult(
        measured.statistic[0], lambda: chi_square_p(*measured)[0], lambda: _simulated_p(name, hits, var, tail)
    )


def weibull_shape(hits: BoolArray) -> float | Unavailable:
    shape = timing.weibull_durations(Histories.observed(hits))[0][0]
    return Unavailable(f"it needs at least {_TIMING_TESTS['duration'].needs}") if np.isnan(shape) else shape


@cached
def _simulated_p(name: str, hits: BoolArray, var: FloatArray, tail: float) -> float | Unavailable:
    test, count = _TIMING_TESTS[name], Count.of(hits, tail)

    def surprise(histories: Histories) -> FloatArray:
        """Degrees of freedom can differ between histories, so they are ranked by their chi-square p."""
        return -np.log(np.maximum(chi_square_p(*test.measure(histories, tail, var)), np.finfo(float).tiny))

    def simulate(generator: np.random.Generator, samples: int) -> FloatArray:
        if test.ignores_rate:
            return surprise(Histories.shuffled(generator, samples, count.days, count.exceptions))
        return surprise(Histories.independent(generator, samples, count.days, tail))

    observed = surprise(Histories.observed(hits))[0]
    if observed == 0:
        return 1.0
    return monte_carlo_p(observed, simulate, count.exceptions if test.ignores_rate else count.expected)
