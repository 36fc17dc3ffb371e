"""Descriptive statistics and tests on one series."""

import math
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.i18n import Message
from riskfuncs.statistics.returns import require_rows, require_variation

_PURPOSE = Message("a description")


@dataclass(frozen=True)
class Moments:
    """`sd` divides by n - 1. Skewness and kurtosis are plain moment ratios: a normal's kurtosis is 3."""

    n: int
    mean: float
    sd: float
    skewness: float
    kurtosis: float

    @property
    def jarque_bera(self) -> float:
        return self.n / 6 * (self.skewness**2 + (self.kurtosis - 3) ** 2 / 4)

    @property
    def jarque_bera_p(self) -> float:
        return math.exp(-self.jarque_bera / 2)  # the chi-square tail with two degrees of freedom


def moments(returns: FloatArray) -> Moments:
    require_rows(returns, 2, _PURPOSE)
    require_variation(returns)
    mean = float(returns.mean())
    z = (returns - mean) / returns.std()
    squares = z * z
    return Moments(
        n=len(returns),
        mean=mean,
        sd=float(returns.std(ddof=1)),
        skewness=float(np.mean(squares * z)),
        kurtosis=float(np.mean(squares * squares)),
    )


def ljung_box(values: FloatArray, lags: int, degrees: int) -> tuple[float, float]:
    """The Ljung-Box statistic over `lags` autocorrelations, and its chi-square p-value."""
    from scipy.special import chdtrc

    n = len(values)
    centred = values - values.mean()
    lag = np.arange(1, lags + 1)
    correlations = np.array([centred[k:] @ centred[:-k] for k in lag]) / (centred @ centred)
    statistic = float(n * (n + 2) * np.sum(correlations**2 / (n - lag)))
    return statistic, float(chdtrc(degrees, statistic))
