"""RiskMetrics: a normal distribution with zero mean and an exponentially weighted variance."""

import math
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Self

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.normal import Normal
from riskfuncs.errors import FitError
from riskfuncs.models import options
from riskfuncs.models.base import Fit, Model
from riskfuncs.models.forecast import Forecast
from riskfuncs.models.inference import sample_rows
from riskfuncs.models.windows import RollingFigures, Windows
from riskfuncs.results import Summary

_MIN_SIGMA_RATIO = 1e-30  # of the sample's volatility: a long stale run must not leave a zero to divide by


def ewma_weights(n: int, decay: float) -> FloatArray:
    """Weights on `n` squared returns, oldest first, for a recursion that starts from their mean."""
    return (1 - decay) * decay ** np.arange(n - 1, -1, -1.0) + decay**n / n


@dataclass(frozen=True, eq=False)
class EwmaFit(Fit):
    decay: float

    def _next_sigma(self) -> float:
        squares = self.returns**2
        sigma = math.sqrt(ewma_weights(len(squares), self.decay) @ squares)
        if sigma <= _MIN_SIGMA_RATIO * math.sqrt(squares.sum() / len(squares)):
            raise FitError(
                "The weighted variance is zero: the latest returns are all zero. Check the prices."
            )
        return sigma

    def forecast(self, horizon: int) -> Forecast:
        return Forecast(Normal(), 0.0, self._next_sigma() * math.sqrt(horizon))

    def summary(self) -> Summary:
        next_sigma, sigma = self._next_sigma(), self.volatility()[:-1]
        fit_rows = sample_rows(Normal(), self.returns / sigma, sigma, 0)
        return {"decay": self.decay, "sigma": next_sigma} | fit_rows

    def mean(self) -> float:
        return 0.0

    def volatility(self) -> FloatArray:
        squares = self.returns**2
        variances = accumulate(
            ((1 - self.decay) * squares).tolist(),
            lambda variance, news: self.decay * variance + news,
            initial=float(squares.mean()),
        )
        sigma = np.sqrt(list(variances))
        return np.maximum(sigma, _MIN_SIGMA_RATIO * sigma[0])

    def moved_to(self, returns: FloatArray) -> Self:
        return replace(self, returns=returns)


@dataclass(frozen=True, kw_only=True)
class Ewma(Model):
    decay: float = options.number(0.94, above=0, below=1)

    def fit(self, returns: FloatArray, start: Fit | None = None) -> EwmaFit:
        return EwmaFit(returns, self.decay)

    def roll(self, windows: Windows, confidence: float) -> RollingFigures:
        variances = np.correlate(windows.history**2, ewma_weights(windows.length, self.decay))
        sigmas = np.sqrt(np.where(variances > 0, variances, np.nan))
        return windows.figures(Forecast(Normal(), 0.0, sigmas), confidence)
