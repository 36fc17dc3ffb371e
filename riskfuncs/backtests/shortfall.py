"""Tests of ES: Acerbi and Szekely's two (2014), and McNeil and Frey's exceedance residuals (2000).

Their null distributions depend on the tail beyond the VaR, of which a VaR and an ES give only the mean. So
p-values are simulated under a thin and a heavy generalised Pareto tail, both matching each day's VaR and ES,
and the larger is reported.
"""

from functools import partial

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import hit_sequence
from riskfuncs.backtests.histories import Histories
from riskfuncs.backtests.significance import TestResult, monte_carlo_p
from riskfuncs.cache import cached
from riskfuncs.results import Summary, Unavailable

TESTS = ("z1", "z2", "residual")

_THIN_SHAPE = -0.25  # a normal distribution's tail has about -0.1
_HEAVY_SHAPES = (0.01, 0.5)


def figures(gains: FloatArray, var: FloatArray, es: FloatArray) -> Summary:
    hits, no_exception = hit_sequence(gains, var), Unavailable("there is no exception")
    return {
        "hits": int(np.count_nonzero(-gains > es)),
        "cushion": float(np.mean(es + gains)),
        "exceptions": int(np.count_nonzero(hits)),
        "n": len(gains),
        "mean_loss": -gains[hits].mean() if hits.any() else no_exception,
        "mean_es": es[hits].mean() if hits.any() else no_exception,
    }


def es_test(
    name: str, gains: FloatArray, var: FloatArray, es: FloatArray, tail: float
) -> TestResult | Unavailable:
    """All three are one-sided, against an ES that is too low."""
    from scipy.special import stdtr

    if es.min() <= 0:
        return Unavailable("the test divides by each day's ES, and one is not above zero")
    observed = Histories.observed(hit_sequence(gains, var))
    excess = _excess(name, observed, (-gains / es)[observed.day], tail)[0]
    if np.isnan(excess):
        return Unavailable(
            "the test needs at least an exception"
            if name == "z1"
            else "the test needs at least two exceptions of different sizes"
        )
    simulated = partial(_simulated_p, name, excess, observed.day, var / es, tail)
    if name == "residual":
        return TestResult(excess, lambda: stdtr(len(observed.day) - 1, -excess), simulated)
    return TestResult(-excess, simulated, simulated)


def _excess(name: str, histories: Histories, ratios: FloatArray, tail: float) -> FloatArray:
    """-Z1, -Z2 or the t statistic, from each exception's ratio of loss to ES. High if the ES is too low."""
    if name == "z2":
        return histories.total(ratios) / (histories.days * tail) - 1
    residuals = ratios.reshape(histories.count, -1) - 1
    exceptions = residuals.shape[1]
    if exceptions < (1 if name == "z1" else 2):
        return np.full(histories.count, np.nan)
    if name == "z1":
        return residuals.mean(axis=1)
    sd = residuals.std(axis=1, ddof=1)
    return np.sqrt(exceptions) * residuals.mean(axis=1) / np.where(sd > 1e-12, sd, np.nan)


@cached
def _simulated_p(
    name: str, observed: float, exception_days: np.ndarray, var_over_es: FloatArray, tail: float
) -> float | Unavailable:
    """Z2 tests the number of exceptions too. The others are conditional on the observed exception days."""
    days, exceptions = len(var_over_es), len(exception_days)

    def simulate(shapes: FloatArray, generator: np.random.Generator, samples: int) -> FloatArray:
        if name == "z2":
            histories = Histories.independent(generator, samples, days, tail)
        else:
            history = np.repeat(np.arange(samples), exceptions)
            histories = Histories(samples, days, history, np.tile(exception_days, samples))
        shape, start = shapes[histories.day], var_over_es[histories.day]
        unit_mean = np.expm1(shape * generator.standard_exponential(len(shape))) * (1 - shape) / shape
        return _excess(name, histories, start + (1 - start) * unit_mean, tail)

    heavy = np.clip(1 - var_over_es, *_HEAVY_SHAPES)  # the one pure Pareto tail with this ratio
    largest = 0.0
    for shapes in (np.full(days, _THIN_SHAPE), heavy):
        p = monte_carlo_p(observed, partial(simulate, shapes), days * tail if name == "z2" else exceptions)
        if isinstance(p, Unavailable):
            return p
        largest = max(largest, p)
    return largest
